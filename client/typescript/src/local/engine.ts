// The JavaScript half of server/internal/wasm.
import { EngineError } from "./error.js";
import { newGo } from "./packed.js";

const INTERNAL = 13;

export type Action = "addModel" | "phrase" | "request" | "write" | "idle" | "finish" | "close";

export interface Reply {
  /** Encoded responses. With an error, those that came before it. */
  messages: Uint8Array[];
  /** The silence after which the stream wants "idle", or 0. */
  idleFlushMs: number;
  error?: EngineError;
}

/** Gives a model file, or nothing if the package has none of that name. */
export type ModelReader = (name: string) => Promise<Uint8Array | undefined>;

type Done = (messages: Uint8Array[], idleFlushMs: number, code: number, details: string) => void;

interface Host {
  readModel(name: string, done: (data?: Uint8Array, failure?: string) => void): void;
  call?(action: Action, stream: number, input: Uint8Array, done: Done): void;
}

/** One running instance of the WebAssembly program. */
export class Engine {
  /** Why the program stopped, as it does when it runs out of memory or stack. */
  failure?: EngineError;
  readonly #host: Host;
  readonly #waiting = new Set<(reply: Reply) => void>();

  private constructor(readModel: ModelReader) {
    this.#host = {
      readModel: (name, done) =>
        readModel(name).then(
          (data) => this.#enter(() => done(data, undefined)),
          (error) => this.#enter(() => done(undefined, String(error))),
        ),
    };
  }

  static async start(program: WebAssembly.Module, readModel: ModelReader): Promise<Engine> {
    const engine = new Engine(readModel);
    const go = newGo(engine.#host);
    const stopped = go.run(await WebAssembly.instantiate(program, go.importObject)).then(
      () => engine.#fail("it exited"),
      (error) => engine.#fail(error),
    );
    if (engine.#host.call) return engine;
    await stopped;
    throw engine.failure;
  }

  call(action: Action, input: Uint8Array = new Uint8Array(), stream = 0): Promise<Reply> {
    return new Promise((resolve) => {
      this.#waiting.add(resolve);
      const done: Done = (messages, idleFlushMs, code, details) => {
        this.#waiting.delete(resolve);
        resolve({ messages, idleFlushMs, error: code ? new EngineError(code, details) : undefined });
      };
      this.#enter(() => this.#host.call?.(action, stream, input, done));
    });
  }

  #enter(program: () => void): void {
    try {
      if (this.failure) throw this.failure;
      program();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(cause: unknown): void {
    this.failure ??= new EngineError(INTERNAL, `the engine stopped: ${cause}`);
    for (const resolve of this.#waiting) resolve({ messages: [], idleFlushMs: 0, error: this.failure });
    this.#waiting.clear();
  }
}
