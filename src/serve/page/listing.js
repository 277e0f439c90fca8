// The source. Only the rows in sight are elements, since a PNML file can have very many.

/** @import { Net, Verdict } from "./protocol.js" */
import { byId, element, fill } from "./dom.js";
import * as game from "./game.js";
import { onPoint, pickLines, standFor } from "./pointing.js";

/** In pixels, as the style sheet has it. */
const ROW = 20;
const SPARE_ROWS = 20;

const pane = byId("source");
const sheet = pane.appendChild(element("div", "sheet"));
/** @type {Net | null} */
let net = null;
/** The nodes that each row declares. @type {Map<number, number[]>} */
let declared = new Map();
/** @type {Map<number, HTMLElement>} */
const shown = new Map();
/** @type {Set<number | null>} */
let lit = new Set();
/** @type {Verdict | null} */
let verdict = null;
let cursor = -1;

/** @param {Net} next */
export function show(next) {
  [net, declared] = [next, new Map()];
  next.nodes.forEach(({ row }, node) => {
    if (row !== null && !declared.get(row)?.push(node)) declared.set(row, [node]);
  });
  sheet.style.height = `${next.rows.length * ROW}px`;
  shown.clear();
  sheet.replaceChildren();
  refresh();
}

/** @param {number} row */
export function scrollTo(row) {
  const top = row * ROW;
  if (top < pane.scrollTop || top + ROW > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = top - (pane.clientHeight - ROW) / 2;
  }
  refresh();
}

function refresh() {
  const first = Math.max(0, Math.floor(pane.scrollTop / ROW) - SPARE_ROWS);
  const end = Math.min(net?.rows.length ?? 0, first + Math.ceil(pane.clientHeight / ROW) + 2 * SPARE_ROWS);
  for (const [row, line] of shown) if ((row < first || row >= end) && shown.delete(row)) line.remove();
  const numbered = verdict?.marks.filter((mark) => mark.nodes.length) ?? [];
  for (let row = first; net && row < end; row++) {
    const line = shown.get(row) ?? addLine(net, row);
    line.classList.toggle("lit", lit.has(row));
    line.classList.toggle("cursor", row === cursor);
    line.classList.toggle("fault", verdict?.marks.some((mark) => mark.row === row) ?? false);
    const badges = numbered.map((mark, index) => mark.row === row && element("b", "badge", String(index + 1)));
    fill(/** @type {Element} */ (line.lastElementChild), badges);
  }
}

/** @param {Net} net @param {number} row */
function addLine({ rows }, row) {
  const [number, text] = rows[row];
  const gutter = element("span", "number", rows[row - 1]?.[0] === number ? "" : String(number));
  const line = standFor(element("div", "line", gutter, ...coloured(text), element("span", "")), declared.get(row) ?? []);
  line.style.top = `${row * ROW}px`;
  line.onclick = () => (cursor = row);
  const below = [...shown].filter(([other]) => other > row).sort(([one], [other]) => one - other)[0];
  shown.set(row, sheet.insertBefore(line, below?.[1] ?? null));
  return line;
}

/** Sets off the word that starts a statement or a tag, and a comment. @param {string} text */
function coloured(text) {
  const [, indent = "", word = "", rest = text, comment = ""] =
    /^(\s*)(<\/?\w+|[a-z]+(?= ))?((?:"[^"]*"|[^"/]|\/(?!\/))*)(\/\/.*)?$/.exec(text) ?? [];
  return [indent, element("span", "keyword", word), rest, element("span", "quiet", comment)];
}

pane.addEventListener("scroll", refresh);
new ResizeObserver(refresh).observe(pane);

onPoint(({ nodes, from, isPinned }) => {
  const rows = nodes.flatMap((node) => net?.nodes[node]?.row ?? []);
  lit = new Set(rows);
  if (rows.length && (from ? !pane.contains(from) : isPinned)) scrollTo(rows[0]);
  else refresh();
});

pickLines(pane, (distance) => {
  cursor = Math.max(0, Math.min((net?.rows.length ?? 1) - 1, cursor + distance));
  scrollTo(cursor);
  return shown.get(cursor);
});

game.onChange((now) => {
  if (now.verdict === verdict) return;
  verdict = now.verdict;
  const row = (verdict?.marks.find((mark) => mark.nodes.length) ?? verdict?.marks[0])?.row;
  if (typeof row === "number") scrollTo(row);
  else refresh();
});
