// Pan and zoom: which part of the picture the canvas shows.

import { byId } from "./dom.js";

/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

const LARGEST_FIT = 1.5;
const LARGEST = 5;
/** Below this scale, captions cannot be read. */
const READABLE = 0.7;
/** Pixels that a press may move, and still be a click. */
const WOBBLE = 4;

const canvas = byId("canvas");
/** @type {SVGSVGElement | null} */
let svg = null;
/** @type {Box} */
let whole = { x: 0, y: 0, width: 1, height: 1 };
/** The point in the middle of the canvas. */
let [x, y, scale] = [0, 0, 1];
/** Until the user moves it, the view holds the whole net. */
let isFitted = true;

/** Keeps the view, on a new picture. @param {SVGSVGElement} picture */
export function aimAt(picture) {
  const { x, y, width, height } = picture.viewBox.baseVal;
  [svg, whole] = [picture, { x, y, width, height }];
  refresh();
  if (!overlapsView(whole)) fit();
}

export function fit() {
  isFitted = true;
  refresh();
}

/** @param {number} right @param {number} down In pixels. */
export function pan(right, down) {
  move(x + right / scale, y + down / scale, scale);
}

/** Keeps one point still, given in pixels from the middle. @param {number} factor */
export function zoom(factor, right = 0, down = 0) {
  const next = Math.min(LARGEST, Math.max(scaleFor(whole, 0) / 3, scale * factor));
  move(x + right / scale - right / next, y + down / scale - down / next, next);
}

/** Pans, if `box` is out of sight. @param {Box} box */
export function keepInSight(box) {
  const frame = view();
  const isInside =
    box.x >= frame.x && box.x + box.width <= frame.x + frame.width &&
    box.y >= frame.y && box.y + box.height <= frame.y + frame.height;
  if (!isInside) move(box.x + box.width / 2, box.y + box.height / 2, scale);
}

/** Also zooms, until `box` can be read or fills the canvas. @param {Box} box */
export function closeIn(box) {
  const most = scaleFor(box, 60);
  if (scale >= READABLE && (isFitted || scale <= most)) return keepInSight(box);
  if (!isFitted || most > scale) move(box.x + box.width / 2, box.y + box.height / 2, Math.min(1, most));
}

/** @param {Box} box @param {number} margin */
function scaleFor(box, margin) {
  const room = (/** @type {number} */ length) => Math.max(40, length - 2 * margin);
  return Math.min(LARGEST_FIT, room(canvas.clientWidth) / box.width, room(canvas.clientHeight) / box.height);
}

/** @returns {Box} */
function view() {
  const [width, height] = [canvas.clientWidth / scale, canvas.clientHeight / scale];
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** @param {Box} box */
function overlapsView(box) {
  const frame = view();
  return Math.abs(box.x + box.width / 2 - x) < (box.width + frame.width) / 2 &&
    Math.abs(box.y + box.height / 2 - y) < (box.height + frame.height) / 2;
}

/** @param {[x: number, y: number, scale: number]} goal */
function move(...goal) {
  [x, y, scale] = goal;
  isFitted = false;
  refresh();
}

function refresh() {
  if (isFitted) [x, y, scale] = [whole.x + whole.width / 2, whole.y + whole.height / 2, scaleFor(whole, 16)];
  svg?.setAttribute("viewBox", Object.values(view()).join(" "));
  canvas.classList.toggle("far", scale < 0.35);
  canvas.style.setProperty("--unscaled", String(Math.max(1, 1 / scale)));
}

/** @param {number} factor @param {number} left @param {number} top In the window. */
function zoomAround(factor, left, top) {
  const frame = canvas.getBoundingClientRect();
  zoom(factor, left - frame.left - frame.width / 2, top - frame.top - frame.height / 2);
}

/** Where each finger, or the mouse, was last. @type {Map<number, { x: number, y: number }>} */
const presses = new Map();

canvas.addEventListener("pointerdown", (event) => {
  canvas.classList.remove("dragged");
  if (event.button === 0) presses.set(event.pointerId, { x: event.clientX, y: event.clientY });
});
canvas.addEventListener("pointermove", (event) => {
  const [last, now] = [presses.get(event.pointerId), { x: event.clientX, y: event.clientY }];
  if (!last || (!wasDragged() && Math.hypot(now.x - last.x, now.y - last.y) < WOBBLE)) return;
  canvas.classList.add("dragged");
  canvas.setPointerCapture(event.pointerId);
  const other = [...presses.values()].find((press) => press !== last);
  const span = (/** @type {typeof now} */ at) => Math.max(1, Math.hypot(at.x - (other?.x ?? 0), at.y - (other?.y ?? 0)));
  if (other) zoomAround(span(now) / span(last), other.x, other.y);
  else pan(last.x - now.x, last.y - now.y);
  presses.set(event.pointerId, now);
});
window.addEventListener("pointerup", (event) => presses.delete(event.pointerId));
window.addEventListener("pointercancel", (event) => presses.delete(event.pointerId));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const [right, down] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 30 : 1));
  // A pinch on a touchpad comes as a wheel with the control key, in small steps.
  if (Math.abs(right) > Math.abs(down)) pan(right, 0);
  else zoomAround(Math.exp(-Math.max(-150, Math.min(150, down * (event.ctrlKey ? 5 : 1))) / 500), event.clientX, event.clientY);
}, { passive: false });
new ResizeObserver(refresh).observe(canvas);

/** Whether the last press moved the view, so that it is no click. */
export function wasDragged() {
  return canvas.classList.contains("dragged");
}
