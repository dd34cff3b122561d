"""Joins separately synthesized chunks with the pauses that Caesura gave.

One voice pads each call's audio with silence and another leaves none, and Piper
scales each call to full volume. A Pacer undoes both. It needs NumPy, which the
extra `pacing` installs.

    pacer = Pacer(sample_rate)
    for phrasing in client.live(pieces):
        chunk = Chunk.of(phrasing)
        play(pacer.pause())
        play(pacer.finish(synthesize(chunk.prompt), chunk.pause_ms))
"""

from __future__ import annotations

import copy

import numpy as np
from numpy.typing import NDArray

__all__ = ["Pacer"]

_Samples = NDArray[np.float32]

_FULL_SCALE = 32767
_FRAME_MS = 10
# A frame is silent when it is this far under the level, the 90th percentile of
# the RMS of the frames that are themselves not silent beside the loudest.
_SILENCE = 10 ** (-32 / 20)
_LEVEL_PERCENTILE = 90
# The level until there is enough audio to measure, and the least that is speech.
_ASSUMED_LEVEL = _FULL_SCALE * 10 ** (-20 / 20)
_FAINTEST_SOUND = _FULL_SCALE * 10 ** (-70 / 20)
_ENOUGH_FRAMES = 80

# So much of a chunk's own quiet is kept and faded, as part of the pause, since a
# soft consonant starts and ends below the threshold.
_LEAD_MS = 30
_TAIL_MS = 40
_SHORTEST_FADE_MS = 3

# Chunks are brought to one RMS. This ceiling leaves room for their peaks.
_LOUDEST_TARGET = _FULL_SCALE * 10 ** (-21 / 20)
_LARGEST_GAIN = 4.0


