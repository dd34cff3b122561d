import { type Config, PhraseStreamRequest, PhraseStreamResponse } from "../gen/messages.js";
import { slices } from "../requests.js";
import type { Action, Engine } from "./engine.js";
import { waitFor } from "./wait.js";

/** A longer piece is phrased a slice at a time, so that its first answers come early. */
const SLICE_LENGTH = 512;
/** After this much work the event loop gets to run, even if input is always ready. */
const WORK_BETWEEN_RESTS_MS = 30;

type Responses = AsyncGenerator<PhraseStreamResponse>;

let streams = 0;

/** Feeds one of the engine's streams, and keeps its clock. The signal is aborted when it ends, however it ends. */
export class LocalStream {
  readonly #id = ++streams;
  readonly #engine: Engine;
  readonly #signal: AbortSignal;
  #idleFlushMs = 0;
  /** When pending text is to be flushed, unless more comes. */
  #idleAt?: number;
  #workedMs = 0;

  constructor(engine: Engine, signal: AbortSignal) {
    this.#engine = engine;
    this.#signal = signal;
    signal.addEventListener("abort", () => engine.call("close", undefined, this.#id));
  }

  async *answer(config: Config, requests: AsyncGenerator<PhraseStreamRequest>): Responses {
    try {
      yield* this.#request({ config });
      let next = requests.next();
      for (;;) {
        const timeoutMs = this.#idleAt === undefined ? 0 : Math.max(this.#idleAt - performance.now(), 1);
        const arrived = await waitFor(next, this.#signal, timeoutMs);
        if (arrived?.done) return yield* this.#call("finish");
        if (arrived) {
          yield* this.#request(arrived.value);
          next = requests.next();
        } else {
          this.#idleAt = undefined;
          yield* this.#call("idle");
        }
      }
    } finally {
      // Not awaited, since the source may be waiting for a piece that never comes.
      requests.return(undefined).catch(() => {});
    }
  }

  async *#request(request: PhraseStreamRequest): Responses {
    const { text } = request;
    for (const [slice, last] of slices(text ?? "", SLICE_LENGTH)) {
      if (last)
        yield* this.#call(
          "request",
          PhraseStreamRequest.encode({ ...request, text: text && slice }).finish(),
        );
      else yield* this.#call("write", new TextEncoder().encode(slice));
    }
    if (text && this.#idleFlushMs) this.#idleAt = performance.now() + this.#idleFlushMs;
  }

  async *#call(action: Action, input?: Uint8Array): Responses {
    if (this.#workedMs > WORK_BETWEEN_RESTS_MS) {
      this.#workedMs = 0;
      await new Promise((resolve) => setTimeout(resolve));
    }
    this.#signal.throwIfAborted();
    const started = performance.now();
    const reply = await waitFor(this.#engine.call(action, input, this.#id), this.#signal);
    this.#workedMs += performance.now() - started;
    this.#idleFlushMs = reply.idleFlushMs;
    for (const message of reply.messages) yield PhraseStreamResponse.decode(message);
    if (reply.error) throw reply.error;
  }
}
