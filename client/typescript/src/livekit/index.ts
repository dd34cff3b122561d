import { tokenize } from "@livekit/agents";
import { type Config, type DeepPartial, PhraseStreamRequest, SpanUnit } from "../gen/messages.js";
import { LocalCaesura } from "../local/index.js";
import type { Phraser } from "../phraser.js";
import { complete, withUtf16Spans } from "../requests.js";
import { PhraseStream, type StreamSettings } from "./stream.js";

/** A voice stumbles over a chunk of one or two words. */
const JOIN_BELOW_WORDS = 3;

export interface TokenizerOptions {
  /** A `Caesura` or a `LocalCaesura`. The default is a `LocalCaesura` that the process shares. */
  client?: Phraser;
  /** Such as `language`, `rate` and `live`. Unless told otherwise, the text is read as chat. */
  config?: DeepPartial<Config>;
  /** Ends a phrase that leads on with a comma. LiveKit's aligned transcript then has those commas too. */
  commas?: boolean;
  /** How long to wait for an answer before the rest of the turn is cut at sentence ends. Default 2000. */
  timeoutMs?: number;
  /** Told why the rest of a turn is cut at sentence ends. The default is a warning on the console. */
  onError?: (error: unknown) => void;
}

let shared: Promise<Phraser> | undefined;

function sharedEngine(): Promise<Phraser> {
  shared ??= LocalCaesura.load().catch((error) => {
    shared = undefined;
    throw error;
  });
  return shared;
}

const warn = (error: unknown) => console.warn("Caesura failed, so text is cut at sentence ends:", error);

/** Cuts an agent's text into phrases, for LiveKit's `tts.StreamAdapter`. */
export class SentenceTokenizer extends tokenize.SentenceTokenizer {
  readonly #settings: StreamSettings;

  constructor({ client, config, commas = false, timeoutMs = 2000, onError = warn }: TokenizerOptions = {}) {
    super();
    const connect = client ? async () => client : sharedEngine;
    this.#settings = { connect, config: forTurns(config), commas, timeoutMs, onError };
    // Loads the models or reaches the server before the first turn, which reports any fault.
    const { language, model } = this.#settings.config;
    const signal = AbortSignal.timeout(10_000);
    connect()
      .then((phraser) => phraser.phrase({ text: "Hello there.", config: { language, model } }, { signal }))
      .catch(() => {});
  }

  /** Gives LiveKit's own sentences, because this method cannot wait. Agents speak through `stream`. */
  tokenize(text: string, language?: string): string[] {
    return new tokenize.basic.SentenceTokenizer().tokenize(text, language);
  }

  stream(): tokenize.SentenceStream {
    return new PhraseStream(this.#settings);
  }
}

function forTurns(given: DeepPartial<Config> | undefined): Config {
  const config = withUtf16Spans(complete(PhraseStreamRequest, { config: given }).config);
  if (config.wholeSentences || config.live?.idleFlushMs !== undefined) {
    throw new TypeError("a tokenizer takes neither wholeSentences nor idleFlushMs: LiveKit ends each turn");
  }
  return {
    ...config,
    input: config.input ?? (config.plainText ? undefined : "chat"),
    live: { ...config.live, joinBelowWords: config.live?.joinBelowWords ?? JOIN_BELOW_WORDS },
    spanUnit: SpanUnit.SPAN_UNIT_UTF16,
    acknowledgeText: true,
  };
}
