import { status } from "@grpc/grpc-js";
import type { Config, PhraseStreamRequest, PhraseStreamResponse } from "../gen/messages.js";
import { type Connection, Retries } from "./connection.js";
import { InterruptedError, isInterruption, isServiceError, serviceError } from "./errors.js";
import { ReplayLog } from "./replay-log.js";
import type { CaesuraServiceClient, PhraseStreamCall } from "./stub.js";

/** How long an admitted call with no answers must last to count as progress. */
const STEADY_MS = 1000;

/** A PhraseStream that outlives its server: each request is answered once and in order. */
export class ResumingStream {
  readonly #connection: Connection;
  readonly #log: ReplayLog;
  readonly #signal: AbortSignal;
  #retries: Retries;
  /** The call that carries the stream. There is none between two servers. */
  #call?: PhraseStreamCall;
  #sendClosed = false;
  #wakeSender = () => {};

  constructor(connection: Connection, config: Config, signal: AbortSignal) {
    this.#connection = connection;
    this.#log = new ReplayLog(config);
    this.#retries = new Retries(connection);
    this.#signal = signal;
    signal.addEventListener("abort", () => {
      this.#call?.cancel();
      this.#wakeSender();
    });
  }

  /** Reads the requests no faster than a server takes them. */
  async send(requests: AsyncIterable<PhraseStreamRequest>): Promise<void> {
    for await (const request of requests) {
      if (this.#signal.aborted) return;
      for (const message of this.#log.record(request)) this.#call?.write(message);
      while (!this.#call || this.#call.writableNeedDrain) {
        await new Promise<void>((resolve) => {
          this.#wakeSender = resolve;
        });
        if (this.#signal.aborted) return;
      }
    }
    this.#sendClosed = true;
    this.#call?.end();
  }

  async *responses(): AsyncGenerator<PhraseStreamResponse> {
    const nextReplica = this.#connection.route();
    try {
      for (;;) {
        const failure = yield* this.#follow(nextReplica());
        if (!failure) return;
        await this.#retries.wait(failure, this.#signal);
      }
    } catch (error) {
      const broken = isServiceError(error) && (isInterruption(error) || error.code === status.ABORTED);
      throw broken && this.#log.written ? new InterruptedError(error, this.#log.answered) : error;
    }
  }

  /** Carries the stream on one server, and returns why it could not finish there. */
  async *#follow(stub: CaesuraServiceClient): AsyncGenerator<PhraseStreamResponse, unknown> {
    const call = this.#open(stub);
    let admitted: number | undefined;
    call.once("metadata", () => {
      admitted = performance.now();
    });
    try {
      for await (const response of call) {
        if (!this.#log.settle(response)) continue;
        this.#noteProgress();
        yield response;
      }
      if (!this.#finished)
        return serviceError(status.UNAVAILABLE, "the stream ended with requests unanswered");
    } catch (error) {
      const lost = isServiceError(error) && error.code === status.UNAVAILABLE;
      if (!(lost && admitted && this.#finished)) return error;
    } finally {
      if (admitted && performance.now() - admitted > STEADY_MS) this.#noteProgress();
      this.#call = undefined;
      call.cancel();
    }
  }

  #open(stub: CaesuraServiceClient): PhraseStreamCall {
    const unanswered = this.#log.replay();
    const metadata = this.#connection.metadata.clone();
    // Asks a server that shuts down not to flush text that we can replay.
    metadata.set("caesura-resumes", "true");
    const call = stub.phraseStream(metadata);
    // Cancelling emits an error even when nothing reads the call any more.
    call.on("error", () => {}).on("drain", () => this.#wakeSender());
    for (const message of unanswered) call.write(message);
    if (this.#sendClosed) call.end();
    this.#call = call;
    this.#wakeSender();
    return call;
  }

  get #finished(): boolean {
    return this.#sendClosed && this.#log.settled;
  }

  #noteProgress(): void {
    this.#connection.reached = true;
    this.#retries = new Retries(this.#connection);
  }
}
