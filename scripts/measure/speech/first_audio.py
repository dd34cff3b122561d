"""Times the first audio through Caesura, beside calling the voice directly.

Piper is the real wyoming-piper, called the same way on both sides. Kokoro is given
only the opening sentence when it is called directly, as a careful client would do.
"""

from __future__ import annotations

import argparse
import asyncio
import json
import re
import statistics
import tempfile
import urllib.request
from collections.abc import Callable
from pathlib import Path

from kokoro import RATE, Kokoro, speech_server
from listener import Playback, hear
from replies import read_answers, short_replies, tokens_of
from servers import caesura, serving, wyoming_piper

LONG_WORDS = 20
Way = Callable[[str], Playback]


def opening(text: str) -> str:
    return re.split(r"(?<=[a-z)][.!?])\s|\n", text.strip())[0]


def post(url: str, text: str, audio_format: str) -> Playback:
    body = json.dumps({"input": text, "response_format": audio_format}).encode()
    playback = Playback()
    with urllib.request.urlopen(f"{url}/audio/speech", body) as reply:
        while audio := reply.read1():
            playback.play(len(audio) / 2 / RATE)
    return playback


def compare(title: str, texts: list[str], ways: tuple[Way, Way], tries: int) -> None:
    """Takes each text's median try, since a voice's time varies from call to call."""
    direct, ours, dry = [], [], 0
    for text in texts:
        runs = [[way(text) for way in ways] for _ in range(tries)]
        direct.append(statistics.median(run[0].first_ms for run in runs))
        ours.append(statistics.median(run[1].first_ms for run in runs))
        dry += any(run[1].dry_ms > 0 for run in runs)
    shares = [a / b for a, b in zip(ours, direct)]
    later = [a - b for a, b in zip(ours, direct)]
    print(
        f"| {title} | {len(texts)} | {statistics.median(direct):.0f}"
        f" | {statistics.median(ours):.0f} | {statistics.median(shares):.2f}"
        f" | {sum(share <= 0.5 for share in shares)} | {sum(ms > 20 for ms in later)}"
        f" | {max(later):+.0f} | {dry} |",
        flush=True,
    )


def with_piper(sets: dict[str, list[str]], tries: int, flags: list[str]) -> None:
    def way(uri: str, streamed: bool) -> Way:
        return lambda text: asyncio.run(
            hear(uri, tokens_of(text) if streamed else text)
        )

    with wyoming_piper() as piper, caesura(piper, *flags) as server:
        way(server.wyoming, False)("This loads the voice.")
        for streamed, sent in ((False, "whole"), (True, "streamed")):
            ways = way(piper, streamed), way(server.wyoming, streamed)
            for name, texts in sets.items():
                compare(f"Piper, {name}, {sent}", texts, ways, tries)


def with_kokoro(sets: dict[str, list[str]], tries: int, flags: list[str]) -> None:
    with tempfile.TemporaryDirectory() as unused:
        voice = Kokoro(Path(unused), threads=0)
    upstream = speech_server(lambda text: voice.synthesize(text).samples, RATE)
    with serving(upstream) as kokoro, caesura(kokoro, *flags) as server:
        post(server.url, "This loads the voice.", "pcm")
        ways = (
            lambda text: post(kokoro, opening(text), "wav"),
            lambda text: post(server.url, opening(text), "pcm"),
        )
        for name, texts in sets.items():
            compare(f"Kokoro, {name}", texts, ways, tries)


def main() -> None:
    voices = {"piper": with_piper, "kokoro": with_kokoro}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", choices=voices)
    parser.add_argument("answers", type=Path, help="chat-answers.jsonl")
    parser.add_argument("--texts", type=int, default=12, help="of each kind")
    parser.add_argument("--tries", type=int, default=3)
    given, flags = parser.parse_known_args()  # The rest are for caesura serve.
    answers = read_answers(given.answers, 400, 25)
    long = [text for text in answers if len(opening(text).split()) >= LONG_WORDS]
    sets = {
        f"an opening of {LONG_WORDS} words or more": long,
        "other answers": [text for text in answers if text not in long],
        "short replies": short_replies(),
    }
    print(
        "| | Texts | Direct, ms | Caesura, ms | Median share | In half the time"
        " | Over 20 ms later | Worst, ms | Ran dry |\n|---" + "|--:" * 8 + "|"
    )
    sets = {name: texts[: given.texts] for name, texts in sets.items()}
    voices[given.voice](sets, given.tries, flags)


if __name__ == "__main__":
    main()
