"""A turn's text that is in no chunk yet, and the last resort for cutting it."""

from __future__ import annotations

import re

from caesura._chunk import Chunk
from caesura._turn_chunk import SourceWord, TurnChunk, lacks_final_mark
from caesura.v1 import caesura_pb2 as pb

_SENTENCE_END = re.compile(
    r"""
    (?: (?<!\b\w) (?<!\b\d\d) (?<!\b[A-Z][a-z]) (?<!\bMrs) \.  # not "J.", "1.", "Dr."
      | [!?…।؟] ) ["'”’“»)\]\0]* (?=\s)
    | [。！？] [」』”）]*
    | \S (?=[ \t\r]*\n)
    """,
    re.VERBOSE,
)
# The commonest of what the server would not have given to a voice.
_NOT_SPEECH = re.compile(
    r"""
    <(think|thinking|reasoning|tool_call)> .*? (?:</\1>|\Z)
    | <break\b[^<>]*> | </?speak\b[^<>]*> | 【[^【】]*】
    | ^[ \t]* (?:[#>]+ | [-+](?=[ ]) | ```\w*)
    | \[(?=[^\[\]]*\]\() | \]\([^\s)]*\)
    | (?<!\w)[*_]+(?![\s*_]) | (?<![\s*_])[*_]+(?!\w) | ^[ \t]*\*(?=[ ]) | `
    | [\u2600-\u27bf\U0001f000-\U0001faff] [\ufe0f\u200d]*
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
# Markdown that closes after a phrase's last word belongs with that word.
_CLOSING_MARKUP = re.compile(r"(?:[*_~`]|\]\([^\s)]*\))+(?!\S)")
_SPACE = re.compile(r"\s")
_SURROGATE = re.compile("[\ud800-\udfff]")


def encodable(text: str) -> str:
    """Replaces halves of surrogate pairs, which leaves every offset as it was."""
    return _SURROGATE.sub("\ufffd", text)


def _sentence(speech: str, source: str) -> TurnChunk:
    """`speech` is the source with a NUL for each character that is not spoken."""
    found = ((m[0].replace("\0", ""), m.end()) for m in re.finditer(r"\S+", speech))
    words = tuple(SourceWord(text, end) for text, end in found if text)
    text = " ".join(word.text for word in words)
    unmarked = lacks_final_mark(text)
    return TurnChunk(text, text, source=source, words=words, unmarked_end=unmarked)


class Pending:
    """Hands out all the text that it is given, once and in order."""

    def __init__(self, *, plain: bool) -> None:
        self.text = ""
        self._plain = plain
        self._start = 0
        self._usual_pause_ms = 0  # after the last chunk, unless that was requested

    def add(self, piece: str) -> None:
        self.text += piece

    def take(self, phrasing: pb.Phrasing) -> TurnChunk:
        size = self._end_of(phrasing.span)
        limits = [*(word.span.start - self._start for word in phrasing.words[1:]), size]
        words = []
        for word, limit in zip(phrasing.words, limits):
            end = self._end_of(word.span)
            space = _SPACE.search(self.text, end, max(limit, 0))
            words.append(SourceWord(word.text, space.start() if space else end))
        chunk = Chunk.of(phrasing, self._take(size))
        last = phrasing.words[-1]
        ends_sentence = last.break_after == pb.BREAK_SENTENCE
        late_break = (
            not chunk.text and last.pause_requested and not last.pause_configured
        )
        replaced_ms = self._usual_pause_ms if late_break else 0
        self._usual_pause_ms = 0 if last.pause_requested else chunk.pause_ms
        return TurnChunk(
            **vars(chunk),
            words=tuple(words),
            ends_sentence=ends_sentence,
            pause_requested=last.pause_requested,
            glued=last.glued,
            usual_pause_before_ms=replaced_ms,
            unmarked_end=ends_sentence and lacks_final_mark(last.text),
        )

    def _end_of(self, span: pb.Span) -> int:
        end = max(span.end - self._start, 0)
        closing = _CLOSING_MARKUP.match(self.text, end)
        return closing.end() if closing else end

    def take_markup(self) -> list[TurnChunk]:
        """Takes what a flush left over, which holds nothing to say."""
        return [TurnChunk("", "", 0, self._take(len(self.text)))] if self.text else []

    def take_sentences(self, *, ended: bool) -> list[TurnChunk]:
        """Cuts at sentence ends, for when there is no server."""
        speech = encodable(self.text)
        if not self._plain:
            speech = _NOT_SPEECH.sub(lambda match: "\0" * len(match[0]), speech)
        ends = [match.end() for match in _SENTENCE_END.finditer(speech)]
        if ended:
            ends.append(len(speech))
        chunks = []
        start = 0
        for end in ends:
            if any(map(str.isalnum, speech[start:end])):
                chunks.append(_sentence(speech[start:end], self._take(end - start)))
                start = end
        return chunks + self.take_markup() if ended else chunks

    def _take(self, size: int) -> str:
        taken, self.text = self.text[:size], self.text[size:]
        self._start += size
        return taken
