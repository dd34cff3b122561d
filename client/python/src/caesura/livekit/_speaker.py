"""Calls the voice for each chunk of a turn, and paces and times what comes back."""

from __future__ import annotations

import re
import time
from collections.abc import AsyncGenerator, AsyncIterable
from contextlib import aclosing
from typing import Any

import numpy as np
from livekit import rtc
from livekit.agents import APIConnectOptions, tts, utils
from livekit.agents.types import USERDATA_TIMED_TRANSCRIPT
from livekit.agents.voice.io import TimedString

from caesura._alignment import Alignment, TimedText
from caesura._bursts import bursts
from caesura._schedule import Schedule
from caesura._track import Audio, Track
from caesura._turn_chunk import TurnChunk

_BREAK = r'<break time="(\d+(?:\.\d+)?)(m?)s" ?/>'
_FIRST_BREAK = re.compile(rf"^{_BREAK}\s*")
_LAST_BREAK = re.compile(rf"\s*{_BREAK}$")


class Speaker:
    """A streaming voice gets a stream for each chunk, which its plug-in carries on
    the connection that it keeps. One stream for the turn would cut the text again, at
    sentence ends, and would not show where a chunk's audio ends."""

    def __init__(
        self,
        voice: tts.TTS[Any],
        options: APIConnectOptions,
        track: Track,
        schedule: Schedule,
    ) -> None:
        self.track = track
        self.started = 0.0  # when the voice was first called
        self._voice = voice
        self._options = options
        self._schedule = schedule
        self._format = (voice.sample_rate, voice.num_channels)

    def begin(self, emitter: tts.AudioEmitter) -> None:
        self._emitter = emitter
        emitter.initialize(
            request_id=utils.shortuuid(),
            sample_rate=self._voice.sample_rate,
            num_channels=self._voice.num_channels,
            mime_type="audio/pcm",
            stream=True,
        )
        emitter.start_segment(segment_id=utils.shortuuid())

    def end(self) -> None:
        # LiveKit takes a turn with no audio, such as an emoji, for a fault.
        if not self.track.seconds:
            sample_rate, channels = self._format
            self._emitter.push(bytes(2 * channels * (sample_rate // 100)))

    async def speak(self, chunk: TurnChunk) -> None:
        prompt = chunk.prompt
        pause_ms = chunk.pause_ms if chunk.text else chunk.added_silence_ms
        if "<" in prompt:  # LiveKit's own tags become the vendor's.
            markup = self._voice.markup
            prompt = markup.convert(markup.normalize(prompt)).strip()
            # A break that this made at an edge would be trimmed as padding.
            prompt, before_ms = _without(_FIRST_BREAK, prompt)
            prompt, after_ms = _without(_LAST_BREAK, prompt)
            self.track.add([], before_ms)
            pause_ms = after_ms or pause_ms
        if prompt:
            self._play(self.track.start_chunk())
        transcript = _Transcript(chunk, self.track, self._emitter)
        if not (prompt and self._voice.capabilities.aligned_transcript):
            transcript.finish()
        if not prompt:
            self.track.add([], pause_ms)
            return
        self.started = self.started or time.perf_counter()
        self._schedule.note_call(chunk)
        async with self._call(prompt) as events:
            frames = self._in_format(events, transcript)
            # A voice that streams sends its audio as it is made: none is waited for.
            batches = (
                _singly(frames)
                if self._voice.capabilities.streaming
                else bursts(frames)
            )
            async with aclosing(batches):
                async for audio, last in batches:
                    paced = self.track.add(audio, pause_ms if last else None)
                    transcript.send()
                    if last:
                        transcript.finish()
                    self._play(paced)

    def _call(self, prompt: str) -> tts.SynthesizeStream | tts.ChunkedStream:
        if not self._voice.capabilities.streaming:
            return self._voice.synthesize(prompt, conn_options=self._options)
        stream = self._voice.stream(conn_options=self._options)
        stream.push_text(prompt)
        stream.end_input()
        return stream

    async def _in_format(
        self, events: AsyncIterable[tts.SynthesizedAudio], transcript: _Transcript
    ) -> AsyncGenerator[Audio, None]:
        """Yields the audio in the format that the voice declared, whatever it sent."""
        sample_rate, channels = self._format
        rate, resampler = sample_rate, None
        async for event in events:
            self._schedule.note_answer()
            transcript.reported += event.frame.userdata.get(
                USERDATA_TIMED_TRANSCRIPT, []
            )
            frame = _with_channels(event.frame, channels)
            ready: list[rtc.AudioFrame] = []
            if frame.sample_rate != rate:
                ready = resampler.flush() if resampler else []
                rate, resampler = frame.sample_rate, None
                if rate != sample_rate:
                    resampler = rtc.AudioResampler(
                        rate, sample_rate, num_channels=channels
                    )
            yield self._audio(ready + (resampler.push(frame) if resampler else [frame]))
        if resampler:
            yield self._audio(resampler.flush())

    def _audio(self, frames: list[rtc.AudioFrame]) -> Audio:
        return Audio(b"".join(frame.data.tobytes() for frame in frames), *self._format)

    def _play(self, paced: list[Audio]) -> None:
        for audio in paced:
            self._emitter.push(audio.pcm)
            self._emitter.flush()
            self._schedule.playback.add(audio.seconds)


class _Transcript:
    """One chunk's source, at the times when its words are heard."""

    def __init__(
        self, chunk: TurnChunk, track: Track, emitter: tts.AudioEmitter
    ) -> None:
        self.reported: list[TimedString] = []
        self._alignment = Alignment(chunk)
        self._track = track
        self._emitter = emitter
        self._reached = track.seconds

    def send(self) -> None:
        """Sends what the voice has reported, once the chunk's place is known."""
        if (onset := self._track.onset) is None:
            return
        reported, self.reported = self.reported, []
        shift = onset.in_track - onset.in_chunk
        for word in reported:
            if utils.is_given(word.start_time):
                end = (
                    word.end_time if utils.is_given(word.end_time) else word.start_time
                )
                times = (word.start_time + shift, end + shift)
                for timed in self._alignment.hear(word, *times):
                    self._push(timed)

    def finish(self) -> None:
        for rest in self._alignment.rest():
            self._emitter.push_timed_transcript(
                TimedString(rest.text, start_time=self._reached)
            )

    def _push(self, word: TimedText) -> None:
        """A voice may count the padding that was trimmed as part of a word."""
        start = max(word.start, self._reached)
        self._reached = start
        timed = TimedString(word.text, start_time=start, end_time=max(word.end, start))
        self._emitter.push_timed_transcript(timed)


async def _singly(
    source: AsyncIterable[Audio],
) -> AsyncGenerator[tuple[list[Audio], bool], None]:
    async for audio in source:
        yield [audio], False
    yield [], True


def _without(edge_break: re.Pattern[str], prompt: str) -> tuple[str, int]:
    if (tag := edge_break.search(prompt)) is None:
        return prompt, 0
    return edge_break.sub("", prompt), round(float(tag[1]) * (1 if tag[2] else 1000))


def _with_channels(frame: rtc.AudioFrame, channels: int) -> rtc.AudioFrame:
    if frame.num_channels == channels:
        return frame
    mono = np.frombuffer(frame.data, np.int16).reshape(-1, frame.num_channels).mean(1)
    pcm = np.repeat(mono, channels).astype(np.int16).tobytes()
    return rtc.AudioFrame(pcm, frame.sample_rate, channels, len(mono))
