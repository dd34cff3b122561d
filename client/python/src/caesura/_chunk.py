from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from caesura.v1 import caesura_pb2 as pb

# The pause after a sentence that no model has phrased.
SENTENCE_PAUSE_MS = 400
COMMAS = ",،、，"

_PAUSE_MARKS = ("...", *",;:!?…‥-–—―，、；：。！？．｡､،؛؟۔।॥")
_ARABIC = re.compile("[\u0600-\u06ff]")
_KANA = re.compile("[\u3040-\u30ff]")
_HAN = re.compile("[\u3400-\u9fff々]")


@dataclass(frozen=True)
class Chunk:
    """What a synthesizer is given in one call, and the silence to put after it."""

    text: str
    """The words and their inline tags, without Markdown. Empty for a pause alone."""
    prompt: str
    """The text to synthesize. A phrase that leads on ends in a comma, or the voice
    would fall as at a full stop."""
    pause_ms: int = SENTENCE_PAUSE_MS
    source: str = ""
    """The input that it stands for, verbatim."""

    @classmethod
    def of(cls, phrasing: pb.Phrasing, source: str = "") -> Chunk:
        """Returns the chunk for a phrasing of live text."""
        prompt, rest = "", phrasing.text
        for number, phrase in enumerate(phrasing.major_phrases, 1):
            word = phrasing.words[phrase.minor_phrases[-1].end_word - 1]
            joined = number < len(phrasing.major_phrases)
            if phrase.text:
                space, text, rest = rest.partition(phrase.text)
                comma = comma_for(text) if _needs_comma(word, joined) else ""
                prompt += space + text + comma
        return cls(phrasing.text, prompt + rest, phrasing.words[-1].pause_ms, source)

    def reworded(self, text: str) -> Chunk:
        """Returns this chunk with other words, which keep its closing comma."""
        words = text.rstrip()
        prompt = words
        if words == self.text:
            prompt = self.prompt
        elif self.prompt.endswith(tuple(COMMAS)) and not ends_in_pause_mark(words):
            prompt += comma_for(words)
        return Chunk(text, prompt + text[len(words) :], self.pause_ms, self.source)


def without_closers(text: str) -> str:
    """Takes the white space, closing quotes and brackets from a text's end."""
    end = len(text)
    while end and (
        text[end - 1].isspace()
        or text[end - 1] in "\"'"
        or unicodedata.category(text[end - 1]) in ("Pe", "Pf", "Pi")
    ):
        end -= 1
    return text[:end]


def ends_in_pause_mark(text: str) -> bool:
    return without_closers(text).endswith(_PAUSE_MARKS)


def comma_for(text: str) -> str:
    """Returns the comma of the script that the text ends in."""
    letter = next(filter(str.isalpha, reversed(text)), "")
    if _ARABIC.match(letter):
        return "،"
    if _KANA.match(letter) or _HAN.match(letter):
        return "、" if _KANA.search(text) else "，"
    return ","


def _needs_comma(word: pb.Word, joined: bool) -> bool:
    """`joined` says that more follows in the same chunk, as after a short heading."""
    if not word.text or ends_in_pause_mark(word.text):
        return False
    if word.break_after == pb.BREAK_SENTENCE:
        return joined and not without_closers(word.text).endswith(".")
    return True
