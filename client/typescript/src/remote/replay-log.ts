import { status } from "@grpc/grpc-js";
import {
  type Acknowledgement,
  type Config,
  type PhraseStreamRequest,
  type PhraseStreamResponse,
  type Phrasing,
  SpanUnit,
} from "../gen/messages.js";
import { MAX_PIECE_LENGTH, slices } from "../requests.js";
import { serviceError } from "./errors.js";

const MAX_KEPT_BYTES = 8 << 20;
/** About what keeping a piece costs beyond its text. */
const PIECE_OVERHEAD = 32;
/** Stands in for an empty id, which would make a sentence's answer look like one for running text. */
const UNNAMED = "-";

interface Piece {
  order: number;
  request: { text: string };
  end: number;
  /** The caller still waits for this piece's `received`. */
  owed: boolean;
}

/** A sentence, flush or cancel, each of which gets one answer. */
interface Awaited {
  order: number;
  request: PhraseStreamRequest;
  unnamed: boolean;
}

/**
 * Knows what a stream is still owed, and so what to send a new server.
 *
 * A server's answers depend only on the last acknowledgement's open tags, and on
 * the text since. So running text resumes by a replay from there, whose answers
 * must repeat those already delivered.
 */
export class ReplayLog {
  // Offsets in all the running text, in the caller's unit.
  written = 0;
  answered = 0;
  #acknowledged = 0;
  #keptFrom = 0; // where the pieces start
  #base = 0; // where the present server's text starts

  #config: Config;
  #order = 0; // numbers the requests, so that the two queues can be merged
  #awaited: Awaited[] = [];
  #pieces: Piece[] = [];
  #keptBytes = 0;
  /** The pieces that the present server has yet to answer with `received`. */
  #unreceived: Piece[] = [];
  /** A fingerprint of each phrasing since the acknowledgement. The present server has given `#repeated`. */
  #delivered: string[] = [];
  #repeated = 0;

  constructor(config: Config) {
    this.#config = config;
  }

  get settled(): boolean {
    return !this.#awaited.length && !this.#unreceived.length && this.answered === this.written;
  }

  /** Notes a request, and returns the messages to send for it. */
  record(request: PhraseStreamRequest): PhraseStreamRequest[] {
    if (request.text !== undefined) return this.#recordText(request.text);
    const unnamed = request.sentence?.id === "";
    if (request.sentence) request.sentence.id ||= UNNAMED;
    this.#awaited.push({ order: this.#order++, request, unnamed });
    return [request];
  }

  /** Starts over with a new server, and returns the messages to send it. */
  replay(): PhraseStreamRequest[] {
    if (!this.#resumable) throw serviceError(status.ABORTED, "too much text came with no flush to replay it");
    this.#base = this.#acknowledged;
    this.#repeated = 0;
    this.#unreceived = this.#config.acknowledgeText ? [...this.#pieces] : [];
    const unanswered = [...this.#pieces, ...this.#awaited].sort((a, b) => a.order - b.order);
    return [{ config: this.#config }, ...unanswered.map(({ request }) => request)];
  }

  /** Makes a response read as if from one unbroken stream. False means that it was delivered before. */
  settle({ phrasing, error, flushed, cancelled, received }: PhraseStreamResponse): boolean {
    if (received) return this.#settleReceipt();
    if (phrasing && !phrasing.id) return this.#settleText(phrasing);
    const result = phrasing ?? error;
    if (result) this.#settleSentence(result);
    const acknowledgement = flushed ?? cancelled;
    if (acknowledgement) this.#acknowledge(acknowledgement);
    return true;
  }

  get #resumable(): boolean {
    return this.#keptFrom <= this.#acknowledged;
  }

  #recordText(all: string): PhraseStreamRequest[] {
    const requests = [];
    const receipts = this.#config.acknowledgeText ?? false;
    for (const [text, last] of slices(all, MAX_PIECE_LENGTH)) {
      this.written += this.#length(text);
      const piece = { order: this.#order++, request: { text }, end: this.written, owed: receipts && last };
      this.#pieces.push(piece);
      if (receipts) this.#unreceived.push(piece);
      this.#keptBytes += cost(piece);
      requests.push(piece.request);
    }
    while (this.#keptBytes > MAX_KEPT_BYTES) this.#dropPiece();
    return requests;
  }

  #length(text: string): number {
    if (this.#config.spanUnit === SpanUnit.SPAN_UNIT_UTF16) return text.length;
    return this.#config.spanUnit === SpanUnit.SPAN_UNIT_UTF8_BYTES
      ? Buffer.byteLength(text)
      : [...text].length;
  }

  #dropPiece(): void {
    this.#keptBytes -= cost(this.#pieces[0]);
    this.#keptFrom = this.#pieces[0].end;
    this.#pieces.shift();
  }

  #settleReceipt(): boolean {
    const piece = this.#unreceived.shift();
    if (!piece) throw outOfOrder();
    const { owed } = piece;
    piece.owed = false;
    return owed;
  }

  #settleSentence(result: { id: string }): void {
    const awaited = this.#awaited.shift();
    const id = awaited?.request.sentence?.id;
    if (id === undefined || asDecoded(id) !== result.id) throw outOfOrder();
    if (awaited?.unnamed) result.id = "";
  }

  #settleText(phrasing: Phrasing): boolean {
    if (this.#base) shiftSpans(phrasing, this.#base);
    // Not the probabilities, whose last bits differ between processors.
    const fingerprint = [
      phrasing.text,
      ...phrasing.words.map((word) => [word.span?.end, word.breakAfter]),
    ].join();
    if (this.#repeated < this.#delivered.length) {
      if (this.#delivered[this.#repeated++] !== fingerprint) throw diverged();
      return false;
    }
    if (this.#resumable) this.#repeated = this.#delivered.push(fingerprint);
    this.answered = phrasing.span?.end ?? this.answered;
    return true;
  }

  #acknowledge(acknowledgement: Acknowledgement): void {
    if (this.#repeated < this.#delivered.length) throw diverged();
    if (!acknowledgement.automatic) {
      const request = this.#awaited.shift()?.request;
      if (!request || request.sentence) throw outOfOrder();
    }
    if (this.#base) shiftSpans(acknowledgement, this.#base);
    this.#acknowledged = this.answered = acknowledgement.rest?.end ?? this.answered;
    this.#config = { ...this.#config, openTags: acknowledgement.openTags };
    this.#delivered = [];
    this.#repeated = 0;
    // A piece that is still owed its receipt is an empty one that followed the flush.
    while (this.#pieces[0]?.end <= this.#acknowledged && !this.#pieces[0].owed) this.#dropPiece();
  }
}

const cost = ({ request }: Piece) => Buffer.byteLength(request.text) + PIECE_OVERHEAD;

/** A string as it comes back through protobuf, which mends half a surrogate pair. */
const asDecoded = (text: string) => new TextDecoder().decode(Buffer.from(text));

function shiftSpans(value: unknown, by: number): void {
  if (typeof value !== "object" || value === null) return;
  if (
    "start" in value &&
    "end" in value &&
    typeof value.start === "number" &&
    typeof value.end === "number"
  ) {
    value.start += by;
    value.end += by;
  } else {
    for (const field of Object.values(value)) shiftSpans(field, by);
  }
}

const diverged = () => serviceError(status.ABORTED, "the new server phrased the replayed text differently");
const outOfOrder = () => serviceError(status.ABORTED, "the server sent an answer that matches no request");
