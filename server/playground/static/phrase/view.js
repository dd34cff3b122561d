// The first view: a card for each chosen model.
import { phrase, Refusal, refusal } from "../shared/api.js";
import { byId, element, setChildren, showField } from "../shared/dom.js";
import { excerpt, offeredModels, readingConfig } from "../shared/editor.js";
import { keep, recall, remember } from "../shared/kept.js";
import { modelDefinitions } from "../shared/models.js";
import { clearNotes, showNotes } from "../shared/notes.js";
import { refresh } from "../shared/refresh.js";
import { PhrasingCard } from "./card.js";
import { curlCommand } from "./curl.js";
import { startHearing, stopHearing } from "./hearing.js";

/** @import { Model, Server } from "../shared/api.js" */

const rate = byId("rate", HTMLInputElement);
const vendor = byId("vendor", HTMLSelectElement);
const azureVoice = byId("azure-voice", HTMLInputElement);
const pauses = byId("pauses", HTMLDetailsElement);
const pauseFields = [...pauses.querySelectorAll("input")];
const results = byId("phrasings", HTMLElement);
const chosen = new Set((recall("models") ?? "default\npunctuation").split("\n"));

/** Cards outlast an answer, so that what is open stays open. @type {Map<string, PhrasingCard>} */
const cards = new Map();
/** @type {Model[]} */
let offered = [];

/** @param {Server} server @returns {import("../main.js").View} */
export function startPhraseView(server) {
  keep(rate, vendor, azureVoice, ...pauseFields);
  pauses.open = chosenPauses() !== undefined;
  startHearing();
  return {
    stop: stopHearing,
    update() {
      byId("rate-value", HTMLOutputElement).value = `${rate.valueAsNumber.toFixed(2)}×`;
      showField(azureVoice, vendor.value === "azure");
      offer(offeredModels());
      refresh((signal) => load(server, signal));
    },
  };
}

/** @param {Model[]} models */
function offer(models) {
  if (models.length === offered.length && models.every((model, index) => model === offered[index])) return;
  offered = models;
  if (!models.some(({ name }) => chosen.has(name))) chosen.add(models[0].name);
  byId("models", HTMLElement).replaceChildren(...models.map(modelChoice));
  byId("glossary", HTMLElement).replaceChildren(...modelDefinitions(models));
}

/** @param {Model} model */
function modelChoice({ name, description }) {
  const box = element("input", { type: "checkbox", checked: chosen.has(name) });
  box.addEventListener("input", () => {
    chosen[box.checked ? "add" : "delete"](name);
    remember("models", [...chosen].join("\n"));
  });
  return element("label", { title: description }, box, name);
}

function chosenPauses() {
  const set = pauseFields.filter((field) => field.value !== "");
  if (set.length === 0) return undefined;
  return Object.fromEntries(set.map((field) => [field.name, Math.round(field.valueAsNumber)]));
}

/** @param {Server} server @param {AbortSignal} signal */
async function load(server, signal) {
  const text = excerpt();
  const models = offered.filter((model) => chosen.has(model.name));
  if (models.length === 0 || text.trim() === "") {
    const hint = models.length === 0 ? "Choose a model in the settings." : "Type some text.";
    return () => {
      clearNotes();
      results.replaceChildren(element("p", { className: "card note" }, hint));
    };
  }
  const answers = await Promise.all(models.map((model) => ask(model, text, server, signal).catch(refusal)));
  return () => {
    const shown = models.map((model, index) => {
      const card = cards.get(model.name) ?? new PhrasingCard(model.name);
      cards.set(model.name, card);
      card.show(model, answers[index]);
      return card.element;
    });
    const [first] = answers.flatMap((answer) => (answer instanceof Refusal ? [] : [answer]));
    if (first) showNotes(first.phrasings, first.skipped);
    else clearNotes();
    setChildren(results, first?.phrasings.length === 0 ? [] : shown);
  };
}

/**
 * @param {Model} model @param {string} text @param {Server} server @param {AbortSignal} signal
 * @returns {Promise<import("./card.js").Answer>}
 */
async function ask(model, text, server, signal) {
  const takesRate = model.abilities.includes("rate");
  const speed = rate.valueAsNumber;
  const config = {
    ...readingConfig(),
    model: model.name,
    rate: takesRate && speed !== 1 ? speed : undefined,
    pauses: chosenPauses(),
  };
  const ssmlConfig = {
    ...config,
    format: "FORMAT_SSML",
    ssml_vendor: vendor.value || undefined,
    ssml_voice: vendor.value === "azure" ? azureVoice.value.trim() : undefined,
    ssml_fit: vendor.value === "polly" || undefined,
  };
  const request = { config: ssmlConfig, text };
  const answer = await phrase(request, signal).catch(refusal);
  const refused = answer instanceof Refusal;
  // A text that cannot be written as this vendor's SSML can still be shown and heard.
  const { phrasings, skipped } = refused ? await phrase({ config, text }, signal) : answer;
  const command = curlCommand("v1/phrase", request, server.wantsToken);
  const ssml = refused ? answer : answer.rendered;
  const documents = !refused && ssmlConfig.ssml_fit ? answer.rendered.split("\n").length : 1;
  return { text, config, speed, phrasings, skipped, ssml, documents, command };
}
