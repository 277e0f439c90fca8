// The page as a user meets it.

import assert from "node:assert/strict";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { open, reads, sample, settles } from "./harness.js";

const ORDER = sample("order.pnet");

test("it shows the net, its equations and its verdicts", async (t) => {
  const { page, names, marked } = await open(t, ORDER);
  await marked("start");
  assert.deepEqual(await names(".enabled"), ["accept"]);
  await reads(page.locator("#equations .line.running"), "X_start = accept.X_open");
  await reads(page.locator("#assertions .word"), "holds", "holds");
  assert.equal(await page.title(), "order · pnetc");
});

test("a click fires, and the term follows with its handshake", async (t) => {
  const { page, node, fire, marked } = await open(t, ORDER);
  await node("ship").click({ force: true });
  await reads(page.locator("#notice"), "ship waits for a token in inspected");
  await fire("accept", "split", "bill", "pack");
  await marked("packed", "billed");
  await reads(page.locator("#term"), "X_packed | X_billed");
  await fire("inspect");
  await reads(page.locator(".move"),
    "X_packed | X_billed τ s_inspect_join1 X_inspect_joined1", "X_inspect_joined1 inspect X_inspected");
  await fire("ship");
  await reads(page.locator("#enabled"), "✓ A final marking");
});

test("undo, redo, the list and reset move along the run", async (t) => {
  const { page, fire, marked, ran } = await open(t, ORDER);
  await fire("accept", "split", "pack");
  await page.getByRole("button", { name: "Undo" }).click();
  await marked("to_pack", "to_bill");
  await reads(page.locator("#term"), "X_to_pack | X_to_bill");
  await page.getByRole("button", { name: "Redo", exact: true }).click();
  await marked("to_bill", "packed");
  await page.locator("#run").getByText("split").click();
  await fire("bill");
  await reads(page.locator("#run .chip"), "start", "accept", "split", "bill");
  await page.getByRole("button", { name: "Reset" }).click();
  await marked("start");
  await ran();
});

test("a random run goes on until nothing can fire", async (t) => {
  const { page, ran } = await open(t, sample("toast.pnet"));
  await page.getByRole("button", { name: "Random run" }).click();
  await ran("spread", "eat");
  await reads(page.locator("#random"), "Random run");
});

test("the keyboard alone plays, finds, points, zooms and pans", async (t) => {
  const { page, names, marked, ran } = await open(t, ORDER);
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await marked("start");
  await press("1", "1", "2", "ArrowLeft");
  await ran("accept", "split");
  await press("/", "p", "a", "c", "k", "Enter", "Enter");
  await ran("accept", "split", "pack");
  await press("Enter");
  await ran("accept", "split", "pack", "bill");

  await page.locator("#equations").focus();
  await press("ArrowDown");
  await settles(() => names(".lit"), ["start: 0 tokens", "accept"]);

  const view = async () => ((await page.locator("#canvas svg").getAttribute("viewBox")) ?? "").split(" ").map(Number);
  await press("0");
  const whole = await view();
  await press("+");
  const closer = await view();
  await press("Shift+ArrowRight");
  assert.ok(closer[2] < whole[2] && (await view())[0] > closer[0]);
  await press("0");
  assert.deepEqual(await view(), whole);
});

test("pointing lights a node, its equations and its line, from any of them", async (t) => {
  const { page, node, names } = await open(t, ORDER);
  const [equations, lines] = ["#equations", "#source"].map((pane) => page.locator(`${pane} .line.lit`));
  await page.locator("#equations .line").first().waitFor();
  await node("pack").hover({ force: true });
  await reads(equations, "X_to_pack = pack.X_packed");
  await reads(lines, "8transition pack: to_pack -> packed;");
  await page.locator("#equations .action", { hasText: "redo" }).hover();
  await settles(() => names(".lit"), ["redo"]);
  await reads(lines, "11transition redo: inspected -> open;");
  await page.locator("#source .line", { hasText: "transition ship" }).hover();
  await settles(() => names(".lit"), ["ship"]);
  await reads(equations, "X_inspected = redo.X_open + ship.0");
});

test("the term follows in the encoding that is picked", async (t) => {
  const { page, fire } = await open(t, sample("refund.pnet"));
  const encoding = page.getByLabel("Encoding");
  await fire("accept", "split", "pack", "bill", "ship");
  assert.equal(await encoding.inputValue(), "arbiter");
  await page.locator(".move", { hasText: "s_billed_take" }).waitFor();
  await encoding.selectOption("rollback");
  await page.locator(".move", { hasText: "s_ship_gather2" }).waitFor();
  await encoding.selectOption("standard");
  await page.locator("#equations .error", { hasText: "E0301" }).waitFor();
  await page.getByLabel("-O").check();
  await page.locator(".move .arrow", { hasText: /^ship$/ }).waitFor();
});

test("the keys play on after an encoding is picked", async (t) => {
  const { page, ran } = await open(t, ORDER);
  const encoding = page.getByLabel("Encoding");
  await encoding.press("1");
  await ran("accept");
  await encoding.press("r");
  await ran();
  assert.equal(await encoding.inputValue(), "auto");
});

