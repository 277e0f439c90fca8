// Builds elements. Text only ever goes in as text.

/** @typedef {Node | string | null | false} Child */

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {Child[]} children
 */
export function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  return fill(made, children);
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  parent.replaceChildren(fragment);
  return parent;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 */
export function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** A message, with what it has in backticks as code. @param {string} message */
export function prose(message) {
  return message.split(/`([^`]*)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/** @param {number} number @param {string} noun */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * Scrolls `pane` alone, and only if it hides `child`.
 * @param {Element} pane
 * @param {Element} child
 */
export function bringIntoView(pane, child) {
  const [frame, box] = [pane.getBoundingClientRect(), child.getBoundingClientRect()];
  if (box.top < frame.top || box.bottom > frame.bottom + 1) {
    pane.scrollTop += box.top - frame.top - Math.max(0, frame.height - box.height) / 2;
  }
  if (box.left < frame.left || box.right > frame.right + 1) {
    pane.scrollLeft += box.left - frame.left - Math.max(0, frame.width - box.width) / 2;
  }
}

export const wantsMotion = () => !matchMedia("(prefers-reduced-motion: reduce)").matches;

let noticeTimer = 0;

/** Says something for a few seconds, over the picture. @param {string} message */
export function notify(message) {
  fill(byId("notice"), prose(message));
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => byId("notice").replaceChildren(), 4000);
}
