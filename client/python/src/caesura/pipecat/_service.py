from __future__ import annotations

import asyncio
from collections.abc import AsyncGenerator
from contextlib import aclosing
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pipecat.frames.frames import (
    AggregatedTextFrame,
    CancelFrame,
    ControlFrame,
    Frame,
    InterruptionFrame,
    LLMFullResponseEndFrame,
    LLMFullResponseStartFrame,
    SystemFrame,
    TTSAudioRawFrame,
    TTSSpeakFrame,
    TTSStoppedFrame,
    TTSTextFrame,
)
from pipecat.processors.frame_processor import FrameDirection
from pipecat.services.tts_service import TTSService
from pipecat.utils.text.base_text_aggregator import TextType

from caesura import Chunk
from caesura._schedule import Schedule, ScheduleName, check_schedule
from caesura._turn_chunk import TurnChunk, joined
from caesura.pipecat._aggregator import ChunkType
from caesura.pipecat._inline import InlineVoice, WordTimes
from caesura.pipecat._streaming import StreamingVoice, is_own
from caesura.pipecat._transcript import Transcript

_Service = TypeVar("_Service", bound=TTSService)
_DOWN = FrameDirection.DOWNSTREAM


def pace(
    tts: _Service,
    *,
    schedule: ScheduleName | None = None,
    break_tag: str | None = None,
) -> _Service:
    """Makes a TTS service speak Caesura's chunks well, and returns it.

    A service that returns each text's audio has its pauses and loudness set. One
    that streams keeps its connection and its audio, and gets spaces and breaks.

    Args:
        schedule: "phrases" sends each phrase as it comes. "needed" sends whole
            sentences once playback is ahead. The default is "needed" for a service
            that streams, and "phrases" for any other.
        break_tag: How a streaming voice is told to pause for up to 3 s, where
            pipecat does not know, such as '<break time="{seconds}s" />'.
    """
    check_schedule(schedule)
    if not isinstance(getattr(tts.run_tts, "__self__", None), _PacedService):
        paced = _PacedService(tts, schedule, break_tag)
        for name in ("process_frame", "push_frame", "run_tts", "add_word_timestamps"):
            setattr(tts, name, getattr(paced, name))
    return tts


@dataclass
class _DueFrame(ControlFrame):
    """Wakes the service in its own task, when chunks can wait no longer."""


@dataclass
class _TurnState:
    schedule: Schedule
    inline: InlineVoice
    # Chunks with no words, whose text goes to the context with the next.
    unspoken: list[TurnChunk] = field(default_factory=list)
    # The chunk that is being spoken, and its break tags for a streaming voice.
    chunk: TurnChunk | None = None
    tags: tuple[str, str] = ("", "")
    interruptible: bool = True
    owed_ms: int = 0  # a break that a streaming voice has yet to make


