"""Prints the table of languages: bad cuts, sentence ends, first chunks and F1.

Usage: languages.py DATA [CODE]...

It needs this project's Python package with pipecat, and sentencex. It runs the
command on the PATH, or the one that CAESURA_BINARY names.
"""

import argparse
import asyncio
import gzip
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import sentence_ends
import sentencex
from pipecat.utils.text.base_text_aggregator import BaseTextAggregator
from pipecat.utils.text.simple_text_aggregator import SimpleTextAggregator

import caesura
from caesura.pipecat import CaesuraTextAggregator

BINARY = os.environ.get("CAESURA_BINARY", "caesura")
CODES = "en de es fr pt it nl pl ru uk cs sv tr id hi ar ko ja zh".split()
UNSPACED = ("ja", "zh")
# Long clauses pass these caps, so they must be cut where no punctuation is.
USUAL_CAP, CAPS = 60, {"ko": 30, "ja": 28, "zh": 20}
SPEECH = {
    "en": "breaks/ljspeech-dev.tsv",
    "de": "evaluation-only/pavoque-de.tsv",
    "es": "languages/breaks/es-css10-dev.tsv",
    "fr": "languages/breaks/fr-rhapsodie-dev.tsv",
    "pl": "languages/breaks/pl-parlaspeech-dev.tsv",
    "ru": "languages/breaks/ru-mailabs-dev.tsv",
    "ja": "languages/breaks/ja-jsut-dev.tsv",
    "zh": "languages/evaluation-only/zh-baker-dev.tsv",
}
TURNS = 100


def evaluate(code: str, file: Path, *flags: str) -> list[dict[str, Any]]:
    """Gives the default model's report, and then any baseline's."""
    command = [BINARY, "evaluate", "--json", "--lang", code, *flags, str(file)]
    output = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    reports: list[dict[str, Any]] = json.loads(output)[0]["models"]
    return reports


def read_sentences(trees: Path) -> list[str]:
    return [s for paragraph in sentence_ends.read_paragraphs(trees) for s in paragraph]


def bad_cuts(code: str, trees: Path) -> list[str]:
    cap = f"--max-chars={CAPS.get(code, USUAL_CAP)}"
    reports = evaluate(code, trees, cap)[0], evaluate(code, trees, cap, "--live")[0]
    return [f"{100 * report['bad_cuts']:.1f}" for report in reports]


def ends(code: str, trees: Path) -> list[str]:
    paragraphs = sentence_ends.read_paragraphs(trees)
    if code != "en":  # sentencex misses many ends in one very long text.
        paragraphs = [p[i : i + 10] for p in paragraphs for i in range(0, len(p), 10)]
    texts = [("" if code in UNSPACED else " ").join(p) for p in paragraphs]
    gold = [sentence_ends.inner_ends(p) for p in paragraphs]
    theirs = [sentence_ends.inner_ends(sentencex.segment(code, t)) for t in texts]
    ours = sentence_ends.caesura(BINARY, code, texts)
    return [sentence_ends.scores(found, gold).split()[0] for found in (ours, theirs)]


async def wait(splitter: BaseTextAggregator, code: str, turn: str) -> int:
    """Counts the words, or unspaced characters, that came before the first chunk."""
    arrived = ""
    for character in turn:
        arrived += character
        if [chunk async for chunk in splitter.aggregate(character)]:
            break
    await splitter.handle_interruption()
    return len(arrived) if code in UNSPACED else len(arrived.split())


async def first_chunks(code: str, trees: Path) -> list[str]:
    sentences = read_sentences(trees)
    space = "" if code in UNSPACED else " "
    turns = [space.join(pair) for pair in zip(sentences[::2], sentences[1::2])][:TURNS]
    medians = []
    for splitter in CaesuraTextAggregator(language=code), SimpleTextAggregator(
        language=code
    ):
        waits = [await wait(splitter, code, turn) for turn in turns]
        medians.append(f"{statistics.median(waits):g}")
    return medians


def told(client: caesura.Client, code: str, trees: Path) -> list[str]:
    """Gives the share of sentences whose first live chunk `auto` gets right."""
    sentences = read_sentences(trees)
    firsts = [list(client.live([s], language="auto"))[:1] for s in sentences]
    right = [chunk.language == code for first in firsts for chunk in first]
    return [f"{100 * statistics.mean(right):.0f}"]


def pauses(code: str, data: Path, work: Path) -> list[str]:
    if code not in SPEECH:
        return ["never checked", ""]
    text = (data / SPEECH[code]).read_text(encoding="utf-8")
    # JSUT's commas stand where its reader paused.
    corpus = work / "speech.tsv"
    corpus.write_text(text.replace("、", "") if code == "ja" else text, "utf-8")
    ours, punctuation = evaluate(code, corpus, "--resamples=0")
    precision = ours["probabilities"]["average_precision"]["value"]
    f1 = [100 * report["major"]["f1"]["value"] for report in (ours, punctuation)]
    return [f"{f1[0]:.1f} ({100 * precision:.0f})", f"{f1[1]:.1f}"]


def dev_trees(code: str, data: Path, work: Path) -> Path:
    if code == "en":
        return data / "syntax/gum/test.conllu"
    packed = data / f"languages/syntax/{code}-dev.conllu.gz"
    trees = work / packed.stem
    trees.write_bytes(gzip.decompress(packed.read_bytes()))
    return trees


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("codes", nargs="*", default=CODES)
    arguments = parser.parse_args()
    print(
        "| Language | Bad cuts (%) | Live | Sentence ends | sentencex"
        " | Words to first chunk | pipecat | Told by `auto` (%) |"
        " Pause F1 | Punctuation |"
    )
    print("|---|" + "--:|" * 9)
    with tempfile.TemporaryDirectory() as folder, caesura.Client() as client:
        data, work = arguments.data, Path(folder)
        for code in arguments.codes:
            trees = dev_trees(code, data, work)
            cells = bad_cuts(code, trees) + ends(code, trees)
            cells += await first_chunks(code, trees) + told(client, code, trees)
            cells += pauses(code, data, work)
            print(f"| `{code}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    asyncio.run(main())
