// The text, and how to read it. "Where to break" and "Live text" share them.
import { byId, isolated, showField } from "./dom.js";
import { examples } from "./examples.js";
import { keep, remember } from "./kept.js";
import { baseLanguage, direction, languageName } from "./languages.js";

/** @import { Model } from "./api.js" */

// Each word is drawn as a button at every key, which a browser cannot do for a book.
const maxCharacters = 5000;

const text = byId("text", HTMLTextAreaElement);
const language = byId("language", HTMLSelectElement);
const tag = byId("language-tag", HTMLInputElement);
const input = byId("input-kind", HTMLSelectElement);

/** @type {Model} */
const fallback = {
  name: "default",
  task: "TASK_PHRASING",
  language: "",
  description: "with no model for the language, it breaks at punctuation alone",
  abilities: ["rate"],
  sources: [],
};

/** @type {Model[]} */
let phrasers = [];

// The text comes back even if the server does not answer.
keep(text, tag, input);

/** @param {Model[]} models */
export function startEditor(models) {
  phrasers = models;
  const options = languages().map((code) => new Option(languageName(code), code, false, code === "en"));
  options.sort((a, b) => a.text.localeCompare(b.text));
  language.append(new Option("Detect it", "auto"), ...options, new Option("Another language…", "other"));
  keep(language);
  language.addEventListener("input", offerExample);
  for (const control of [text, language, tag]) control.addEventListener("input", follow);
  offerExample();
  follow();
}

function languages() {
  return [...new Set(phrasers.map((model) => model.language))];
}

/** The text follows the language until the user writes their own. */
function offerExample() {
  if (text.value !== "" && !Object.values(examples).includes(text.value)) return;
  text.value = examples[language.value] ?? text.value;
  remember(text.id, text.value);
}

function follow() {
  const { language: code } = readingConfig();
  showField(tag, language.value === "other");
  text.lang = code === "auto" ? "" : code;
  text.dir = direction(code, text.value);
  byId("cut", HTMLElement).textContent = describeCut();
}

/** Keeps the text, even an example. @param {string} code */
export function chooseLanguage(code) {
  const listed = languages().includes(baseLanguage(code));
  language.value = listed ? baseLanguage(code) : "other";
  if (!listed) tag.value = code;
  for (const control of [language, tag]) remember(control.id, control.value);
  tag.dispatchEvent(new Event("input", { bubbles: true }));
  text.focus();
}

/** The fields of a Config that say what the text is. */
export function readingConfig() {
  return {
    language: language.value === "other" ? tag.value.trim() || "en" : language.value,
    input: input.value || undefined,
  };
}

/** The models that can phrase the chosen language. */
export function offeredModels() {
  const code = baseLanguage(readingConfig().language);
  /** @param {string} wanted */
  const modelsFor = (wanted) => phrasers.filter((model) => model.language === wanted);
  if (code !== "auto") return modelsFor(code).length > 0 ? modelsFor(code) : [fallback];
  return modelsFor("en").filter(({ name }) =>
    languages().every((other) => modelsFor(other).some((model) => model.name === name)),
  );
}

/** As much of the text as the page takes, ending with a whole word. */
export function excerpt() {
  const characters = [...text.value.slice(0, 2 * maxCharacters + 1)];
  if (characters.length <= maxCharacters) return text.value;
  const space = characters.slice(0, maxCharacters + 1).findLastIndex((character) => /\s/.test(character));
  return characters.slice(0, space > maxCharacters - 100 ? space : maxCharacters).join("");
}

function describeCut() {
  if (excerpt() === text.value) return "";
  const taken = [...excerpt()];
  const [used, all] = [taken.length, [...text.value].length].map((count) => count.toLocaleString("en"));
  return (
    `This page shows, plays and copies only the first ${used} of your ${all} characters, up to ` +
    `“${isolated(`…${taken.slice(-30).join("")}`)}”. The command “caesura phrase” takes a whole book.`
  );
}
