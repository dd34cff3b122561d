"""Breaks for a service whose audio comes outside `run_tts`, as over a WebSocket.

Its chunks cannot be told apart in its audio, so that is never trimmed.
"""

from __future__ import annotations

import asyncio
import re

from pipecat.frames.frames import (
    Frame,
    LLMFullResponseEndFrame,
    LLMFullResponseStartFrame,
    TTSAudioRawFrame,
)
from pipecat.processors.frame_processor import FrameDirection
from pipecat.services.tts_service import TTSService

from caesura._schedule import Playback

_LONGEST_TAG_MS = 3000  # ElevenLabs' limit
_POLL_SECONDS = 0.01
_USUAL_DELAY_SECONDS = 0.15
_OWN = "caesura"


def is_own(frame: Frame) -> bool:
    """Says that `rest` made the frame, and that it must go no further."""
    return _OWN in frame.metadata


class StreamingVoice:
    def __init__(self, tts: TTSService, break_tag: str | None) -> None:
        self._tts = tts
        self._process_frame = tts.process_frame
        self._break_tag = break_tag
        self.discovered = False  # The service turned out to stream, and did not say.
        self.times_words = False
        self._tag_parts: set[str] = set()
        try:
            (break_tag or "").format(seconds=1)
        except (KeyError, IndexError, ValueError):
            message = f"break_tag={break_tag!r}: its only field is {{seconds}}"
            raise ValueError(message) from None

    @property
    def applies(self) -> bool:
        # Nvidia's service streams in one mode, and claims those metrics in both.
        stitched = getattr(self._tts.settings, "synthesis_mode", None) == "stitched"
        return self.discovered or stitched or not self._tts.supports_processing_metrics

    def tag(self, pause_ms: int) -> str:
        """Returns the vendor's markup for a pause, or "" if it has none so exact."""
        if not 0 < pause_ms <= _LONGEST_TAG_MS:
            return ""
        if self._break_tag is not None:
            tag = self._break_tag.format(seconds=f"{pause_ms / 1000:g}")
        else:
            tag = self._tts.get_expression_adapter().format_pause(pause_ms)
        if not re.search(r"\d", tag):
            return ""
        self._tag_parts.update(tag.split())
        return f"{tag.strip()} "

    def is_tag(self, word: str) -> bool:
        """A voice may time the parts of our tag as if they were words."""
        return bool(word.strip()) and self._tag_parts.issuperset(word.split())

    async def rest(self, pause_ms: int, playback: Playback) -> None:
        """Makes a pause with no tag: ends the voice's utterance, and plays silence.

        To the service it looks like the end of one turn and the start of another,
        which is the one way to end an utterance that every vendor has.
        """
        tts = self._tts
        await self._tell(LLMFullResponseEndFrame())
        while tts.get_audio_contexts():
            await asyncio.sleep(_POLL_SECONDS)
        seconds = pause_ms / 1000 + min(playback.ahead, 0)
        if (samples := round(seconds * tts.sample_rate)) > 0:
            await tts.push_frame(
                TTSAudioRawFrame(bytes(2 * samples), tts.sample_rate, 1)
            )
        if self.times_words:  # pipecat times an utterance's words from its arrival.
            await asyncio.sleep(playback.ahead - _USUAL_DELAY_SECONDS)
        await self._tell(LLMFullResponseStartFrame())

    async def _tell(self, frame: Frame) -> None:
        frame.metadata[_OWN] = True
        await self._process_frame(frame, FrameDirection.DOWNSTREAM)
