"""The plain and the asyncio face of a session."""

from __future__ import annotations

import asyncio
import contextlib
import queue
import threading
import time
import weakref
from collections import deque
from collections.abc import AsyncIterable, Callable, Iterable

import grpc

from caesura._connection import Connection
from caesura._errors import CaesuraError
from caesura._options import make_sentence
from caesura._session import Event, Session
from caesura.v1 import caesura_pb2 as pb

# A feeder rests while this many requests and responses wait, so that an endless
# source does not fill the memory.
_MAX_BACKLOG = 1024
_REST_SECONDS = 0.01


class _Sender:
    """Sending never blocks, and any thread may do it."""

    def __init__(
        self,
        connection: Connection,
        config: pb.Config,
        retry_for: float | None,
        deliver: Callable[[Event], None],
    ) -> None:
        self._session = Session(connection, config, retry_for, deliver)
        self._ended = False
        self._error: Exception | None = None
        weakref.finalize(self, self._session.close)

    def send(self, sentence: str | pb.Sentence) -> None:
        """Asks for one sentence, which gets one `phrasing` or `error`."""
        self._session.send(pb.PhraseStreamRequest(sentence=make_sentence(sentence)))

    def send_text(self, piece: str) -> None:
        """Sends the next piece of running text, of any size and cut anywhere."""
        self._session.send_text(piece)

    def flush(self, id: str = "", *, idle: bool = False) -> None:
        """Asks for the pending text as if it ended here, and then for `flushed`.

        `idle` says that the text has only paused, so a reasoning block stays open.
        """
        flush = pb.Flush(id=id, idle=idle or None)
        self._session.send(pb.PhraseStreamRequest(flush=flush))

    def cancel(self, id: str = "") -> None:
        """Drops the pending text and asks for `cancelled`. The stream stays open."""
        self._session.send(pb.PhraseStreamRequest(cancel=pb.Cancel(id=id)))

    def close_send(self) -> None:
        """Says that nothing more will be sent. The pending text is answered."""
        self._session.close_send()

    def close(self) -> None:
        """Abandons the stream."""
        self._ended = True
        self._session.close()

    def _unwrap(self, event: Event) -> pb.PhraseStreamResponse | None:
        if isinstance(event, pb.PhraseStreamResponse):
            return None if self._ended else event
        self._ended = True
        self._error = self._error or event
        if self._error:
            raise self._error
        return None


def _timed_out(seconds: float | None) -> CaesuraError:
    return CaesuraError(
        f"the server gave no answer in {seconds} s", grpc.StatusCode.DEADLINE_EXCEEDED
    )


class Stream(_Sender):
    """A stream on which each request is answered once and in order, even when a
    server fails. Iterate over it for the responses."""

    def __init__(
        self, connection: Connection, config: pb.Config, retry_for: float | None
    ) -> None:
        self._inbox: queue.SimpleQueue[Event] = queue.SimpleQueue()
        super().__init__(connection, config, retry_for, self._inbox.put)

    def receive(self, timeout: float | None = None) -> pb.PhraseStreamResponse | None:
        """Returns the next response, or None at the end."""
        try:
            event = None if self._ended else self._inbox.get(timeout=timeout)
        except queue.Empty:
            raise _timed_out(timeout) from None
        return self._unwrap(event)

    def _feed(self, pieces: Iterable[str]) -> None:
        """Sends from a thread, since the source may block while answers are due."""

        def feed() -> None:
            try:
                for piece in pieces:
                    if self._session.stopped:
                        return
                    self.send_text(piece)
                    while self._is_behind():
                        time.sleep(_REST_SECONDS)
                self.close_send()
            except Exception as error:
                self._inbox.put(error)

        threading.Thread(target=feed, name="caesura-feed", daemon=True).start()

    def _is_behind(self) -> bool:
        backlog = self._session.unsent + self._inbox.qsize()
        return backlog > _MAX_BACKLOG and not self._session.stopped

    def __iter__(self) -> Stream:
        return self

    def __next__(self) -> pb.PhraseStreamResponse:
        if (response := self.receive()) is None:
            raise StopIteration
        return response

    def __enter__(self) -> Stream:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class _Inbox:
    """A queue whose timed wait neither swallows a cancellation nor loses an event
    to one, as asyncio.wait_for can before Python 3.12."""

    def __init__(self) -> None:
        self._events: deque[Event] = deque()
        self._woken = asyncio.Event()

    def qsize(self) -> int:
        return len(self._events)

    def put(self, event: Event) -> None:
        self._events.append(event)
        self._woken.set()

    async def get(self, timeout: float | None) -> Event:
        if not self._events:
            self._woken.clear()
            loop = asyncio.get_running_loop()
            timer = None
            if timeout is not None:
                timer = loop.call_later(timeout, self._woken.set)
            try:
                await self._woken.wait()
            finally:
                if timer:
                    timer.cancel()
        if not self._events:
            raise _timed_out(timeout)
        return self._events.popleft()


class AsyncStream(_Sender):
    """A Stream for asyncio. Only receiving is awaited."""

    def __init__(
        self, connection: Connection, config: pb.Config, retry_for: float | None
    ) -> None:
        loop = asyncio.get_running_loop()
        inbox = _Inbox()

        def deliver(event: Event) -> None:
            with contextlib.suppress(RuntimeError):  # The loop has closed.
                loop.call_soon_threadsafe(inbox.put, event)

        self._inbox = inbox
        super().__init__(connection, config, retry_for, deliver)

    async def receive(
        self, timeout: float | None = None
    ) -> pb.PhraseStreamResponse | None:
        """Returns the next response, or None at the end."""
        if self._ended:
            return self._unwrap(None)
        return self._unwrap(await self._inbox.get(timeout))

    async def _feed(self, pieces: AsyncIterable[str]) -> None:
        try:
            async for piece in pieces:
                self.send_text(piece)
                await asyncio.sleep(0)  # The source may never wait.
                while self._session.unsent + self._inbox.qsize() > _MAX_BACKLOG:
                    await asyncio.sleep(_REST_SECONDS)
            self.close_send()
        except Exception as error:
            self._inbox.put(error)

    def __aiter__(self) -> AsyncStream:
        return self

    async def __anext__(self) -> pb.PhraseStreamResponse:
        if (response := await self.receive()) is None:
            raise StopAsyncIteration
        return response

    async def __aenter__(self) -> AsyncStream:
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.close()
