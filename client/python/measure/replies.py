"""What the measured agents say, and the tokens that it comes in."""

from __future__ import annotations

import json
import random
import re
from pathlib import Path

# About what a language model's tokenizer gives: 1.3 tokens a word of prose.
_TOKEN = re.compile(r" ?\w{1,7}| ?[^\w\s]+|\s+")


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(text)


def short_replies() -> list[str]:
    """A language model wrote them, as replies on a telephone call."""
    path = Path(__file__).with_name("short_replies.txt")
    return path.read_text(encoding="utf-8").splitlines()


def read_answers(path: Path, count: int, words: int) -> list[str]:
    """Returns a seeded sample, each up to the first sentence end after `words`."""
    lines = path.read_text(encoding="utf-8").splitlines()
    texts = [json.loads(line)["text"] for line in lines]
    random.Random(0).shuffle(texts)
    opening = re.compile(
        rf"\s*(?:\S+\s+){{{words - 1}}}.*?(?:[a-z][.!?](?=\s)|\S(?=\n)|\Z)", re.DOTALL
    )
    return [
        match.group() if (match := opening.match(text)) else text
        for text in texts[:count]
    ]
