"""One call of SpeechService.Speak."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterable, Iterable, Iterator

import grpc

from caesura._connection import Connection
from caesura._errors import from_rpc
from caesura._replay_log import MAX_PIECE_CHARACTERS
from caesura.v1 import caesura_pb2 as pb
from caesura.v1.caesura_pb2_grpc import SpeechServiceStub


class SpeakCall:
    """It is never tried again, since some of its audio may have been played."""

    def __init__(
        self, connection: Connection, start: pb.SpeakStart, pieces: Iterable[str]
    ) -> None:
        self._source_error: Exception | None = None
        route = connection.next_route()
        requests = self._requests(start, pieces)
        self._call = SpeechServiceStub(route.channel).Speak(
            requests, metadata=route.metadata
        )

    def _requests(
        self, start: pb.SpeakStart, pieces: Iterable[str]
    ) -> Iterator[pb.SpeakRequest]:
        """gRPC reads this on a thread of its own, and ends the call if it raises."""
        yield pb.SpeakRequest(start=start)
        try:
            for piece in pieces:
                for at in range(0, len(piece), MAX_PIECE_CHARACTERS):
                    yield pb.SpeakRequest(text=piece[at : at + MAX_PIECE_CHARACTERS])
        except Exception as error:
            self._source_error = error
            raise

    def receive(self) -> pb.SpeakResponse | None:
        try:
            return next(self._call, None)
        except grpc.RpcError as error:
            raise self._source_error or from_rpc(error) from None

    def cancel(self) -> None:
        self._call.cancel()


class BlockingPieces:
    """Lets another thread read an async source, which stays on its event loop."""

    def __init__(self, pieces: AsyncIterable[str]) -> None:
        self._pieces = pieces.__aiter__()
        self._loop = asyncio.get_running_loop()
        self._reading: asyncio.Task[object] | None = None
        self._closed = False

    def __iter__(self) -> Iterator[str]:
        while not self._closed:
            piece = asyncio.run_coroutine_threadsafe(self._next(), self._loop).result()
            if piece is None:
                return
            yield piece

    async def _next(self) -> str | None:
        self._reading = asyncio.current_task()
        try:
            return None if self._closed else await self._pieces.__anext__()
        except StopAsyncIteration:
            return None
        except asyncio.CancelledError:
            if not self._closed:
                raise
            return None

    def close(self) -> None:
        self._closed = True
        if self._reading:
            self._reading.cancel()
