// The break that was heard after each word, for the user to set.
import { byId, element } from "../shared/dom.js";

const breakIndex = { none: 1, minor: 3, sentence: 6 };
const heard = byId("heard", HTMLElement);

export function heardBreaks() {
  return [...heard.querySelectorAll("select")].map((select) => select.selectedIndex);
}

/** @param {string[]} words @param {number[]} breaks */
export function showBreaks(words, breaks) {
  const controls = words.map((word, position) => {
    const select = element("select", { ariaLabel: `Break after ${word}` });
    for (let index = 0; index <= breakIndex.sentence; index++) select.add(new Option(String(index)));
    select.selectedIndex = breaks[position] ?? breakIndex.none;
    const mark = () => select.classList.toggle("strong", select.selectedIndex >= breakIndex.minor);
    select.addEventListener("input", mark);
    mark();
    return element("label", {}, element("span", {}, word), select);
  });
  heard.replaceChildren(...controls);
}

/** Follows an edit of the words, keeping the breaks that were set. @param {string[]} words */
export function followWords(words) {
  const shown = [...heard.querySelectorAll("span")].map((span) => span.textContent);
  if (shown.join(" ") === words.join(" ")) return;
  const inner = heardBreaks().slice(0, -1);
  const last = words.length - 1;
  showBreaks(
    words,
    words.map((_, position) => (position === last ? breakIndex.sentence : inner[position])),
  );
}
