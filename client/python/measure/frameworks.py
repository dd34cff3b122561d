"""A voice in each framework, as it comes and with Caesura. The voice is a Piper
model's path, or a mock that the framework's Cartesia class is pointed at.

Without Caesura, each has its own sentence splitter and its own Markdown filter.
"""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterable, Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal, Protocol

import aiohttp
from livekit.agents import DEFAULT_API_CONNECT_OPTIONS, APIConnectOptions, tts, utils
from livekit.agents.voice.transcription.filters import filter_emoji, filter_markdown
from livekit.plugins import cartesia
from loguru import logger
from pipecat.frames.frames import (
    EndFrame,
    Frame,
    LLMFullResponseEndFrame,
    LLMFullResponseStartFrame,
    LLMTextFrame,
    TTSAudioRawFrame,
)
from pipecat.pipeline.pipeline import Pipeline
from pipecat.pipeline.worker import PipelineWorker
from pipecat.processors.aggregators.llm_text_processor import LLMTextProcessor
from pipecat.processors.frame_processor import FrameDirection, FrameProcessor
from pipecat.services.cartesia.tts import CartesiaTTSService
from pipecat.services.piper.tts import PiperTTSService
from pipecat.services.tts_service import TTSService
from pipecat.utils.text.transforms import strip_markdown
from pipecat.workers.runner import WorkerRunner
from piper import PiperVoice
from vendors import Vendors

from caesura.livekit import PacedTTS
from caesura.pipecat import CaesuraTextAggregator, pace

Play = Callable[[bytes, int], None]
Voice = Path | Vendors
Schedule = Literal["phrases", "needed"] | None


class Speaker(Protocol):
    async def __call__(self, tokens: AsyncIterable[str], play: Play) -> None:
        """Speaks one turn's tokens, and returns when all its audio has been made."""

    async def aclose(self) -> None:
        """Ends the pipeline, which would otherwise keep the program running."""


class _Loudspeaker(FrameProcessor):
    def __init__(self) -> None:
        super().__init__()
        self.play: Play | None = None
        self.turn_ended = asyncio.Event()

    async def process_frame(self, frame: Frame, direction: FrameDirection) -> None:
        await super().process_frame(frame, direction)
        if isinstance(frame, TTSAudioRawFrame) and self.play:
            self.play(frame.audio, frame.sample_rate)
        elif isinstance(frame, LLMFullResponseEndFrame):
            self.turn_ended.set()
        await self.push_frame(frame, direction)


def _pipecat_service(voice: Voice) -> TTSService:
    if isinstance(voice, Vendors):
        return CartesiaTTSService(
            api_key="none",
            url=f"{voice.socket_url}/tts/websocket",
            settings=CartesiaTTSService.Settings(voice="tone"),
        )
    return PiperTTSService(
        settings=PiperTTSService.Settings(voice=voice.stem),
        download_dir=voice.parent,
        # Or a long sentence's synthesis would be taken for the turn's end.
        stop_frame_timeout_s=30,
    )


class PipecatAgent:
    def __init__(self, voice: Voice, caesura: bool, schedule: Schedule = None) -> None:
        logger.disable("pipecat")
        service = _pipecat_service(voice)
        stages: list[FrameProcessor]
        if caesura:
            chunker = LLMTextProcessor(text_aggregator=CaesuraTextAggregator())
            stages = [chunker, pace(service, schedule=schedule)]
        else:
            service.add_text_transformer(strip_markdown)
            stages = [service]
        self._loudspeaker = _Loudspeaker()
        pipeline = Pipeline([*stages, self._loudspeaker])
        self._worker = PipelineWorker(
            pipeline, cancel_on_idle_timeout=False, enable_rtvi=False
        )
        self._running = asyncio.create_task(self._run())

    async def _run(self) -> None:
        runner = WorkerRunner(handle_sigint=False)
        await runner.add_workers(self._worker)
        await runner.run()

    async def __call__(self, tokens: AsyncIterable[str], play: Play) -> None:
        self._loudspeaker.play = play
        self._loudspeaker.turn_ended.clear()
        await self._worker.queue_frame(LLMFullResponseStartFrame())
        async for token in tokens:
            await self._worker.queue_frame(LLMTextFrame(token))
        await self._worker.queue_frame(LLMFullResponseEndFrame())
        await self._loudspeaker.turn_ended.wait()

    async def aclose(self) -> None:
        await self._worker.queue_frame(EndFrame())
        await self._running


