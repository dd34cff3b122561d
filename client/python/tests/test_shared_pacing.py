"""Runs the fixtures that client/testdata/pacing/README.md describes."""

from typing import Any

import numpy as np
import pytest
from support import shared_cases

from caesura import Chunk
from caesura._schedule import Size, decide
from caesura.pacing import Pacer
from caesura.v1 import caesura_pb2 as pb


def cases(name: str) -> pytest.MarkDecorator:
    found = shared_cases(f"pacing/{name}.json")
    return pytest.mark.parametrize("case", found, ids=lambda case: case["name"])


@cases("prompts")
def test_prompt(case: dict[str, Any]) -> None:
    phrasing, space = pb.Phrasing(), ""
    for number, phrase in enumerate(case["phrases"]):
        level = f"BREAK_{phrase['break'].upper()}"
        phrasing.words.add(text=phrase["last_word"], break_after=level)
        minor = pb.MinorPhrase(start_word=number, end_word=number + 1)
        phrasing.major_phrases.add(text=phrase["text"], minor_phrases=[minor])
        if phrase["text"]:
            phrasing.text += space + phrase["text"]
            space = "" if phrase.get("glued") else " "
    assert Chunk.of(phrasing).prompt == case["prompt"]


def square_waves(parts: list[list[int]], rate: int, channels: int) -> bytes:
    waves = [
        np.where(np.arange(rate * ms // 1000) // 20 % 2, -amplitude, amplitude)
        for ms, amplitude in parts
    ]
    return b"".join(np.repeat(wave, channels).astype("<i2").tobytes() for wave in waves)


@cases("audio")
def test_audio(case: dict[str, Any]) -> None:
    rate, channels, step = case["rate"], case["channels"], case["step_bytes"]
    pacer, paced = Pacer(rate, channels), b""
    for chunk in case["chunks"]:
        audio = square_waves(chunk["audio"], rate, channels)
        paced += pacer.pause()
        while step and audio:
            paced, audio = paced + pacer.feed(audio[:step]), audio[step:]
        paced += pacer.finish(audio, chunk["pause_ms"])
    if case["drain"]:
        paced += pacer.drain()

    sizes = np.abs(np.frombuffer(paced, "<i2")[::channels].astype(int))
    assert 1000 * len(sizes) / rate == pytest.approx(case["total_ms"], abs=2)
    edges = np.flatnonzero(np.diff(np.concatenate([[0], sizes >= 300, [0]])))
    runs = edges.reshape(-1, 2)
    assert len(runs) == len(case["sounds"])
    for (start, end), (*times, peak) in zip(runs, case["sounds"]):
        assert [1000 * start / rate, 1000 * end / rate] == pytest.approx(times, abs=2)
        assert sizes[start:end].max() == pytest.approx(peak, rel=0.01)


@cases("schedule")
def test_schedule(case: dict[str, Any]) -> None:
    pending = [Size(**chunk) for chunk in case["pending"]]
    decision = decide(pending, case["ahead_ms"], case["ms_per_char"])
    assert decision == pytest.approx((case["take"], case["wait_ms"]))
