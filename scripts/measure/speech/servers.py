"""Starts Caesura and the voices, each on a free loopback port."""

from __future__ import annotations

import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import ThreadingHTTPServer
from pathlib import Path

from huggingface_hub import hf_hub_download

PIPER_VOICE = "en_US-john-medium"


@dataclass
class Caesura:
    pid: int
    grpc: str
    url: str
    wyoming: str


@contextmanager
def _running(command: list[str]) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def caesura(synthesizer: str, *flags: str) -> Iterator[Caesura]:
    """Runs the binary that $CAESURA names, or else the one on the path."""
    command = [os.environ.get("CAESURA", "caesura"), "serve", "--log-level=error"]
    command += [f"--{port}=127.0.0.1:0" for port in ("listen", "http", "wyoming")]
    with _running([*command, "--synthesizer", synthesizer, *flags]) as process:
        assert process.stdout
        grpc, http, wyoming = (process.stdout.readline().split()[-1] for _ in range(3))
        yield Caesura(process.pid, grpc, f"http://{http}/v1", f"tcp://{wyoming}")


@contextmanager
def wyoming_piper() -> Iterator[str]:
    """Runs the real wyoming-piper, and gives its address."""
    file = f"en/en_US/john/medium/{PIPER_VOICE}.onnx"
    hf_hub_download("rhasspy/piper-voices", f"{file}.json")
    folder = Path(hf_hub_download("rhasspy/piper-voices", file)).parent
    with socket.create_server(("127.0.0.1", 0)) as free:
        host, port = free.getsockname()
    command = [sys.executable, "-m", "wyoming_piper", "--voice", PIPER_VOICE]
    command += ["--data-dir", str(folder), "--local-files-only"]
    with _running([*command, "--uri", f"tcp://{host}:{port}"]) as process:
        while process.poll() is None:
            try:
                socket.create_connection((host, port)).close()
                break
            except ConnectionRefusedError:
                time.sleep(0.1)
        yield f"tcp://{host}:{port}"


@contextmanager
def serving(server: ThreadingHTTPServer) -> Iterator[str]:
    with server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/v1"
        finally:
            server.shutdown()
