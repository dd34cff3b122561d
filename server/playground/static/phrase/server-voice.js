// Plays the server's synthesizer as its audio comes, so that the wait for the first sound is the real one.
import { send } from "../shared/api.js";

// The route's "pcm" is one channel of 16-bit samples, low byte first, at this rate.
const sampleRate = 24_000;
// A piece that is started in the past would overlap the next.
const leadSeconds = 0.05;

/**
 * @param {import("./card.js").Answer} answer
 * @param {boolean} phrased
 * @param {string} voice
 * @param {AbortSignal} signal
 * @param {(message: string) => void} report
 */
export async function speakOnServer({ text, config, speed }, phrased, voice, signal, report) {
  const request = {
    input: text,
    voice: voice || undefined,
    speed,
    response_format: "pcm",
    caesura: phrased ? { config, schedule: "phrases" } : { bypass: true },
  };
  const player = new Player();
  const label = phrased ? "With Caesura" : "Without Caesura";
  const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
  const asked = performance.now();
  let started = "";
  report("Waiting for the voice. Press the button again to stop.");
  try {
    const { body } = await send("v1/audio/speech", signal, request);
    const reader = /** @type {ReadableStream<Uint8Array>} */ (body).getReader();
    for (;;) {
      const { value } = await reader.read().catch(() => {
        throw new Error("The audio broke off before its end.");
      });
      if (!value) break;
      player.play(value);
      if (started === "") {
        started = `${label}: first audio after ${Math.round(performance.now() - asked)} ms`;
        report(`${started}.`);
      }
    }
    if (player.seconds === 0) throw new Error("The voice gave no audio.");
    report(`${started}, ${player.seconds.toFixed(1)} s in all.`);
    await Promise.race([player.ended, stopped]);
  } finally {
    if (signal.aborted && started === "") report("Stopped.");
    player.close();
  }
}

class Player {
  /** How much it has been given. */
  seconds = 0;
  /** Resolves when that has been played. @type {Promise<unknown>} */
  ended = Promise.resolve();
  #context = new AudioContext({ sampleRate });
  #nextStart = 0;
  /** The network may cut a sample in two. */
  #oddByte = new Uint8Array();

  /** @param {Uint8Array} piece */
  play(piece) {
    const bytes = new Uint8Array(this.#oddByte.length + piece.length);
    bytes.set(this.#oddByte);
    bytes.set(piece, this.#oddByte.length);
    const length = Math.floor(bytes.length / 2);
    this.#oddByte = bytes.slice(2 * length);
    if (length === 0) return;

    const view = new DataView(bytes.buffer);
    const samples = Float32Array.from({ length }, (_, index) => view.getInt16(2 * index, true) / 0x8000);
    const buffer = new AudioBuffer({ length, sampleRate });
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(this.#context, { buffer });
    source.connect(this.#context.destination);
    // Whole samples, so that the pieces meet with no click.
    const start = Math.max(
      this.#nextStart,
      Math.ceil((this.#context.currentTime + leadSeconds) * sampleRate),
    );
    source.start(start / sampleRate);
    this.#nextStart = start + length;
    this.seconds += buffer.duration;
    this.ended = new Promise((resolve) => source.addEventListener("ended", resolve));
  }

  close() {
    void this.#context.close();
  }
}
