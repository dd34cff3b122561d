"""Feeds replies at a language model's pace through pipecat and LiveKit, to Piper or
to a mock of a WebSocket voice, with and without Caesura."""

from __future__ import annotations

import argparse
import asyncio
import statistics
import time
import wave
from collections.abc import AsyncIterator
from contextlib import aclosing
from dataclasses import dataclass, field
from pathlib import Path

from frameworks import SETUPS, USUAL_SETUPS, Speaker
from replies import read_answers, short_replies, tokens_of
from vendors import Vendors
from voices import NAMES, download

from caesura import Client

# Transports buffer this much, so a shorter wait for audio is not heard.
_SHORTEST_GAP_SECONDS = 0.02


@dataclass
class Playback:
    """A listener's loudspeaker, which plays audio as soon as it has any."""

    started: float = 0
    first_audio: float | None = None
    gaps: list[float] = field(default_factory=list)
    audio: bytearray = field(default_factory=bytearray)
    sample_rate: int = 0
    _busy_until: float = 0

    def play(self, audio: bytes, sample_rate: int) -> None:
        now = time.perf_counter()
        if self.first_audio is None:
            self.first_audio = now - self.started
        elif now - self._busy_until > _SHORTEST_GAP_SECONDS:
            self.gaps.append(now - self._busy_until)
            self.audio += bytes(2 * round(self.gaps[-1] * sample_rate))
        self._busy_until = max(self._busy_until, now) + len(audio) / 2 / sample_rate
        self.audio += audio
        self.sample_rate = sample_rate

    def save(self, path: Path) -> None:
        with wave.open(str(path), "wb") as wav:
            wav.setparams((1, 2, self.sample_rate, 0, "NONE", ""))
            wav.writeframes(self.audio)


async def write_out(text: str, pace: float, playback: Playback) -> AsyncIterator[str]:
    playback.started = time.perf_counter()
    for number, token in enumerate(tokens_of(text)):
        await asyncio.sleep(playback.started + number / pace - time.perf_counter())
        yield token


def _spoken(text: str) -> str:
    """The words that a listener should hear, the same for every setup."""
    sentences = Client().phrase(text, model="punctuation")
    return " ".join(word.text for sentence in sentences for word in sentence.words)


async def _measure(
    name: str, speak: Speaker, answers: list[str], arguments: argparse.Namespace
) -> None:
    await speak(write_out("Hello there. How are you?", 1000, Playback()), _discard)
    playbacks = []
    for number, answer in enumerate(answers):
        playback = Playback()
        await speak(write_out(answer, arguments.pace, playback), playback.play)
        playbacks.append(playback)
        if arguments.out:
            folder = arguments.out / name
            folder.mkdir(parents=True, exist_ok=True)
            playback.save(folder / f"{number:03}.wav")
            (folder / f"{number:03}.txt").write_text(_spoken(answer), encoding="utf-8")
    firsts = [1000 * p.first_audio for p in playbacks if p.first_audio is not None]
    gaps = [1000 * gap for playback in playbacks for gap in playback.gaps]
    print(
        f"{name:22} first audio: median {statistics.median(firsts):.0f} ms, "
        f"mean {statistics.mean(firsts):.0f} ms, longest {max(firsts):.0f} ms; "
        f"ran dry {len(gaps)} times for {sum(gaps):.0f} ms in {len(firsts)} replies",
        flush=True,
    )


def _discard(audio: bytes, sample_rate: int) -> None:
    pass


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("answers", type=Path, help="such as chat-answers.jsonl")
    add("--count", type=int, default=12, help="how many replies of each length")
    add("--words", type=int, default=25, help="about how much of each")
    add("--pace", type=float, default=50, help="tokens a second")
    add("--voice", choices=[*NAMES, "websocket"], default="john")
    add("--replies", nargs="+", choices=["long", "short"], default=["long", "short"])
    add("--setups", nargs="+", choices=SETUPS, default=USUAL_SETUPS)
    add("--out", type=Path, help="a folder for the audio, for transcribe.py")
    return parser.parse_args()


async def measure_all(arguments: argparse.Namespace) -> None:
    replies = {
        "long": read_answers(arguments.answers, arguments.count, arguments.words),
        "short": short_replies()[: arguments.count],
    }
    mock = Vendors(word_seconds=0.3, delay_seconds=0.15, speed=8)
    async with mock.serving():
        voice = mock if arguments.voice == "websocket" else download(arguments.voice)
        for name in arguments.setups:
            async with aclosing(SETUPS[name](voice)) as speak:
                for length in arguments.replies:
                    await _measure(
                        f"{name}-{length}", speak, replies[length], arguments
                    )


if __name__ == "__main__":
    asyncio.run(measure_all(parse_arguments()))
