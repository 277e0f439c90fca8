// Serves a copy of a net from a scratch folder, and opens it in headless Chromium. `.ci/page` sets PNETC and CHROMIUM.

/** @import { Locator, BrowserContextOptions } from "playwright-core" */
/** @import { TestContext } from "node:test" */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const { PNETC = "pnetc", CHROMIUM } = process.env;
const PATIENCE = 30_000;
const OFFLINE = [
  "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
  "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const browser = await chromium.launch({ executablePath: CHROMIUM, args: OFFLINE });
after(() => browser.close());

/** @param {string} name */
export const sample = (name) => readFileSync(new URL(`../../samples/${name}`, import.meta.url), "utf8");

/**
 * Waits until `read` gives `expected`.
 * @template T
 * @param {() => Promise<T>} read
 * @param {T} expected
 */
export async function settles(read, expected) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    const found = await read();
    try {
      return assert.deepEqual(found, expected);
    } catch (difference) {
      if (Date.now() > deadline) throw difference;
      await sleep(20);
    }
  }
}

/** @param {Locator} parts @param {string[]} texts */
export const reads = (parts, ...texts) => settles(() => parts.allTextContents(), texts);

/**
 * The test fails if the page throws, breaks its policy, opens a dialog, or asks anyone but its server.
 * @param {TestContext} test
 * @param {string} text
 * @param {string[]} flags
 * @param {BrowserContextOptions} options
 */
export async function open(test, text, flags = [], options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "pnetc-"));
  const file = join(folder, "net.pnet");
  writeFileSync(file, text);
  const server = spawn(PNETC, ["serve", "net.pnet", "--no-open", ...flags], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const context = await browser.newContext({ viewport: { width: 1366, height: 700 }, ...options });
  /** @type {string[]} */
  const complaints = [];
  test.after(async () => {
    await context.close();
    server.kill();
    rmSync(folder, { recursive: true });
    assert.deepEqual(complaints, []);
  });

  const [address] = await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(PATIENCE) });
  const page = await context.newPage();
  page.on("pageerror", (error) => complaints.push(String(error.stack)));
  page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && complaints.push(message.text()));
  page.on("dialog", (dialog) => complaints.push(dialog.message()));
  page.on("request", (request) => request.url().startsWith(address) || complaints.push(request.url()));
  await page.goto(address);
  await page.locator("#canvas svg, #problems .error").first().waitFor();

  /** @param {string} selector */
  const names = (selector) => page.locator(`#canvas g${selector}`).evaluateAll((all) => all.map((it) => it.ariaLabel ?? ""));
  return {
    page,
    file,
    server,
    names,
    /** @param {string} name */
    node: (name) => page.locator(`#canvas g:is([aria-label="${name}"], [aria-label^="${name}: "]) .halo`),
    /** @param {string[]} places Those with one token each. No other has any. */
    marked: (...places) => settles(() => names(".marked"), places.map((place) => `${place}: 1 token`)),
    /** @param {string[]} steps */
    ran: (...steps) => reads(page.locator("#run .chip:not(.start, .ahead)"), ...steps),
    /** Clicks each in the picture, once it is enabled. @param {string[]} transitions */
    async fire(...transitions) {
      for (const name of transitions) await page.locator(`#canvas .enabled[aria-label="${name}"] .outline`).click({ force: true });
    },
    /** @param {string[]} words */
    pnetc: (...words) => execFileSync(PNETC, words, { cwd: folder, encoding: "utf8", stdio: "pipe" }),
  };
}
