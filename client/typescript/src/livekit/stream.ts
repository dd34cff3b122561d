import { tokenize } from "@livekit/agents";
import type { Config, Phrasing } from "../gen/messages.js";
import { chunkOf } from "../pacing/chunk.js";
import type { Phraser } from "../phraser.js";

export interface StreamSettings {
  connect(): Promise<Phraser>;
  config: Config;
  commas: boolean;
  timeoutMs: number;
  onError(error: unknown): void;
}

/** One turn. Each token is a phrase's words, with the space before it and any pause that was asked for. */
export class PhraseStream extends tokenize.SentenceStream {
  readonly #settings: StreamSettings;
  readonly #stop = new AbortController();
  #segmentId = crypto.randomUUID();
  /** The text after the last word that was given out, and where it starts in the turn. */
  #pending = "";
  #offset = 0;
  /** The requests that wait for their receipt or acknowledgement, and how many are flushes. */
  #unanswered = 0;
  #flushes = 0;
  /** A voice makes no audio of a pause alone, which LiveKit takes for a fault. So it waits for words. */
  #lonePauses = "";
  #phraser?: Phraser;
  #timer?: ReturnType<typeof setTimeout>;
  /** Takes the rest of the turn once Caesura has failed. */
  #fallback?: tokenize.SentenceStream;

  constructor(settings: StreamSettings) {
    super();
    this.#settings = settings;
    void this.#run();
  }

  override pushText(text: string): void {
    if (this.#fallback) {
      this.#fallback.pushText(text);
      return;
    }
    super.pushText(text);
    this.#pending += text;
    this.#expect(1);
  }

  override flush(): void {
    if (this.#fallback) {
      this.#fallback.flush();
      return;
    }
    super.flush();
    this.#flushes++;
    this.#expect(1);
  }

  override endInput(): void {
    this.flush();
    super.endInput();
    this.#fallback?.endInput();
  }

  /** LiveKit's adapter closes straight after `endInput`, and still expects the last tokens. */
  override close(): void {
    if (this.input.closed) return;
    super.close();
    this.#stop.abort();
    this.#fallback?.close();
  }

  async #run(): Promise<void> {
    try {
      await this.#phrase();
    } catch (error) {
      if (!this.queue.closed) await this.#cutSentences(error);
    } finally {
      clearTimeout(this.#timer);
      this.queue.close();
    }
  }

  async #phrase(): Promise<void> {
    this.#phraser = await this.#settings.connect();
    this.#expect(0);
    const responses = this.#phraser.phraseStream(this.#requests(), this.#settings.config, this.#stop);
    for await (const { phrasing, flushed } of responses) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#expect(phrasing ? 0 : -1);
      if (phrasing) this.#emit(phrasing);
      if (!flushed) continue;
      this.#segmentId = crypto.randomUUID();
      this.#take(flushed.rest?.end);
      if (--this.#flushes === 0 && this.input.closed) return;
    }
  }

  async *#requests() {
    for await (const piece of this.input) yield typeof piece === "string" ? piece : { flush: {} };
  }

  /** Counts requests, and keeps a clock running while any is unanswered. */
  #expect(requests: number): void {
    this.#unanswered += requests;
    if (!this.#phraser || this.#unanswered <= 0) return;
    const { timeoutMs } = this.#settings;
    this.#timer ??= setTimeout(
      () => this.#stop.abort(new Error(`no answer came in ${timeoutMs} ms`)),
      timeoutMs,
    );
  }

  #emit(phrasing: Phrasing): void {
    const { text, prompt, pauseMs } = chunkOf(phrasing);
    const pause = phrasing.words.at(-1)?.pauseRequested ? `<break time="${pauseMs / 1000}s"/>` : "";
    if (!text) {
      this.#lonePauses += pause;
      return;
    }
    const first = this.#offset === 0;
    const space = /\s/.test(this.#take(phrasing.words[0].span?.start)) && !first ? " " : "";
    this.#take(phrasing.span?.end);
    const token = space + this.#lonePauses + (this.#settings.commas ? prompt : text) + pause;
    this.#lonePauses = "";
    this.queue.put({ segmentId: this.#segmentId, token });
  }

  #take(end = 0): string {
    const taken = this.#pending.slice(0, Math.max(end - this.#offset, 0));
    this.#pending = this.#pending.slice(taken.length);
    this.#offset += taken.length;
    return taken;
  }

  async #cutSentences(error: unknown): Promise<void> {
    const sentences = new tokenize.basic.SentenceTokenizer().stream();
    this.#fallback = sentences;
    sentences.pushText(this.#pending);
    if (this.input.closed) sentences.endInput();
    else if (this.#flushes > 0) sentences.flush();
    this.#settings.onError(error);
    for await (const { segmentId, token } of sentences) {
      if (this.queue.closed) return;
      this.queue.put({ segmentId, token: this.#offset++ ? ` ${token}` : token });
    }
  }
}
