from __future__ import annotations

import asyncio
from collections import deque
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from livekit.agents import tokenize, utils
from livekit.agents.tokenize import SentenceStream

from caesura import AsyncClient, Client, Options
from caesura._turn import DEFAULT_TIMEOUT_SECONDS, Chunker, Turn
from caesura._turn_chunk import TurnChunk, with_markup_attached

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass
class Token(tokenize.TokenData):
    chunk: TurnChunk = field(default=TurnChunk("", ""), compare=False, repr=False)


class SentenceTokenizer(tokenize.SentenceTokenizer):
    """Cuts text into phrases. Joined, its tokens are the input verbatim.

    Args:
        client: The server to use. The default is the process's private one.
        timeout: How many seconds to wait for the server before cutting the rest
            of the turn at sentence ends.
        options: Such as `language`, `rate` and `first_chunk_words`.
    """

    def __init__(
        self,
        client: Client | AsyncClient | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT_SECONDS,
        **options: Unpack[Options],
    ) -> None:
        self._chunker = Chunker(client, timeout, options)

    def tokenize(self, text: str, *, language: str | None = None) -> list[str]:
        chunks = with_markup_attached(self._chunker.split(text, language))
        return [chunk.source for chunk in chunks]

    def stream(self, *, language: str | None = None) -> SentenceStream:
        return _SentenceStream(self._chunker, language)


class _SentenceStream(SentenceStream):
    def __init__(self, chunker: Chunker, language: str | None) -> None:
        super().__init__()
        self._chunker = chunker
        self._language = language
        self._input: deque[str | None] = deque()  # None stands for a flush.
        self._input_ended = False
        self._arrived = asyncio.Event()
        self._turn: Turn | None = None
        self._segment_id = utils.shortuuid()
        self._output = utils.aio.Chan[Token]()
        self._task = asyncio.create_task(self._run())
        self._task.add_done_callback(lambda _: self._output.close())

    def push_text(self, text: str) -> None:
        self._check_open()
        if self._input and self._input[-1] is not None:
            self._input[-1] += text  # so that a distant server keeps up
        elif text:
            self._input.append(text)
        self._arrived.set()

    def flush(self) -> None:
        self._check_open()
        self._input.append(None)
        self._arrived.set()

    def end_input(self) -> None:
        self.flush()
        self._input_ended = True

    async def aclose(self) -> None:
        await utils.aio.cancel_and_wait(self._task)
        self._output.close()

    @property
    def closed(self) -> bool:
        return self._output.closed

    async def __anext__(self) -> Token:
        return await anext(self._output)

    def _check_open(self) -> None:
        if self._input_ended or self.closed:
            raise RuntimeError("the input of this stream has ended")

    async def _run(self) -> None:
        try:
            while self._input or not self._input_ended:
                if not self._input:
                    self._arrived.clear()
                    await self._arrived.wait()
                elif (piece := self._input.popleft()) is not None:
                    await self._write(piece)
                else:
                    await self._end_segment([])
        finally:
            if self._turn:
                self._turn.close()

    async def _write(self, piece: str) -> None:
        self._turn = self._turn or self._chunker.start_turn(self._language)
        chunks = [chunk async for chunk in self._turn.write(piece)]
        if self._input and self._input[0] is None:
            # The flush is already here, so closing markup can join the last chunk.
            self._input.popleft()
            await self._end_segment(chunks)
        else:
            self._emit(chunks)

    async def _end_segment(self, chunks: list[TurnChunk]) -> None:
        if self._turn:
            self._emit(with_markup_attached(chunks + await self._turn.end()))
        self._turn, self._segment_id = None, utils.shortuuid()

    def _emit(self, chunks: list[TurnChunk]) -> None:
        for chunk in chunks:
            self._output.send_nowait(Token(self._segment_id, chunk.source, chunk))
