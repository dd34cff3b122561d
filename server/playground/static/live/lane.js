// The card of one stream in the live view: what it has sent, and what it holds back.
import { counted, element } from "../shared/dom.js";

/** @import { Recording } from "../shared/api.js" */

/** The server feeds a script without spaces a character at a time. @param {string[]} pieces */
export function pieceName(pieces) {
  const unspaced = pieces.slice(0, -1).filter((piece) => !/\s$/.test(piece));
  return unspaced.length > pieces.length / 2 ? "character" : "word";
}

export class Lane {
  /** @type {Recording} */
  recording = { pieces: [], answers: [], skipped: [] };
  #unit;
  #summary = element("span", { className: "first" });
  #sent = element("ol", { className: "sent" });
  #waiting = element("p", { className: "waiting", dir: "auto" });
  #output;

  /** @param {string} name @param {string} unit what it sends, such as "sentence". */
  constructor(name, unit) {
    this.#unit = unit;
    const scroller = { className: "output", tabIndex: 0, role: "group", ariaLabel: `What ${name} sent` };
    this.#output = element("div", scroller, this.#sent, this.#waiting);
    this.card = element(
      "article",
      { className: "card lane", ariaLabel: name },
      element("header", {}, element("h2", {}, name), this.#summary),
      this.#output,
    );
  }

  /** @param {Recording} recording */
  load(recording) {
    this.recording = recording;
    this.#sent.replaceChildren();
  }

  /** Shows the stream as it was after so many pieces, with the newest in sight. @param {number} step */
  show(step) {
    const { pieces, answers } = this.recording;
    const piece = pieceName(pieces);
    const sent = answers.filter(({ after }) => after <= step);
    for (const extra of [...this.#sent.children].slice(sent.length)) extra.remove();
    for (const { after, phrasing } of sent.slice(this.#sent.children.length)) {
      const when = after > pieces.length ? "sent at the end" : `sent after ${piece} ${after}`;
      this.#sent.append(
        element(
          "li",
          { dir: "auto" },
          element("span", { className: "spoken", lang: phrasing.language ?? "" }, phrasing.text),
          element("span", { className: "when", dir: "ltr" }, when),
        ),
      );
    }
    const answered = Number(sent.at(-1)?.phrasing.span.end ?? 0);
    this.#waiting.textContent = pieces.slice(0, step).join("").slice(answered).trim();
    this.#waiting.hidden = step > pieces.length;
    this.#summary.textContent = sent[0]
      ? `First ${this.#unit} after ${counted(Math.min(sent[0].after, pieces.length), piece)}`
      : "Nothing to say yet";
    this.#output.scrollTop = this.#output.scrollHeight;
  }
}
