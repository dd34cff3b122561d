// One model's answer, with the buttons to hear it and copy it.
import { Refusal } from "../shared/api.js";
import { counted, element, messageOf } from "../shared/dom.js";
import { describeModel } from "../shared/models.js";
import { hear, stopHearing } from "./hearing.js";
import { drawPhrases } from "./phrases.js";

/**
 * @import { Model, Phrasing, Skipped } from "../shared/api.js"
 * @typedef {{text: string, config: {language: string}, speed: number, phrasings: Phrasing[], skipped: Skipped[], ssml: string | Refusal, documents: number, command: string}} Answer
 */

export class PhrasingCard {
  /** @type {Answer | undefined} */
  #answer;
  #summary = element("span", { className: "note" });
  #about = element("p", { className: "note wide" });
  #error = element("p", { className: "error", role: "alert" });
  #phrases = element("div", { className: "phrases" });
  #readout = element("p", { className: "readout", role: "status" });
  #ssml = this.#copyable("SSML");
  #request = this.#copyable("request");
  #body = element(
    "div",
    { className: "phrasing-body" },
    element(
      "fieldset",
      { className: "chips needs-answer" },
      this.#listenButton("Hear with Caesura", true),
      this.#listenButton("Hear without", false),
    ),
    this.#phrases,
    this.#readout,
    element("fieldset", { className: "chips needs-answer" }, this.#ssml.button, this.#request.button),
    this.#ssml.details,
    this.#request.details,
  );

  /** @param {string} name */
  constructor(name) {
    const header = element("header", {}, element("h2", {}, name), this.#summary, this.#about);
    const properties = { className: "card phrasing", ariaLabel: name };
    this.element = element("article", properties, header, this.#error, this.#body);
  }

  /** @param {Model} model @param {Answer | Refusal} answer */
  show(model, answer) {
    this.#about.textContent = describeModel(model);
    this.#body.hidden = answer instanceof Refusal;
    if (answer instanceof Refusal) {
      this.#summary.textContent = "";
      this.#error.textContent = answer.message;
      return;
    }
    const { phrasings, config, ssml, documents, command } = answer;
    this.#answer = answer;
    this.#summary.textContent = summarize(model, answer);
    this.#error.textContent = ssml instanceof Refusal ? `No SSML: ${ssml.message}` : "";
    const parts =
      documents > 1 ? `: ${documents} documents, one a line, each small enough for a request` : "";
    this.#ssml.show(ssml instanceof Refusal ? "" : ssml, parts);
    this.#request.show(command);
    this.#phrases.replaceChildren(
      drawPhrases(phrasings, config.language, (message) => this.#report(message)),
    );
    this.#report("Point at a word, or use the arrow keys, to see its break.");
    this.#readout.classList.add("hint");
  }

  /** @param {string} message */
  #report(message) {
    this.#readout.textContent = message;
    this.#readout.classList.remove("hint");
  }

  /** @param {string} name */
  #copyable(name) {
    const source = element("pre", { className: "code", dir: "ltr", tabIndex: 0 });
    const summary = element("summary");
    const details = element("details", {}, summary, source);
    details.addEventListener("toggle", () => details.open && details.scrollIntoView({ block: "nearest" }));
    const button = element("button", { type: "button" }, `Copy ${name}`);
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(source.textContent);
        this.#report(`Copied the ${name}.`);
      } catch {
        // Browsers keep the clipboard from pages on plain HTTP, except on loopback.
        details.open = true;
        getSelection()?.selectAllChildren(source);
        this.#report(`The ${name} is selected; copy it with your browser.`);
      }
    });
    /** @param {string} text */
    const show = (text, remark = "") => {
      summary.textContent = `The ${name}${remark}`;
      source.textContent = text;
      button.disabled = details.hidden = text === "";
    };
    return { button, details, show };
  }

  /** A button that plays, and stops when pressed again. @param {string} label @param {boolean} phrased */
  #listenButton(label, phrased) {
    const className = phrased ? "listen primary" : "listen";
    const button = element("button", { type: "button", className, ariaPressed: "false" }, label);
    button.addEventListener("click", async () => {
      if (button.ariaPressed === "true" || !this.#answer) return stopHearing();
      button.ariaPressed = "true";
      try {
        await hear(this.#answer, phrased, (message) => this.#report(message));
      } catch (error) {
        this.#report(messageOf(error));
      }
      button.ariaPressed = "false";
    });
    return button;
  }
}

/** @param {Model} model @param {Answer} answer */
function summarize(model, { phrasings, speed }) {
  const breaks = phrasings.flatMap(({ words }) => words.map((word) => word.break_after));
  /** @param {string} level */
  const count = (level) => breaks.filter((found) => found === level).length;
  const summary = `${count("BREAK_MAJOR")} major, ${counted(count("BREAK_MINOR"), "minor break")}`;
  return speed === 1 || model.abilities.includes("rate") ? summary : `${summary}; ignores the rate`;
}
