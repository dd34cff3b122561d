"""A chunk, with what the plug-ins need to join it to others and to time its words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from caesura._chunk import (
    COMMAS,
    Chunk,
    comma_for,
    ends_in_pause_mark,
    without_closers,
)

# Kana, Han, and the punctuation that goes with them.
_UNSPACED_END = re.compile("[\u3000-\u30ff\u3400-\u9fff\uff01-\uff9f][…—]*$")


class SourceWord(NamedTuple):
    text: str
    end: int  # in the chunk's source


@dataclass(frozen=True)
class TurnChunk(Chunk):
    words: tuple[SourceWord, ...] = ()
    ends_sentence: bool = True
    pause_requested: bool = False
    glued: bool = False
    usual_pause_before_ms: int = 0
    """For a break that came after its word had gone, the pause that it replaces."""
    unmarked_end: bool = False
    """It ends a sentence that has no final mark, as a list item does."""

    @property
    def closes(self) -> bool:
        """Says that it must not share a call with the next chunk."""
        return self.ends_sentence or self.pause_requested

    @property
    def added_silence_ms(self) -> int:
        """For a pause alone, how much longer it makes the pause before it."""
        return max(self.pause_ms - self.usual_pause_before_ms, 0)

    @property
    def space(self) -> str:
        """What goes between its text and the next chunk's."""
        unspaced = _UNSPACED_END.search(without_closers(self.text)[-8:])
        return "" if self.glued or unspaced else " "

    def leading_on(self, leads_on: bool) -> TurnChunk:
        """Returns it with a closing comma of ours, or without one."""
        prompt = self.prompt
        if prompt.endswith(tuple(COMMAS)) and not self.text.endswith(prompt[-1]):
            prompt = prompt[:-1]
        if leads_on:
            prompt += comma_for(prompt)
        return replace(self, prompt=prompt)


def lacks_final_mark(word: str) -> bool:
    marked = ends_in_pause_mark(word) or without_closers(word).endswith(".")
    return bool(word) and not marked


def joined(chunks: Sequence[TurnChunk]) -> TurnChunk:
    """Makes one call of several chunks. Pauses before the last word are dropped."""
    whole = chunks[0]
    for chunk in chunks[1:]:
        source, start = whole.source + chunk.source, len(whole.source)
        if not chunk.text:
            whole = replace(
                whole,
                source=source,
                pause_ms=whole.pause_ms + chunk.added_silence_ms,
                ends_sentence=whole.ends_sentence or chunk.ends_sentence,
                pause_requested=whole.pause_requested or chunk.pause_requested,
            )
            continue
        space = whole.space if whole.text else ""
        words = (SourceWord(text, start + end) for text, end in chunk.words)
        whole = replace(
            chunk,
            text=whole.text + space + chunk.text,
            prompt=whole.leading_on(whole.unmarked_end).prompt + space + chunk.prompt,
            source=source,
            words=(*whole.words, *words),
        )
    return whole


def with_markup_attached(chunks: list[TurnChunk]) -> list[TurnChunk]:
    """Gives markup at the end to the last chunk, so that it is no chunk alone."""
    if len(chunks) < 2 or chunks[-1].text or chunks[-1].pause_ms:
        return chunks
    return [*chunks[:-2], joined(chunks[-2:])]
