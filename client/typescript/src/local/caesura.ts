import { load } from "#load";
import {
  type Config,
  PhraseRequest,
  PhraseResponse,
  type PhraseStreamRequest,
  type PhraseStreamResponse,
} from "../gen/messages.js";
import { type CallOptions, Phraser } from "../phraser.js";
import { Engine } from "./engine.js";
import { files } from "./packed.js";
import { LocalStream } from "./stream.js";
import { waitFor } from "./wait.js";

const PROGRAM = "engine.wasm";

export interface LoadOptions extends CallOptions {
  /** The languages to have ready. Any other is loaded when it is first needed. Default `["en"]`. */
  languages?: string[];
  /** The contents of files from `caesura train`. Each replaces a shipped model of its name and language. */
  models?: Uint8Array[];
  /** Where a copy of the package's `dist/local/assets` is served, if a bundler does not carry it along. */
  assets?: string | URL;
}

/** Caesura's engine as WebAssembly, on the calling thread. It answers as a server does, and throws `EngineError`. */
export class LocalCaesura extends Phraser {
  readonly #models: Uint8Array[];
  readonly #assets?: URL;
  #program?: WebAssembly.Module;
  #engine?: Promise<Engine>;

  private constructor({ models = [], assets }: LoadOptions) {
    super();
    if (!models.every((model) => model instanceof Uint8Array)) {
      throw new TypeError("models: expected the contents of each file, as a Uint8Array");
    }
    this.#models = models;
    if (assets) this.#assets = new URL(String(assets).replace(/\/?$/, "/"), globalThis.location?.href);
  }

  /** Starts an engine. Keep it: any number of calls and streams may share one. */
  static async load(options: LoadOptions = {}): Promise<LocalCaesura> {
    const { languages = ["en"], signal } = options;
    if (!Array.isArray(languages)) throw new TypeError('languages: expected a list, such as ["de"]');
    const caesura = new LocalCaesura(options);
    await waitFor(caesura.#running(), signal);
    // A word and a number draw in all that a language reads with.
    const text = "Caesura, 1. Caesura.";
    await Promise.all(
      languages.map((language) => caesura.phrase({ text, config: { language } }, { signal })),
    );
    return caesura;
  }

  protected async answer(request: PhraseRequest, signal?: AbortSignal): Promise<PhraseResponse> {
    const engine = await waitFor(this.#running(), signal);
    const { messages, error } = await waitFor(
      engine.call("phrase", PhraseRequest.encode(request).finish()),
      signal,
    );
    if (error) throw error;
    return PhraseResponse.decode(messages[0]);
  }

  protected async *converse(
    config: Config,
    requests: AsyncGenerator<PhraseStreamRequest>,
    { signal }: AbortController,
  ): AsyncIterable<PhraseStreamResponse> {
    yield* new LocalStream(await waitFor(this.#running(), signal), signal).answer(config, requests);
  }

  /** Replaces an engine that has stopped, so that one input cannot end all later calls. */
  #running(): Promise<Engine> {
    const start = () => this.#start();
    this.#engine = this.#engine?.then((engine) => (engine.failure ? start() : engine), start) ?? start();
    return this.#engine;
  }

  async #start(): Promise<Engine> {
    this.#program ??= await WebAssembly.compile(await this.#read(PROGRAM));
    const readModel = async (name: string) => (files.has(name) ? this.#read(name) : undefined);
    const engine = await Engine.start(this.#program, readModel);
    for (const model of this.#models) {
      const { error } = await engine.call("addModel", model);
      if (error) throw error;
    }
    return engine;
  }

  #read(name: string): Promise<Uint8Array<ArrayBuffer>> {
    const packed = files.get(name);
    if (!packed)
      throw new Error("this package was packed without Go, so it has no engine: pack it again with Go");
    return load(this.#assets ? new URL(name, this.#assets) : packed);
  }
}
