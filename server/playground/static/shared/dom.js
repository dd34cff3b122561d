// Builds the page's elements. Strings only ever become text nodes.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...children);
  return node;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`The page has no ${kind.name} #${id}.`);
  return node;
}

/**
 * A bar that the style sheet scales by `share`, from 0 to 1.
 * @param {string} className
 * @param {number} share
 */
export function bar(className, share) {
  const node = element("span", { className });
  node.style.setProperty("--share", String(share));
  return node;
}

/** @param {number} probability */
export function percent(probability) {
  return `${Math.round(probability * 100)}%`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Keeps right-to-left words from reordering the message that quotes them. @param {string} text */
export function isolated(text) {
  return /[\u0590-\u08ff\ufb1d-\ufefc\p{Bidi_Control}]/u.test(text) ? `\u2068${text}\u2069` : text;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** Shows or hides a control with its label. @param {HTMLElement} control @param {boolean} shown */
export function showField(control, shown) {
  control.closest(".field")?.toggleAttribute("hidden", !shown);
}

/** Leaves the children alone if they are the same, which keeps the focus. @param {Element} parent @param {Element[]} children */
export function setChildren(parent, children) {
  const same =
    parent.children.length === children.length && children.every((child, i) => child === parent.children[i]);
  if (!same) parent.replaceChildren(...children);
}