test("a save keeps the view, and as much of the run as still fires", async (t) => {
  const { page, file, fire, names, marked, ran } = await open(t, ORDER);
  await fire("accept", "split", "pack", "bill");
  await marked("packed", "billed");
  await page.getByLabel("Zoom in").click();
  const view = () => page.locator("#canvas svg").getAttribute("viewBox");
  const before = await view();

  const unclassed = ORDER.replace(" is workflow, free_choice", "");
  writeFileSync(file, unclassed.replace("transition accept", "transition drop: packed -> end;\ntransition accept"));
  await settles(() => names(".enabled"), ["drop", "inspect"]);
  await ran("accept", "split", "pack", "bill");
  assert.equal(await view(), before);
  await reads(page.locator("#assertions .word"), "fails", "holds");

  writeFileSync(`${file}~`, unclassed.replace("bill: to_bill", "bill: 2*to_bill"));
  renameSync(`${file}~`, file);
  await ran("accept", "split", "pack");
  await reads(page.locator("#notice"), "The last step of the run can no longer fire");
});

test("an error stands over the last good picture until it is mended", async (t) => {
  const { page, file, fire, marked } = await open(t, ORDER);
  const problems = page.locator("#problems");
  await fire("accept");
  writeFileSync(file, ORDER.replace("-> packed", "-> pakced"));
  await reads(problems.locator(".error :is(h3, mark)"), "error E0201 unknown place pakced", "pakced");
  await marked("open");

  rmSync(file);
  await problems.getByText("cannot read").waitFor();
  writeFileSync(file, ORDER);
  await problems.waitFor({ state: "hidden" });
  await fire("split");
  await marked("to_pack", "to_bill");
});

test("a file that is broken from the start is shown once it is mended", async (t) => {
  const { page, file, server, marked } = await open(t, "place p = ;");
  writeFileSync(file, ORDER);
  await marked("start");
  server.kill();
  await page.getByText("The server has stopped").waitFor();
});

test("a click on a failure plays its run, and marks where it goes wrong", async (t) => {
  const { page, file, names, ran } = await open(t, sample("refund.pnet"));
  await page.locator("#assertions .fails > button").click();
  await ran("accept", "split", "pack", "cancel");
  await reads(page.locator("#run .turn"), "cancel");
  await settles(() => names(".fault"), ["to_bill: 1 token", "split", "cancel"]);
  await page.locator("#source .fault", { hasText: "transition cancel" }).waitFor();
  await page.locator(".explanation h3", { hasText: "a token is left in to_bill" }).waitFor();

  writeFileSync(file, sample("refund.pnet").replace("cancel: packed", "cancel: packed, billed"));
  await reads(page.locator("#assertions .word"), "holds", "holds");
  assert.deepEqual(await names(".fault"), []);
});

test("among the nodes of a loop, those to blame are marked", async (t) => {
  const { page, names } = await open(t, `
    place p[0..3] = 1, q[0..3];
    for i in 0..3 { transition t[i]: p[i] -> q[i]; }
    assert never q[1];`);
  await page.locator("#assertions .fails > button").click();
  await settles(() => names(".fault"), ["q[1]: 1 token", "t[1]"]);
});

test("the buttons save what draw and compile write", async (t) => {
  const { page, pnetc } = await open(t, ORDER);
  const saved = async (/** @type {string} */ name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
    return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
  };
  assert.deepEqual(await saved("Save SVG"), ["order.svg", pnetc("draw", "net.pnet")]);
  assert.deepEqual(await saved("Save as"), ["order.mcrl2", pnetc("compile", "net.pnet")]);
  await page.getByLabel("The target to save").selectOption("cwb");
  await page.getByLabel("--static").check();
  assert.deepEqual(await saved("Save as"), ["order.cwb", pnetc("compile", "net.pnet", "--to", "cwb", "--static")]);
});

test("names that are markup stay text", async (t) => {
  const [place, transition] = ["<img src=x onerror=alert(1)>", "</g></svg><script>alert(2)</script>"];
  const text = `net "<u>&amp;</u>";
    place "${place}" = 1;
    transition "${transition}": "${place}" -> ;
    transition "<u>" as tau: 2*"${place}" -> ;
    assert "<u>": always "${place}";`;
  const { page, file, names, ran } = await open(t, text);
  await page.locator("#assertions .fails > button").click();
  await ran(transition);
  await page.getByRole("combobox", { name: "Find" }).fill("<img");
  await reads(page.locator("#found [role=option]"), place);
  await reads(page.locator("h1"), "<u>&amp;</u>");
  assert.deepEqual(await names("[aria-label]"), [`${place}: 0 tokens`, transition, "<u>"]);
  const intruders = page.locator("body :is(script, u, img[src=x])");
  assert.equal(await intruders.count(), 0);

  writeFileSync(file, `${text} transition t: "<u>?" -> ;`);
  await reads(page.locator("#problems .error mark"), '"<u>?"');
  assert.equal(await intruders.count(), 0);
});

test("a narrow, dark window needs no scrolling sideways", async (t) => {
  const { page, fire, marked } = await open(t, ORDER, [], { viewport: { width: 400, height: 800 }, colorScheme: "dark" });
  await fire("accept");
  await marked("open");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 400);
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.notEqual(await paper(), "rgb(255, 255, 255)");
  await page.getByLabel("Light or dark").click();
  assert.equal(await paper(), "rgb(255, 255, 255)");
});
