"""How much of a turn's text to give the voice in one call, and when.

client/testdata/pacing/README.md states the rule, which Go and TypeScript share.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from caesura._turn_chunk import TurnChunk, joined

ScheduleName = Literal["phrases", "needed"]

_LONGEST_CALL_CHARS = 400
_MARGIN_MS = 200
_CAUTION = 1.25
_TIMER_SLACK_MS = 100
# For a voice whose audio cannot be told apart by call: its delay until that is
# measured, and how long a fast reader takes.
_ASSUMED_MS_PER_CHAR = 4.0
_SPOKEN_MS_PER_CHAR = 50


def check_schedule(name: ScheduleName | None) -> None:
    if name is not None and name not in get_args(ScheduleName):
        raise ValueError(f'schedule={name!r}: use "phrases" or "needed"')


class Size(NamedTuple):
    chars: int
    closes: bool


def decide(
    pending: Sequence[Size],
    ahead_ms: float,
    ms_per_char: float | None,
    longest: int = _LONGEST_CALL_CHARS,
) -> tuple[int, float]:
    """Returns how many chunks to send or, with 0, how many milliseconds to wait."""
    if not pending or ms_per_char is None:
        return min(len(pending), 1), 0
    slacks: list[float] = []
    total = 0
    for chars, closes in pending:
        total += chars
        if slacks and total > longest:
            break
        slacks.append(ahead_ms - _MARGIN_MS - _CAUTION * ms_per_char * total)
        if closes:
            break
    if len(slacks) == len(pending) and not pending[-1].closes:
        if slacks[-1] > 0:
            return 0, slacks[-1]
        if slacks[-1] > -_TIMER_SLACK_MS:
            return len(slacks), 0
    return max(sum(slack >= 0 for slack in slacks), 1), 0


class Playback:
    """A listener who hears each piece of audio as soon as there is room for it."""

    def __init__(self) -> None:
        self._ends = time.monotonic()

    def add(self, seconds: float) -> None:
        self._ends = max(self._ends, time.monotonic()) + seconds

    @property
    def ahead(self) -> float:
        """The seconds that are still to play. Below 0, it has run dry."""
        return self._ends - time.monotonic()


class Schedule:
    """Holds one turn's chunks until they are due."""

    def __init__(self, name: ScheduleName, max_chars: int = 0) -> None:
        self.pending: list[TurnChunk] = []
        self.playback = Playback()
        self.max_chars = max_chars
        self._name = name
        self._promised: Playback | None = None
        self._call: tuple[float, int] | None = None  # its start and characters
        self._waited_ms = 0.0
        self._answered_chars = 0

    def due(self, owed_seconds: float = 0) -> TurnChunk | float | None:
        """Returns the next call, or the seconds to wait, or None to wait for text."""
        take, wait_ms = min(len(self.pending), 1), 0.0
        # A pause alone is due before the words that follow it.
        if self._name == "needed" and take and self.pending[0].text:
            ahead = max(self.playback.ahead, (self._promised or self.playback).ahead)
            ahead_ms = 1000 * max(ahead + owed_seconds, 0)
            longest = _LONGEST_CALL_CHARS
            if self.max_chars:  # less the spaces between the chunks
                longest = min(longest, self.max_chars - len(self.pending))
            sizes = [Size(len(chunk.text), chunk.closes) for chunk in self.pending]
            take, wait_ms = decide(sizes, ahead_ms, self._ms_per_char, longest)
        if not take:
            return wait_ms / 1000 or None
        call, self.pending = joined(self.pending[:take]), self.pending[take:]
        return call

    def close(self) -> None:
        """Says that no more text will join what is pending."""
        if self.pending:
            self.pending[-1] = joined([self.pending[-1], TurnChunk("", "", 0)])

    def note_call(self, chunk: TurnChunk) -> None:
        self._call = (time.monotonic(), len(chunk.text))

    def note_sent(self, chunk: TurnChunk) -> None:
        """Notes text for a voice that will answer while more is being sent."""
        if self._promised is None:
            self._promised = Playback()
            self.note_call(chunk)
        self._promised.add(len(chunk.text) * _SPOKEN_MS_PER_CHAR / 1000)

    def note_answer(self) -> None:
        """Notes audio from the voice. The first of a call shows its delay."""
        if self._call:
            started, chars = self._call
            self._waited_ms += 1000 * (time.monotonic() - started)
            self._answered_chars += chars
            self._call = None

    @property
    def _ms_per_char(self) -> float | None:
        if self._answered_chars:
            return self._waited_ms / self._answered_chars
        return _ASSUMED_MS_PER_CHAR if self._promised else None
