"""Kokoro's af_heart, and a small server that speaks it as OpenAI's route does.

    KOKORO_VOICE=af_heart.bin python kokoro.py PORT

The file is `voices/af_heart.bin` of the npm package kokoro-js.
"""

from __future__ import annotations

import io
import json
import os
import sys
import time
import wave
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import onnx
import onnxruntime
from huggingface_hub import hf_hub_download
from kokoro_onnx.tokenizer import Tokenizer
from numpy.typing import NDArray
from voices import Speech, Voice

RATE = 24000
# This node holds each phoneme's length, in frames of so many samples.
_LENGTHS, _FRAME = "/encoder/Clip_output_0", 600


class Kokoro(Voice):
    def __init__(self, cache: Path, threads: int = 1) -> None:
        self.name, self.sample_rate, self._threads = "kokoro", RATE, threads
        self._cache = cache / "kokoro-af_heart"
        self._cache.mkdir(parents=True, exist_ok=True)
        self._tokenizer = Tokenizer()
        # Voice finds the words' ends by having each phonemized alone.
        self._piper = SimpleNamespace(
            phonemize=lambda word: [self._tokenizer.phonemize(word)]
        )

    @cached_property
    def _session(self) -> onnxruntime.InferenceSession:
        path = hf_hub_download("onnx-community/Kokoro-82M-v1.0-ONNX", "onnx/model.onnx")
        model = onnx.load(path)
        model.graph.output.append(onnx.ValueInfoProto(name=_LENGTHS))
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = self._threads
        return onnxruntime.InferenceSession(model.SerializeToString(), options)

    def synthesize(self, text: str) -> Speech:
        session, started = self._session, time.perf_counter()
        styles = np.fromfile(os.environ["KOKORO_VOICE"], np.float32).reshape(-1, 1, 256)
        phonemes = self._tokenizer.phonemize(text)
        tokens = self._tokenizer.tokenize(phonemes)
        inputs = {
            "input_ids": np.array([[0, *tokens, 0]]),
            "style": styles[len(tokens)],
            "speed": np.ones(1, np.float32),
        }
        audio, lengths = session.run(None, inputs)
        seconds = time.perf_counter() - started
        ends = (np.cumsum(lengths) * _FRAME).astype(int).tolist()
        phones = [
            (phone, start, end)
            for phone, start, end in zip(phonemes, ends, ends[1:])
            if phone.isalpha() and phone not in "ˈˌ"
        ]
        samples = (np.clip(audio.ravel(), -1, 1) * 32767).astype(np.int16)
        return Speech(samples, self._junctures(text, phones), seconds)


def speech_server(
    say: Callable[[str], NDArray[np.int16]], rate: int, port: int = 0
) -> ThreadingHTTPServer:
    """Answers each POST with a WAV of its input, on loopback."""

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self) -> None:
            self.answer("application/json", b'{"voices": ["af_heart"]}')

        def do_POST(self) -> None:
            request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            file = io.BytesIO()
            with wave.open(file, "wb") as wav:
                wav.setparams((1, 2, rate, 0, "NONE", ""))
                wav.writeframes(say(request["input"]).tobytes())
            self.answer("audio/wav", file.getvalue())

        def answer(self, media_type: str, body: bytes) -> None:
            self.send_response(200)
            self.send_header("Content-Type", media_type)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def handle(self) -> None:
            with suppress(ConnectionError):  # Caesura's caller has left.
                super().handle()

        def log_message(self, format: str, *args: object) -> None:
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 512

    return Server(("127.0.0.1", port), Handler)


if __name__ == "__main__":
    voice = Kokoro(Path.home() / ".cache/caesura/piper")
    speech_server(
        lambda text: voice.say(text).samples, RATE, int(sys.argv[1])
    ).serve_forever()
