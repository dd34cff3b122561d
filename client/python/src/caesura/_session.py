"""One PhraseStream that outlives its server, run on a thread of its own.

The plain and the asyncio streams both stand on it. So a client belongs to no
event loop, and agents that run a loop on each thread can share one.
"""

from __future__ import annotations

import queue
import threading
import time
from collections.abc import Callable
from typing import Any, Union

import grpc

from caesura._connection import CONNECT_SECONDS, Connection, Retries
from caesura._errors import CaesuraError, StreamInterrupted, from_rpc, is_interruption
from caesura._replay_log import MAX_PIECE_CHARACTERS, ReplayLog
from caesura.v1 import caesura_pb2 as pb

# A response, the error that ended the stream, or None at its proper end.
Event = Union[pb.PhraseStreamResponse, Exception, None]

# Asks a server that shuts down not to flush text that we can replay.
_RESUMES = ("caesura-resumes", "true")
# A link with no answers that lasts this long did connect, which is progress.
_STEADY_SECONDS = 2 * CONNECT_SECONDS


class Session:
    def __init__(
        self,
        connection: Connection,
        config: pb.Config,
        retry_for: float | None,
        deliver: Callable[[Event], None],
    ) -> None:
        self._connection = connection
        self._deliver = deliver
        self._stopped = threading.Event()
        self._retries = Retries(connection, self._stopped, retry_for)

        self._lock = threading.RLock()  # A finalizer may close at any point.
        self._log = ReplayLog(config)
        # The present link's requests. None ends them.
        self._outbox: queue.SimpleQueue[pb.PhraseStreamRequest | None]
        self._outbox = queue.SimpleQueue()
        self._call: Any = None
        self._send_closed = False
        threading.Thread(target=self._run, name="caesura-stream", daemon=True).start()

    @property
    def stopped(self) -> bool:
        return self._stopped.is_set()

    @property
    def unsent(self) -> int:
        return self._outbox.qsize()

    def send_text(self, piece: str) -> None:
        if not isinstance(piece, str):
            raise TypeError(f"a piece of text is a str, not {type(piece).__name__}")
        starts = range(0, max(len(piece), 1), MAX_PIECE_CHARACTERS)
        requests = [
            pb.PhraseStreamRequest(text=piece[start : start + MAX_PIECE_CHARACTERS])
            for start in starts
        ]
        with self._lock:
            self._check_open()
            for request in requests:
                self._log.record_text(request.text, ends_piece=request is requests[-1])
                self._outbox.put(request)

    def send(self, request: pb.PhraseStreamRequest) -> None:
        with self._lock:
            self._check_open()
            self._log.record(request)
            self._outbox.put(request)

    def _check_open(self) -> None:
        # A stream that failed takes requests quietly: its reader is told why.
        if self._send_closed:
            raise ValueError("the stream is closed for sending")

    def close_send(self) -> None:
        with self._lock:
            self._send_closed = True
            self._outbox.put(None)

    def close(self) -> None:
        with self._lock:
            self._stopped.set()
            if self._call is not None:
                self._call.cancel()

    def _run(self) -> None:
        ending: Exception | None = None
        try:
            while failure := self._follow_link():
                self._retries.wait(failure)
        except CaesuraError as error:
            ending = error
            broken = is_interruption(error) or error.code == grpc.StatusCode.ABORTED
            if broken and self._log.written:
                ending = StreamInterrupted(error, self._log.answered)
        except Exception as error:  # The reader must not wait for ever.
            ending = error
        abandoned = self.stopped
        self._stopped.set()
        self._deliver(None if abandoned else ending)

    def _follow_link(self) -> CaesuraError | None:
        """Carries the stream on one server, and returns why it could not finish."""
        route = self._connection.next_route()
        with self._lock:
            if self.stopped:
                return None
            outbox = self._outbox = queue.SimpleQueue()
            for request in self._log.replay():
                outbox.put(request)
            if self._send_closed:
                outbox.put(None)
            call = self._call = route.stub.PhraseStream(
                iter(outbox.get, None), metadata=(*route.metadata, _RESUMES)
            )
        opened = time.monotonic()
        failure = None
        try:
            for response in call:
                self._settle(response)
        except grpc.RpcError as error:
            failure = from_rpc(error)
        finally:
            call.cancel()
            outbox.put(None)
        if time.monotonic() - opened > _STEADY_SECONDS:
            self._retries.reset()
        with self._lock:
            finished = self._send_closed and self._log.settled
        if self.stopped or finished and (not failure or is_interruption(failure)):
            return None
        return failure or CaesuraError("the stream ended with requests unanswered")

    def _settle(self, response: pb.PhraseStreamResponse) -> None:
        with self._lock:
            fresh = self._log.settle(response)
        if fresh:
            self._connection.reached = True
            self._retries.reset()
            self._deliver(response)
