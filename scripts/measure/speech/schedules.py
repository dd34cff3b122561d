"""Compares the silences that each schedule gives with a reader's pauses.

Each sentence is one turn through the server. The voice answers from a cache, after
a set share of its audio's length, so the cuts do not depend on this machine.
"""

from __future__ import annotations

import argparse
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import grpc
import numpy as np
import parselmouth
from kokoro import Kokoro, speech_server
from numpy.typing import NDArray
from pauses import SHORTEST_PAUSE_MS, Sentence, read_sentences
from servers import caesura, serving
from voices import NAMES, Speech, Voice, silences

from caesura.v1 import caesura_pb2 as pb
from caesura.v1.caesura_pb2_grpc import SpeechServiceStub

Samples: TypeAlias = NDArray[np.int16]
# A schedule, and the voice's time to make a second of audio.
ROWS = {
    "phrases": ("Every phrase", "phrases", 0.0),
    "needed": ("Only as needed, at 0.1 of real time", "needed", 0.1),
    "slow": ("Only as needed, at 0.8 of real time", "needed", 0.8),
    "whole": ("The sentence, without Caesura", "", 0.0),
}


class Replay:
    """Answers a text that is not made yet with a tone, and notes it."""

    def __init__(self, voice: Voice) -> None:
        self.voice, self.slowness = voice, 0.0
        self.made: dict[str, Speech] = {}
        self.missing: set[str] = set()

    def say(self, text: str) -> Samples:
        if text in self.made:
            samples = self.made[text].samples
        else:
            self.missing.add(text)
            length = len(text) * self.voice.sample_rate // 16
            samples = (4000 * np.sin(np.arange(length) / 9)).astype(np.int16)
        time.sleep(self.slowness * len(samples) / self.voice.sample_rate)
        return samples

    def catch_up(self) -> bool:
        missing, self.missing = self.missing, set()
        self.made |= {text: self.voice.say(text) for text in missing}
        return bool(missing)

    def speech_of(self, chunk: str) -> tuple[str, Speech]:
        """A prompt is its chunk with some commas added."""
        bare = chunk.replace(",", "")
        prompts = (prompt for prompt in self.made if prompt.replace(",", "") == bare)
        prompt = max(prompts, key=lambda text: text.startswith(chunk))
        return prompt, self.made[prompt]


@dataclass
class Turn:
    samples: Samples
    chunks: list[tuple[str, int]]  # each one's text and first sample


