// The assertions, with their verdicts as they arrive.

/** @import { Net, Verdict } from "./protocol.js" */
import { bringIntoView, byId, element, fill, prose } from "./dom.js";
import * as game from "./game.js";
import * as listing from "./listing.js";
import * as picture from "./picture.js";
import { pin, standFor } from "./pointing.js";
import { advice } from "./problems.js";

const SIGNS = { holds: "✓", fails: "✕", unknown: "?", proving: "" };

const list = byId("assertions");
/** @type {Net | null} */
let net = null;
/** @type {HTMLElement[]} */
let items = [];
/** The one that is explained. @type {Verdict | null} */
let opened = null;

/** @param {Net} next */
export function show(next) {
  [net, opened] = [next, null];
  items = next.assertions.map((assertion) => element("li", "proving", heading(assertion, "proving")));
  fill(list, items);
  tally();
}

/** @param {number} edition @param {Verdict[]} verdicts */
export function hear(edition, verdicts) {
  if (net?.edition !== edition) return;
  for (const verdict of verdicts) {
    const [assertion, item] = [net.assertions[verdict.assertion], items[verdict.assertion]];
    const word = verdict.holds === null ? "unknown" : verdict.holds ? "holds" : "fails";
    const offer = verdict.replay?.run.length ? (verdict.holds ? "▶ Show how" : "▶ Show why") : verdict.problem ? "Why?" : "";
    const button = heading(assertion, word, offer);
    button.onclick = () => void choose(verdict);
    if (offer) button.ariaExpanded = "false";
    fill(item, [button]).className = word;
  }
  tally();
}

/** @param {Net["assertions"][number]} assertion @param {keyof SIGNS} word */
function heading({ title, claim }, word, offer = "") {
  const button = element("button", "",
    element("span", "sign", SIGNS[word]),
    element("code", "title", title, claim !== title && element("span", "quiet", `: ${claim}`)),
    offer && element("span", "offer", offer),
    element("span", "word", word));
  button.title = claim;
  return button;
}

function tally() {
  const counts = ["fails", "unknown", "proving", "holds"].map((word) => {
    const count = items.filter((item) => item.className === word).length;
    return count && `${count} ${count > 1 ? word.replace(/s$/, "") : word}`;
  });
  byId("tally").textContent = items.length > 1 ? counts.filter(Boolean).join(", ") : "";
}

/** @param {Verdict} verdict */
async function choose(verdict) {
  const row = net?.assertions[verdict.assertion].row;
  if (typeof row === "number") listing.scrollTo(row);
  if (verdict === opened) return game.forgetVerdict();
  if (!verdict.problem && !verdict.replay) return;
  pin([]);
  if (await game.replay(verdict)) picture.closeIn(verdict.marks.flatMap((mark) => mark.nodes));
}

game.onChange(({ verdict }) => {
  if (verdict === opened) return;
  for (const [which, isOpen] of /** @type {const} */ ([[opened, false], [verdict, true]])) {
    const item = which && items[which.assertion];
    if (!which || !item) continue;
    item.querySelector(".explanation")?.remove();
    item.firstElementChild?.setAttribute("aria-expanded", String(isOpen));
    if (isOpen && which.problem) item.append(explanation(which, which.problem));
    if (isOpen) bringIntoView(list, item);
  }
  opened = verdict;
});

/** @param {Verdict} verdict @param {NonNullable<Verdict["problem"]>} problem */
function explanation({ marks }, problem) {
  let number = 0;
  const labels = problem.labels.map(({ line, message }, index) => {
    const { nodes, row } = marks[index];
    if (!nodes.length) return element("p", "quiet", ...prose(message));
    const button = element("button", "blame",
      element("b", "badge", String(++number)), element("span", "", ...prose(message)), element("span", "quiet", `line ${line}`));
    button.title = "Show it in the net";
    button.onclick = () => {
      pin(nodes, button);
      if (row !== null) listing.scrollTo(row);
    };
    return standFor(button, nodes);
  });
  return element("div", "explanation", element("h3", "", ...prose(problem.message)), ...labels, ...advice(problem));
}
