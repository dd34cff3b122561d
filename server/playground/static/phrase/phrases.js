// Draws sentences as major phrases that hold minor phrases that hold words.
import { bar, element, isolated, percent } from "../shared/dom.js";
import { direction } from "../shared/languages.js";

/** @import { MajorPhrase, Phrasing, Word } from "../shared/api.js" */

/** @type {Record<string, string>} */
const breakNames = {
  BREAK_NONE: "no break",
  BREAK_MINOR: "minor break",
  BREAK_MAJOR: "major break",
  BREAK_SENTENCE: "sentence end",
};

// Most words have next to no chance of a break, and a row of zeros hides those that do.
const leastChanceDrawn = 0.05;

/**
 * @param {Phrasing[]} phrasings
 * @param {string} asked the language, where a phrasing names none.
 * @param {(message: string) => void} report hears of the word in focus.
 */
export function drawPhrases(phrasings, asked, report) {
  const sentences = phrasings.map(({ text, words, major_phrases, language = asked }) => {
    const buttons = words.map((word) => drawWord(word, report));
    const majors = major_phrases.map((major) => drawMajor(major, buttons));
    const properties = { className: "sentence", dir: direction(language, text), lang: language };
    return element("div", properties, ...majors);
  });
  const group = element("div", { className: "sentences", role: "toolbar", ariaLabel: "Words" }, ...sentences);
  moveByArrowKeys([...group.querySelectorAll("button")]);
  return group;
}

/** @param {MajorPhrase} major @param {HTMLElement[]} words */
function drawMajor({ minor_phrases, pause_ms }, words) {
  const minors = minor_phrases.map(({ start_word, end_word }) =>
    element("div", { className: "minor" }, ...words.slice(start_word, end_word)),
  );
  const pause = element("span", { className: "pause", dir: "ltr" }, `${pause_ms} ms`);
  return element("div", { className: "major" }, element("div", { className: "minors" }, ...minors), pause);
}

/** @param {Word} word @param {(message: string) => void} report */
function drawWord(word, report) {
  const description = describe(word);
  const button = element(
    "button",
    { type: "button", className: word.glued ? "word glued" : "word", ariaLabel: description },
    element("span", {}, label(word)),
  );
  if (
    word.p_break !== undefined &&
    word.p_break >= leastChanceDrawn &&
    word.break_after !== "BREAK_SENTENCE"
  ) {
    const gauge = element(
      "span",
      { className: "gauge" },
      bar("p-break", word.p_break),
      bar("p-major", word.p_major ?? 0),
    );
    button.append(element("span", { className: "chance" }, String(Math.round(word.p_break * 100)), gauge));
  }
  for (const event of ["focus", "pointerenter"]) {
    button.addEventListener(event, () => report(description));
  }
  return button;
}

/** A word with no text stands for a tag or a pause that no word owns. @param {Word} word */
function label({ text, tagged_text }) {
  return text || tagged_text || "(pause)";
}

/** @param {Word} word */
function describe(word) {
  const { break_after, pause_ms, p_break, p_major } = word;
  const parts = [`After “${isolated(label(word))}”: ${breakNames[break_after]}`];
  if (pause_ms > 0) parts.push(word.pause_requested ? `${pause_ms} ms, as you asked` : `${pause_ms} ms`);
  if (p_break !== undefined) parts.push(`any break ${percent(p_break)}`);
  if (p_major !== undefined) parts.push(`major ${percent(p_major)}`);
  return parts.join(" · ");
}

/** Makes the buttons one stop of the Tab key. @param {HTMLElement[]} buttons */
function moveByArrowKeys(buttons) {
  buttons.forEach((button, index) => {
    button.tabIndex = index === 0 ? 0 : -1;
    button.addEventListener("keydown", (event) => {
      const right = button.matches(":dir(rtl)") ? -1 : 1;
      const targets = {
        ArrowLeft: index - right,
        ArrowRight: index + right,
        Home: 0,
        End: buttons.length - 1,
      };
      const next = buttons[targets[/** @type {keyof typeof targets} */ (event.key)]];
      if (!next || event.altKey) return;
      event.preventDefault();
      for (const other of buttons) other.tabIndex = other === next ? 0 : -1;
      next.focus();
    });
  });
}
