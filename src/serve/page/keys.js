// The keys and buttons that work anywhere on the page, and the list that tells of them.

import * as camera from "./camera.js";
import { byId, element, fill } from "./dom.js";
import * as finder from "./finder.js";
import * as game from "./game.js";
import { pin } from "./pointing.js";
import * as problems from "./problems.js";

const [ZOOM, PAN] = [1.3, 80];

const dialog = /** @type {HTMLDialogElement} */ (byId("keys"));

function dismiss() {
  pin([]);
  problems.open(false);
  game.forgetVerdict();
}

/** The keys as they are shown, what they do, and the action for each. @type {[string[], string, Record<string, () => void>][]} */
const KEYS = [
  [["1", "…", "9"], "Fire one of the enabled transitions",
    Object.fromEntries(Array.from({ length: 9 }, (_, position) => [position + 1, () => game.fireEnabled(position)]))],
  [["Tab", "Enter"], "Go to an enabled transition, and fire it", {}],
  [["←", "→"], "Undo and redo: step through the run",
    { ArrowLeft: () => game.step(-1), ArrowRight: () => game.step(1), "Control+z": () => game.step(-1) }],
  [["Home", "End"], "Go to the start or the end of the run", { Home: () => game.goTo(0), End: () => game.goTo(Infinity) }],
  [["R"], "Reset", { r: game.reset }],
  [["P"], "Start or stop a random run", { p: game.toggleRandomRun }],
  [["S"], "Take one random step", { s: game.fireAny }],
  [["+", "-", "0"], "Zoom in, zoom out, and show the whole net",
    { "+": () => camera.zoom(ZOOM), "=": () => camera.zoom(ZOOM), "-": () => camera.zoom(1 / ZOOM), 0: camera.fit }],
  [["Shift", "arrows"], "Pan", {
    "Shift+ArrowLeft": () => camera.pan(-PAN, 0),
    "Shift+ArrowRight": () => camera.pan(PAN, 0),
    "Shift+ArrowUp": () => camera.pan(0, -PAN),
    "Shift+ArrowDown": () => camera.pan(0, PAN),
  }],
  [["/"], "Find a node by name", { "/": finder.focus }],
  [["↑", "↓"], "In the source or the equations, point at a line", {}],
  [["Esc"], "Put away what is lit or explained", { Escape: dismiss }],
  [["?"], "Show this list", { "?": () => dialog.showModal() }],
];

const ACTIONS = new Map(KEYS.flatMap(([, , actions]) => Object.entries(actions)));
const BUTTONS = {
  undo: "ArrowLeft", redo: "ArrowRight", reset: "r", random: "p", "zoom-in": "+", "zoom-out": "-", fit: "0", "show-keys": "?",
};

for (const [id, key] of Object.entries(BUTTONS)) byId(id).onclick = () => ACTIONS.get(key)?.();

fill(byId("key-list"), KEYS.flatMap(([keys, meaning]) => [
  element("dt", "", ...keys.map((key) => (key === "…" ? key : element("kbd", "", key)))),
  element("dd", "", meaning),
]));

document.addEventListener("keydown", (event) => {
  // A list keeps the focus after a choice. It needs its arrows, but a letter would change the choice.
  const isTyping = event.target instanceof Element && event.target.matches(event.key.length > 1 ? "#find, select" : "#find");
  if (isTyping || dialog.open || event.altKey || event.defaultPrevented) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : (event.shiftKey ? "Shift+" : "") + event.key;
  const action = ACTIONS.get(event.ctrlKey || event.metaKey ? `Control+${key}` : key);
  if (action) event.preventDefault();
  action?.();
});
