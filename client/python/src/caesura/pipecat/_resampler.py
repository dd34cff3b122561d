"""Gets the end of a chunk out of the resampler that a service ran it through.

pipecat 1.15 resamples inside `run_tts` and never flushes, so up to 80 ms of the
last word would be lost, or be heard after the pause. A service does not give out
its resampler, but the resampler's class and methods are public.
"""

from __future__ import annotations

import functools
from collections.abc import AsyncIterable, AsyncIterator
from contextvars import ContextVar

from pipecat.audio.resamplers.base_audio_resampler import BaseAudioResampler
from pipecat.audio.utils import create_stream_resampler
from pipecat.frames.frames import Frame, TTSAudioRawFrame

# The resamplers that the present call has used, with their output rates.
_used: ContextVar[dict[BaseAudioResampler, int] | None] = ContextVar(
    "used", default=None
)


@functools.cache
def _watch_resamplers() -> None:
    kind = type(create_stream_resampler())
    resample = kind.resample

    @functools.wraps(resample)
    async def watched(
        self: BaseAudioResampler, audio: bytes, in_rate: int, out_rate: int
    ) -> bytes:
        if (used := _used.get()) is not None:
            used[self] = out_rate
        return await resample(self, audio, in_rate, out_rate)

    kind.resample = watched  # type: ignore[method-assign]


async def with_resampler_tails(
    frames: AsyncIterable[Frame | None],
) -> AsyncIterator[Frame | None]:
    """Must run in a task of its own, whose resamplers it flushes."""
    _watch_resamplers()
    used: dict[BaseAudioResampler, int] = {}
    _used.set(used)
    async for frame in frames:
        yield frame
    for resampler, sample_rate in used.items():
        if tail := await resampler.flush():
            yield TTSAudioRawFrame(tail, sample_rate, 1)
