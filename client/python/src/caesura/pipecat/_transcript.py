"""Makes the text that a service reports as spoken the model's own again."""

from __future__ import annotations

from collections import OrderedDict
from dataclasses import dataclass
from itertools import islice

from pipecat.frames.frames import AggregatedTextFrame, TTSTextFrame
from pipecat.utils.text.base_text_aggregator import TextType

from caesura._alignment import Alignment, letters_of
from caesura._chunk import COMMAS
from caesura._turn_chunk import TurnChunk

# Nothing says that an interrupted chunk is over, so only the latest are kept.
_MOST_SEGMENTS = 4096
_RECENT_SEGMENTS = 64


@dataclass
class _Segment:
    chunk: TurnChunk
    alignment: Alignment
    unspaced: bool  # on one side or both
    letters_left: int

    def source_for(self, plain: str) -> str:
        """Takes the next part of the chunk's text."""
        words = self.alignment.hear(plain, 0, 0)
        self.letters_left -= len(letters_of(plain))
        if self.letters_left <= 0:
            words += self.alignment.rest()
        return "".join(word.text for word in words)


class Transcript:
    """pipecat matches the voice's words with a chunk's plain text, and this matches
    that text with the source. pipecat alone would count a link's address or a
    reasoning block as spoken letters, and cut the words after it in two."""

    def __init__(self) -> None:
        self._segments: OrderedDict[int | None, _Segment] = OrderedDict()
        self._space_before = " "

    def expect(self, frame: AggregatedTextFrame, chunk: TurnChunk) -> None:
        unspaced = not (self._space_before and chunk.space)
        letters = len(letters_of(chunk.text))
        self._segments[frame.id] = _Segment(chunk, Alignment(chunk), unspaced, letters)
        self._space_before = chunk.space
        if len(self._segments) > _MOST_SEGMENTS:
            self._segments.popitem(last=False)

    def without_our_comma(self, word: str) -> str:
        """pipecat warns of a comma that it does not expect. `mend` takes out any that
        this is not sure of."""
        bare = word.rstrip(COMMAS)
        if bare in (word, ""):
            return word
        recent = islice(reversed(self._segments.values()), _RECENT_SEGMENTS)
        texts = [segment.chunk.text for segment in recent]
        ours = any(t.endswith(bare) for t in texts) and not any(
            word in t for t in texts
        )
        return bare if ours else word

    def mend(self, frame: TTSTextFrame) -> bool:
        """Returns False for a frame that holds nothing but our comma."""
        comma = frame.text_type == TextType.WORD and frame.text in tuple(COMMAS)
        if (segment := self._segments.get(frame.segment_id)) is None:
            return not (comma and frame.segment_id is None)
        chunk, alignment = segment.chunk, segment.alignment
        if frame.text_type != TextType.WORD:
            frame.text, written = chunk.text, chunk.source
            if segment.unspaced:
                frame.text += chunk.space
                frame.includes_inter_frame_spaces = True
        elif comma and not alignment.begun:
            return False
        else:
            plain = (frame.raw_text or frame.text) if frame.append_to_context else ""
            written = segment.source_for(plain) if plain else ""
            frame.append_to_context = bool(written)
            if alignment.finished and not chunk.text.endswith(tuple(COMMAS)):
                frame.text = frame.text.rstrip(COMMAS)
        verbatim = frame.includes_inter_frame_spaces
        frame.raw_text = written if verbatim else written.strip(" ")
        return True
