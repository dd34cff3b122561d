from __future__ import annotations

import asyncio
from typing import Any

from livekit.agents import DEFAULT_API_CONNECT_OPTIONS, APIConnectOptions, tts, utils
from livekit.agents.types import USERDATA_TTS_STARTED_TIME

from caesura._schedule import Schedule, ScheduleName, check_schedule
from caesura._track import Track
from caesura._turn_chunk import TurnChunk
from caesura.livekit._speaker import Speaker
from caesura.livekit._tokenizer import SentenceTokenizer, Token


class PacedTTS(tts.StreamAdapter):
    """A tts.StreamAdapter that joins the chunks with Caesura's pauses.

    The wrapped TTS gets each chunk without its Markdown, on its own connection if it
    streams. The transcript stays verbatim, with the voice's word times if it gives
    any. Closing this leaves the wrapped TTS open.

    Args:
        schedule: "phrases" sends each phrase as it comes. "needed" sends whole
            sentences once playback is ahead. The default is "needed" for a TTS that
            streams, and "phrases" for any other.
    """

    def __init__(
        self,
        tts: tts.TTS[Any],
        *,
        sentence_tokenizer: SentenceTokenizer | None = None,
        schedule: ScheduleName | None = None,
    ) -> None:
        if not isinstance(sentence_tokenizer, SentenceTokenizer | None):
            raise TypeError("pacing needs a caesura.livekit.SentenceTokenizer")
        check_schedule(schedule)
        usual: ScheduleName = "needed" if tts.capabilities.streaming else "phrases"
        self._schedule_name = schedule or usual
        self._voice = tts
        self._tokenizer = sentence_tokenizer or SentenceTokenizer()
        self._last_track: Track | None = None
        super().__init__(tts=tts, sentence_tokenizer=self._tokenizer)

    def stream(
        self, *, conn_options: APIConnectOptions = DEFAULT_API_CONNECT_OPTIONS
    ) -> tts.StreamAdapterWrapper:
        return _PacedStream(self, conn_options)


class _PacedStream(tts.StreamAdapterWrapper):
    """One turn. It takes its text through the public methods, past the base's queue."""

    def __init__(self, paced: PacedTTS, conn_options: APIConnectOptions) -> None:
        super().__init__(tts=paced, conn_options=conn_options)
        self._paced = paced
        self._tokens = paced._tokenizer.stream()
        self._taking_text = True
        max_chars = paced._tokenizer._chunker.config.max_chars
        self._schedule = Schedule(paced._schedule_name, max_chars)
        track = Track(paced._last_track)
        self._speaker = Speaker(paced._voice, conn_options, track, self._schedule)

    def push_text(self, token: str) -> None:
        super().push_text(token)
        if self._taking_text:
            self._tokens.push_text(token)

    def flush(self) -> None:
        super().flush()
        if self._taking_text:
            self._tokens.flush()

    def end_input(self) -> None:
        super().end_input()
        if self._taking_text:
            self._taking_text = False
            self._tokens.end_input()

    async def __anext__(self) -> tts.SynthesizedAudio:
        audio = await super().__anext__()
        if self._speaker.started:  # LiveKit measures the voice's delay from here.
            audio.frame.userdata[USERDATA_TTS_STARTED_TIME] = self._speaker.started
        return audio

    async def aclose(self) -> None:
        self._taking_text = False
        await super().aclose()
        await self._tokens.aclose()

    async def _run(self, output_emitter: tts.AudioEmitter) -> None:
        """The abstract method that every TTS stream supplies."""
        speaker, arrived = self._speaker, asyncio.Event()
        speaker.begin(output_emitter)
        reading = asyncio.create_task(self._read(arrived))
        try:
            while self._schedule.pending or not reading.done():
                due = self._schedule.due(speaker.track.owed_seconds)
                if isinstance(due, TurnChunk):
                    await speaker.speak(due)
                else:
                    await _wait(arrived, due)
            speaker.end()
        finally:
            self._taking_text = False
            self._paced._last_track = speaker.track
            await utils.aio.cancel_and_wait(reading)
            await self._tokens.aclose()

    async def _read(self, arrived: asyncio.Event) -> None:
        async for token in self._tokens:
            assert isinstance(token, Token)
            self._schedule.pending.append(token.chunk)
            arrived.set()
        self._schedule.close()
        arrived.set()


async def _wait(event: asyncio.Event, seconds: float | None) -> None:
    event.clear()
    loop = asyncio.get_running_loop()
    timer = None if seconds is None else loop.call_later(seconds, event.set)
    try:
        await event.wait()
    finally:
        if timer:
            timer.cancel()
