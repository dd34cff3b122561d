"""Measures the teacher on corpora that it did not learn from."""

from __future__ import annotations

import argparse
from pathlib import Path

from sklearn.metrics import average_precision_score, f1_score

import label
import sentences
from network import Teacher

# The best threshold for F1 is half of that F1, which is about 0.7 here.
THRESHOLD = 0.35
MOST_WORDS = 35_000


def measure(teacher: Teacher, path: Path, readers: str) -> str:
    pauses: list[tuple[float, float, bool]] = []
    accents: list[bool] = []
    sample = list(sentences.up_to(sentences.read(path), MOST_WORDS))
    for batch in sentences.batches(sample, label.BATCH_WORDS):
        values = teacher(batch)[0]
        accented = label.output(teacher, values, "accent") >= 0
        rows = zip(label.pauses(teacher, values, readers).tolist(), accented.tolist())
        for s in batch:
            unknown: list[float | None] = [None] * len(s.words)
            heard = s.values.get("pause", unknown), s.values.get("accent", unknown)
            for pause, accent, mark, said in zip(*heard, s.punctuated, rows):
                if pause is not None:
                    pauses.append((pause, said[0], mark))
                if accent is not None:
                    accents.append(said[1] == accent)
    if not pauses:
        return f"accents {100 * sum(accents) / len(accents):.1f}"
    f1 = f1_score([y for y, _, _ in pauses], [p >= THRESHOLD for _, p, _ in pauses])
    unmarked = [(y, p) for y, p, mark in pauses if not mark]
    precision = average_precision_score(*zip(*unmarked))
    return f"F1 {100 * f1:.1f}, average precision {100 * precision:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("jobs", nargs="+", metavar="CORPORA/FILE")
    options = parser.parse_args()
    jobs = [job.split("/", 1) for job in options.jobs]
    teacher = label.load_in_8_bits(options.checkpoint, [file for _, file in jobs])
    for readers, file in jobs:
        print(f"{Path(file).stem}: {measure(teacher, Path(file), readers)}", flush=True)


if __name__ == "__main__":
    main()
