// Draws a parse as SVG, with its words on one line at the bottom.

/** @import { Tree } from "./brackets.js" */

const rowHeight = 38;
const letterWidth = 10;
const wordGap = 16;

/** @param {string} tag @param {Record<string, string | number>} attributes */
function shape(tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  return node;
}

/** @param {Tree} tree @returns {number} */
function heightOf({ children }) {
  return Math.max(-1, ...children.map(heightOf)) + 1;
}

/** @param {Tree} tree @param {string} description */
export function drawTree(tree, description) {
  const svg = shape("svg", { role: "img", "aria-label": description });
  /** @param {number} depth */
  const baseline = (depth) => 14 + depth * rowHeight;
  const bottom = baseline(heightOf(tree));
  let width = 0;

  /**
   * Draws a subtree after those to its left, and returns the x of its root.
   * @param {Tree} node @param {number} depth @param {number} room for the labels above it.
   * @returns {number}
   */
  function place({ label, children }, depth, room) {
    const y = baseline(depth);
    const needed = Math.max(room, label.length * letterWidth + wordGap);
    if (children.length === 0) {
      const x = width + needed / 2;
      width += needed;
      if (y < bottom) svg.append(shape("line", { class: "stem", x1: x, y1: y - 14, x2: x, y2: bottom - 14 }));
      svg.append(shape("text", { class: "leaf", x, y: bottom }, label));
      return x;
    }
    const xs = children.map((child) => place(child, depth + 1, needed / children.length));
    const x = (xs[0] + xs[xs.length - 1]) / 2;
    for (const x2 of xs) svg.append(shape("line", { x1: x, y1: y + 5, x2, y2: y + rowHeight - 14 }));
    svg.append(shape("text", { x, y }, label));
    return x;
  }

  place(tree, 0, 0);
  svg.setAttribute("viewBox", `0 0 ${width} ${bottom + 8}`);
  svg.style.setProperty("--width", String(width));
  return svg;
}
