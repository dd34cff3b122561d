from __future__ import annotations

import re
from collections.abc import AsyncIterator
from dataclasses import replace
from typing import Unpack

from pipecat.utils.text.base_text_aggregator import (
    Aggregation,
    BaseTextAggregator,
    TextType,
)
from pipecat.utils.text.pattern_pair_aggregator import PatternMatch

from caesura import AsyncClient, Client, Options
from caesura._turn import DEFAULT_TIMEOUT_SECONDS, Chunker, Turn
from caesura._turn_chunk import SourceWord, TurnChunk, joined, with_markup_attached

_BREAK_TAG = re.compile(r"\s*<break\b[^<>]*>", re.IGNORECASE)


class ChunkType(str):
    """The text type "sentence", with the chunks that the text was made from.

    The type is all of an aggregation that reaches the TTS service untouched.
    """

    chunks: list[TurnChunk]
    text: str
    max_chars: int

    def chunks_of(self, text: str) -> list[TurnChunk]:
        """Returns the chunks, or one in their place if a transform changed them."""
        if text == self.text:
            return self.chunks
        text = _BREAK_TAG.sub("", text).strip()
        whole = joined(self.chunks)
        source = f" {text}" if whole.source[:1].isspace() else text
        words = tuple(SourceWord(m[0], m.end()) for m in re.finditer(r"\S+", source))
        prompt = whole.reworded(text).prompt
        return [replace(whole, text=text, prompt=prompt, source=source, words=words)]


class CaesuraTextAggregator(BaseTextAggregator):
    """Cuts a language model's text into phrases, for LLMTextProcessor.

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
        # pipecat would drop its region, and take "auto" for English.
        self._language_tag: str | None = self._chunker.config.language
        super().__init__(language=self._language_tag)
        self._turn: Turn | None = None
        # Pauses with no words, which travel with the next aggregation.
        self._unspoken: list[TurnChunk] = []

    def set_language(self, language: str | None) -> None:
        super().set_language(language)
        self._language_tag = language.replace("_", "-") if language else self.language

    @property
    def text(self) -> Aggregation:
        pending = self._turn.text if self._turn else ""
        return Aggregation(pending.strip(" "), TextType.SENTENCE)

    async def aggregate(self, text: str) -> AsyncIterator[Aggregation]:
        """Yields the phrases that this piece decided.

        Each ends in its space, since a WebSocket voice joins them as they come.
        """
        if self._turn is None:
            self._turn = self._chunker.start_turn(self._language_tag)
        async for chunk in self._turn.write(text):
            self._unspoken.append(chunk)
            if chunk.text:
                chunks, self._unspoken = self._unspoken, []
                yield self._aggregation(chunks, last=False)

    async def flush(self) -> Aggregation | None:
        """Returns the rest of the turn as one text. `pace` parts it again."""
        if (turn := self._turn) is None:
            return None
        remaining = await turn.end()
        if self._turn is not turn:  # interrupted meanwhile
            return None
        chunks, self._unspoken, self._turn = self._unspoken + remaining, [], None
        if not any(chunk.source.strip() for chunk in chunks):
            return None
        *others, final = with_markup_attached(chunks)
        # Nothing follows that it could run on into.
        return self._aggregation(
            [*others, replace(final, unmarked_end=False)], last=True
        )

    async def handle_interruption(self) -> None:
        await self.reset()

    async def reset(self) -> None:
        if self._turn:
            self._turn.close()
        self._turn, self._unspoken = None, []

    def _aggregation(self, chunks: list[TurnChunk], *, last: bool) -> Aggregation:
        written = "".join(chunk.source for chunk in chunks).strip(" ")
        # A service without `pace` gets the model's <break>, as it does its other tags.
        breaks = _BREAK_TAG.search(written + self.text.text)
        spoken = ""
        for chunk in chunks:
            if chunk.text:
                spoken += chunk.text + chunk.space
            if breaks and chunk.pause_requested and any(c.text for c in chunks):
                spoken += f'<break time="{chunk.pause_ms / 1000:g}s"/>{chunk.space}'
        text_type = ChunkType(TextType.SENTENCE)
        text_type.chunks, text_type.text = chunks, spoken.rstrip() if last else spoken
        text_type.max_chars = self._chunker.config.max_chars
        # The voice gets a match's content, and the model's context its full text.
        return PatternMatch(text_type.text, text_type, written)