class LiveKitPiper(tts.TTS[Any]):
    """LiveKit has no Piper plug-in of its own."""

    def __init__(self, voice: Path) -> None:
        self.voice = PiperVoice.load(voice)
        super().__init__(
            capabilities=tts.TTSCapabilities(streaming=False),
            sample_rate=self.voice.config.sample_rate,
            num_channels=1,
        )

    def synthesize(
        self,
        text: str,
        *,
        conn_options: APIConnectOptions = DEFAULT_API_CONNECT_OPTIONS,
    ) -> tts.ChunkedStream:
        return _PiperStream(tts=self, input_text=text, conn_options=conn_options)


class _PiperStream(tts.ChunkedStream):
    async def _run(self, output_emitter: tts.AudioEmitter) -> None:
        assert isinstance(self._tts, LiveKitPiper)
        output_emitter.initialize(
            request_id=utils.shortuuid(),
            sample_rate=self._tts.sample_rate,
            num_channels=1,
            mime_type="audio/pcm",
        )
        sentences = iter(self._tts.voice.synthesize(self.input_text))
        while sentence := await asyncio.to_thread(next, sentences, None):
            output_emitter.push(sentence.audio_int16_bytes)
        output_emitter.push(bytes(2))  # LiveKit refuses a text with no audio.


class LiveKitAgent:
    def __init__(self, voice: Voice, caesura: bool, schedule: Schedule = None) -> None:
        self._session = aiohttp.ClientSession()
        self._filtered = not caesura
        self._voice: tts.TTS[Any]
        if isinstance(voice, Vendors):
            self._voice = cartesia.TTS(
                api_key="none", base_url=voice.url, http_session=self._session
            )
        else:
            self._voice = LiveKitPiper(voice)
        self._tts: tts.TTS[Any] = self._voice
        if caesura:
            self._tts = PacedTTS(self._voice, schedule=schedule)
        elif not self._voice.capabilities.streaming:
            self._tts = tts.StreamAdapter(tts=self._voice)

    async def __call__(self, tokens: AsyncIterable[str], play: Play) -> None:
        if self._filtered:  # as by an AgentSession with its usual tts_text_transforms
            tokens = filter_emoji(filter_markdown(tokens))
        async with self._tts.stream() as stream:

            async def forward() -> None:
                async for token in tokens:
                    stream.push_text(token)
                stream.end_input()

            forwarding = asyncio.create_task(forward())
            async for event in stream:
                play(event.frame.data.tobytes(), event.frame.sample_rate)
            await forwarding

    async def aclose(self) -> None:
        await self._voice.aclose()
        await self._session.close()


SETUPS: dict[str, Callable[[Voice], Speaker]] = {
    "pipecat": partial(PipecatAgent, caesura=False),
    "pipecat-caesura": partial(PipecatAgent, caesura=True),
    "livekit": partial(LiveKitAgent, caesura=False),
    "livekit-caesura": partial(LiveKitAgent, caesura=True),
    "pipecat-phrases": partial(PipecatAgent, caesura=True, schedule="phrases"),
    "pipecat-needed": partial(PipecatAgent, caesura=True, schedule="needed"),
    "livekit-phrases": partial(LiveKitAgent, caesura=True, schedule="phrases"),
    "livekit-needed": partial(LiveKitAgent, caesura=True, schedule="needed"),
}
USUAL_SETUPS = list(SETUPS)[:4]
