import { concat, peak, percentile, rms, SampleReader, type VoiceAudio } from "./samples.js";

const decibels = (level: number) => 10 ** (level / 20);

const FRAME_MS = 10;
// A frame is silent when it is this far under the level, the 90th percentile of
// the RMS of the frames that are themselves not silent beside the loudest.
const SILENCE = decibels(-32);
const LEVEL_PERCENTILE = 90;
// The level until there is enough audio to measure, and the least that is speech.
const ASSUMED_LEVEL = decibels(-20);
const FAINTEST_SOUND = decibels(-70);
const ENOUGH_FRAMES = 80;

// So much of a chunk's own quiet is kept and faded, as part of the pause, since a
// soft consonant starts and ends below the threshold.
const LEAD_MS = 30;
const TAIL_MS = 40;
const SHORTEST_FADE_MS = 3;

// Chunks are brought to one RMS. This ceiling leaves room for their peaks.
const LOUDEST_TARGET = decibels(-21);
const LARGEST_GAIN = 4;

type Samples = Float32Array<ArrayBuffer>;

/**
 * Joins one voice's chunks with the pauses that Caesura gave. It takes off the
 * voice's own padding, and evens the loudness. It returns samples from -1 to 1.
 *
 * For each chunk, play `pause()`, then what `feed` returns for its audio as that
 * arrives, then what `finish` returns. The pause comes before the next chunk and
 * not after its own, so a turn ends with its last word.
 */
export class Pacer {
  readonly #sampleRate: number;
  readonly #channels: number;
  readonly #frame: number;
  #level = ASSUMED_LEVEL;
  #gain = 1;
  #target?: number;

  /** The samples of silence that the next chunk must wait. */
  #owed = 0;
  #midTurn = false;

  #reader = new SampleReader();
  #held: Samples = new Float32Array();
  /** The RMS of each frame of this chunk that has been returned. */
  #sent: number[] = [];

  constructor(sampleRate: number, channels = 1) {
    if (!(Number.isFinite(sampleRate) && sampleRate >= 1000 && Number.isInteger(channels) && channels >= 1)) {
      throw new RangeError(`no audio has ${sampleRate} Hz and ${channels} channels`);
    }
    this.#sampleRate = sampleRate;
    this.#channels = channels;
    this.#frame = this.#samples(FRAME_MS);
  }

  /** Starts a new turn: drops held audio and the pause, and keeps the loudness. */
  reset(): void {
    this.#owed = 0;
    this.#midTurn = false;
    this.#startChunk();
  }

  /** Returns the silence that is due. Play it while the next chunk is made. */
  pause(): Samples {
    return this.#silence(this.#owed - this.#samples(LEAD_MS));
  }

  /** Returns all the silence that is due, when no chunk will follow. */
  drain(): Samples {
    return this.#silence(this.#owed);
  }

  /** Takes more of a chunk, and returns all but the quiet at its edges. */
  feed(audio: VoiceAudio): Samples {
    return this.#release(audio, false);
  }

  /** Takes the last of a chunk, or all of it, and the pause to follow it. */
  finish(audio: VoiceAudio, pauseMs: number): Samples {
    if (!(Number.isFinite(pauseMs) && pauseMs >= 0)) throw new RangeError(`no pause lasts ${pauseMs} ms`);
    let speech = this.#release(audio, true);
    let pause = this.#samples(pauseMs);
    if (this.#sent.length) {
      const tail = this.#amplified(this.#held.subarray(0, Math.min(this.#samples(TAIL_MS), pause)));
      speech = concat(speech, tail).reverse();
      this.#fadeIn(speech, tail.length);
      speech.reverse();
      pause -= tail.length;
      // If it is still unset, the first chunk streamed, and sets the loudness.
      const sounding = this.#sent.filter(this.#isSound);
      if (sounding.length) this.#target ??= rms(sounding);
    }
    this.#owed += pause;
    this.#startChunk();
    return speech;
  }

  #startChunk(): void {
    this.#reader = new SampleReader();
    this.#held = new Float32Array();
    this.#sent = [];
  }

  #samples(milliseconds: number): number {
    return Math.floor((this.#sampleRate * milliseconds) / 1000) * this.#channels;
  }

  #silence(samples: number): Samples {
    const silence = new Float32Array(Math.max(samples, 0));
    this.#owed -= silence.length;
    return silence;
  }

  /** Returns the audio up to its last sound, and holds the quiet after. */
  #release(audio: VoiceAudio, whole: boolean): Samples {
    this.#held = concat(this.#held, this.#reader.read(audio));
    const frames = this.#heldFrames(whole);
    const measured = this.#measureLevel(frames, whole);
    const count = frames.findLastIndex(this.#isSound) + 1;
    if (!count) return new Float32Array();
    let speech = this.#held.subarray(0, count * this.#frame);
    this.#held = this.#held.subarray(speech.length);
    if (!this.#sent.length) {
      if (measured) this.#chooseGain(rms(frames.filter(this.#isSound)), peak(speech));
      speech = this.#afterPause(speech, frames.findIndex(this.#isSound) * this.#frame);
    }
    this.#sent = this.#sent.concat(frames.slice(0, count));
    return this.#amplified(speech);
  }

  #isSound = (frame: number): boolean => frame > Math.max(this.#level * SILENCE, FAINTEST_SOUND);

  /** The RMS of each frame. Part of one counts only at the end of a chunk. */
  #heldFrames(whole: boolean): number[] {
    const size = this.#frame;
    const length = (whole ? Math.ceil : Math.floor)(this.#held.length / size);
    return Array.from({ length }, (_, i) => rms(this.#held.subarray(i * size, (i + 1) * size), size));
  }

  /** Takes the level from this chunk, if enough of it has come. */
  #measureLevel(held: number[], whole: boolean): boolean {
    const all = this.#sent.concat(held);
    const floor = Math.max(peak(all) * SILENCE, FAINTEST_SOUND);
    const loud = all.filter((frame) => frame > floor);
    if (loud.length < (whole ? 1 : ENOUGH_FRAMES)) return false;
    this.#level = percentile(loud, LEVEL_PERCENTILE);
    return true;
  }

  /** Once for the whole chunk. */
  #chooseGain(loudness: number, largest: number): void {
    this.#target ??= Math.min(loudness, LOUDEST_TARGET);
    this.#gain = Math.min(this.#target / loudness, 1 / largest, LARGEST_GAIN);
  }

  #amplified(audio: Samples): Samples {
    return audio.map((sample) => Math.min(Math.max(sample * this.#gain, -1), 1));
  }

  /** Puts exactly the silence that is owed before the onset. */
  #afterPause(audio: Samples, onset: number): Samples {
    const lead = Math.min(onset, this.#samples(LEAD_MS), this.#midTurn ? this.#owed : onset);
    const kept = audio.subarray(onset - lead);
    this.#fadeIn(kept, lead);
    const silence = this.#silence(this.#owed - lead);
    this.#owed = 0;
    this.#midTurn = true;
    return concat(silence, kept);
  }

  /** A cut in a waveform clicks. */
  #fadeIn(audio: Samples, samples: number): void {
    const length = Math.min(Math.max(samples, this.#samples(SHORTEST_FADE_MS)), audio.length);
    for (let i = 0; i < length; i++) audio[i] *= i / Math.max(length - 1, 1);
  }
}
