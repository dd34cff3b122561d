"""Gives the server's peak memory while many callers hear a mock voice.

Half of them read as fast as the audio plays, and half stop reading. Linux only.
"""

from __future__ import annotations

import argparse
import asyncio
import json
import re
import socket
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from kokoro import speech_server
from servers import caesura, serving

RATE = 22050  # not OpenAI's, so that all is resampled
TEXT = (
    "If the ferry is late, we will take the train, and then a bus to the coast. " * 200
)
TONE = (4000 * np.sin(np.arange(30 * RATE) / 9)).astype(np.int16)
BYTES_PER_SECOND = 48000


async def call(url: str, stalls: bool, seconds: int) -> int:
    """Returns how many bytes it was given."""
    address, loop = urlsplit(url), asyncio.get_running_loop()
    body = json.dumps({"input": TEXT, "response_format": "pcm"})
    request = "POST /v1/audio/speech HTTP/1.1\r\nHost: caesura\r\n"
    request += f"Content-Length: {len(body)}\r\n\r\n{body}"
    with socket.socket() as connection:
        # Small segments keep the kernel from taking minutes of audio off the server.
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 16384)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 1400)
        connection.setblocking(False)
        await loop.sock_connect(connection, (address.hostname, address.port))
        await loop.sock_sendall(connection, request.encode())
        first = await loop.sock_recv(connection, 4096)
        assert first.startswith(b"HTTP/1.1 200"), first
        heard, end = len(first), loop.time() + seconds
        while loop.time() < end:
            audio = b"" if stalls else await loop.sock_recv(connection, 8192)
            heard += len(audio)
            await asyncio.sleep(len(audio) / BYTES_PER_SECOND or 1)
        return heard


async def call_all(url: str, callers: int, seconds: int) -> list[int]:
    return await asyncio.gather(
        *(call(url, i % 2 == 0, seconds) for i in range(callers))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--callers", type=int, default=200)
    parser.add_argument("--seconds", type=int, default=30)
    given = parser.parse_args()
    mock = speech_server(lambda text: TONE[: len(text) * RATE // 16], RATE)
    with serving(mock) as address, caesura(address) as server:
        heard = asyncio.run(call_all(server.url, given.callers, given.seconds))
        status = Path(f"/proc/{server.pid}/status").read_text()
    peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024
    least = min(heard[1::2]) / BYTES_PER_SECOND
    print(f"{given.callers} callers: {peak:.0f} MiB at the peak")
    print(f"each that kept reading heard at least {least:.1f} s")


if __name__ == "__main__":
    main()
