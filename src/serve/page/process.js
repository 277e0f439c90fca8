// The CCS: its equations, and the term that steps along with the net.

/** @import { Choice, Following, Move, Net, Parallel, Piece, Translation } from "./protocol.js" */
/** @import { Game } from "./game.js" */
import { bringIntoView, byId, counted, element, fill, prose } from "./dom.js";
import * as game from "./game.js";
import { onPoint, pickLines, standFor } from "./pointing.js";
import { card } from "./problems.js";
import { ask } from "./server.js";

const [panel, pane] = [byId("process"), byId("equations")];
const encoding = /** @type {HTMLSelectElement} */ (byId("encoding"));
const [optimise, staticRow] = ["optimise", "static"].map((id) => /** @type {HTMLInputElement} */ (byId(id)));

/** @type {Game | null} */
let now = null;
/** Until the user picks, the file and the command line do. */
let hasPicked = false;
/** The question that the equations answer, if they are there and can be followed. */
let subject = /** @type {{ edition: number, choice: Choice } | null} */ (null);
/** Giving up a question frees its connection, however long the server goes on. */
let [translating, following] = [new AbortController(), new AbortController()];
/** @type {{ piece: Exclude<Piece, string>, span: Element, line: Element, isOperand: boolean }[]} */
let pieces = [];
/** The nodes that each term stands for. @type {Map<number, number[]>} */
let meanings = new Map();
let cursor = -1;

const lines = () => [...pane.querySelectorAll(".line")];

/** @returns {Choice} */
export const choice = () => ({ encoding: encoding.value, optimise: optimise.checked, static: staticRow.checked });

game.onChange((next) => {
  const isNewNet = next.net !== now?.net;
  now = next;
  if (isNewNet && !hasPicked) {
    ({ encoding: encoding.value, optimise: optimise.checked, static: staticRow.checked } = next.net.choice);
  }
  void (isNewNet ? translate(next.net) : follow());
});

for (const control of [encoding, optimise, staticRow]) {
  control.onchange = () => {
    hasPicked = true;
    if (now) void translate(now.net);
  };
}

/** @param {Net} net */
async function translate({ edition }) {
  [translating, following].forEach((question) => question.abort());
  [translating, subject, panel.ariaBusy] = [new AbortController(), null, "true"];
  const [question, { signal }] = [{ edition, choice: choice() }, translating];
  const translation = await ask("process", question, signal);
  if (!translation || signal.aborted) return;
  showEquations(translation);
  subject = translation.listing && question;
  await follow();
  if (!signal.aborted) panel.ariaBusy = "false";
}

async function follow() {
  following.abort();
  const { signal } = (following = new AbortController());
  const answer = subject && now && (await ask("follow", { ...subject, run: now.run.slice(0, now.cursor) }, signal));
  if (answer && !signal.aborted) showTerm(answer);
}

/** @param {Translation} translation */
function showEquations({ listing, text, problems }) {
  [pieces, meanings, cursor] = [[], new Map(), -1];
  const isRefused = !listing && !text;
  byId("now").hidden = !listing;
  // Only then does the picture mark the arcs that are to blame.
  document.body.classList.toggle("refused", isRefused && encoding.value === "standard");
  const messages = isRefused ? [] : problems.map((problem) => problem.message);
  if (text) messages.push("This makes no CCS. It is the net itself, as a linear process for mCRL2.");
  const remarks = messages.map((message) => element("p", "quiet", ...prose(message)));
  if (!listing) return void fill(pane, text ? [...remarks, element("pre", "", text)] : problems.map(card));
  const { equations, more, main, channels } = listing;
  fill(pane, [
    ...remarks,
    ...equations.map(equation),
    more > 0 && element("div", "line quiet", `and ${counted(more, "more equation")}, in the saved text`),
    equation([...main, channels.length ? " \\ L" : ""]),
    channels.length > 0 && element("div", "line", "L = {", element("span", "handshake", channels.join(", ")), "}"),
  ]);
  byId("term").classList.toggle("restricted", channels.length > 0);
}

