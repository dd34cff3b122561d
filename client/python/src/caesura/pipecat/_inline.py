"""Paces a service that yields each text's audio from `run_tts`."""

from __future__ import annotations

from collections.abc import AsyncGenerator, AsyncIterable, Awaitable, Callable, Sequence
from contextlib import aclosing
from dataclasses import dataclass
from typing import Any

from pipecat.frames.frames import Frame, TTSAudioRawFrame, TTSStoppedFrame

from caesura._bursts import bursts
from caesura._schedule import Schedule
from caesura._track import Audio, Onset, Track
from caesura.pipecat._resampler import with_resampler_tails

# Each word with its start and, from pipecat 1.17 on, perhaps its end.
WordTimes = Sequence[tuple[Any, ...]]
AddWords = Callable[[WordTimes], Awaitable[None]]

_SAME_TIME_SECONDS = 0.03


@dataclass
class _WordClock:
    """Turns the voice's word times in one audio context into the paced audio's.

    Voices count on from one call to the next, each by a clock of its own, so a
    chunk is placed by its first word.
    """

    start: float  # of the context, in the track
    shift: float = 0
    placed: bool = False
    # Some voices start every first word at a fixed time, whatever silence comes first.
    fixed_lead: float | None = None

    def place(self, first_word: float, onset: Onset) -> None:
        if not self.placed and abs(first_word - onset.in_chunk) > _SAME_TIME_SECONDS:
            self.fixed_lead = first_word
        self.placed = True
        early = 0 if self.fixed_lead is None else onset.in_chunk - self.fixed_lead
        self.shift = onset.in_track - self.start - early - first_word

    def moved(self, words: WordTimes) -> WordTimes:
        return [
            (word, *(t if t is None else max(t + self.shift, 0) for t in times))
            for word, *times in words
        ]


class InlineVoice:
    """One turn's calls."""

    def __init__(self, before: InlineVoice | None) -> None:
        self.track: Track = Track(before.track if before else None)
        self._clocks: dict[str | None, _WordClock] = {}
        # Word times that wait for their chunk's first sound. None once it is placed.
        self._held: list[tuple[WordTimes, AddWords]] | None = None
        self._context_id: str | None = None

    def forget_context(self, context_id: str | None) -> None:
        """A context that went quiet is made again, and counts from 0."""
        self._clocks.pop(context_id, None)

    async def add_words(
        self, words: WordTimes, context_id: str | None, add: AddWords
    ) -> None:
        if self._held is not None and context_id in (None, self._context_id):
            self._held.append((words, add))
        elif clock := self._clocks.get(context_id or self._context_id):
            await add(clock.moved(words))
        else:
            await add(words)

    async def speak(
        self,
        frames: AsyncIterable[Frame | None],
        pause_ms: int,
        context_id: str,
        schedule: Schedule,
    ) -> AsyncGenerator[Frame | None, None]:
        self._context_id, self._held = context_id, []
        stops: list[Frame] = []
        for frame in self._frames(self.track.start_chunk(), schedule):
            yield frame
        async with aclosing(bursts(with_resampler_tails(frames))) as output:
            async for burst, last in output:
                audio = []
                for item in burst:
                    if isinstance(item, TTSAudioRawFrame):
                        audio.append(
                            Audio(item.audio, item.sample_rate, item.num_channels)
                        )
                        schedule.note_answer()
                    elif isinstance(item, TTSStoppedFrame):
                        stops.append(item)
                    else:
                        yield item
                paced = self.track.add(audio, pause_ms if last else None)
                for frame in self._frames(paced, schedule):
                    yield frame
                await self._release_words(last)
        for stop in stops:
            yield stop

    def _frames(self, paced: list[Audio], schedule: Schedule) -> list[Frame]:
        seconds = sum(audio.seconds for audio in paced)
        if paced:
            clock = _WordClock(self.track.seconds - seconds)
            self._clocks.setdefault(self._context_id, clock)
            schedule.playback.add(seconds)
        return [
            TTSAudioRawFrame(*audio, context_id=self._context_id) for audio in paced
        ]

    async def _release_words(self, last: bool) -> None:
        held = [(words, add) for words, add in self._held or [] if words]
        clock, onset = self._clocks.get(self._context_id), self.track.onset
        if held and clock and onset:
            clock.place(held[0][0][0][1], onset)
        elif not last:
            return
        self._held = None
        for words, add in held:
            await self.add_words(words, self._context_id, add)
