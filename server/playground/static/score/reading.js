// The card of one reading: what it means, its parse or text, and its score.
import { element, messageOf, percent } from "../shared/dom.js";
import { readBrackets, spokenWords } from "./brackets.js";
import { drawTree } from "./tree.js";

export class Reading {
  source = element("textarea", { className: "code", rows: 2, spellcheck: false, dir: "auto" });
  #meaning = element("p", { className: "meaning" });
  #tree = element("div", { className: "tree" });
  #result = element("span", { className: "note answer" });

  /** @param {string} side "A" or "B" */
  constructor(side) {
    this.name = `Parse ${side}`;
    this.source.id = `parse-${side.toLowerCase()}`;
    const help = `${this.name} in Penn brackets, or as text with its commas`;
    this.card = element(
      "article",
      { className: `card reading side-${side.toLowerCase()}`, ariaLabel: this.name },
      element("header", {}, element("h2", {}, this.name), this.#result),
      this.#meaning,
      this.#tree,
      element("label", { className: "field" }, help, this.source),
    );
  }

  /** @returns {{parse: string} | {text: string}} */
  candidate() {
    const { value } = this.source;
    return /^\s*(\(|$)/.test(value) ? { parse: value } : { text: value };
  }

  /** @param {string} meaning is empty if it is not known. */
  showMeaning(meaning) {
    this.#meaning.textContent = meaning && `Means: ${meaning}`;
  }

  /** Draws the reading and returns its spoken words, or shows why it cannot. */
  draw() {
    const candidate = this.candidate();
    if ("text" in candidate) {
      this.#tree.replaceChildren();
      return candidate.text
        .split(/[\s—]+/)
        .map((word) => word.replace(/^\p{P}+|\p{P}+$/gu, "") || word.replace(/[^%&#@]/g, ""))
        .filter((word) => word !== "");
    }
    try {
      const tree = readBrackets(candidate.parse);
      this.#tree.replaceChildren(drawTree(tree, `The tree of ${this.name}`));
      return spokenWords(tree);
    } catch (error) {
      this.#tree.replaceChildren(element("p", { className: "error", role: "alert" }, messageOf(error)));
      return undefined;
    }
  }

  /** @param {import("../shared/api.js").Score | undefined} score @param {boolean} wins */
  showScore(score, wins) {
    const parts = wins ? ["Wins"] : [];
    if (score?.posterior !== undefined) parts.push(`${percent(score.posterior)} likely`);
    if (score) parts.push(`score ${score.score.toFixed(3)}`);
    this.#result.textContent = parts.join(" · ");
    this.card.classList.toggle("winner", wins);
  }
}
