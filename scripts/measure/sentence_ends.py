"""Measures sentence ends inside the paragraphs of CoNLL-U treebanks.

Usage: sentence_ends.py [--lang CODE] [--group N] [--errors] [--alone]
       CAESURA TREEBANK...

Prints boundary F1 as a Markdown table, for the binary CAESURA and for blingfire,
sentencex and pysbd (pip install them, or pass --alone). A paragraph is its
sentences joined by spaces, or by nothing in Chinese and Japanese. Its own end is
known to all, and is not counted. Beyond English and German the rival is sentencex.
An end is a place between two words, whichever of them takes the punctuation.
"""

import argparse
import json
import subprocess
from collections.abc import Callable, Iterable
from functools import partial
from itertools import accumulate
from pathlib import Path

Paragraph = list[str]
# For each paragraph, where sentences end, counted in letters and digits.
Ends = list[set[int]]
Splitter = Callable[[list[str]], Ends]


def read_paragraphs(treebank: Path) -> list[Paragraph]:
    paragraphs: list[Paragraph] = [[]]
    for line in treebank.read_text(encoding="utf-8").split("\n"):
        if line.startswith(("# newpar", "# newdoc")):
            paragraphs.append([])
        elif line.startswith("# text = "):
            paragraphs[-1].append(line.removeprefix("# text = "))
    return [paragraph for paragraph in paragraphs if paragraph]


def size(text: str) -> int:
    return sum(character.isalnum() for character in text)


def inner_ends(sentences: Iterable[str]) -> set[int]:
    ends = [0, *accumulate(map(size, sentences))]
    return set(ends) - {0, ends[-1]}


def caesura(binary: str, language: str, texts: list[str]) -> Ends:
    command = [binary, "phrase", "--plain", "--model=punctuation", "--format=json"]
    encoded = [text.encode() for text in texts]
    output = subprocess.run(
        [*command, f"--lang={language}"],
        input=b"\n\n".join(encoded),
        stdout=subprocess.PIPE,
        check=True,
    ).stdout
    offsets = iter(json.loads(line)["span"]["end"] for line in output.splitlines())
    ends: Ends = []
    start, offset = 0, next(offsets, None)
    for text in encoded:
        ends.append(set())
        while offset is not None and offset < start + len(text):
            if offset > start:
                ends[-1].add(size(text[: offset - start].decode()))
            offset = next(offsets, None)
        ends[-1] -= {0, size(text.decode())}
        start += len(text) + 2
    return ends


def rivals(language: str) -> dict[str, Splitter]:
    import sentencex

    def each(split: Callable[[str], Iterable[str]]) -> Splitter:
        return lambda texts: [inner_ends(split(text)) for text in texts]

    if language not in ("en", "de"):
        return {"sentencex": each(partial(sentencex.segment, language))}

    import blingfire
    import pysbd

    return {
        "blingfire": each(lambda text: blingfire.text_to_sentences(text).split("\n")),
        "sentencex": each(partial(sentencex.segment, language)),
        "pySBD": each(pysbd.Segmenter(language=language, clean=False).segment),
    }


def scores(found: Ends, gold: Ends) -> str:
    right = sum(len(f & g) for f, g in zip(found, gold))
    said, wanted = sum(map(len, found)), sum(map(len, gold))
    precision, recall = right / max(said, 1), right / max(wanted, 1)
    f1 = 2 * right / max(said + wanted, 1)
    return f"{100 * f1:.1f} ({100 * precision:.1f}, {100 * recall:.1f})"


def print_errors(texts: list[str], found: Ends, gold: Ends) -> None:
    for text, said, wanted in zip(texts, found, gold):
        places = [i + 1 for i, character in enumerate(text) if character.isalnum()]
        for end in sorted(said ^ wanted):
            at, kind = places[end - 1], "false " if end in said else "missed"
            print(f"{kind} {text[max(at - 45, 0) : at]:>45} ‖{text[at : at + 30]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lang", default="en")
    parser.add_argument("--group", type=int, help="most sentences in a paragraph")
    parser.add_argument("--errors", action="store_true", help="list Caesura's errors")
    parser.add_argument("--alone", action="store_true", help="leave out the others")
    parser.add_argument("caesura")
    parser.add_argument("treebanks", nargs="+", type=Path)
    arguments = parser.parse_args()

    splitters: dict[str, Splitter] = {
        "Caesura": partial(caesura, arguments.caesura, arguments.lang)
    }
    if not arguments.alone:
        splitters |= rivals(arguments.lang)
    print(f"| F1 (precision, recall) | Ends | {' | '.join(splitters)} |")
    print("|---|--:|" + "--:|" * len(splitters))
    space = "" if arguments.lang in ("zh", "ja") else " "
    for treebank in arguments.treebanks:
        paragraphs = read_paragraphs(treebank)
        if n := arguments.group:
            paragraphs = [p[i : i + n] for p in paragraphs for i in range(0, len(p), n)]
        texts = [space.join(paragraph) for paragraph in paragraphs]
        gold = [inner_ends(paragraph) for paragraph in paragraphs]
        found = {name: split(texts) for name, split in splitters.items()}
        if arguments.errors:
            print_errors(texts, found["Caesura"], gold)
        cells = " | ".join(scores(ends, gold) for ends in found.values())
        name = f"{treebank.parent.name}/{treebank.stem}"
        print(f"| {name} | {sum(map(len, gold))} | {cells} |")


if __name__ == "__main__":
    main()
