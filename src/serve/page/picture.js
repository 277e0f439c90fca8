// The net as the server drew it, with the marking and the marks on top.

/** @import { Net, NetNode, Verdict } from "./protocol.js" */
/** @import { Box } from "./camera.js" */
import * as camera from "./camera.js";
import { byId, counted, shape, wantsMotion } from "./dom.js";
import * as game from "./game.js";
import { onPoint, pin, pinAt, standFor } from "./pointing.js";

const DOTS = [[], [[0, 0]], [[-5, 0], [5, 0]], [[0, -5.5], [-5, 3.5], [5, 3.5]], [[-5, -5], [5, -5], [-5, 5], [5, 5]]];
/** Milliseconds for a token to travel along an arc. */
const FLIGHT = 130;

const canvas = byId("canvas");
/** @type {{ group: SVGGElement, box: Box, title: string, tokens: number }[]} */
let nodes = [];
/** @type {{ parts: Element[], line: SVGPathElement, from: number, to: number }[]} */
let arcs = [];
let badges = shape("g", {});
let flights = shape("g", {});

/** @param {Net} net */
export function show(net) {
  const parsed = new DOMParser().parseFromString(net.svg, "image/svg+xml").querySelector("svg");
  if (!parsed) return;
  const svg = document.adoptNode(parsed);
  svg.querySelectorAll(":scope > title, :scope > .paper").forEach((part) => part.remove());
  nodes = [...svg.querySelectorAll("g")].map((group, node) => prepare(standFor(group, [node]), net.nodes[node]));
  arcs = [...svg.querySelectorAll("path")].filter((path) => path.matches(".arc")).map((line, index) => {
    const [[from, to], next] = [net.arcs[index], line.nextElementSibling];
    return { parts: next?.matches(".head") ? [line, next] : [line], line, from, to };
  });
  // Above the halos, which would hide their heads.
  svg.append(...arcs.flatMap(({ parts }) => parts), ...svg.querySelectorAll(".weight"));
  svg.append((flights = shape("g", { class: "flights" })), (badges = shape("g", { class: "badges" })));
  canvas.replaceChildren(svg);
  camera.aimAt(svg);
}

/**
 * Gives a node its halo, which is also the area that takes clicks, and a bar the name that it shows when it matters.
 * @param {SVGGElement} group
 * @param {NetNode} node
 */
function prepare(group, { kind, name, label }) {
  const outline = /** @type {SVGGraphicsElement} */ (group.querySelector("circle, rect"));
  const [x, y, width, height, cx, cy, r] = ["x", "y", "width", "height", "cx", "cy", "r"].map((name) =>
    Number(outline.getAttribute(name)));
  const box = r ? { x: cx - r, y: cy - r, width: 2 * r, height: 2 * r } : { x, y, width, height };
  outline.classList.add("outline");
  outline.before(shape("rect", { class: "halo", ...grown(box, 5), rx: r ? r + 5 : 6 }));
  if (kind === "silent") group.append(shape("text", { class: "aside", x: x + width / 2, y: y + height + 18 }, name));
  return { group, box, title: label ?? name, tokens: NaN };
}