class Pacer:
    """Paces one voice's 16-bit PCM, a chunk after another.

    For each chunk, play `pause()`, then what `feed` returns for its audio as that
    arrives, then what `finish` returns. The pause comes before the next chunk and
    not after its own, so a turn ends with its last word.
    """

    def __init__(self, sample_rate: int, channels: int = 1) -> None:
        if sample_rate < 1000 or channels < 1:
            raise ValueError(f"no audio has {sample_rate} Hz and {channels} channels")
        self._sample_rate = sample_rate
        self._channels = channels
        self._frame = self._samples(_FRAME_MS)
        self._level = _ASSUMED_LEVEL
        self._gain = 1.0
        self._target: float | None = None
        self.onset = (0.0, 0.0)
        """The seconds to the first sound of the last chunk that had any: in its own
        audio, and in the first audio that `feed` or `finish` returned for it."""
        self.reset()

    @property
    def owed_seconds(self) -> float:
        """The silence that must come before the next chunk."""
        return self._seconds(self._owed)

    def reset(self) -> None:
        """Starts a new turn: drops held audio and the pause, and keeps the loudness."""
        self._owed = 0  # the samples of silence that the next chunk must wait
        self._mid_turn = False
        self._start_chunk()

    def next_turn(self) -> Pacer:
        """Returns a reset copy, for a turn that may overlap this one."""
        pacer = copy.copy(self)
        pacer.reset()
        return pacer

    def _start_chunk(self) -> None:
        self._odd_bytes = b""
        self._held: _Samples = np.zeros(0, np.float32)
        self._sent_rms: _Samples = np.zeros(0, np.float32)
        self._speaking = False

    def pause(self) -> bytes:
        """Returns the silence that is due. Play it while the next chunk is made."""
        due = max(self._owed - self._samples(_LEAD_MS), 0)
        self._owed -= due
        return bytes(2 * due)

    def drain(self) -> bytes:
        """Returns all the silence that is due, when no chunk will follow."""
        due, self._owed = self._owed, 0
        return bytes(2 * due)

    def feed(self, audio: bytes) -> bytes:
        """Takes more of a chunk, and returns all but the quiet at its edges."""
        self._hold(audio)
        return _pcm(self._release(whole=False))

    def finish(self, audio: bytes, pause_ms: int) -> bytes:
        """Takes the last of a chunk, or all of it, and the pause to follow it."""
        self._hold(audio)
        speech = self._release(whole=True)
        pause = self._samples(pause_ms)
        if self._speaking:
            tail = self._held[: min(self._samples(_TAIL_MS), pause)] * self._gain
            speech = np.concatenate([speech, tail])
            self._fade_in(speech[::-1], len(tail))
            pause -= len(tail)
            if self._target is None:  # The first chunk streamed, and set the level.
                self._target = _loudness(self._sent_rms[self._sounding(self._sent_rms)])
        self._owed += pause
        self._start_chunk()
        return _pcm(speech)

    def _samples(self, milliseconds: int) -> int:
        return round(self._sample_rate * milliseconds / 1000) * self._channels

    def _seconds(self, samples: int) -> float:
        return samples / self._channels / self._sample_rate

    def _hold(self, audio: bytes) -> None:
        audio = self._odd_bytes + audio
        whole = len(audio) - len(audio) % (2 * self._channels)
        self._odd_bytes = audio[whole:]
        samples = np.frombuffer(audio[:whole], "<i2").astype(np.float32)
        self._held = np.concatenate([self._held, samples])

    def _release(self, *, whole: bool) -> _Samples:
        """Returns the held audio up to its last sound, and holds the quiet after."""
        rms = self._frame_rms(whole)
        measured = self._measure_level(rms, whole)
        sounding = self._sounding(rms)
        if not len(sounding):
            return np.zeros(0, np.float32)
        first, last = int(sounding[0]), int(sounding[-1])
        end = (last + 1) * self._frame
        speech, self._held = self._held[:end], self._held[end:]
        self._sent_rms = np.concatenate([self._sent_rms, rms[: last + 1]])
        if not self._speaking:
            self._speaking = True
            if measured:
                self._choose_gain(rms[sounding], float(np.abs(speech).max()))
            speech = self._after_pause(speech, first * self._frame)
        return speech * np.float32(self._gain)

    def _sounding(self, rms: _Samples) -> NDArray[np.intp]:
        return np.flatnonzero(rms > max(self._level * _SILENCE, _FAINTEST_SOUND))

    def _frame_rms(self, whole: bool) -> _Samples:
        held = self._held
        if whole:
            held = np.pad(held, (0, -len(held) % self._frame))
        frames = held[: len(held) - len(held) % self._frame].reshape(-1, self._frame)
        rms: _Samples = np.sqrt(np.mean(frames**2, axis=1))
        return rms

    def _measure_level(self, held_rms: _Samples, whole: bool) -> bool:
        """Takes the level from this chunk, if enough of it has come."""
        rms = np.concatenate([self._sent_rms, held_rms])
        rms = rms[rms > max(float(rms.max(initial=0)) * _SILENCE, _FAINTEST_SOUND)]
        if len(rms) < (1 if whole else _ENOUGH_FRAMES):
            return False
        self._level = float(np.percentile(rms, _LEVEL_PERCENTILE))
        return True

    def _choose_gain(self, rms: _Samples, peak: float) -> None:
        """gain = min(target / RMS, full scale / peak), once for the whole chunk."""
        loudness = _loudness(rms)
        if self._target is None:
            self._target = min(loudness, _LOUDEST_TARGET)
        self._gain = min(self._target / loudness, _FULL_SCALE / peak, _LARGEST_GAIN)

    def _after_pause(self, audio: _Samples, onset: int) -> _Samples:
        """Puts exactly the silence that is owed before the onset."""
        lead = min(onset, self._samples(_LEAD_MS))
        if self._mid_turn:
            lead = min(lead, self._owed)
        self._mid_turn = True
        audio = audio[onset - lead :].copy()
        self._fade_in(audio, lead)
        silence, self._owed = np.zeros(max(self._owed - lead, 0), np.float32), 0
        self.onset = (self._seconds(onset), self._seconds(len(silence) + lead))
        return np.concatenate([silence, audio])

    def _fade_in(self, audio: _Samples, length: int) -> None:
        """A cut in a waveform clicks."""
        edge = audio[: max(length, self._samples(_SHORTEST_FADE_MS))]
        edge *= np.linspace(0, 1, len(edge), dtype=np.float32)


def _loudness(rms: _Samples) -> float:
    return float(np.sqrt(np.mean(rms**2)))


def _pcm(samples: _Samples) -> bytes:
    return np.clip(np.rint(samples), -_FULL_SCALE, _FULL_SCALE).astype("<i2").tobytes()