def speak(stub: SpeechServiceStub, text: str, schedule: str) -> Turn:
    start = pb.SpeakRequest(start=pb.SpeakStart(schedule=schedule))
    pcm, chunks = b"", []
    for response in stub.Speak(iter([start, pb.SpeakRequest(text=text)])):
        if response.chunk.text:
            chunks.append((response.chunk.text, len(pcm) // 2))
        pcm += response.audio.pcm
    return Turn(np.frombuffer(pcm, "<i2"), chunks)


def turn_of(replay: Replay, stub: SpeechServiceStub, text: str, row: str) -> Turn:
    _, schedule, replay.slowness = ROWS[row]
    if not schedule:
        replay.made[text] = replay.voice.say(text)
        return Turn(replay.made[text].samples, [(text, 0)])
    turn = speak(stub, text, schedule)
    while replay.catch_up():
        turn = speak(stub, text, schedule)
    return turn


def letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def peak(samples: Samples) -> int:
    return int(np.argmax(np.abs(samples.astype(int))))


def pauses_heard(turn: Turn, replay: Replay) -> set[int]:
    """Names each silence by the count of letters before its nearest juncture."""
    junctures: dict[int, tuple[int, int]] = {}
    count, ends = 0, [start for _, start in turn.chunks[1:]] + [len(turn.samples)]
    for (text, start), end in zip(turn.chunks, ends):
        prompt, speech = replay.speech_of(text)
        # Gain and trimming keep the highest peak, which so tells how far it moved.
        offset = start + peak(turn.samples[start:end]) - peak(speech.samples)
        spans = [*(speech.junctures + offset).tolist(), (end, end)]
        for word, (left, right) in zip(prompt.split(), spans, strict=True):
            count += letters(word)
            junctures[count] = (left, right)
    return {
        min(junctures, key=lambda at: gap(junctures[at], silence))
        for silence in silences(
            turn.samples, replay.voice.sample_rate, SHORTEST_PAUSE_MS
        )
        if silence[0] > 0
    } - {count}


def gap(a: tuple[int, int], b: tuple[int, int]) -> int:
    return max(a[0], b[0]) - min(a[1], b[1])


def pitch_fall(samples: Samples, rate: int) -> float:
    """The semitones from the median of the first third to that of the last."""
    pitch = parselmouth.Sound(samples / 32768, rate).to_pitch()
    hertz = pitch.selected_array["frequency"]
    first, _, last = np.array_split(hertz[hertz > 0], 3)
    return float(12 * np.log2(np.median(first) / np.median(last)))


@dataclass
class Tally:
    # For each sentence: the pauses that are right, and those heard and read.
    counts: list[tuple[int, int, int]] = field(default_factory=list)
    falls: list[float] = field(default_factory=list)
    calls: int = 0

    def add(self, sentence: Sentence, turn: Turn, replay: Replay) -> None:
        places = np.cumsum([letters(word) for word in sentence.words]).tolist()
        heard, read = pauses_heard(turn, replay), {places[i] for i in sentence.pauses}
        self.counts.append((len(heard & read), len(heard), len(read)))
        self.falls.append(pitch_fall(turn.samples, replay.voice.sample_rate))
        self.calls += len(turn.chunks)

    def f1(self, picks: NDArray[np.int64]) -> NDArray[np.float64]:
        right, heard, read = np.array(self.counts)[picks].sum(axis=-2).T
        return 200 * right / np.maximum(heard + read, 1)


def report(name: str, tallies: dict[str, Tally]) -> None:
    base = next(iter(tallies.values()))
    count = len(base.counts)
    draws = np.random.default_rng(0).integers(count, size=(2000, count))
    print(f"{name}: {count} sentences, {sum(c[2] for c in base.counts)} pauses")
    for row, tally in tallies.items():
        low, high = np.percentile(tally.f1(draws) - base.f1(draws), [2.5, 97.5])
        print(
            f"  {ROWS[row][0]:38} F1 {tally.f1(np.arange(count)):.1f}"
            f" ({low:+.1f} to {high:+.1f} beside the first row),"
            f" {sum(c[1] for c in tally.counts)} pauses, {tally.calls} calls,"
            f" pitch falls {np.mean(tally.falls):.2f} semitones",
            flush=True,
        )


def measure(voice: Voice, sentences: list[Sentence], rows: list[str]) -> None:
    replay, tallies = Replay(voice), {row: Tally() for row in rows}
    with serving(speech_server(replay.say, voice.sample_rate)) as address:
        with caesura(address) as server, grpc.insecure_channel(server.grpc) as channel:
            for number, sentence in enumerate(sentences, 1):
                for row, tally in tallies.items():
                    replay.made.clear()
                    turn = turn_of(
                        replay, SpeechServiceStub(channel), sentence.text, row
                    )
                    tally.add(sentence, turn, replay)
                if number % 5 == 0 or number == len(sentences):
                    report(voice.name, tallies)


def main() -> None:
    names = [*NAMES, "kokoro"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="such as ljspeech-dev.tsv")
    parser.add_argument("--sentences", type=int, default=50)
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    parser.add_argument("--voices", nargs="+", choices=names, default=names)
    cache = Path.home() / ".cache/caesura/piper"
    parser.add_argument("--cache", type=Path, default=cache, help="keeps the audio")
    given = parser.parse_args()
    sentences = read_sentences(given.corpus, given.sentences)
    for name in given.voices:
        voice = Kokoro(given.cache) if name == "kokoro" else Voice(name, given.cache)
        measure(voice, sentences, given.rows)


if __name__ == "__main__":
    main()