/** @param {Box} box @param {number} margin */
function grown({ x, y, width, height }, margin) {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** @param {number[]} some Not empty. */
function boxAround(some) {
  const boxes = some.map((node) => grown(nodes[node].box, 20));
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  return { x, y, width: right - x, height: Math.max(...boxes.map((box) => box.y + box.height)) - y };
}

/** @param {number[]} some */
export function closeIn(some) {
  if (some.length) camera.closeIn(boxAround(some));
}

game.onChange(({ net, run, cursor, standing, verdict }, hasAdvanced) => {
  const enabled = new Set(standing.enabled);
  const hadFocus = canvas.contains(document.activeElement);
  nodes.forEach(({ group }, node) => {
    const { kind, name } = net.nodes[node];
    if (kind === "place") return putTokens(node, name, standing.tokens[node]);
    group.classList.toggle("enabled", enabled.has(node));
    group.setAttribute("role", "button");
    group.setAttribute("aria-label", name);
    group.setAttribute("aria-disabled", String(!enabled.has(node)));
    if (enabled.has(node)) group.tabIndex = 0;
    else group.removeAttribute("tabindex");
  });
  if (hadFocus && !document.activeElement?.matches(".enabled")) nodes[standing.enabled[0]]?.group.focus();
  mark(verdict && cursor >= (verdict.replay?.turn ?? 0) ? verdict.marks : []);
  if (cursor > 0 && hasAdvanced) animate(run[cursor - 1]);
});

game.onStep((node) => camera.keepInSight(boxAround([node])));

/** @param {number} node @param {string} name @param {number} tokens */
function putTokens(node, name, tokens) {
  if (nodes[node].tokens === tokens) return;
  nodes[node].tokens = tokens;
  const { group, box } = nodes[node];
  const [x, y, digits] = [box.x + box.width / 2, box.y + box.height / 2, String(tokens)];
  group.querySelectorAll(".token").forEach((token) => token.remove());
  const dots = DOTS[tokens]?.map(([right, down]) =>
    shape("circle", { class: "token", cx: x + right, cy: y + down, r: tokens === 1 ? 5 : 3.8 }));
  const size = Math.min(13, (box.width - 6) / digits.length / 0.64);
  group.append(...(dots ?? [shape("text", { class: "token", x, y: y + size * 0.36, "font-size": size }, digits)]));
  group.classList.toggle("marked", tokens > 0);
  group.setAttribute("role", "img");
  group.setAttribute("aria-label", `${name}: ${counted(tokens, "token")}`);
}

/** Numbers the nodes as the explanation numbers its labels. @param {Verdict["marks"]} marks */
function mark(marks) {
  canvas.querySelectorAll(".fault").forEach((part) => part.classList.remove("fault"));
  badges.replaceChildren();
  /** How many badges each node has. @type {Map<number, number>} */
  const worn = new Map();
  marks.filter((mark) => mark.nodes.length).forEach(({ nodes: [node, other] }, index) => {
    const [{ group, box }, earlier] = [nodes[node], worn.get(node) ?? 0];
    worn.set(node, earlier + 1);
    group.classList.add("fault");
    const blamed = arcs.filter(({ from, to }) => (from === node && to === other) || (from === other && to === node));
    blamed.forEach(({ parts }) => parts.forEach((part) => part.classList.add("fault")));
    const isCaptionAbove = Number(group.querySelector(".caption")?.getAttribute("y") ?? Infinity) < box.y;
    const corner = shape("g", { transform: `translate(${box.x + box.width} ${box.y + (isCaptionAbove ? box.height : 0)})` });
    const [x, y] = [6 + 19 * earlier, isCaptionAbove ? 5 : -6];
    corner.append(shape("circle", { cx: x, cy: y, r: 9 }), shape("text", { x, y: y + 4.2 }, String(index + 1)));
    badges.append(corner);
  });
  byId("key-fault").hidden = worn.size === 0;
}

/** Sends a token along each arc that moves any: into the transition, and then out. @param {number} transition */
function animate(transition) {
  if (!wantsMotion()) return;
  const moving = arcs.filter(({ line, from, to }) => [from, to].includes(transition) && !line.matches(".read, .inhibitor"));
  for (const { line, from } of moving.slice(0, 40)) {
    const [token, length] = [shape("circle", { r: 4.5, opacity: 0 }), line.getTotalLength()];
    const frames = Array.from({ length: 13 }, (_, step) => {
      const { x, y } = line.getPointAtLength((length * step) / 12);
      return { transform: `translate(${x}px, ${y}px)`, opacity: 1 };
    });
    flights.append(token);
    token.animate(frames, { duration: FLIGHT, delay: from === transition ? FLIGHT : 0 }).onfinish = () => token.remove();
  }
}

onPoint(({ nodes: lit, from, isPinned }) => {
  canvas.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  lit.forEach((node) => nodes[node]?.group.classList.add("lit"));
  const touched = lit.length === 1 ? arcs.filter(({ from, to }) => from === lit[0] || to === lit[0]) : [];
  touched.forEach(({ parts }) => parts.forEach((part) => part.classList.add("lit")));
  if (isPinned && !canvas.contains(from)) closeIn(lit);
});

/** @param {EventTarget | null} target */
const nodeAt = (target) => nodes.findIndex(({ group }) => target instanceof Node && group.contains(target));

canvas.addEventListener("click", ({ target }) => {
  if (camera.wasDragged()) return;
  const node = nodeAt(target);
  if (nodes[node]?.group.matches(".enabled")) {
    pin([], canvas);
    return game.fire(node);
  }
  pinAt(target);
  if (nodes[node]?.group.matches(".transition")) game.explain(node);
});
canvas.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  game.fire(nodeAt(event.target));
});
canvas.addEventListener("focusin", ({ target }) => {
  const node = nodeAt(target);
  if (nodes[node]?.group.matches(":focus-visible")) camera.keepInSight(boxAround([node]));
});
