"""Reads the sentences that `engine/internal/labels/export` writes, and batches them."""

from __future__ import annotations

import dataclasses
import itertools
import json
import random
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

# The encoder takes 512 pieces, which no sentence of this many words is likely to pass.
MAX_WORDS = 120
COMMAS = re.compile("[、，]$")


@dataclass
class Sentence:
    """Each list has one entry a word, which is None or empty where unknown."""

    id: str
    words: list[str]
    values: dict[str, list[float | None]] = field(default_factory=dict)
    classes: dict[str, list[str]] = field(default_factory=dict)
    punctuated: list[bool] = field(default_factory=list)
    # The words are characters, with no spaces between.
    unspaced: bool = False
    corpus: str = ""

    @property
    def speaker(self) -> str:
        """The corpus, and the reader or recording that starts the id."""
        return self.corpus + " " + re.split(r"_|-\d+-\d+$", self.id)[0]


def read(path: Path, most: int | None = None) -> list[Sentence]:
    with path.open(encoding="utf-8") as lines:
        rows = map(json.loads, itertools.islice(lines, most))
        sentences = [Sentence(**row, corpus=path.stem) for row in rows]
    return [s for s in sentences if 1 < len(s.words) <= MAX_WORDS]


def merged(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Joins the labels that two files give to one recording."""
    recordings: dict[object, Sentence] = {}
    for number, sentence in enumerate(sentences):
        key = (sentence.id, len(sentence.words)) if sentence.id else number
        recordings.setdefault(key, sentence).values.update(sentence.values)
    return list(recordings.values())


def without_commas(sentence: Sentence) -> Sentence:
    """For a corpus whose commas were put where its reader paused."""
    words = [COMMAS.sub("", word) for word in sentence.words]
    marks = [
        m and a == b for m, a, b in zip(sentence.punctuated, words, sentence.words)
    ]
    return dataclasses.replace(sentence, words=words, punctuated=marks)


def up_to(sentences: Iterable[Sentence], words: int) -> Iterator[Sentence]:
    for sentence in sentences:
        if words <= 0:
            return
        words -= len(sentence.words)
        yield sentence


def shuffled(sentences: list[Sentence]) -> list[Sentence]:
    return random.Random(1).sample(sentences, len(sentences))


def novel(sentences: Iterable[Sentence], share: float) -> Iterator[Sentence]:
    """Skips a sentence unless that share of its word pairs is new to the file."""
    seen: set[tuple[str, str]] = set()
    for sentence in sentences:
        words = [re.sub(r"\d+", "0", word.lower()) for word in sentence.words]
        pairs = set(zip(words, words[1:]))
        if len(pairs - seen) >= share * len(pairs):
            seen |= pairs
            yield sentence


def batches(sentences: list[Sentence], words: int) -> list[list[Sentence]]:
    """Groups sentences of about the same length, so that little is padding."""
    groups: list[list[Sentence]] = []
    size = words
    for sentence in sorted(sentences, key=lambda s: len(s.words)):
        if size >= words:
            groups.append([])
            size = 0
        groups[-1].append(sentence)
        size += len(sentence.words)
    return groups
