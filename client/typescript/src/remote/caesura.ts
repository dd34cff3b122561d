import {
  type Config,
  type DeepPartial,
  type ModelInfo,
  type PhraseRequest,
  type PhraseResponse,
  type PhraseStreamRequest,
  type PhraseStreamResponse,
  ScoreParsesRequest,
  type ScoreParsesResponse,
  SpeakRequest,
  type SpeakResponse,
  type SpeakStart,
} from "../gen/messages.js";
import { type CallOptions, Phraser, untilEnded } from "../phraser.js";
import { complete, type StreamInput, streamRequests, withUtf16Spans } from "../requests.js";
import { Connection, type ConnectionOptions, Retries } from "./connection.js";
import { ResumingStream } from "./resuming-stream.js";
import { speak } from "./speak.js";
import type { CaesuraServiceClient, UnaryMethod } from "./stub.js";

type MethodOf<Request, Response> = (stub: CaesuraServiceClient) => UnaryMethod<Request, Response>;

/**
 * A client of a Caesura server. When the server fails, it sends again whatever was
 * not answered. An error from the server is gRPC's `ServiceError`, with its `code`
 * and `details`.
 */
export class Caesura extends Phraser {
  readonly #connection: Connection;

  /** Takes one address, or several with commas between. It connects at the first call. */
  constructor(address = "127.0.0.1:50051", options: ConnectionOptions = {}) {
    super();
    this.#connection = new Connection(address, options);
  }

  /** Ranks candidate parses by the breaks that were heard. */
  async scoreParses(
    request: DeepPartial<ScoreParsesRequest>,
    { signal }: CallOptions = {},
  ): Promise<ScoreParsesResponse> {
    return this.#call((stub) => stub.scoreParses, complete(ScoreParsesRequest, request), signal);
  }

  /** Lists the models that the server can use. */
  async listModels({ signal }: CallOptions = {}): Promise<ModelInfo[]> {
    return (await this.#call((stub) => stub.listModels, {}, signal)).models;
  }

  /**
   * Has the server's synthesizer speak one turn, and yields each chunk and then its
   * paced audio. Leaving the loop interrupts it. It is not resumed, since only the
   * caller knows how much was played.
   */
  async *speak(
    input: StreamInput<string | DeepPartial<SpeakRequest>>,
    settings: DeepPartial<SpeakStart> = {},
    { signal }: CallOptions = {},
  ): AsyncGenerator<SpeakResponse> {
    const { start } = complete(SpeakRequest, { start: settings });
    const first = { ...start, config: withUtf16Spans(start?.config) };
    yield* untilEnded(signal, (ended) =>
      speak(this.#connection, first, streamRequests(SpeakRequest, input), ended),
    );
  }

  /** Closes the connection once the calls in progress have ended. */
  close(): void {
    this.#connection.close();
  }

  protected answer(request: PhraseRequest, signal?: AbortSignal): Promise<PhraseResponse> {
    return this.#call((stub) => stub.phrase, request, signal);
  }

  protected converse(
    config: Config,
    requests: AsyncGenerator<PhraseStreamRequest>,
    ended: AbortController,
  ): AsyncIterable<PhraseStreamResponse> {
    const stream = new ResumingStream(this.#connection, config, ended.signal);
    stream.send(requests).catch((error) => ended.abort(error));
    return stream.responses();
  }

  /** Retries freely, because no call changes anything on a server. */
  async #call<Request, Response>(
    method: MethodOf<Request, Response>,
    request: Request,
    signal?: AbortSignal,
  ): Promise<Response> {
    const retries = new Retries(this.#connection);
    const nextReplica = this.#connection.route();
    for (;;) {
      try {
        return await this.#attempt(nextReplica(), method, request, signal);
      } catch (error) {
        await retries.wait(error, signal);
      }
    }
  }

  #attempt<Request, Response>(
    stub: CaesuraServiceClient,
    method: MethodOf<Request, Response>,
    request: Request,
    signal?: AbortSignal,
  ): Promise<Response> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = () => call.cancel();
      const call = method(stub).call(stub, request, this.#connection.metadata, {}, (error, response) => {
        signal?.removeEventListener("abort", cancel);
        this.#connection.reached ||= !error;
        if (error) reject(error);
        else resolve(response);
      });
      signal?.addEventListener("abort", cancel);
    });
  }
}
