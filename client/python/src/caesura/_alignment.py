"""Gives the times that a voice reports to the words that the model wrote."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

from caesura._turn_chunk import TurnChunk

_TAG = re.compile(r"<[^<>]*>")
# A word that the voice reports may lie so far past words that it reworded.
_REACH_WORDS = 4


class TimedText(NamedTuple):
    text: str
    start: float
    end: float


def letters_of(text: str) -> str:
    plain = unicodedata.normalize("NFKC", _TAG.sub("", text))
    return "".join(filter(str.isalnum, plain.casefold()))


class Alignment:
    """Hands out one chunk's source, once and in order, as its words are reported.

    A voice reports words or single letters, with our comma and without Markdown,
    and may say "twenty dollars" for "$20". So only letters are compared.
    """

    def __init__(self, chunk: TurnChunk) -> None:
        words = [word for word in chunk.words if letters_of(word.text)]
        spellings = [letters_of(word.text) for word in words]
        self._source = chunk.source
        self._letters = "".join(spellings)
        # Where each word starts, and the last one ends, in those two.
        self._bounds = [0, *accumulate(map(len, spellings))]
        self._cuts = [0, *(word.end for word in words[:-1]), len(chunk.source)]
        self._given = 0  # words
        self._heard = 0  # letters
        self._started: float | None = None  # of speech that is in no given word
        self._ended = 0.0

    @property
    def begun(self) -> bool:
        return self._heard > 0

    @property
    def finished(self) -> bool:
        return self._given == len(self._cuts) - 1

    def hear(self, reported: str, start: float, end: float) -> list[TimedText]:
        """Returns the words of the source that are now over."""
        if not (letters := letters_of(reported)):
            return []
        at = self._find(letters)
        passed = []
        if at is not None and at > self._heard:
            passed = self._give(self._bounds.index(at))
        if self._started is None:
            self._started = start
        self._ended = end
        if at is None:
            return passed
        self._heard = at + len(letters)
        return passed + self._give(bisect_right(self._bounds, self._heard) - 1)

    def rest(self) -> list[TimedText]:
        """Returns what the voice never reported."""
        return self._give(len(self._cuts) - 1)

    def _find(self, letters: str) -> int | None:
        if self._letters.startswith(letters, self._heard):
            return self._heard
        following = bisect_right(self._bounds, self._heard)
        for at in self._bounds[following : following + _REACH_WORDS]:
            whole_words = at + len(letters) in self._bounds
            if whole_words and self._letters.startswith(letters, at):
                return at
        return None

    def _give(self, words: int) -> list[TimedText]:
        if words <= self._given:
            return []
        text = self._source[self._cuts[self._given] : self._cuts[words]]
        start = self._ended if self._started is None else self._started
        self._given, self._started = words, None
        return [TimedText(text, start, self._ended)]
