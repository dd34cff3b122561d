"""Fine-tunes the teacher. Run again, it goes on from its checkpoint."""

from __future__ import annotations

import argparse
import dataclasses
import itertools
import math
import random
import sys
import time
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

import sentences
from network import Shape, Teacher
from sentences import Sentence

BATCH_WORDS = 600
ENCODER_RATE, HEAD_RATE, SPEAKER_RATE = 9e-5, 7e-4, 2e-2
WARM_UP = 0.05
CHECKPOINT_STEPS = 100
# The weight of each value's loss. Those that are not listed weigh 1.
WEIGHTS = {"minor": 0.5, "lengthening": 0.3, "accent": 0.5, "strong_accent": 0.2}
CLASS_WEIGHT = 0.08
# This corpus has its commas where its reader paused, so most are hidden.
READ_COMMAS = "ja-jsut"


def has_bfloat16() -> bool:
    """Where the processor has them, 16-bit products train twice as fast."""
    return bool(torch.cpu.get_capabilities().get("avx512_bf16"))


def read_sample(argument: str) -> list[Sentence]:
    """Reads FILE, or as many words as FILE:WORDS says, repeating it if need be."""
    path, _, words = argument.partition(":")
    found = sentences.shuffled(sentences.read(Path(path)))
    if Path(path).name.startswith(READ_COMMAS):
        found = [
            sentences.without_commas(s) if n % 3 else s for n, s in enumerate(found)
        ]
    return list(sentences.up_to(itertools.cycle(found), int(words))) if words else found


def shape_of(data: list[Sentence], options: argparse.Namespace) -> Shape:
    values = {name for s in data for name in s.values}
    # Each corpus adds an output of its own to the shared one for pauses.
    values |= {"pause " + s.corpus for s in data if "pause" in s.values}
    classes: dict[str, set[str]] = {}
    for sentence in data:
        for name, labels in sentence.classes.items():
            classes.setdefault(name, set()).update(filter(None, labels))
    return Shape(
        options.encoder,
        options.layers,
        options.frozen_layers,
        sorted(values),
        {name: sorted(labels) for name, labels in classes.items()},
        sorted({s.speaker for s in data if "pause" in s.values}),
    )


def loss_of(teacher: Teacher, batch: list[Sentence]) -> Tensor:
    shape = teacher.shape
    with torch.autocast("cpu", enabled=has_bfloat16()):
        values, classes = teacher(batch)
    values = values.float()
    loss = values.sum() * 0
    for sentence, rows in zip(batch, values.split([len(s.words) for s in batch])):
        for name, given in sentence.values.items():
            wanted = torch.tensor([math.nan if v is None else float(v) for v in given])
            said = rows[:, shape.values.index(name)]
            if name == "pause":
                said = said + rows[:, shape.values.index("pause " + sentence.corpus)]
                speaker = shape.speakers.index(sentence.speaker)
                said = said + teacher.speaker_bias[speaker]
            measure = (
                functional.mse_loss
                if name == "lengthening"
                else functional.binary_cross_entropy_with_logits
            )
            known = ~wanted.isnan()
            part = measure(said[known], wanted[known], reduction="sum")
            loss = loss + WEIGHTS.get(name, 1) * part
    for name, scores in classes.items():
        numbers = {label: n for n, label in enumerate(shape.classes[name])}
        labels = [
            numbers.get(label, -1)
            for s in batch
            for label in s.classes.get(name, [""] * len(s.words))
        ]
        loss = loss + CLASS_WEIGHT * functional.cross_entropy(
            scores.float(), torch.tensor(labels), ignore_index=-1, reduction="sum"
        )
    return loss / BATCH_WORDS


def schedule(data: list[Sentence]) -> list[list[Sentence]]:
    """Batches each few steps' worth of sentences by length."""
    data, steps = sentences.shuffled(data), []
    for start in range(0, len(data), 200):
        steps += sentences.batches(data[start : start + 200], BATCH_WORDS)
    steps = merge_small(steps)
    random.Random(1).shuffle(steps)
    return steps


def merge_small(steps: list[list[Sentence]]) -> list[list[Sentence]]:
    merged: list[list[Sentence]] = []
    for step in steps:
        if merged and sum(len(s.words) for s in merged[-1]) < BATCH_WORDS / 2:
            merged[-1] += step
        else:
            merged.append(step)
    return merged


def save(path: Path, state: dict[str, object]) -> None:
    partial = path.with_suffix(".partial")
    torch.save(state, partial)
    partial.replace(path)


def finetune(data: list[Sentence], shape: Shape, checkpoint: Path) -> None:
    torch.manual_seed(1)
    teacher, steps = Teacher(shape), schedule(data)
    learned = teacher.learned()
    rates = {"layers": ENCODER_RATE, "speaker_bias": SPEAKER_RATE}
    peaks = [rates.get(name.split(".")[0], HEAD_RATE) for name in learned]
    groups = [{"params": [p]} for p in learned.values()]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
    done = 0
    if checkpoint.exists():
        state = torch.load(checkpoint)
        if state["shape"] != dataclasses.asdict(shape) or state["steps"] != len(steps):
            sys.exit(f"{checkpoint} is from other data or settings: remove it")
        teacher.load_state_dict(state["weights"], strict=False)
        optimizer.load_state_dict(state["optimizer"])
        done = state["done"]
    started, total = time.monotonic(), 0.0
    for step in range(done, len(steps)):
        elapsed = (step + 0.5) / len(steps)
        for group, peak in zip(optimizer.param_groups, peaks):
            group["lr"] = peak * min(elapsed / WARM_UP, (1 - elapsed) / (1 - WARM_UP))
        loss = loss_of(teacher, steps[step])
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
        total += loss.item()
        if (step + 1) % CHECKPOINT_STEPS == 0 or step + 1 == len(steps):
            state = {
                "shape": dataclasses.asdict(shape),
                "weights": {name: p.detach() for name, p in learned.items()},
                "optimizer": optimizer.state_dict(),
                "done": step + 1,
                "steps": len(steps),
            }
            save(checkpoint, state)
            print(
                f"step {step + 1} of {len(steps)}: loss {total / (step + 1 - done):.3f}"
                f" after {time.monotonic() - started:.0f} s",
                file=sys.stderr,
            )
            done, total = step + 1, 0.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--encoder", default="FacebookAI/xlm-roberta-base")
    parser.add_argument("--layers", type=int, default=8)
    parser.add_argument("--frozen-layers", type=int, default=2)
    parser.add_argument("files", nargs="+", metavar="FILE[:WORDS]")
    options = parser.parse_args()
    torch.set_flush_denormal(True)
    data = sentences.merged(s for file in options.files for s in read_sample(file))
    finetune(data, shape_of(data, options), options.checkpoint)


if __name__ == "__main__":
    main()
