import asyncio
import sys
from collections.abc import AsyncIterator, Callable, Iterator
from pathlib import Path

import grpc
import pytest
from support import ANSWER, PHRASES, RATE, Server, heard, pieces

from caesura import AsyncClient, CaesuraError, Client

VOICE = f"""
import sys, wave
words = len(sys.stdin.read().split())
with wave.open(sys.stdout.buffer, "wb") as wav:
    wav.setparams((1, 2, {RATE}, 0, "NONE", ""))
    wav.writeframes((b"\\0\\x10" * 20 + b"\\0\\xf0" * 20) * 40 * words)
"""


@pytest.fixture
def address(serve: Callable[..., Server], tmp_path: Path) -> str:
    """A server whose voice buzzes for 100 ms a word."""
    (tmp_path / "voice.py").write_text(VOICE)
    return serve(f"--synthesizer=command:{sys.executable} {tmp_path}/voice.py").address


def test_speak_gives_chunks_and_paced_audio(address: str) -> None:
    speech = Client(address).speak(
        pieces(ANSWER), schedule="phrases", model="punctuation"
    )
    responses = list(speech)
    chunks = [response.chunk for response in responses if response.HasField("chunk")]
    assert [chunk.text for chunk in chunks] == PHRASES
    sounds, gaps, _ = heard(b"".join(response.audio.pcm for response in responses))
    assert sounds == pytest.approx([100 * len(p.split()) for p in PHRASES], abs=15)
    assert gaps == pytest.approx([chunk.pause_ms for chunk in chunks[:-1]], abs=20)


async def test_leaving_stops_the_source(address: str) -> None:
    stopped = asyncio.Event()

    async def stalling() -> AsyncIterator[str]:
        try:
            yield "Are you still there? "
            await asyncio.Event().wait()
        finally:
            stopped.set()

    speech = AsyncClient(address).speak(stalling(), sample_rate=8000)
    assert (await anext(speech)).chunk.text == "Are you still there?"
    assert (await anext(speech)).audio.sample_rate == 8000
    await speech.aclose()
    await asyncio.wait_for(stopped.wait(), 30)


async def test_failures_are_raised(address: str) -> None:
    def failing() -> Iterator[str]:
        yield "Hello"
        raise OSError("the model went away")

    with pytest.raises(OSError, match="went away"):
        list(Client(address).speak(failing()))
    with pytest.raises(CaesuraError, match="synthesizer") as raised:
        await anext(AsyncClient().speak("Hello."))
    assert raised.value.code == grpc.StatusCode.FAILED_PRECONDITION
