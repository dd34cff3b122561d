"""One turn's paced audio, in whatever formats the voice gives it."""

from __future__ import annotations

from typing import NamedTuple

from caesura.pacing import Pacer


class Audio(NamedTuple):
    pcm: bytes
    sample_rate: int
    channels: int

    @property
    def seconds(self) -> float:
        return len(self.pcm) / (2 * self.sample_rate * self.channels)


class Onset(NamedTuple):
    """The time of a chunk's first sound."""

    in_chunk: float
    in_track: float


class Track:
    """A Pacer that keeps the time, and follows a change of sample rate."""

    def __init__(self, before: Track | None = None) -> None:
        """The track `before` gives this one its loudness."""
        self.seconds = 0.0
        self.onset: Onset | None = None  # of the chunk that is being spoken
        self._pacer: Pacer | None = None
        self._format = (0, 0)
        if before and before._pacer:
            self._pacer, self._format = before._pacer.next_turn(), before._format
        self._early_pause_ms = 0  # from before the format was known

    @property
    def owed_seconds(self) -> float:
        return self._pacer.owed_seconds if self._pacer else 0

    def start_chunk(self) -> list[Audio]:
        """Returns the silence that is due."""
        self.onset = None
        return self._out(self._pacer.pause()) if self._pacer else []

    def add(self, frames: list[Audio], pause_ms: int | None = None) -> list[Audio]:
        """Takes more of a chunk. With its pause, that was the last of it."""
        paced: list[Audio] = []
        run: list[bytes] = []
        for pcm, sample_rate, channels in frames:
            if (sample_rate, channels) != self._format:
                paced += self._pace(b"".join(run), 0)
                self._adopt(sample_rate, channels)
                run = []
            run.append(pcm)
        return paced + self._pace(b"".join(run), pause_ms)

    def _adopt(self, sample_rate: int, channels: int) -> None:
        owed_ms = self._early_pause_ms + round(1000 * self.owed_seconds)
        self._pacer, self._format = Pacer(sample_rate, channels), (
            sample_rate,
            channels,
        )
        self._pacer.finish(b"", owed_ms)
        self._early_pause_ms = 0

    def _pace(self, pcm: bytes, pause_ms: int | None) -> list[Audio]:
        if self._pacer is None:
            self._early_pause_ms += pause_ms or 0
            return []
        if pause_ms is None:
            paced = self._pacer.feed(pcm)
        else:
            paced = self._pacer.finish(pcm, pause_ms)
        if paced and self.onset is None:
            in_chunk, in_output = self._pacer.onset
            self.onset = Onset(in_chunk, self.seconds + in_output)
        return self._out(paced)

    def _out(self, pcm: bytes) -> list[Audio]:
        if not pcm:
            return []
        audio = Audio(pcm, *self._format)
        self.seconds += audio.seconds
        return [audio]
