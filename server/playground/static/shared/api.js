// The server's JSON routes, and the fields of their answers that the page uses.

/**
 * @typedef {{name: string, task: string, language: string, description: string, abilities: string[], sources: string[]}} Model
 * @typedef {{id: string, name: string, language?: string}} Voice
 * @typedef {{phrasers: Model[], scorers: Model[], wantsToken: boolean}} Server
 * @typedef {{text: string, tagged_text: string, break_after: string, p_break?: number, p_major?: number, pause_ms: number, pause_requested: boolean, glued: boolean}} Word
 * @typedef {{pause_ms: number, minor_phrases: {start_word: number, end_word: number}[]}} MajorPhrase
 * @typedef {{skipped?: {spans: {span: {start: string, end: string}, reason: string}[]}}} Skipping
 * @typedef {{text: string, reason: string}} Skipped
 * @typedef {Skipping & {text: string, span: {end: string}, words: Word[], major_phrases: MajorPhrase[], fallback: boolean, language?: string, likely_language?: string}} Phrasing
 * @typedef {{pieces: string[], answers: {after: number, phrasing: Phrasing}[], skipped: Skipped[]}} Recording
 * @typedef {{word: string, break_index: number, share: number}} Juncture
 * @typedef {{score: number, posterior?: number, prior_log_probability?: number, junctures: Juncture[]}} Score
 * @typedef {{best: number, tied: number[], candidates: Score[]}} Ranking
 */

/** The server found fault with the request, so trying again will not help. */
export class Refusal extends Error {}

/** For `catch`: gives a refusal as a value, and throws any other error. @param {unknown} error */
export function refusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}

/** fetch refuses an address that inherits a password from the page's own. @param {string} route */
export function addressOf(route) {
  return new URL(route, location.origin + location.pathname);
}

/** Half of an emoji is not valid JSON to the server. @param {object} request */
export function encode(request) {
  return JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
}

/** Posts the request if there is one. @param {string} route @param {AbortSignal} signal @param {object} [request] */
export async function send(route, signal, request) {
  const post = request && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: encode(request),
  };
  const response = await fetch(addressOf(route), { ...post, signal }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  const message = body.message ?? body.error?.message;
  if (message && [400, 404, 413].includes(response.status)) throw new Refusal(message);
  throw new Error(
    `The server answered ${response.status}${message ? `: ${message.replace(/\.$/, "")}` : ""}.`,
  );
}

/** @param {string} route @param {AbortSignal} signal @param {object} [request] */
async function call(route, signal, request) {
  const response = await send(route, signal, request);
  return response.json().catch(() => {
    throw new Error("The server’s answer broke off.");
  });
}

/** @param {AbortSignal} signal @returns {Promise<Server>} */
export async function describeServer(signal) {
  /** @type {[{models: Model[]}, {authorized: boolean}]} */
  const [{ models }, { authorized }] = await Promise.all([
    call("v1/models", signal),
    call("visitor", signal),
  ]);
  models.sort((a, b) => Number(b.name === "default") - Number(a.name === "default"));
  return {
    phrasers: models.filter((model) => model.task === "TASK_PHRASING"),
    scorers: models.filter((model) => model.task === "TASK_SCORING"),
    wantsToken: authorized,
  };
}

/** @param {AbortSignal} signal @returns {Promise<{synthesizer: boolean, voices: Voice[]}>} */
export function listVoices(signal) {
  return call("v1/audio/voices", signal);
}

/** @param {(Skipping | undefined)[]} messages @param {string[]} units the text, in the unit of the spans. */
function skippedIn(messages, units) {
  return messages
    .flatMap((message) => message?.skipped?.spans ?? [])
    .map(({ span, reason }) => ({
      text: units.slice(Number(span.start), Number(span.end)).join(""),
      reason,
    }));
}

/**
 * @param {{config: object, text: string}} request
 * @param {AbortSignal} signal
 * @returns {Promise<{phrasings: Phrasing[], rendered: string, skipped: Skipped[]}>}
 */
export async function phrase(request, signal) {
  /** @type {Skipping & {results: {phrasing: Phrasing, error?: {message: string}}[], rendered: string}} */
  const response = await call("v1/phrase", signal, request);
  const error = response.results.find((result) => result.error)?.error;
  if (error) throw new Refusal(error.message);
  const phrasings = response.results.map((result) => result.phrasing);
  const skipped = skippedIn([...phrasings, response], [...request.text]);
  return { phrasings, rendered: response.rendered, skipped };
}

/**
 * Has the server send a text down a stream, a word a piece. Each answer comes
 * with the number of pieces that it took, the end of the text counting as one more.
 * @param {string} text
 * @param {object} config
 * @param {AbortSignal} signal
 * @returns {Promise<Recording>}
 */
export async function replay(text, config, signal) {
  const request = { text: text.trimStart(), config: { ...config, span_unit: "SPAN_UNIT_UTF16" } };
  /** @type {{pieces: string[], responses: {phrasing?: Phrasing, flushed?: Skipping, received?: object}[]}} */
  const { pieces, responses } = await call("v1/playground/replay", signal, request);
  const answers = [];
  let after = 1;
  for (const { phrasing, received } of responses) {
    if (phrasing?.text) answers.push({ after, phrasing });
    if (received) after++;
  }
  const messages = responses.map(({ phrasing, flushed }) => phrasing ?? flushed);
  return { pieces, answers, skipped: skippedIn(messages, request.text.split("")) };
}

/** @param {object} request @param {AbortSignal} signal @returns {Promise<Ranking>} */
export function score(request, signal) {
  return call("v1/score", signal, request);
}
