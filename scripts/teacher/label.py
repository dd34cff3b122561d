"""Writes the teacher's probabilities for some text as a corpus file.

Run again, it goes on after the last sentence in the file. Several processes with
the same arguments share the files among them.
"""

from __future__ import annotations

import argparse
import fcntl
import itertools
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import torch
from torch import Tensor

import sentences
from network import Shape, Teacher
from quantize import use_8_bits
from sentences import Sentence

BATCH_WORDS, SAMPLE_WORDS = 300, 2000
# Sentences are written in groups of this many, each sorted by length.
GROUP = 200
COLUMNS = "word break p_pause p_pause_others p_minor p_bound p_accent syntax"
ROLES = "tag relation closed_relation opened_relation closed_size opened_size"


def load(checkpoint: Path) -> Teacher:
    state = torch.load(checkpoint, mmap=True)
    if state["done"] < state["steps"]:
        sys.exit(f"{checkpoint} is not finished: run finetune.py again")
    teacher = Teacher(Shape(**state["shape"]))
    teacher.load_state_dict(state["weights"], strict=False)
    return teacher


def output(teacher: Teacher, values: Tensor, name: str) -> Tensor:
    if name not in teacher.shape.values:
        return torch.full([len(values)], torch.nan)
    return values[:, teacher.shape.values.index(name)]


def pauses(teacher: Teacher, values: Tensor, corpora: str) -> Tensor:
    """Gives the mean probability that the usual speaker of each corpus pauses."""
    each = []
    for corpus in corpora.split(","):
        own = [speaker.split()[0] == corpus for speaker in teacher.shape.speakers]
        if not any(own):
            sys.exit(f"the teacher heard no corpus called {corpus}")
        shared = output(teacher, values, "pause")
        usual = teacher.speaker_bias[torch.tensor(own)].mean()
        each.append(shared + output(teacher, values, "pause " + corpus) + usual)
    return torch.stack(each).sigmoid().mean(0)


def rows(teacher: Teacher, batch: list[Sentence], readers: list[str]) -> Iterator[str]:
    values, classes = teacher(batch)
    columns = [pauses(teacher, values, corpora) for corpora in readers]
    for name in "minor", "bound", "accent", "inside":
        columns.append(output(teacher, values, name).sigmoid())
    numbers = iter(torch.stack(columns, dim=1).tolist())
    roles = zip(
        *(
            [teacher.shape.classes[name][n] for n in classes[name].argmax(1).tolist()]
            for name in ROLES.split()
            if name in classes
        )
    )
    for sentence in batch:
        word = ""
        for count, part in enumerate(sentence.words, 1):
            *probabilities, inside = next(numbers)
            word, syntax = word + part, " ".join(next(roles, "_"))
            last = count == len(sentence.words)
            # Characters join into the words that the teacher finds.
            if last or not sentence.unspaced or inside < 0.5:
                cells = [f"{p:.3g}" for p in probabilities]
                label = "sentence" if last else "_"
                yield "\t".join([word, label, *cells, syntax]) + "\n"
                word = ""
        yield "\n"


def resume(out: Path) -> int:
    """Drops a group that was cut short, and counts the sentences before it."""
    header = "\t".join(COLUMNS.split()).encode() + b"\n"
    written = out.read_bytes()[len(header) :] if out.exists() else b""
    blocks = written.split(b"\n\n")[:-1]
    kept = blocks[: len(blocks) // GROUP * GROUP]
    out.write_bytes(header + b"".join(block + b"\n\n" for block in kept))
    return len(kept)


def choose(argument: str) -> list[Sentence]:
    """Reads FILE whole, or a varied sample of the size that FILE:WORDS says."""
    path, _, words = argument.partition(":")
    found = sentences.read(Path(path))
    if not words:
        return found
    varied = sentences.novel(sentences.shuffled(found), share=0.4)
    return list(sentences.up_to(varied, int(words)))


def load_in_8_bits(checkpoint: Path, files: list[str]) -> Teacher:
    """Takes the scales from a little of every file, since scripts differ in them."""
    torch.set_grad_enabled(False)
    teacher = load(checkpoint)
    sample: list[Sentence] = []
    for file in files:
        first = sentences.read(Path(file.partition(":")[0]), most=50)
        sample += sentences.up_to(first, SAMPLE_WORDS // len(files))
    use_8_bits(teacher, sample)
    return teacher


def label(teacher: Teacher, file: str, readers: list[str], out: Path) -> None:
    waiting = itertools.islice(choose(file), resume(out), None)
    started, words = time.monotonic(), 0
    while group := list(itertools.islice(waiting, GROUP)):
        batches = sentences.batches(group, BATCH_WORDS)
        text = "".join(row for b in batches for row in rows(teacher, b, readers))
        with out.open("a", encoding="utf-8") as labels:
            labels.write(text)
        words += sum(len(sentence.words) for sentence in group)
    seconds = time.monotonic() - started
    print(f"{out}: {words} more words in {seconds:.0f} s", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER")
    parser.add_argument(
        "jobs",
        nargs="+",
        metavar="CORPORA/CORPORA/FILE[:WORDS]",
        help="whose speakers p_pause and p_pause_others describe, and the text",
    )
    options = parser.parse_args()
    jobs = [job.split("/", 2) for job in options.jobs]
    teacher = load_in_8_bits(options.checkpoint, [job[2] for job in jobs])
    options.out.mkdir(parents=True, exist_ok=True)
    for *readers, file in jobs:
        out = options.out / (Path(file.partition(":")[0]).stem + ".teacher.tsv")
        with out.open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            label(teacher, file, readers, out)


if __name__ == "__main__":
    main()
