/** Samples from -1 to 1, 16-bit samples, or the bytes of little-endian 16-bit samples. Channels are interleaved. */
export type VoiceAudio = Float32Array | Int16Array | Uint8Array;

const FULL_SCALE = 32767;

/** Converts samples from -1 to 1 for a player that takes 16 bits. */
export function toPcm16(samples: Float32Array): Int16Array<ArrayBuffer> {
  return Int16Array.from(samples, (sample) => Math.round(Math.min(Math.max(sample, -1), 1) * FULL_SCALE));
}

/** Turns audio into samples from -1 to 1. Bytes may be cut anywhere. */
export class SampleReader {
  #oddByte?: number;

  read(audio: VoiceAudio): Float32Array {
    // One NaN would spoil the level, and so every later chunk.
    if (audio instanceof Float32Array) return audio.map((sample) => (Number.isFinite(sample) ? sample : 0));
    if (audio instanceof Int16Array) return Float32Array.from(audio, (sample) => sample / FULL_SCALE);
    if (!(audio instanceof Uint8Array))
      throw new TypeError("audio: expected a Float32Array, an Int16Array or bytes");
    const bytes = new Uint8Array(audio.length + (this.#oddByte === undefined ? 0 : 1));
    bytes[0] = this.#oddByte ?? 0;
    bytes.set(audio, bytes.length - audio.length);
    this.#oddByte = bytes.length % 2 ? bytes.at(-1) : undefined;
    const view = new DataView(bytes.buffer);
    return new Float32Array(bytes.length >> 1).map((_, i) => view.getInt16(2 * i, true) / FULL_SCALE);
  }
}

export function concat(first: Float32Array, second: Float32Array): Float32Array<ArrayBuffer> {
  const both = new Float32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

export function rms(values: ArrayLike<number> & Iterable<number>, length = values.length): number {
  let sum = 0;
  for (const value of values) sum += value * value;
  return Math.sqrt(sum / length);
}

export function peak(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  return largest;
}

/** Interpolates between the two nearest values. */
export function percentile(values: number[], percent: number): number {
  const sorted = Float64Array.from(values).sort();
  const rank = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below + (above - below) * (rank % 1);
}
