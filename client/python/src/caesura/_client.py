from __future__ import annotations

import asyncio
from collections.abc import (
    AsyncGenerator,
    AsyncIterable,
    AsyncIterator,
    Generator,
    Iterable,
)
from typing import TYPE_CHECKING, Any

import grpc

from caesura._connection import TLS, Connection
from caesura._errors import CaesuraError
from caesura._options import (
    Options,
    ScoreOptions,
    SpeakOptions,
    make_candidate,
    make_config,
    make_sentence,
    make_start,
    refuse_string,
)
from caesura._speech import BlockingPieces, SpeakCall
from caesura._stream import AsyncStream, Stream
from caesura.v1 import caesura_pb2 as pb

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Client:
    """Calls Caesura. Any number of threads may share one client.

    Args:
        address: A gRPC target such as "localhost:50051", or several with commas
            between. With none, the first call starts the process's private server.
        token: A bearer token, sent in the clear unless `tls` is set.
        tls: True trusts the usual authorities. A TLS names your own files.
        retry_for: How many seconds a call goes on trying while no server answers.
            The default is 30, or 2 until a server has been reached.
        timeout: The deadline in seconds of each attempt at a unary call.
    """

    def __init__(
        self,
        address: str | None = None,
        *,
        token: str | None = None,
        tls: bool | TLS = False,
        retry_for: float | None = None,
        timeout: float | None = None,
    ) -> None:
        self._connection = Connection(address, token, tls, retry_for)
        self._timeout = timeout

    def phrase(self, text: str, **options: Unpack[Options]) -> list[pb.Phrasing]:
        """Phrases a whole text, and returns a phrasing for each sentence."""
        results = self._phrase(options, text=text).results
        for result in results:
            if result.HasField("error"):
                raise CaesuraError(
                    f"{result.error.field}: {result.error.message}",
                    grpc.StatusCode.INVALID_ARGUMENT,
                )
        return [result.phrasing for result in results]

    def phrase_sentences(
        self, sentences: Iterable[str | pb.Sentence], **options: Unpack[Options]
    ) -> list[pb.SentenceResult]:
        """Phrases a batch. Each result holds a `phrasing` or its own `error`."""
        refuse_string("sentences", sentences)
        batch = [make_sentence(sentence) for sentence in sentences]
        return list(self._phrase(options, sentences=batch).results)

    def render(self, text: str, **options: Unpack[Options]) -> str:
        """Returns a whole text in `format`, which is "marks" unless given."""
        if not make_config(options).format:
            options["format"] = "marks"
        return self._phrase(options, text=text).rendered

    def skipped(self, text: str, **options: Unpack[Options]) -> list[pb.SkippedSpan]:
        """Lists the parts of a whole text that are not spoken, each with its reason."""
        response = self._phrase(options, text=text)
        lists = [result.phrasing.skipped for result in response.results]
        return [span for found in (*lists, response.skipped) for span in found.spans]

    def live(
        self, pieces: Iterable[str], **options: Unpack[Options]
    ) -> Generator[pb.Phrasing, None, None]:
        """Yields each major phrase of a text as soon as its pieces decide it.

        Another thread reads `pieces`. What it raises is raised here.
        """
        with self.stream(**options) as stream:
            stream._feed([pieces] if isinstance(pieces, str) else pieces)
            for response in stream:
                if response.HasField("phrasing"):
                    yield response.phrasing

    def speak(
        self, pieces: Iterable[str], **options: Unpack[SpeakOptions]
    ) -> Generator[pb.SpeakResponse, None, None]:
        """Speaks one turn with a shared server's synthesizer, and yields each `chunk`
        and its paced `audio`. Closing the generator interrupts the turn.

        Another thread reads `pieces`. What it raises is raised here.
        """
        pieces = [pieces] if isinstance(pieces, str) else pieces
        call = SpeakCall(self._connection, make_start(options), pieces)
        try:
            yield from iter(call.receive, None)
        finally:
            call.cancel()

    def stream(self, **options: Unpack[Options]) -> Stream:
        """Opens a stream, for a dialogue of many turns."""
        connection = self._connection
        return Stream(connection, make_config(options), connection.retry_for)

    def score(
        self, candidates: Iterable[str | pb.Candidate], **heard: Unpack[ScoreOptions]
    ) -> pb.ScoreParsesResponse:
        """Ranks readings by the breaks that were heard.

        A string is Penn brackets if it looks like them, and else punctuated text.
        """
        refuse_string("candidates", candidates)
        fields: dict[str, Any] = dict(heard)
        request = pb.ScoreParsesRequest(
            candidates=[make_candidate(candidate) for candidate in candidates], **fields
        )
        response: pb.ScoreParsesResponse = self._call("ScoreParses", request)
        return response

    def models(self) -> list[pb.ModelInfo]:
        """Lists the models that the server can use."""
        return list(self._call("ListModels", pb.ListModelsRequest()).models)

    def close(self) -> None:
        """Ends this client's calls and streams. The private server stays."""
        self._connection.close()

    def _phrase(self, options: Options, **input: Any) -> pb.PhraseResponse:
        request = pb.PhraseRequest(config=make_config(options), **input)
        response: pb.PhraseResponse = self._call("Phrase", request)
        return response

    def _call(self, method: str, request: object) -> Any:
        return self._connection.call(method, request, self._timeout)

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class AsyncClient:
    """A Client for asyncio, with the same arguments and calls.

    It never blocks the event loop, and belongs to no one loop.
    """

    def __init__(
        self,
        address: str | None = None,
        *,
        token: str | None = None,
        tls: bool | TLS = False,
        retry_for: float | None = None,
        timeout: float | None = None,
    ) -> None:
        self._plain = Client(
            address, token=token, tls=tls, retry_for=retry_for, timeout=timeout
        )

    async def phrase(self, text: str, **options: Unpack[Options]) -> list[pb.Phrasing]:
        return await asyncio.to_thread(self._plain.phrase, text, **options)

    async def phrase_sentences(
        self, sentences: Iterable[str | pb.Sentence], **options: Unpack[Options]
    ) -> list[pb.SentenceResult]:
        phrase = self._plain.phrase_sentences
        return await asyncio.to_thread(phrase, sentences, **options)

    async def render(self, text: str, **options: Unpack[Options]) -> str:
        return await asyncio.to_thread(self._plain.render, text, **options)

    async def skipped(
        self, text: str, **options: Unpack[Options]
    ) -> list[pb.SkippedSpan]:
        return await asyncio.to_thread(self._plain.skipped, text, **options)

    async def live(
        self, pieces: AsyncIterable[str] | Iterable[str], **options: Unpack[Options]
    ) -> AsyncGenerator[pb.Phrasing, None]:
        """Yields each major phrase of a text as soon as its pieces decide it."""
        async with self.stream(**options) as stream:
            feeding = asyncio.create_task(stream._feed(_as_async(pieces)))
            try:
                async for response in stream:
                    if response.HasField("phrasing"):
                        yield response.phrasing
            finally:
                feeding.cancel()

    async def speak(
        self,
        pieces: AsyncIterable[str] | Iterable[str],
        **options: Unpack[SpeakOptions],
    ) -> AsyncGenerator[pb.SpeakResponse, None]:
        start, source = make_start(options), BlockingPieces(_as_async(pieces))
        call = None
        try:
            connection = self._plain._connection
            call = await asyncio.to_thread(SpeakCall, connection, start, source)
            while (response := await asyncio.to_thread(call.receive)) is not None:
                yield response
        finally:
            if call:
                call.cancel()
            source.close()

    def stream(self, **options: Unpack[Options]) -> AsyncStream:
        connection = self._plain._connection
        return AsyncStream(connection, make_config(options), connection.retry_for)

    async def score(
        self, candidates: Iterable[str | pb.Candidate], **heard: Unpack[ScoreOptions]
    ) -> pb.ScoreParsesResponse:
        return await asyncio.to_thread(self._plain.score, candidates, **heard)

    async def models(self) -> list[pb.ModelInfo]:
        return await asyncio.to_thread(self._plain.models)

    async def close(self) -> None:
        await asyncio.to_thread(self._plain.close)

    async def __aenter__(self) -> AsyncClient:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()


def _as_async(pieces: AsyncIterable[str] | Iterable[str]) -> AsyncIterable[str]:
    if isinstance(pieces, AsyncIterable):
        return pieces
    return _each([pieces] if isinstance(pieces, str) else pieces)


async def _each(pieces: Iterable[str]) -> AsyncIterator[str]:
    for piece in pieces:
        yield piece
