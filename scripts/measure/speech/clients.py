"""Speaks through a running server with each real client, and checks what comes back.

    python clients.py http://127.0.0.1:8080/v1 tcp://127.0.0.1:10200

The server needs ffmpeg, and an English --voice.
"""

from __future__ import annotations

import asyncio
import base64
import json
import subprocess
import sys
from collections.abc import AsyncIterator

import openai
from listener import hear
from livekit.plugins import openai as livekit_openai
from pipecat.frames.frames import TTSAudioRawFrame, TTSSpeakFrame
from pipecat.services.openai.tts import OpenAITTSService
from pipecat.tests.utils import SleepFrame, run_test
from wyoming.client import AsyncClient
from wyoming.info import Describe, Info

TEXT = "If the ferry is late, we will take the train. Is that all right?"
PCM_BYTES_PER_SECOND = 48000
KEY = "unused"

Heard = AsyncIterator[tuple[str, float]]


def decoded_seconds(audio: bytes) -> float:
    command = "ffmpeg -v error -i - -f s16le -ar 24000 -ac 1 -".split()
    pcm = subprocess.run(command, input=audio, capture_output=True, check=True).stdout
    return len(pcm) / PCM_BYTES_PER_SECOND


async def with_openai(url: str) -> Heard:
    async with openai.AsyncOpenAI(base_url=url, api_key=KEY, max_retries=0) as client:
        speech = client.audio.speech
        ask = {"model": "tts-1", "voice": "alloy", "input": TEXT}
        print("models:", [model.id async for model in client.models.list()])
        yield "openai, no format", decoded_seconds((await speech.create(**ask)).content)
        for name in ("wav", "opus", "aac", "flac"):
            reply = await speech.create(**ask, response_format=name)
            yield f"openai, {name}", decoded_seconds(reply.content)
        async with speech.with_streaming_response.create(
            **ask, response_format="pcm", stream_format="sse"
        ) as reply:
            events = [json.loads(line[5:]) async for line in reply.iter_lines() if line]
        assert events.pop()["type"] == "speech.audio.done"
        pcm = b"".join(base64.b64decode(event["audio"]) for event in events)
        yield "openai, pcm as events", len(pcm) / PCM_BYTES_PER_SECOND
        try:
            await speech.create(**ask, speed=9)
        except openai.BadRequestError as error:
            assert error.param == "speed", error
        else:
            raise AssertionError("a speed of 9 was taken")


async def with_wyoming(uri: str) -> Heard:
    async with AsyncClient.from_uri(uri) as client:
        await client.write_event(Describe().event())
        program = Info.from_event(await client.read_event()).tts[0]
    assert program.installed and program.supports_synthesize_streaming
    voice = program.voices[0]
    print(f"voices: {len(program.voices)}, first {voice.name} {voice.languages}")
    tokens = [word + " " for word in TEXT.split()]
    yield "wyoming, streamed", (await hear(uri, tokens, voice.name)).seconds
    yield "wyoming, whole", (await hear(uri, TEXT, voice.name)).seconds


async def with_pipecat(url: str) -> Heard:
    service = OpenAITTSService(api_key=KEY, base_url=url, stop_frame_timeout_s=60)
    frames, _ = await run_test(
        service, frames_to_send=[TTSSpeakFrame(TEXT), SleepFrame(2)]
    )
    audio = [frame for frame in frames if isinstance(frame, TTSAudioRawFrame)]
    yield "pipecat", sum(frame.num_frames / frame.sample_rate for frame in audio)


async def with_livekit(url: str) -> Heard:
    for model in ("gpt-4o-mini-tts", "tts-1"):  # The first asks for events.
        voice = livekit_openai.TTS(base_url=url, api_key=KEY, model=model)
        yield f"LiveKit, {model}", (await voice.synthesize(TEXT).collect()).duration
        await voice.aclose()


async def main(url: str, uri: str) -> None:
    for client in (
        with_openai(url),
        with_wyoming(uri),
        with_pipecat(url),
        with_livekit(url),
    ):
        async for name, seconds in client:
            print(f"{name:26}{seconds:.2f} s", flush=True)
            assert 2.5 < seconds < 6.5, "that is not the text, said once"


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
