// Turns what callers pass into whole messages.
import {
  Config,
  type DeepPartial,
  type MessageFns,
  type PhraseStreamRequest,
  SpanUnit,
} from "./gen/messages.js";

/** The most text that one message to a server holds. */
export const MAX_PIECE_LENGTH = 16 << 10;

/** What a stream sends. A string is a piece of running text. */
export type StreamInput<Item = string | DeepPartial<PhraseStreamRequest>> =
  Iterable<Item> | AsyncIterable<Item>;

/** Fills in the defaults, and refuses a misspelt field, which protobuf would drop in silence. */
export function complete<Message>(type: MessageFns<Message>, given: NoInfer<DeepPartial<Message>>): Message {
  if (!isObject(given)) throw new TypeError(`request: expected an object, not ${String(given)}`);
  const message = type.create(given);
  refuseDroppedFields(given, message, "request");
  return message;
}

function refuseDroppedFields(given: unknown, kept: unknown, path: string): void {
  if (!isObject(kept)) return;
  if (given === undefined || given === null) return;
  if (!isObject(given)) throw new TypeError(`${path}: expected an object, not ${JSON.stringify(given)}`);
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(kept, key)) {
      throw new TypeError(`${path}.${key}: no such field; the fields are ${Object.keys(kept).join(", ")}`);
    }
    refuseDroppedFields(value, kept[key], Array.isArray(given) ? `${path}[${key}]` : `${path}.${key}`);
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Makes spans index a JavaScript string, unless the caller chose a unit. */
export function withUtf16Spans(config: Config | undefined): Config {
  return Config.create({ ...config, spanUnit: config?.spanUnit || SpanUnit.SPAN_UNIT_UTF16 });
}

/** Splits off a last first half of a surrogate pair. Protobuf sends UTF-8, so it must wait for the second. */
function wholeCharacters(text: string): [whole: string, half: string] {
  return /[\ud800-\udbff]/.test(text.slice(-1)) ? [text.slice(0, -1), text.slice(-1)] : [text, ""];
}

/** Cuts a text between characters, into at least one slice. */
export function* slices(text: string, length: number): Generator<[slice: string, last: boolean]> {
  let rest = text;
  while (rest.length > length) {
    const [slice] = wholeCharacters(rest.slice(0, length));
    rest = rest.slice(slice.length);
    yield [slice, false];
  }
  yield [rest, true];
}

/** A stream's messages after its first: one for each item. */
export async function* streamRequests<Request extends { text?: string; sentence?: unknown }>(
  type: MessageFns<Request>,
  input: StreamInput<string | NoInfer<DeepPartial<Request>>>,
): AsyncGenerator<Request> {
  const piece = (text: string): Request => ({ ...type.create(), text });
  let half = "";
  for await (const item of typeof input === "string" ? [input] : input) {
    if (ArrayBuffer.isView(item)) throw new TypeError("a piece is bytes: decode it to a string first");
    const request = typeof item === "string" ? piece(item) : complete(type, item);
    if (request.text !== undefined) {
      [request.text, half] = wholeCharacters(half + request.text);
    } else if (half && !request.sentence) {
      yield piece(half);
      half = "";
    }
    yield request;
  }
  if (half) yield piece(half);
}
