// Diagnostics: how one looks, and those of the file over the picture.

/** @import { News, Problem } from "./protocol.js" */
import { byId, counted, element, fill, prose } from "./dom.js";

const [status, overlay] = [byId("status"), byId("problems")];
/** What the overlay holds, so that a verdict's arrival does not reopen it. */
let listed = "";

/** @param {Problem} problem */
export function card(problem) {
  const labels = problem.labels.map(({ line, excerpt: [before, marked, after], message }) =>
    element("div", "label",
      element("pre", "", element("span", "number", String(line)), before, element("mark", "", marked || " "), after),
      element("p", "", ...prose(message))));
  const tag = element("b", "", `${problem.severity} ${problem.code}`);
  return element("article", `problem ${problem.severity}`,
    element("h3", "", tag, " ", ...prose(problem.message)), ...labels, ...advice(problem));
}

/** @param {Problem} problem */
export function advice({ notes, help }) {
  return [
    help && element("p", "", element("b", "", "Help: "), ...prose(help)),
    ...notes.map((note) => element("p", "quiet", ...prose(note))),
  ];
}

/** @param {News | null} news Null if the server is gone. */
export function show(news) {
  document.body.classList.toggle("stale", news?.isBroken ?? true);
  const content = JSON.stringify(news && [news.isBroken, news.problems]);
  if (content === listed) return;
  listed = content;
  if (!news) {
    const message = "The server has stopped. Run `pnetc serve` again, and open the address that it prints.";
    return display("error", "offline", [element("article", "problem error", element("h3", "", ...prose(message)))]);
  }
  const count = (/** @type {string} */ severity) => news.problems.filter((it) => it.severity === severity).length;
  const worst = ["error", "warning", "note"].find(count);
  display(worst ?? "live", worst ? counted(count(worst), worst) : "live", news.problems.map(card));
}

/** @param {string} kind @param {string} summary @param {Element[]} cards */
function display(kind, summary, cards) {
  Object.assign(status, { className: kind, textContent: summary, disabled: cards.length === 0 });
  fill(overlay, cards);
  open(kind === "error");
}

/** @param {boolean} isOpen */
export function open(isOpen) {
  overlay.hidden = !isOpen;
  status.ariaExpanded = String(isOpen);
}

status.onclick = () => open(Boolean(overlay.hidden));
