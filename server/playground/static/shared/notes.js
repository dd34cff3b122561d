// Says what the user might not expect of an answer.
import { byId, element } from "./dom.js";
import { chooseLanguage, readingConfig } from "./editor.js";
import { languageName } from "./languages.js";
import { showSkipped } from "./skipped.js";

/** @import { Phrasing, Skipped } from "./api.js" */

const region = byId("notes", HTMLElement);
const list = new Intl.ListFormat("en");

export function clearNotes() {
  region.replaceChildren();
  showSkipped([]);
}

/** @param {Phrasing[]} phrasings @param {Skipped[]} skipped */
export function showNotes(phrasings, skipped) {
  showSkipped(skipped);
  const notes = [silence, detected, otherLanguage, noModel].flatMap((note) => note(phrasings) ?? []);
  // A screen reader would repeat them at every key.
  if (notes.map((note) => note.textContent).join("") !== region.textContent) region.replaceChildren(...notes);
}

/** @param {(Node | string)[]} parts */
function notice(...parts) {
  return element("p", { className: "notice" }, ...parts);
}

/** @param {Phrasing[]} phrasings */
function languagesOf(phrasings) {
  const tags = phrasings.map((phrasing) => phrasing.language || readingConfig().language);
  return list.format(new Set(tags.map(languageName)));
}

/** @param {Phrasing[]} phrasings */
function silence(phrasings) {
  if (phrasings.some(({ words }) => words.some((word) => /[\p{L}\p{N}]/u.test(word.text)))) return;
  return notice(
    "There is nothing to speak here. The text has only markup, symbols or other things that are not read aloud.",
  );
}

/** @param {Phrasing[]} phrasings */
function detected(phrasings) {
  const told = phrasings.filter((phrasing) => phrasing.language);
  if (readingConfig().language !== "auto" || told.length === 0) return;
  return notice(`Read as ${languagesOf(told)}.`);
}

/** @param {Phrasing[]} phrasings */
function otherLanguage(phrasings) {
  const likely = phrasings.find((phrasing) => phrasing.likely_language)?.likely_language;
  if (!likely) return;
  const name = languageName(likely);
  return notice(
    `This looks like ${name}, but was read as ${languagesOf(phrasings)}. `,
    element("button", { type: "button", onclick: () => chooseLanguage(likely) }, `Read it as ${name}`),
  );
}

/** @param {Phrasing[]} phrasings */
function noModel(phrasings) {
  const unserved = phrasings.filter((phrasing) => phrasing.fallback);
  if (unserved.length === 0) return;
  return notice(`This server has no model for ${languagesOf(unserved)}, so it breaks at punctuation alone.`);
}
