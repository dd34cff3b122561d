// Lists what is in the text but is not spoken, and why.
import { byId, element } from "./dom.js";

/** @import { Skipped } from "./api.js" */

/** @type {Record<string, string>} */
const reasonNames = {
  "link-addresses": "link addresses",
  actions: "stage directions",
  "front-matter": "front matter",
  "ruby-base": "characters under a reading",
  "ruby-reading": "readings over characters",
  reasoning: "a model’s reasoning",
  citations: "citation marks",
  hidden: "hidden text",
  cues: "subtitle cues",
  "page-numbers": "page numbers",
};

const details = byId("skipped", HTMLDetailsElement);

/** @param {Skipped[]} skipped */
export function showSkipped(skipped) {
  const byReason = [...Map.groupBy(skipped, ({ reason }) => reasonNames[reason] ?? reason)];
  details.hidden = byReason.length === 0;
  byId("skipped-summary", HTMLElement).textContent =
    `Not spoken: ${byReason.map(([name]) => name).join(", ")}`;
  byId("skipped-spans", HTMLElement).replaceChildren(
    ...byReason.flatMap(([name, spans]) => [
      element("dt", {}, name),
      element("dd", {}, ...spans.map(({ text }) => element("code", { dir: "auto" }, text.trim()))),
    ]),
  );
}
