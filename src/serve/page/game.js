// The run, and where in it the user stands. Only the server knows what fires.

/** @import { Net, Standing, Verdict } from "./protocol.js" */
import { counted, notify } from "./dom.js";
import { ask } from "./server.js";

/**
 * @typedef {object} Wish
 * @property {number[]} run
 * @property {number} cursor How many steps of the run have been taken.
 * @property {Verdict | null} verdict The one whose run this is.
 */
/** @typedef {Wish & { net: Net, standing: Standing }} Game */

/** Milliseconds for a step that plays by itself, and for a whole replay at most. */
const STEP = 420;
const REPLAY = 4000;

/** @type {Game | null} */
let game = null;
/** Changes take their turns, so that each starts where the one before has ended. */
let turn = Promise.resolve();
/** What is playing by itself. @type {{ kind: "random" | "replay" } | null} */
let playing = null;

/** @type {((game: Game, hasAdvanced: boolean) => void)[]} */
const changeListeners = [];
/** @type {((transition: number) => void)[]} */
const stepListeners = [];
/** @type {((isPlaying: boolean) => void)[]} */
const playListeners = [];

/** @param {(typeof changeListeners)[number]} listener */
export const onChange = (listener) => void changeListeners.push(listener);
/** Hears the last step taken, whenever the cursor has moved. @param {(typeof stepListeners)[number]} listener */
export const onStep = (listener) => void stepListeners.push(listener);
/** @param {(typeof playListeners)[number]} listener */
export const onPlay = (listener) => void playListeners.push(listener);

/**
 * Goes over to a new edition, with as much of the run as still fires.
 * @param {Net} net
 * @param {() => void} redraw Called when all is ready, so that no frame mixes the old net with the new.
 */
export function load(net, redraw) {
  if (playing?.kind === "replay") stop();
  return inTurn(async () => {
    const numbers = new Map(net.nodes.flatMap(({ kind, key }, node) => (kind === "place" ? [] : [[key, node]])));
    const steps = (game?.run ?? []).map((node) => numbers.get(game?.net.nodes[node].key ?? "") ?? -1);
    const [run, cursor] = [steps.includes(-1) ? steps.slice(0, steps.indexOf(-1)) : steps, game?.cursor ?? 0];
    const standing = await ask("play", { edition: net.edition, run, cursor });
    if (!standing) return;
    const { fired } = standing;
    redraw();
    announce({ net, standing, run: run.slice(0, fired), cursor: Math.min(cursor, fired), verdict: null }, false);
    const lost = cursor - fired;
    if (lost > 0) notify(`The last ${lost === 1 ? "step" : counted(lost, "step")} of the run can no longer fire`);
  });
}

/** @param {number} transition */
export const fire = (transition) => act((game) => firing(game, transition));
/** @param {number} position Among the enabled transitions. */
export const fireEnabled = (position) => act((game) => firing(game, game.standing.enabled[position]));
export const fireAny = () => act(randomFiring);
/** @param {number} cursor */
export const goTo = (cursor) => act((game) => moved(game, cursor));
/** @param {number} distance */
export const step = (distance) => act((game) => moved(game, game.cursor + distance));
export const reset = () => act(() => ({ run: [], cursor: 0, verdict: null }));
export const forgetVerdict = () => act((game) => ({ ...game, verdict: null }));

/** Says why a transition cannot fire. @param {number} transition */
export function explain(transition) {
  void inTurn(async () => {
    const reason = game && (await ask("hindrance", { edition: game.net.edition, run: game.run.slice(0, game.cursor), transition }));
    if (reason) notify(reason);
  });
}

export function toggleRandomRun() {
  if (playing) return stop();
  if (game?.standing.enabled.length === 0) reset();
  void play("random", randomFiring);
}

/** Plays the run of a verdict from the start, and says whether it got to the end. @param {Verdict} verdict */
export async function replay(verdict) {
  const run = verdict.replay?.run ?? [];
  const stride = Math.ceil((run.length * STEP) / REPLAY);
  act(() => ({ run, cursor: 0, verdict }));
  return run.length === 0 ? inTurn(async () => {}).then(() => true) : play("replay", (game) => moved(game, game.cursor + stride));
}

function stop() {
  playing = null;
  playListeners.forEach((listener) => listener(false));
}

/**
 * Makes one change after another, until there is none or the user steps in.
 * @param {"random" | "replay"} kind
 * @param {(game: Game) => Wish | null} next
 */
async function play(kind, next) {
  const own = (playing = { kind });
  playListeners.forEach((listener) => listener(true));
  for (let isFirst = true; ; isFirst = false) {
    if (kind === "replay" || !isFirst) await new Promise((resolve) => setTimeout(resolve, STEP));
    await inTurn(() => change((game) => (playing === own ? next(game) : null)));
    if (playing !== own) return false;
    if (!game || !next(game)) break;
  }
  stop();
  return true;
}

/** @param {Game} game @param {number} transition @returns {Wish | null} */
function firing(game, transition) {
  const { net, run, cursor, standing } = game;
  if (!standing.enabled.includes(transition)) return null;
  if (run[cursor] === transition) return moved(game, cursor + 1);
  if (cursor < net.longestRun) return { run: [...run.slice(0, cursor), transition], cursor: cursor + 1, verdict: null };
  notify(`A run has at most ${counted(net.longestRun, "step")} here`);
  return null;
}

/** @param {Game} game */
function randomFiring(game) {
  const { enabled } = game.standing;
  return firing(game, enabled[Math.floor(Math.random() * enabled.length)]);
}

/** @param {Game} game @param {number} wanted @returns {Wish | null} */
function moved(game, wanted) {
  const cursor = Math.max(0, Math.min(game.run.length, wanted));
  return cursor === game.cursor ? null : { ...game, cursor };
}

/** What the user does stops whatever is playing. @param {(game: Game) => Wish | null} wishFor */
function act(wishFor) {
  stop();
  void inTurn(() => change(wishFor));
}

/** @param {() => Promise<void>} work */
function inTurn(work) {
  return (turn = turn.then(work).catch(reportError));
}

/** @param {(game: Game) => Wish | null} wishFor */
async function change(wishFor) {
  const wish = game && wishFor(game);
  if (!game || !wish) return;
  const [{ net, cursor: before }, { run, cursor }] = [game, wish];
  const standing = await ask("play", { edition: net.edition, run, cursor });
  if (!standing) return;
  announce({ ...wish, net, standing }, cursor === before + 1);
  if (cursor > 0 && cursor !== before) stepListeners.forEach((listener) => listener(run[cursor - 1]));
}

/** @param {Game} next @param {boolean} hasAdvanced */
function announce(next, hasAdvanced) {
  game = next;
  changeListeners.forEach((listener) => listener(next, hasAdvanced));
}
