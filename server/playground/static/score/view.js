// The scoring view: two readings of the same words, the breaks that were heard, and which reading wins.
import { Refusal, refusal, score } from "../shared/api.js";
import { byId, counted, isolated } from "../shared/dom.js";
import { keep, recall, remember } from "../shared/kept.js";
import { languageName } from "../shared/languages.js";
import { describeModel } from "../shared/models.js";
import { refresh } from "../shared/refresh.js";
import { followWords, heardBreaks, showBreaks } from "./heard.js";
import { pairs } from "./pairs.js";
import { Reading } from "./reading.js";
import { reasons, verdict } from "./reasons.js";

/** @import { Model, Ranking } from "../shared/api.js" */

const pair = byId("pair", HTMLSelectElement);
const scorer = byId("scorer", HTMLSelectElement);
const sayButtons = [byId("say-a", HTMLButtonElement), byId("say-b", HTMLButtonElement)];
const restore = byId("restore-pair", HTMLButtonElement);
const readings = [new Reading("A"), new Reading("B")];

/** @param {Model[]} models @returns {import("../main.js").View} */
export function startScoreView(models) {
  const update = () => refresh((signal) => load(models[scorer.selectedIndex], signal));

  for (const { name } of pairs) pair.add(new Option(name));
  for (const { name, language } of models) {
    const chosen = name === "default" && language === "en";
    scorer.add(new Option(`${name} (${languageName(language)})`, `${name} ${language}`, false, chosen));
  }
  byId("readings", HTMLElement).append(...readings.map((reading) => reading.card));
  keep(pair, scorer, ...readings.map((reading) => reading.source));
  if (readings.every((reading) => reading.source.value === "")) say(0);
  else showBreaks(readings[0].draw() ?? [], recall("heard")?.split(" ").map(Number) ?? []);

  pair.addEventListener("input", () => say(0));
  for (const button of [...sayButtons, restore]) {
    button.addEventListener("click", () => {
      say(button === sayButtons[1] ? 1 : 0);
      if (button === restore) pair.focus();
      update();
    });
  }
  return { update };
}

/** Loads the chosen example, said as one of its readings. @param {number} side */
function say(side) {
  const { parses, breaks } = pairs[pair.selectedIndex];
  for (const [index, { source }] of readings.entries()) {
    source.value = parses[index];
    remember(source.id, source.value);
  }
  showBreaks(readings[0].draw() ?? [], breaks[side]);
  remember("heard", breaks[side].join(" "));
}

/** @param {Model | undefined} model @param {AbortSignal} signal */
async function load(model, signal) {
  byId("scorer-about", HTMLElement).textContent = model ? describeModel(model) : "";
  const example = pairs[pair.selectedIndex];
  const meanings = readings.map(({ source }) => example.meanings[example.parses.indexOf(source.value)] ?? "");
  for (const [side, reading] of readings.entries()) reading.showMeaning(meanings[side]);
  // The buttons would overwrite a user's own parses.
  const edited = readings.some(({ source }, side) => source.value !== example.parses[side]);
  for (const button of sayButtons) button.hidden = edited;
  restore.hidden = !edited;

  const [a, b] = readings.map((reading) => reading.draw());
  if (a) followWords(a);
  remember("heard", heardBreaks().join(" "));
  if (!a || !b) return () => showRanking(undefined, [], "");
  const fault = difference(a, b);
  if (fault)
    return () => showRanking(undefined, [], `A and B must be readings of the same words, but ${fault}.`);

  const request = {
    model: model?.name,
    language: model?.language,
    candidates: readings.map((reading) => reading.candidate()),
    break_indices: heardBreaks(),
  };
  const ranking = await score(request, signal).catch(refusal);
  return () =>
    ranking instanceof Refusal
      ? showRanking(undefined, [], ranking.message)
      : showRanking(ranking, meanings, "");
}

/** Breaks cannot choose between different sentences. @param {string[]} a @param {string[]} b */
function difference(a, b) {
  if (a.length !== b.length) return `A has ${counted(a.length, "spoken word")} and B has ${b.length}`;
  /** @param {string} word */
  const spoken = (word) => word.toLowerCase().replace(/\p{P}/gu, "");
  const at = a.findIndex((word, index) => spoken(word) !== spoken(b[index]));
  return at < 0 ? "" : `word ${at + 1} is “${isolated(a[at])}” in A and “${isolated(b[at])}” in B`;
}

/** @param {Ranking | undefined} ranking @param {string[]} meanings @param {string} error */
function showRanking(ranking, meanings, error) {
  byId("score-error", HTMLElement).textContent = error;
  byId("verdict", HTMLElement).replaceChildren(...(ranking ? verdict(ranking, meanings) : []));
  byId("reasons", HTMLElement).replaceChildren(...(ranking ? reasons(ranking) : []));
  for (const [side, reading] of readings.entries()) {
    reading.showScore(ranking?.candidates[side], ranking?.best === side && ranking.tied.length < 2);
  }
}
