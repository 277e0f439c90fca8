// The two bars under the picture: what can fire next, and the run so far.

/** @import { Game } from "./game.js" */
import { bringIntoView, byId, element, fill } from "./dom.js";
import * as game from "./game.js";
import { standFor } from "./pointing.js";

/** Steps listed on each side of the cursor, and enabled transitions listed. */
const REACH = 100;

const [enabledBar, runBar] = [byId("enabled"), byId("run")];

game.onChange((now) => {
  const focused = [enabledBar, runBar].find((bar) => bar.contains(document.activeElement));
  showEnabled(now);
  const current = showRun(now);
  if (focused) ((focused === enabledBar && enabledBar.querySelector("button")) || current).focus({ preventScroll: true });
  byId("progress").textContent = now.run.length ? `step ${now.cursor} of ${now.run.length}` : "";
  const isIdle = { undo: now.cursor === 0, redo: now.cursor === now.run.length, reset: now.run.length === 0 };
  for (const [id, value] of Object.entries(isIdle)) byId(id).ariaDisabled = String(value);
});

game.onPlay((isPlaying) => {
  byId("random").textContent = isPlaying ? "Stop" : "Random run";
});

/** @param {Game} now @param {number} node @param {() => void} onClick */
function chip({ net }, node, onClick) {
  const { kind, name, label } = net.nodes[node];
  const button = element("button", `chip ${kind}`, element("span", "", label ?? name));
  button.title = kind === "silent" ? `${name}, which is silent` : label ? `${name}, as ${label}` : name;
  button.onclick = onClick;
  return standFor(button, [node]);
}

/** @param {Game} now */
function showEnabled(now) {
  const { enabled, isFinal } = now.standing;
  const chips = enabled.slice(0, REACH).map((node, position) => {
    const button = chip(now, node, () => game.fire(node));
    const { name, label } = now.net.nodes[node];
    const hasTwin = enabled.some((other) => other !== node && label === (now.net.nodes[other].label ?? now.net.nodes[other].name));
    if (hasTwin) button.append(element("small", "", name));
    if (position < 9) button.prepend(element("kbd", "", String(position + 1)));
    return button;
  });
  fill(enabledBar, [
    isFinal && element("span", "ending holds", "✓ A final marking"),
    !isFinal && !chips.length && element("span", "ending fails", "✕ Nothing can fire"),
    ...chips,
    enabled.length > REACH && element("span", "quiet", `and ${enabled.length - REACH} more`),
  ]);
}

/** Gives the button of the step that was taken last. @param {Game} now */
function showRun(now) {
  const { run, cursor, verdict } = now;
  const [first, last] = [Math.max(0, cursor - REACH), Math.min(run.length, cursor + REACH)];
  const start = element("button", "chip start", "start");
  start.onclick = () => game.goTo(0);
  let current = start;
  const steps = run.slice(first, last).flatMap((node, offset) => {
    const taken = first + offset + 1;
    const button = chip(now, node, () => game.goTo(taken));
    button.classList.toggle("ahead", taken > cursor);
    if (taken === cursor) current = button;
    if (verdict?.holds === false && taken === verdict.replay?.turn) {
      button.classList.add("turn");
      button.title += ": here it has gone wrong";
    }
    return [taken - 1 === verdict?.replay?.loop && element("span", "loop", "for ever:"), button];
  });
  fill(runBar, [start, first > 0 && "…", ...steps, last < run.length && "…"]);
  // The arrow keys go along the run, so that it is one stop for the tab key.
  runBar.querySelectorAll("button").forEach((button) => (button.tabIndex = button === current ? 0 : -1));
  current.ariaCurrent = "step";
  bringIntoView(runBar, current);
  return current;
}
