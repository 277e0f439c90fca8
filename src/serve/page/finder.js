// Finds a node by a part of its name or label.

/** @import { Net } from "./protocol.js" */
import { bringIntoView, byId, element, fill } from "./dom.js";
import * as game from "./game.js";
import { pin } from "./pointing.js";

const MOST_MATCHES = 50;

const [input, list] = [/** @type {HTMLInputElement} */ (byId("find")), byId("found")];
/** @type {Net["nodes"]} */
let nodes = [];
/** @type {number[]} */
let matches = [];
let chosen = 0;

game.onChange(({ net }) => {
  if (nodes === net.nodes) return;
  nodes = net.nodes;
  close();
});

export function focus() {
  input.focus();
  input.select();
}

function search() {
  const wanted = input.value.trim().toLowerCase();
  if (!wanted) return close();
  const rank = (/** @type {string | null} */ text) => {
    const at = text?.toLowerCase().indexOf(wanted) ?? -1;
    return at < 0 ? Infinity : at > 0 ? 2 : text?.length === wanted.length ? 0 : 1;
  };
  const ranks = nodes.map(({ name, label, key }) => Math.min(rank(name), rank(label), rank(key)));
  matches = [...ranks.keys()].filter((node) => ranks[node] < Infinity).sort((one, other) => ranks[one] - ranks[other]);
  matches.splice(MOST_MATCHES);
  const options = matches.map((node, position) => {
    const { kind, name, label } = nodes[node];
    const option = element("div", "", element("i", kind), name, label && element("span", "quiet", ` as ${label}`));
    // Before the input loses the focus, which closes the list.
    option.onpointerdown = () => choose(position);
    return Object.assign(option, { id: `match-${position}`, role: "option" });
  });
  fill(list, options.length ? options : [element("div", "quiet", "No node has that in its name")]);
  [list.hidden, input.ariaExpanded] = [false, "true"];
  choose(0);
}

/** @param {number} position */
function choose(position) {
  if (!matches.length) return pin([]);
  chosen = (position + matches.length) % matches.length;
  [...list.children].forEach((option, at) => (option.ariaSelected = String(at === chosen)));
  input.setAttribute("aria-activedescendant", `match-${chosen}`);
  bringIntoView(list, list.children[chosen]);
  pin([matches[chosen]]);
}

function close() {
  [matches, list.hidden, input.ariaExpanded] = [[], true, "false"];
}

input.oninput = search;
input.onblur = close;
input.addEventListener("keydown", (event) => {
  const distance = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (distance) {
    event.preventDefault();
    if (list.hidden) search();
    else choose(chosen + distance);
  } else if (event.key === "Enter" || event.key === "Escape") {
    if (event.key === "Escape") pin([]);
    input.blur();
    // A second Enter fires what was found.
    if (event.key === "Enter") /** @type {SVGElement | null} */ (document.querySelector("#canvas .lit.enabled"))?.focus();
  }
});