/** @param {Piece[]} parts */
function equation(parts) {
  const line = element("div", "line");
  /** @type {Set<number>} */
  const nodes = new Set();
  const spans = parts.flatMap((piece, index) => {
    if (typeof piece === "string") return sign(piece, parts[index + 1]);
    const isPrefix = piece.prefix !== undefined;
    const kind = !isPrefix ? "constant" : piece.isHandshake || piece.text === "tau" ? "handshake" : "action";
    const [span, isOperand] = [standFor(element("span", kind, piece.text), piece.nodes), !isPrefix && index > 0];
    pieces.push({ piece, span, line, isOperand });
    if (!meanings.has(piece.term)) meanings.set(piece.term, piece.holds?.length ? piece.holds : piece.nodes);
    if (!isOperand) [...piece.nodes, ...(piece.holds ?? [])].forEach((node) => nodes.add(node));
    return [span];
  });
  line.onclick = () => (cursor = lines().indexOf(line));
  return standFor(fill(line, spans), [...nodes]);
}

/**
 * A line may break before a plus, and between two prefixes.
 * @param {string} text
 * @param {Piece | undefined} next
 * @returns {(string | Element)[]}
 */
function sign(text, next) {
  if (text === " + ") return [" ", element("span", "plus", "+ ")];
  return text === "." && (typeof next === "string" ? next === "(" : next?.prefix !== undefined) ? [text, element("wbr", "")] : [text];
}

/** @param {Following} answer */
function showTerm(answer) {
  pane.querySelectorAll(".running, .taken").forEach((part) => part.classList.remove("running", "taken"));
  if (answer.isLost) {
    fill(byId("term"), []);
    return void fill(byId("moves"), [element("p", "quiet", "The search for the moves that match this run gave up.")]);
  }
  const { term, moves, skipped } = answer;
  const [running, taken] = [new Set(answer.running), new Set(moves.flatMap((move) => move.prefixes))];
  for (const { piece, span, line } of pieces) {
    if (piece.prefix === undefined) continue;
    if (running.has(piece.term)) [span, line].forEach((part) => part.classList.add("running"));
    if (taken.has(piece.prefix)) span.classList.add("taken");
  }
  const silence = now?.cursor ? "This silent step needs no move of the process." : "Fire a transition, and the process follows.";
  const derivations = moves.map(derivation);
  fill(byId("moves"), [
    skipped > 0 && element("p", "quiet", `${counted(skipped, "move")}, and then`),
    ...derivations,
    moves.length === 0 && element("p", "quiet", silence),
  ]);
  const fresh = new Set(moves.flatMap((move) => move.to.parts.map((part) => part.term)));
  fill(byId("term"), parallel(term, fresh));
  const telling = derivations.at(moves.findIndex((move) => move.action !== "tau"));
  if (telling) bringIntoView(byId("moves"), telling);
  const line = pane.querySelector(".running");
  if (line && !pane.matches(":hover, :focus")) {
    const started = pieces.find(({ piece }) => piece.prefix !== undefined && fresh.has(piece.term) && running.has(piece.term));
    bringIntoView(pane, started?.line ?? line);
  }
}

/** @param {Move} move */
function derivation({ from, action, channel, to }) {
  const label = channel ? `τ ${channel}` : action === "tau" ? "τ" : action;
  const arrow = element("span", `arrow ${action === "tau" ? "handshake" : "action"}`, label);
  if (channel) arrow.title = `a handshake on ${channel}`;
  return element("div", "move", ...parallel(from), " ", arrow, " ", ...parallel(to));
}

/** @param {Parallel} composition @param {Set<number>} fresh */
function parallel({ parts, more }, fresh = new Set()) {
  const spans = parts.flatMap(({ term, text, count }, index) => {
    const span = element("span", fresh.has(term) ? "part fresh" : "part", text, count > 1 && element("sup", "", String(count)));
    return [index > 0 && " | ", standFor(span, meanings.get(term) ?? [])];
  });
  return parts.length ? [...spans, more > 0 && ` | ${more} more`] : ["0"];
}

onPoint(({ nodes, from, isPinned }) => {
  pane.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  const lit = new Set(nodes);
  const isLit = (/** @type {number[] | undefined} */ some) => some?.some((node) => lit.has(node));
  for (const { piece, span, line, isOperand } of lit.size ? pieces : []) {
    if (isLit(piece.nodes)) span.classList.add("lit");
    if (!isOperand && (isLit(piece.nodes) || isLit(piece.holds))) line.classList.add("lit");
  }
  const first = pane.querySelector(".line.lit");
  if (first && (from ? !pane.contains(from) : isPinned)) bringIntoView(pane, first);
});

pickLines(pane, (distance) => {
  pane.querySelector(".cursor")?.classList.remove("cursor");
  cursor = Math.max(0, Math.min(lines().length - 1, cursor + distance));
  const line = lines()[cursor];
  line?.classList.add("cursor");
  if (line) bringIntoView(pane, line);
  return line;
});
