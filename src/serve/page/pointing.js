// What the user points at. Every part of the page lights its own view of the same nodes.

/** @typedef {{ nodes: number[], from: Element | null, isPinned: boolean }} Pointer */

/** @type {WeakMap<EventTarget, number[]>} */
const meanings = new WeakMap();
/** @type {((pointer: Pointer) => void)[]} */
const listeners = [];
/** What stays lit when the mouse is elsewhere. @type {number[]} */
let pinned = [];
/** @type {Element | null} */
let current = null;

/**
 * Makes pointing at `part` light `nodes`.
 * @template {Element} Part
 * @param {Part} part
 * @param {number[]} nodes
 */
export function standFor(part, nodes) {
  if (nodes.length) meanings.set(part, nodes);
  return part;
}

/** @param {(pointer: Pointer) => void} listener */
export function onPoint(listener) {
  listeners.push(listener);
}

/** @param {number[]} nodes @param {Element | null} from */
export function pin(nodes, from = null) {
  pinned = nodes;
  for (const listener of listeners) listener({ nodes, from, isPinned: true });
}

/** The nearest element around `target` that stands for something. @param {EventTarget | null} target */
function meaningful(target) {
  let part = target instanceof Element ? target : null;
  while (part && !meanings.has(part)) part = part.parentElement;
  return part;
}

/** @param {EventTarget | null} target */
export function pinAt(target) {
  const part = meaningful(target);
  pin((part && meanings.get(part)) ?? [], part);
}

/** @param {EventTarget | null} target */
export function pointAt(target) {
  const part = meaningful(target);
  if (part === current) return;
  current = part;
  const nodes = (part && meanings.get(part)) ?? pinned;
  for (const listener of listeners) listener({ nodes, from: part, isPinned: false });
}

/**
 * Lets a click, and the keys up and down, pick a line of `pane`.
 * @param {HTMLElement} pane
 * @param {(distance: number) => Element | undefined} advance Moves the pane's cursor, and gives its line.
 */
export function pickLines(pane, advance) {
  pane.addEventListener("click", (event) => pinAt(event.target));
  pane.addEventListener("keydown", (event) => {
    const distance = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 }[event.key];
    if (!distance || event.shiftKey) return;
    event.preventDefault();
    const line = advance(distance);
    if (line) pin(meanings.get(line) ?? [], line);
  });
}

// Not `pointerover`: what scrolls under a resting mouse is not pointed at.
document.addEventListener("pointermove", (event) => pointAt(event.target));
document.documentElement.addEventListener("pointerleave", () => pointAt(null));
document.addEventListener("focusin", (event) => pointAt(event.target));
