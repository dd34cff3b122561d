"""Hears a Wyoming server as Home Assistant does, and notes when the audio came."""

from __future__ import annotations

import asyncio
import time
from dataclasses import dataclass, field

from wyoming import tts
from wyoming.audio import AudioChunk, AudioStop
from wyoming.client import AsyncClient
from wyoming.error import Error

TOKENS_PER_SECOND = 50


@dataclass
class Playback:
    began: float = field(default_factory=time.perf_counter)
    first_ms: float = 0.0
    dry_ms: float = 0.0
    seconds: float = 0.0
    _until: float = 0.0

    def play(self, seconds: float) -> None:
        now = time.perf_counter() - self.began
        if self.seconds:
            self.dry_ms += 1000 * max(now - self._until, 0)
        else:
            self.first_ms = 1000 * now
        self._until = max(self._until, now) + seconds
        self.seconds += seconds


async def hear(uri: str, text: str | list[str], voice: str | None = None) -> Playback:
    """Sends a text whole, or streams its tokens as a language model would."""
    playback = Playback()
    choice = tts.SynthesizeVoice(name=voice) if voice else None
    last = AudioStop if isinstance(text, str) else tts.SynthesizeStopped
    async with AsyncClient.from_uri(uri) as client:
        sending = asyncio.create_task(_send(client, text, choice))
        while (event := await client.read_event()) and not last.is_type(event.type):
            if Error.is_type(event.type):
                raise RuntimeError(Error.from_event(event).text)
            if AudioChunk.is_type(event.type):
                playback.play(AudioChunk.from_event(event).seconds)
        if not event:
            raise RuntimeError("the reply broke off")
        await sending
    return playback


async def _send(
    client: AsyncClient, text: str | list[str], voice: tts.SynthesizeVoice | None
) -> None:
    if isinstance(text, str):
        await client.write_event(tts.Synthesize(text, voice=voice).event())
        return
    await client.write_event(tts.SynthesizeStart(voice=voice).event())
    for token in text:
        await client.write_event(tts.SynthesizeChunk(token).event())
        await asyncio.sleep(1 / TOKENS_PER_SECOND)
    await client.write_event(tts.Synthesize("".join(text), voice=voice).event())
    await client.write_event(tts.SynthesizeStop().event())
