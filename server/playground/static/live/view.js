// The live view: a text is written out, and two streams show when each part of it
// could go to a voice.
import { Refusal, refusal, replay } from "../shared/api.js";
import { byId, counted } from "../shared/dom.js";
import { excerpt, offeredModels, readingConfig } from "../shared/editor.js";
import { recall, remember } from "../shared/kept.js";
import { describeModel } from "../shared/models.js";
import { clearNotes, showNotes } from "../shared/notes.js";
import { refresh } from "../shared/refresh.js";
import { Lane, pieceName } from "./lane.js";

/** @import { Recording } from "../shared/api.js" */

const pieceMs = 140;
// When typing has stopped for this long, the text has ended.
const idleMs = 1500;

const modelChoice = byId("live-model", HTMLSelectElement);
const position = byId("position", HTMLInputElement);
const play = byId("play", HTMLButtonElement);
const results = byId("lanes", HTMLElement);
const caesura = new Lane("Caesura", "chunk");
const splitter = new Lane("Sentence splitter", "sentence");

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
let playing = false;

/** @returns {import("../main.js").View} */
export function startLiveView() {
  results.append(caesura.card, splitter.card);
  modelChoice.addEventListener("input", () => remember(modelChoice.id, modelChoice.value));
  position.addEventListener("input", () => {
    pause();
    show(position.valueAsNumber);
  });
  play.addEventListener("click", () => {
    results.scrollIntoView({ block: "nearest" });
    if (playing) pause();
    else playOn();
  });
  return { update, stop: pause };
}

/** @param {boolean} typing */
function update(typing) {
  const models = offeredModels();
  const wanted = modelChoice.value || recall(modelChoice.id);
  const model = models.find(({ name }) => name === wanted) ?? models[0];
  modelChoice.replaceChildren(
    ...models.map(({ name }) => new Option(name, name, false, name === model.name)),
  );
  byId("live-about", HTMLElement).textContent = describeModel(model);

  refresh(async (signal) => {
    const text = excerpt();
    if (text.trim() === "") return () => showNothing("");
    const recordings = await Promise.all([
      replay(text, { ...readingConfig(), model: model.name }, signal),
      replay(text, { ...readingConfig(), model: "punctuation", whole_sentences: true }, signal),
    ]).catch(refusal);
    return () => (recordings instanceof Refusal ? showNothing(recordings.message) : load(recordings, typing));
  });
}

/** @param {string} error */
function showNothing(error) {
  const empty = { pieces: [], answers: [], skipped: [] };
  load([empty, empty], false);
  clearNotes();
  byId("live-error", HTMLElement).textContent = error;
}

/** @param {Recording[]} recordings @param {boolean} typing */
function load([chunks, sentences], typing) {
  pause();
  caesura.load(chunks);
  splitter.load(sentences);
  showNotes(
    chunks.answers.map(({ phrasing }) => phrasing),
    chunks.skipped,
  );
  byId("live-error", HTMLElement).textContent = "";
  const written = chunks.pieces.length;
  position.max = String(written + 1);
  play.disabled = position.disabled = written === 0;
  if (typing) {
    // The user's keys are the stream, so nothing is played back.
    show(written);
    timer = setTimeout(() => show(written + 1), idleMs);
    return;
  }
  show(written + 1);
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches || results.closest("[hidden]");
  if (written > 0 && !still) playOn();
}

/** @param {number} step how many pieces have come; one more than all is the end of the text. */
function show(step) {
  const { pieces } = caesura.recording;
  const progress = `${Math.min(step, pieces.length)} of ${counted(pieces.length, pieceName(pieces))}`;
  position.valueAsNumber = step;
  position.ariaValueText = step > pieces.length ? `${progress}, ended` : progress;
  byId("position-value", HTMLElement).textContent = position.ariaValueText;
  for (const lane of [caesura, splitter]) lane.show(step);
}

function playOn() {
  const finished = () => position.value === position.max;
  const advance = () => {
    show(position.valueAsNumber + 1);
    if (finished()) pause();
    else timer = setTimeout(advance, pieceMs);
  };
  pause();
  if (finished()) show(0);
  playing = true;
  play.textContent = "Pause";
  timer = setTimeout(advance, pieceMs);
}

function pause() {
  clearTimeout(timer);
  playing = false;
  play.textContent = "Play";
}
