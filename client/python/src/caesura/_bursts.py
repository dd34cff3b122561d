from __future__ import annotations

import asyncio
from collections.abc import AsyncGenerator, AsyncIterable
from typing import TypeVar

T = TypeVar("T")

_GATHER_SECONDS = 0.02
# On a busy machine that time can pass while frames are still crossing a framework's
# queues, which takes a few rounds of the event loop.
_IDLE_ROUNDS = 16


async def bursts(
    source: AsyncIterable[T],
) -> AsyncGenerator[tuple[list[T], bool], None]:
    """Yields the items that arrive together, and whether they are the last.

    Frameworks cut a finished chunk's audio into small frames. The pacer judges
    loudness best from all of it, and must not wait for a voice that streams.
    """
    items: list[T] = []
    arrived = asyncio.Event()

    async def read() -> None:
        try:
            async for item in source:
                items.append(item)
                arrived.set()
        finally:
            arrived.set()

    reading = asyncio.create_task(read())
    try:
        last = False
        while not last:
            await arrived.wait()
            await asyncio.wait([reading], timeout=_GATHER_SECONDS)
            idle = 0
            while idle < _IDLE_ROUNDS and not reading.done():
                arrived.clear()
                await asyncio.sleep(0)
                idle = 0 if arrived.is_set() else idle + 1
            burst, last = items.copy(), reading.done()
            items.clear()
            yield burst, last
        reading.result()
    finally:
        reading.cancel()
        await asyncio.gather(reading, return_exceptions=True)
