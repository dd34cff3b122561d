"""What a stream is still owed, and so what to send a new server."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import grpc
from google.protobuf.message import Message

from caesura._errors import CaesuraError
from caesura.v1 import caesura_pb2 as pb

MAX_PIECE_CHARACTERS = 16 << 10
_MAX_KEPT_CHARACTERS = 8 << 20
_PIECE_OVERHEAD = 32
# Stands in for an empty id, which would make a sentence's answer look like one
# for running text.
_UNNAMED = "-"


@dataclass
class _Piece:
    order: int
    text: str
    end: int
    # The caller still waits for this piece's `received`.
    owed: bool


@dataclass
class _Awaited:
    """A sentence, flush or cancel, each of which gets one answer."""

    order: int
    request: pb.PhraseStreamRequest
    unnamed: bool


class ReplayLog:
    """Makes the responses of several servers read as one unbroken stream.

    A server's answers depend only on the text since the last flush or cancel, and
    on the tags that were open then. So running text resumes by a replay from
    there, whose answers must repeat those already delivered.
    """

    def __init__(self, config: pb.Config) -> None:
        self._config = config
        self._order = 0  # numbers the requests, so that the two queues can be merged
        self._awaited: deque[_Awaited] = deque()
        self._pieces: deque[_Piece] = deque()
        self._kept = 0
        # The pieces that the present server has yet to acknowledge.
        self._unreceived: deque[_Piece] = deque()

        # Offsets in all the running text, in the caller's unit.
        self.written = self.answered = self._acknowledged = 0
        self._kept_from = 0  # where the pieces start
        self._base = 0  # where the present server's text starts

        # A fingerprint of each phrasing since the acknowledgement. The present
        # server has given the first `_repeated` of them.
        self._delivered: list[int] = []
        self._repeated = 0

    @property
    def settled(self) -> bool:
        owed = self._awaited or any(piece.owed for piece in self._unreceived)
        return not owed and self.answered == self.written

    def record_text(self, text: str, *, ends_piece: bool) -> None:
        self._order += 1
        self.written += self._length(text)
        acknowledging = self._config.acknowledge_text
        piece = _Piece(self._order, text, self.written, acknowledging and ends_piece)
        self._pieces.append(piece)
        if acknowledging:
            self._unreceived.append(piece)
        self._kept += len(text) + _PIECE_OVERHEAD
        while self._kept > _MAX_KEPT_CHARACTERS:
            self._drop_piece()

    def record(self, request: pb.PhraseStreamRequest) -> None:
        """Notes a sentence, flush or cancel, which it may alter and keeps."""
        self._order += 1
        unnamed = request.HasField("sentence") and not request.sentence.id
        if unnamed:
            request.sentence.id = _UNNAMED
        self._awaited.append(_Awaited(self._order, request, unnamed))

    def _length(self, text: str) -> int:
        if self._config.span_unit == pb.SPAN_UNIT_UTF8_BYTES:
            return len(text.encode())
        if self._config.span_unit == pb.SPAN_UNIT_UTF16:
            return len(text.encode("utf-16-le")) // 2
        return len(text)

    def _drop_piece(self) -> None:
        piece = self._pieces.popleft()
        self._kept -= len(piece.text) + _PIECE_OVERHEAD
        self._kept_from = piece.end

    @property
    def _resumable(self) -> bool:
        return self._kept_from <= self._acknowledged

    def replay(self) -> Iterator[pb.PhraseStreamRequest]:
        """Starts over with a new server, and yields the requests to send it."""
        if not self._resumable:
            raise _aborted("too much text came with no flush to replay it")
        self._base, self._repeated = self._acknowledged, 0
        self._unreceived.clear()
        yield pb.PhraseStreamRequest(config=self._config)
        for entry in self._unanswered():
            if isinstance(entry, _Awaited):
                yield entry.request
                continue
            if self._config.acknowledge_text:
                self._unreceived.append(entry)
            yield pb.PhraseStreamRequest(text=entry.text)

    def _unanswered(self) -> list[_Piece | _Awaited]:
        entries: list[_Piece | _Awaited] = [*self._pieces, *self._awaited]
        return sorted(entries, key=lambda entry: entry.order)

    def settle(self, response: pb.PhraseStreamResponse) -> bool:
        """Notes and mends a response. False means that it was delivered before."""
        kind = response.WhichOneof("response")
        if kind == "phrasing" and not response.phrasing.id:
            return self._settle_text(response.phrasing)
        if kind == "received":
            return self._settle_piece()
        if kind in ("phrasing", "error"):
            self._settle_sentence(getattr(response, kind))
        elif kind in ("flushed", "cancelled"):
            self._acknowledge(getattr(response, kind))
        return True

    def _settle_piece(self) -> bool:
        if not self._unreceived:
            raise _unasked()
        piece = self._unreceived.popleft()
        owed, piece.owed = piece.owed, False
        return owed

    def _settle_sentence(self, result: pb.Phrasing | pb.SentenceError) -> None:
        if not self._awaited or self._awaited[0].request.sentence.id != result.id:
            raise _unasked()
        if self._awaited.popleft().unnamed:
            result.id = ""

    def _settle_text(self, phrasing: pb.Phrasing) -> bool:
        if self._base:
            self._shift(phrasing)
        # Not the probabilities, whose last bits differ between processors.
        breaks = ((word.span.end, word.break_after) for word in phrasing.words)
        fingerprint = hash((phrasing.text, *breaks))
        if self._repeated < len(self._delivered):
            if self._delivered[self._repeated] != fingerprint:
                raise _diverged()
            self._repeated += 1
            return False
        if self._resumable:
            self._delivered.append(fingerprint)
            self._repeated += 1
        self.answered = phrasing.span.end
        return True

    def _acknowledge(self, acknowledgement: pb.Acknowledgement) -> None:
        if self._repeated < len(self._delivered):
            raise _diverged()
        if not acknowledgement.automatic:
            if not self._awaited or self._awaited[0].request.HasField("sentence"):
                raise _unasked()
            self._awaited.popleft()
        acknowledgement.rest.SetInParent()
        self._shift(acknowledgement)
        self._acknowledged = self.answered = acknowledgement.rest.end
        self._config.open_tags = acknowledgement.open_tags
        self._delivered, self._repeated = [], 0
        while self._pieces and self._pieces[0].end <= self._acknowledged:
            if self._pieces[0].owed and not self._pieces[0].text:
                break  # An empty piece that was sent after the flush.
            self._drop_piece()

    def _shift(self, message: Message) -> None:
        """Moves every span in a message from the server's offsets to the caller's."""
        if isinstance(message, pb.Span):
            message.start += self._base
            message.end += self._base
            return
        for field, value in message.ListFields():
            if field.message_type:
                for part in [value] if isinstance(value, Message) else value:
                    self._shift(part)


def _aborted(message: str) -> CaesuraError:
    return CaesuraError(message, grpc.StatusCode.ABORTED)


def _diverged() -> CaesuraError:
    return _aborted("the new server phrased the replayed text differently")


def _unasked() -> CaesuraError:
    return _aborted("the server sent an answer that matches no request")