class _PacedService:
    """Stands in front of four public methods of one service."""

    def __init__(
        self, tts: TTSService, schedule: ScheduleName | None, break_tag: str | None
    ) -> None:
        self._tts = tts
        self._process_frame = tts.process_frame
        self._push_frame = tts.push_frame
        self._run_tts = tts.run_tts
        self._add_word_timestamps = tts.add_word_timestamps
        self._schedule_name = schedule
        self._streaming = StreamingVoice(tts, break_tag)
        self._transcript = Transcript()
        # By the id of a turn's end frame, what the model wrote after its last word.
        self._endings: dict[int, str] = {}
        self._timer: asyncio.Task[None] | None = None
        self._turn = self._new_turn(None)

    def _new_turn(self, before: _TurnState | None) -> _TurnState:
        usual: ScheduleName = "needed" if self._streaming.applies else "phrases"
        schedule = Schedule(self._schedule_name or usual)
        return _TurnState(schedule, InlineVoice(before.inline if before else None))

    async def process_frame(self, frame: Frame, direction: FrameDirection) -> None:
        turn = self._turn
        if isinstance(frame, (InterruptionFrame, CancelFrame)):
            self._wake_in(None)
            if turn.interruptible:
                turn.schedule.pending.clear()
            self._turn = self._new_turn(turn)
            self._endings.clear()
        elif not isinstance(frame, SystemFrame) and direction == _DOWN:
            kept = self._keep(frame)
            if not kept:  # Nothing may overtake the text before it.
                turn.schedule.close()
            await self._speak_what_is_due(turn)
            if kept:
                return
        if isinstance(frame, LLMFullResponseEndFrame) and turn.unspoken:
            self._endings[frame.id] = joined(turn.unspoken).source
        if isinstance(frame, TTSSpeakFrame):
            await self._speak_aside(frame, turn)
            return
        await self._process_frame(frame, direction)
        if isinstance(frame, (LLMFullResponseStartFrame, LLMFullResponseEndFrame)):
            self._turn = self._new_turn(turn)

    def _keep(self, frame: Frame) -> bool:
        """Takes a frame's chunks, and says whether the frame was meant for us."""
        if not isinstance(frame, AggregatedTextFrame) or frame.skip_tts:
            return isinstance(frame, _DueFrame)
        if not isinstance(frame.text_type, ChunkType):
            return False
        self._turn.interruptible = frame.interruptible
        self._turn.schedule.max_chars = frame.text_type.max_chars
        self._turn.schedule.pending += frame.text_type.chunks_of(frame.text)
        return True

    async def _speak_aside(self, frame: TTSSpeakFrame, turn: _TurnState) -> None:
        """pipecat speaks it as a turn of its own, even inside another."""
        aside = self._turn = self._new_turn(turn)
        try:
            await self._process_frame(frame, _DOWN)
        finally:
            if self._turn is aside:  # and not interrupted
                self._turn = turn

    async def _speak_what_is_due(self, turn: _TurnState) -> None:
        while True:
            due = turn.schedule.due(turn.inline.track.owed_seconds)
            if not isinstance(due, TurnChunk):
                self._wake_in(due)
                return
            if due.text:
                await self._speak(joined([*turn.unspoken, due]), turn)
                continue
            turn.unspoken.append(due)
            if not self._streaming.applies:
                turn.inline.track.add([], due.added_silence_ms)
            elif due.pause_requested:
                turn.owed_ms += due.pause_ms

    def _wake_in(self, seconds: float | None) -> None:
        async def wake(seconds: float) -> None:
            await asyncio.sleep(seconds)
            await self._tts.queue_frame(_DueFrame())

        if self._timer:
            self._timer.cancel()
        self._timer = None if seconds is None else asyncio.create_task(wake(seconds))

    async def _speak(self, chunk: TurnChunk, turn: _TurnState) -> None:
        frame = AggregatedTextFrame(chunk.text, TextType.SENTENCE)
        frame.interruptible = turn.interruptible
        turn.unspoken, turn.tags = [], ("", "")
        if self._streaming.applies:
            # The voice knows that the sentence goes on, but not that an item ended.
            chunk = chunk.leading_on(chunk.unmarked_end)
            frame.text += chunk.space
            before = self._streaming.tag(turn.owed_ms)
            if turn.owed_ms and not before:
                await self._streaming.rest(turn.owed_ms, turn.schedule.playback)
            asked_ms = chunk.pause_ms if chunk.pause_requested else 0
            turn.tags = (before, self._streaming.tag(asked_ms))
            turn.owed_ms = 0 if turn.tags[1] else asked_ms
            turn.schedule.note_sent(chunk)
        else:
            turn.schedule.note_call(chunk)
        self._transcript.expect(frame, chunk)
        turn.chunk = chunk
        try:
            await self._process_frame(frame, _DOWN)
        finally:
            turn.chunk = None

    async def run_tts(
        self, text: str, context_id: str
    ) -> AsyncGenerator[Frame | None, None]:
        turn, inline = self._turn, not self._streaming.applies
        # The service's own transforms may have changed the text, or stripped it.
        if turn.chunk and not inline and not text.endswith(" "):
            text += turn.chunk.space
        chunk = turn.chunk.reworded(text) if turn.chunk else Chunk(text, text)
        before, after = turn.tags
        frames = self._run_tts(before + chunk.prompt + after, context_id)
        if inline:
            frames = turn.inline.speak(
                frames, chunk.pause_ms, context_id, turn.schedule
            )
        handed_over = sounded = False
        async with aclosing(frames):
            async for frame in frames:
                handed_over |= frame is None
                sounded |= isinstance(frame, TTSAudioRawFrame)
                yield frame
        if inline and handed_over and not sounded:
            self._streaming.discovered = True

    async def add_word_timestamps(
        self,
        word_times: WordTimes,
        context_id: str | None = None,
        *arguments: Any,
        **keywords: Any,
    ) -> None:
        async def add(words: Any) -> None:
            await self._add_word_timestamps(words, context_id, *arguments, **keywords)

        self._streaming.times_words = True
        spoken = [
            (self._transcript.without_our_comma(word), *times)
            for word, *times in word_times
            if not self._streaming.is_tag(word)
        ]
        await self._turn.inline.add_words(spoken, context_id, add)

    async def push_frame(self, frame: Frame, direction: FrameDirection = _DOWN) -> None:
        if is_own(frame):
            return
        if isinstance(frame, TTSTextFrame) and not self._transcript.mend(frame):
            return
        if isinstance(frame, TTSAudioRawFrame) and self._streaming.applies:
            self._turn.schedule.note_answer()
            self._turn.schedule.playback.add(frame.num_frames / frame.sample_rate)
        elif isinstance(frame, TTSStoppedFrame):
            self._turn.inline.forget_context(frame.context_id)
        elif ending := self._endings.pop(frame.id, "").strip(" "):
            unspoken = TTSTextFrame("", TextType.SENTENCE, raw_text=ending)
            unspoken.pts = frame.pts
            await self._push_frame(unspoken, direction)
        await self._push_frame(frame, direction)
