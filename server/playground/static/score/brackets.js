// Reads Penn brackets well enough to draw them. The server is the judge of a parse.

/** A word is a tree with no children. @typedef {{label: string, children: Tree[]}} Tree */

const maxDepth = 100;
const silent = /^([^\p{L}\p{N}%&$#@]+|-[LR][RSC]B-)$/u;
const clitic = /^(n['’]t|['’](s|m|d|re|ve|ll))$/i;

/** @param {string} source @returns {Tree} */
export function readBrackets(source) {
  /** @type {Tree[]} */
  const open = [{ label: "", children: [] }];
  for (const [token, label] of source.matchAll(/\(\s*([^\s()]*)|\)|[^\s()]+/g)) {
    if (token === ")") {
      if (open.length === 1) throw new Error("A “)” closes nothing.");
      if (open.pop()?.children.length === 0) throw new Error("A bracket holds no words.");
      continue;
    }
    const node = { label: label ?? token, children: [] };
    open[open.length - 1].children.push(node);
    if (label !== undefined) open.push(node);
    if (open.length > maxDepth) throw new Error(`The page draws ${maxDepth} levels at most.`);
  }
  if (open.length > 1) throw new Error("A “(” is never closed.");
  const [tree, ...rest] = open[0].children;
  if (!tree?.children.length || rest.length > 0) {
    throw new Error("Give one tree in brackets, such as (S (NP We) (VP left)).");
  }
  return tree;
}

/** @param {Tree} tree @returns {string[]} */
function leaves({ label, children }) {
  if (children.length === 0) return [label];
  return label === "-NONE-" ? [] : children.flatMap(leaves);
}

/** The words that take a break index: no traces or punctuation, and clitics joined. @param {Tree} tree */
export function spokenWords(tree) {
  /** @type {string[]} */
  const words = [];
  for (const leaf of leaves(tree)) {
    if (clitic.test(leaf) && words.length > 0) words[words.length - 1] += leaf;
    else if (!silent.test(leaf)) words.push(leaf);
  }
  return words;
}
