"""Counts the tokens that pipecat's own splitter and Caesura's read before they give
the voice anything. It uses no clock, so it gives the same on any machine."""

from __future__ import annotations

import argparse
import asyncio
import statistics
from pathlib import Path

from pipecat.utils.text.base_text_aggregator import BaseTextAggregator
from pipecat.utils.text.simple_text_aggregator import SimpleTextAggregator
from replies import read_answers, short_replies, tokens_of

from caesura.pipecat import CaesuraTextAggregator


async def tokens_read(splitter: BaseTextAggregator, text: str) -> tuple[int, str]:
    """Returns the first text too. The end of the turn counts as one more token."""
    await splitter.reset()  # type: ignore[no-untyped-call]
    tokens = tokens_of(text)
    for count, token in enumerate(tokens, 1):
        if found := [part.text async for part in splitter.aggregate(token)]:
            return count, found[0]
    return len(tokens) + 1, text


async def compare(name: str, replies: list[str]) -> None:
    pipecats = SimpleTextAggregator()  # type: ignore[no-untyped-call]
    splitters = (pipecats, CaesuraTextAggregator())
    counts = []
    for reply in replies:
        (own, first), (ours, _) = [await tokens_read(s, reply) for s in splitters]
        counts.append((own, ours))
        if ours > own:
            print(f"  {ours - own} later than pipecat's {first[-60:]!r}")
    print(
        f"{len(replies)} {name} replies: Caesura starts "
        f"sooner in {sum(ours < own for own, ours in counts)}, "
        f"later in {sum(ours > own for own, ours in counts)}; median tokens "
        f"{statistics.median(own for own, _ in counts):g} without it, "
        f"{statistics.median(ours for _, ours in counts):g} with it"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("answers", type=Path, help="such as chat-answers.jsonl")
    answers = read_answers(parser.parse_args().answers, count=1000, words=60)
    asyncio.run(compare("short", short_replies()))
    asyncio.run(compare("long", answers))
