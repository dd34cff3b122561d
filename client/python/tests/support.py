"""A real server to break, and a voice of plain tones whose pauses are easy to hear."""

import json
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from caesura import Client
from caesura._private import find_binary

RATE = 16000
ANSWER = (
    "If the ferry is late, we will take the train. "
    "You can meet us there, or wait at the hotel. Is that all right?"
)
# What the model `punctuation` makes of it, which no training changes.
PHRASES = [
    "If the ferry is late,",
    "we will take the train.",
    "You can meet us there,",
    "or wait at the hotel.",
    "Is that all right?",
]
# The cap cuts it where it has no punctuation.
LONG = (
    "If the last ferry leaves the harbour we will stay the night. The inn has a room."
)
LONG_CAP = 38
BROKEN = 'We will sail <break time="700ms"/> at first light.'
LATE_BREAK = 'Shall we sail? <break time="700ms"/> At first light.'
LIST = (
    "Pack these:\n\n- shoes and warm socks\n"
    "- a [thick coat](https://a.example/b)\n- your own map"
)
CHINESE = "今天天气很好，我们去公园散步吧。你觉得怎么样？好的。"
MARKDOWN = (
    "Sure!  Here is **the plan** for Zoë 👩‍👩‍👧:\n\n"
    "1. **Pack** the `bags`, and lock the door.\n2. Leave at 7 p.m.\n\n"
    "**Does that work?** 😊\n"
)
# Each is one chunk, which a synthesizer must get as it stands.
TAGGED = [
    '<emotion value="angry"/> How dare you!',
    "[laughs] Your code is <spell>AB12.C</spell>.",
    'Say <phoneme alphabet="ipa" ph="ˈæktʃuəli">actually</phoneme> once more.',
    "I am [[ ðə bˈætmæn, hɪə ]] to you.",
    "That is all. [sighs]",
]
UNSPOKEN = (
    "<think>Check the date. Then answer.</think>It is **Friday**【4:0†source】 says "
    "[the site](https://example.com/a). 😊\n\n- Is 2 * 3 your `lucky_number`?\n"
)
SPOKEN = ["It is Friday says the site.", "Is 2 * 3 your lucky_number?"]


class Server:
    def __init__(self, flags: Sequence[str]) -> None:
        self._flags = flags
        self.address = "127.0.0.1:0"
        self.start()

    def start(self) -> None:
        """Starts it, at the address that it had before if it had one."""
        command = [find_binary(), "serve", "--exit-with-stdin", "--log-level=error"]
        self.process = subprocess.Popen(
            [*command, "--listen", self.address, *self._flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert self.process.stdout
        self.address = self.process.stdout.readline().split()[-1]

    def kill(self) -> None:
        with self.process:
            self.process.kill()

    def client(self) -> Client:
        """Returns a client that has reached it."""
        client = Client(self.address)
        client.phrase("Hello.")
        return client


def shared_cases(name: str) -> list[dict[str, Any]]:
    """Reads a fixture that the Go and TypeScript tests read too."""
    path = Path(__file__).parents[2] / "testdata" / name
    return list(json.loads(path.read_text(encoding="utf-8")))


def pieces(text: str, size: int = 3) -> list[str]:
    return [text[start : start + size] for start in range(0, len(text), size)]


def pauses_of(text: str) -> list[int]:
    phrasings = Client().live(text, model="punctuation", join_below_words=3)
    return [phrasing.words[-1].pause_ms for phrasing in phrasings]


def eventually(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def tone(ms: int, volume: float = 0.3, rate: int = RATE) -> bytes:
    wave = np.sin(2 * np.pi * 400 * np.arange(rate * ms // 1000) / rate)
    return (32767 * volume * wave).astype("<i2").tobytes()


def silence(ms: int, rate: int = RATE) -> bytes:
    return bytes(2 * (rate * ms // 1000))


def utter(text: str, rate: int = RATE) -> bytes:
    """Sounds for 100 ms a word. Its padding and volume vary with the text."""
    padding = silence(len(text) % 2 * 230, rate)
    return (
        padding + tone(100 * len(text.split()), 0.2 + len(text) % 5 / 8, rate) + padding
    )


def onsets(audio: bytes, rate: int = RATE) -> list[float]:
    """Returns the seconds at which the sounds start."""
    loud = np.flatnonzero(np.abs(np.frombuffer(audio, "<i2")) > 500)
    return list(loud[np.diff(loud, prepend=-rate) > rate // 50] / rate)


def heard(audio: bytes, rate: int = RATE) -> tuple[list[int], list[int], list[float]]:
    """Returns the lengths in ms of the sounds and of the gaps, and each sound's dB."""
    samples = np.frombuffer(audio, "<i2").astype(float)
    size = rate // 200
    frames = samples[: len(samples) // size * size].reshape(-1, size)
    rms = np.sqrt(np.mean(frames**2, axis=1))
    edges = np.flatnonzero(np.diff(np.concatenate([[0], rms > rms.max() / 40, [0]])))
    lengths = (5 * np.diff(edges)).tolist()
    levels = [20 * np.log10(np.median(rms[a:b])) for a, b in edges.reshape(-1, 2)]
    return lengths[0::2], lengths[1::2], levels
