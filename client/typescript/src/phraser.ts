import {
  type Config,
  type DeepPartial,
  PhraseRequest,
  type PhraseResponse,
  PhraseStreamRequest,
  type PhraseStreamResponse,
  type Phrasing,
} from "./gen/messages.js";
import { complete, type StreamInput, streamRequests, withUtf16Spans } from "./requests.js";

export interface CallOptions {
  /** Ends the call, which then throws the signal's reason. `AbortSignal.timeout` gives a time limit. */
  signal?: AbortSignal;
}

/**
 * What `Caesura` and `LocalCaesura` have in common. Requests are plain objects
 * with any field left out, and spans index JavaScript strings.
 */
export abstract class Phraser {
  /** Phrases one whole text, or a batch of sentences. */
  async phrase(request: DeepPartial<PhraseRequest>, { signal }: CallOptions = {}): Promise<PhraseResponse> {
    const { config, ...input } = complete(PhraseRequest, request);
    signal?.throwIfAborted();
    return this.answer({ ...input, config: withUtf16Spans(config) }, signal);
  }

  /** Yields each chunk of a text that arrives in pieces, cut anywhere, as soon as it is decided. */
  async *phraseLive(
    pieces: StreamInput<string>,
    config?: DeepPartial<Config>,
    options?: CallOptions,
  ): AsyncGenerator<Phrasing> {
    for await (const { phrasing } of this.phraseStream(pieces, config, options)) {
      if (phrasing) yield phrasing;
    }
  }

  /**
   * Sends text, sentences, flushes and cancels on one stream, and yields every
   * response. Leaving the loop ends the call, and stops reading `input`.
   */
  async *phraseStream(
    input: StreamInput,
    config?: DeepPartial<Config>,
    { signal }: CallOptions = {},
  ): AsyncGenerator<PhraseStreamResponse> {
    const settings = withUtf16Spans(complete(PhraseStreamRequest, { config }).config);
    const requests = streamRequests(PhraseStreamRequest, input);
    yield* untilEnded(signal, (ended) => this.converse(settings, requests, ended));
  }

  protected abstract answer(request: PhraseRequest, signal?: AbortSignal): Promise<PhraseResponse>;

  /** Carries one stream until `ended` is aborted, by either side. */
  protected abstract converse(
    config: Config,
    requests: AsyncGenerator<PhraseStreamRequest>,
    ended: AbortController,
  ): AsyncIterable<PhraseStreamResponse>;
}

/**
 * Runs a streaming call. `ended` is aborted by the signal, by the call itself or by
 * leaving the loop, and the call then throws the reason for that.
 */
export async function* untilEnded<Response>(
  signal: AbortSignal | undefined,
  call: (ended: AbortController) => AsyncIterable<Response>,
): AsyncGenerator<Response> {
  signal?.throwIfAborted();
  const ended = new AbortController();
  const abort = () => ended.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    for await (const response of call(ended)) {
      signal?.throwIfAborted();
      yield response;
    }
  } catch (error) {
    throw ended.signal.aborted ? ended.signal.reason : error;
  } finally {
    signal?.removeEventListener("abort", abort);
    ended.abort();
  }
}
