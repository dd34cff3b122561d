"""What the plug-ins share: a turn's text goes in, and chunks come out, come what
may."""

from __future__ import annotations

import contextlib
import logging
import threading
from collections.abc import AsyncIterator

from caesura._client import AsyncClient, Client
from caesura._errors import CaesuraError
from caesura._options import Options, make_config
from caesura._pending import Pending, encodable
from caesura._stream import AsyncStream, Stream
from caesura._turn_chunk import TurnChunk
from caesura.v1 import caesura_pb2 as pb

logger = logging.getLogger("caesura")

DEFAULT_TIMEOUT_SECONDS = 2.0
# A voice stumbles over a chunk of one or two words.
_JOIN_BELOW_WORDS = 3
# A listener is waiting, so a lost server gets little time to come back.
_RETRY_SECONDS = 0.5
_TIMEOUT_IN_OUTAGE_SECONDS = 0.3
# A private server's first answer includes its start and the loading of a model.
_COLD_START_SECONDS = 10.0


class Chunker:
    """A plug-in's settings, and what it knows of the server from turn to turn."""

    def __init__(
        self, client: Client | AsyncClient | None, timeout: float, options: Options
    ) -> None:
        if isinstance(client, AsyncClient):
            client = client._plain
        self._connection = (client or Client())._connection
        self._timeout = timeout
        self._failing = False
        self._warned_of_language = False
        self.config = make_config(options)
        self.config.acknowledge_text = True
        self.config.span_unit = pb.SPAN_UNIT_CODE_POINTS
        if self.config.whole_sentences or self.config.live.HasField("idle_flush_ms"):
            raise ValueError(
                "a plug-in takes neither whole_sentences nor idle_flush_ms: "
                "it cuts live text, and the framework ends each turn"
            )
        if not self.config.live.HasField("join_below_words"):
            self.config.live.join_below_words = _JOIN_BELOW_WORDS
        if not self.config.input and not self.config.plain_text:
            self.config.input = "chat"
        self.plain = self.config.plain_text or self.config.input == "literal"
        threading.Thread(target=self._warm_up, name="caesura-warm", daemon=True).start()

    def _warm_up(self) -> None:
        """Starts or reaches the server before the first turn needs it."""
        config = pb.Config(language=self.config.language, model=self.config.model)
        request = pb.PhraseRequest(config=config, text="Hello there.")
        with contextlib.suppress(CaesuraError):  # The first turn reports it.
            self._connection.call("Phrase", request, _COLD_START_SECONDS)

    @property
    def timeout(self) -> float:
        if self._failing:
            return min(self._timeout, _TIMEOUT_IN_OUTAGE_SECONDS)
        if self._connection.private and not self._connection.reached:
            return max(self._timeout, _COLD_START_SECONDS)
        return self._timeout

    @property
    def _retry_for(self) -> float:
        return 0 if self._failing else _RETRY_SECONDS

    def _config_for(self, language: str | None) -> pb.Config:
        config = pb.Config()
        config.CopyFrom(self.config)
        config.language = language or config.language
        return config

    def start_turn(self, language: str | None = None) -> Turn:
        config = self._config_for(language)
        return Turn(self, AsyncStream(self._connection, config, self._retry_for))

    def split(self, text: str, language: str | None = None) -> list[TurnChunk]:
        """Cuts a whole turn, and blocks meanwhile."""
        pending = Pending(plain=self.plain)
        pending.add(text)
        chunks = []
        config = self._config_for(language)
        with Stream(self._connection, config, self._retry_for) as stream:
            stream.send_text(encodable(text))
            stream.close_send()
            try:
                while (response := stream.receive(self.timeout)) is not None:
                    if response.HasField("phrasing"):
                        self.note_language(response.phrasing)
                        chunks.append(pending.take(response.phrasing))
            except CaesuraError as error:
                self.note_failure(error)
                return chunks + pending.take_sentences(ended=True)
        self.note_success()
        return chunks + pending.take_markup()

    def note_language(self, phrasing: pb.Phrasing) -> None:
        if phrasing.likely_language and not self._warned_of_language:
            self._warned_of_language = True
            logger.warning(
                'The text looks like language "%s", but Caesura reads it as English: '
                'pass that as language=, or language="auto"',
                phrasing.likely_language,
            )

    def note_failure(self, error: CaesuraError) -> None:
        if not self._failing:
            logger.warning("Caesura failed, so text is cut at sentence ends: %s", error)
        self._failing = True

    def note_success(self) -> None:
        if self._failing:
            logger.info("Caesura answers again")
        self._failing = False


class Turn:
    """One reply of the agent. Joined, its chunks' sources are its text.

    Each turn has a stream of its own, so nothing that was interrupted can reach the
    next, and a server that was lost is tried again.
    """

    def __init__(self, chunker: Chunker, stream: AsyncStream) -> None:
        self._chunker = chunker
        self._stream = stream
        self._pending = Pending(plain=chunker.plain)
        self._failed = False
        self.closed = False

    @property
    def text(self) -> str:
        return self._pending.text

    async def write(self, piece: str) -> AsyncIterator[TurnChunk]:
        """Yields the chunks that the piece decided."""
        self._pending.add(piece)
        if not self._failed:
            self._stream.send_text(encodable(piece))
            async for chunk in self._answers():
                yield chunk
        if self._failed:
            for chunk in self._pending.take_sentences(ended=False):
                if not self.closed:
                    yield chunk

    async def end(self) -> list[TurnChunk]:
        """Returns the remaining chunks. Markup at the very end is one with no text."""
        chunks = []
        if not self._failed:
            self._stream.flush()
            chunks = [chunk async for chunk in self._answers()]
        if self.closed:
            return []
        self.close()
        if self._failed:
            return chunks + self._pending.take_sentences(ended=True)
        self._chunker.note_success()
        return chunks + self._pending.take_markup()

    def close(self) -> None:
        """Drops whatever has not been given out."""
        self.closed = True
        self._stream.close()

    async def _answers(self) -> AsyncIterator[TurnChunk]:
        """Yields the phrasings up to the next acknowledgement."""
        try:
            while True:
                response = await self._stream.receive(self._chunker.timeout)
                if response is None or not response.HasField("phrasing"):
                    return
                self._chunker.note_language(response.phrasing)
                yield self._pending.take(response.phrasing)
        except CaesuraError as error:
            if not self.closed:
                self._chunker.note_failure(error)
            self._failed = True
            self._stream.close()
