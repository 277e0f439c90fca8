// Starts the page, and hands the server's news to its parts.

/** @import { Net } from "./protocol.js" */
import * as assertions from "./assertions.js";
import { byId, element, notify } from "./dom.js";
import * as game from "./game.js";
import "./keys.js";
import * as listing from "./listing.js";
import * as picture from "./picture.js";
import { pin } from "./pointing.js";
import * as problems from "./problems.js";
import * as process from "./process.js";
import "./run.js";
import { ask, listen } from "./server.js";

/** @type {Net | null} */
let shown = null;
/** The last edition that was heard of, and when it is on the page. */
let [edition, loaded] = [-1, Promise.resolve()];

void listen((news) => {
  problems.show(news);
  if (!news) return;
  byId("file").textContent = news.file;
  const { net, verdicts } = news;
  if (net) [edition, loaded] = [net.edition, game.load(net, () => show(net))];
  const judged = edition;
  void loaded.then(() => assertions.hear(judged, verdicts));
});

/** @param {Net} net */
function show(net) {
  shown = net;
  pin([]);
  byId("name").textContent = net.name;
  document.title = `${net.name} · pnetc`;
  picture.show(net);
  listing.show(net);
  assertions.show(net);
}

/** @param {Net} net @param {string} extension @param {string} type @param {string} text */
function save(net, extension, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  const download = `${net.name.replace(/[^\p{L}\p{N}_-]+/gu, "_").slice(0, 60) || "net"}.${extension}`;
  Object.assign(element("a", ""), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

byId("save-svg").onclick = () => shown && save(shown, "svg", "image/svg+xml", shown.svg);

byId("save-text").onclick = async () => {
  const [net, { value: target }] = [shown, /** @type {HTMLSelectElement} */ (byId("target"))];
  const answer = net && (await ask("compile", { edition: net.edition, choice: process.choice(), target }));
  if (!net || !answer) return;
  const remark = answer.problems.find((problem) => problem.severity === (answer.text ? "warning" : "error"));
  if (remark) notify(`${answer.text ? "Saved, but" : "Not saved:"} ${remark.message}`);
  if (answer.text) save(net, target === "cwb" ? "cwb" : "mcrl2", "application/octet-stream", answer.text);
};

byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};

for (const toggle of document.querySelectorAll(".heading h2 button")) {
  toggle.addEventListener("click", () => {
    toggle.ariaExpanded = String(!toggle.closest(".panel")?.classList.toggle("folded"));
  });
}
