// The page in Chromium, which is on the path or in CHROMIUM. SCREENSHOTS may name a folder for pictures; the
// README's is desktop-game.png.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";

import { chromium } from "playwright-core";

import { ROOT, command, damageTables, newFolder, serve } from "./support.js";

const REMARK = "<script>document.title = 'taken'</script><b>bold</b>";
const PHONE = { viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };

const folder = newFolder();
const eight = readFileSync(join(ROOT, "specs/eight-4-4.toml"), "utf8");
writeFileSync(join(folder, "eight.toml"), eight.replace(/^description = .*/m, `description = "${REMARK}"`));
command(folder, ["new", "6x6", "large.toml", "--memory", "20MB"]);
command(folder, ["build", "eight.toml", "large.toml", "fifteen-5-5-5", "fifteen-pairs", "pyraminx"]);
command(folder, ["publish", "site", "eight", "large", "pyraminx", "--playground"]);
// A later publisher keeps the list up to date without the flag.
command(folder, ["publish", "site", "fifteen-5-5-5", "fifteen-pairs"]);

const places = process.env.PATH.split(delimiter).map((place) => join(place, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? places.find(existsSync) });
after(() => browser.close());

/** Opens the page from the catalogue and chooses a database. In the end it must have asked no other host. */
async function visit(t, name, settings = { viewport: { width: 1100, height: 950 } }) {
  const host = await serve(t, join(folder, "site"));
  const context = await browser.newContext(settings);
  const faults = [];
  context.on("request", (request) => request.url().startsWith(host.url) || faults.push(request.url()));
  context.on("weberror", (error) => faults.push(error.error()));
  context.on("console", (message) => message.text().includes("Content Security") && faults.push(message.text()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(`${host.url}/index.html`);
  await page.getByText("Try one in the playground").click();
  await page.selectOption("#database", await page.locator("option", { hasText: name }).textContent());
  return { page, host };
}

async function download(page) {
  await page.click("#download");
  await page.waitForSelector("#terms li");
}

/** The tile in each cell, by where it is on the screen. */
function boardOf(page, side) {
  return page.evaluate(async (side) => {
    await Promise.allSettled(document.getAnimations().map((animation) => animation.finished));
    const frame = document.querySelector("#board").getBoundingClientRect();
    const board = Array(side * side).fill(0);
    for (const tile of document.querySelectorAll(".tile")) {
      const { top, left, width } = tile.getBoundingClientRect();
      board[Math.round((top - frame.top) / width) * side + Math.round((left - frame.left) / width)] = +tile.textContent;
    }
    return board;
  }, side);
}

async function assertSumIsShown(page, name, board) {
  const estimate = command(folder, ["lookup", name], board.join(" ")).trim();
  await page.waitForFunction((estimate) => document.querySelector("#estimate").textContent === estimate, estimate);
  const costs = await page.locator("#terms .cost").allTextContents();
  assert.equal(
    costs.reduce((sum, cost) => sum + Number(cost), 0),
    Number(estimate),
  );
}

async function photograph(page, name) {
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
    await page.locator("#game").screenshot({ path: join(process.env.SCREENSHOTS, `${name}-game.png`) });
  }
}

test("it says the size first, and then shuffles, solves and replays to the goal", async (t) => {
  const { page, host } = await visit(t, "fifteen-5-5-5");
  assert.match(await page.textContent("#download"), /^Download \d+ kB$/);
  assert.equal(await page.locator("option").count(), 4);
  assert.ok(!host.asked.some((file) => file.endsWith(".zst")));
  await download(page);
  await page.click("#reset");
  await page.click("#shuffle");
  await page.waitForFunction(() => Number(document.querySelector("#estimate").textContent) > 20);
  const board = await boardOf(page, 4);
  await assertSumIsShown(page, "fifteen-5-5-5", board);

  await page.click("#solve");
  await page.waitForSelector("#replay");
  const { length } = JSON.parse(command(folder, ["solve", "fifteen-5-5-5", "--json"], board.join(" ")));
  assert.match(await page.textContent("#status"), new RegExp(`in ${length} moves, and none is shorter`));
  await photograph(page, "desktop");
  await page.click("#forward");
  await page.click("#back");
  assert.deepEqual(await boardOf(page, 4), board);
  await page.locator("#position").fill(String(length - 3));
  await page.click("#play");
  await page.getByText(`${length} of ${length}`).waitFor();
  assert.deepEqual(await boardOf(page, 4), [...Array(16).keys()]);
  await assertSumIsShown(page, "fifteen-5-5-5", [...Array(16).keys()]);
});

test("tiles slide by mouse and keys, and a description stays text", async (t) => {
  const { page } = await visit(t, "eight");
  assert.ok((await page.textContent("#about")).includes(REMARK));
  assert.deepEqual([await page.title(), await page.locator("#about *").count()], ["Pattern database playground", 0]);
  await download(page);
  await page.click("#reset");
  await page.getByRole("button", { name: "2", exact: true }).click();
  await page.getByRole("button", { name: "6", exact: true }).click();
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await boardOf(page, 3), [1, 2, 5, 3, 4, 0, 6, 7, 8]);
  await assertSumIsShown(page, "eight", [1, 2, 5, 3, 4, 0, 6, 7, 8]);
});

test("on a phone tiles slide by touch, and nothing is wider than the screen", async (t) => {
  const { page } = await visit(t, "fifteen-5-5-5", { ...PHONE, colorScheme: "dark" });
  await download(page);
  await photograph(page, "phone");
  await page.tap("#reset");
  await boardOf(page, 4);
  await page.getByRole("button", { name: "1", exact: true }).tap();
  const { x, y } = await page.locator("#board").boundingBox();
  const screen = await page.context().newCDPSession(page);
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: x + 100, y: y + 200 }] });
  await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: x + 100, y: y + 100 }] });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.deepEqual((await boardOf(page, 4)).slice(0, 8), [1, 5, 2, 3, 4, 0, 6, 7]);
  await page.locator("#equation").getByText("= 2").waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
});

test("a dynamic database shows its sum too", async (t) => {
  const { page } = await visit(t, "fifteen-pairs");
  await download(page);
  await assertSumIsShown(page, "fifteen-pairs", await boardOf(page, 4));
});

test("a long search can be stopped, and the next needs no download", async (t) => {
  const { page, host } = await visit(t, "large");
  await download(page);
  await page.click("#shuffle");
  await page.waitForFunction(() => Number(document.querySelector("#estimate").textContent) > 60);
  host.asked.length = 0;
  await page.click("#solve");
  await page.getByText("s so far").waitFor();
  await page.click("#stop");
  await page.click("#quick");
  await page.waitForSelector("#replay");
  assert.match(await page.textContent("#status"), /none has fewer than/);
  await photograph(page, "large");
  assert.ok(!host.asked.some((file) => file.endsWith(".zst")));
});

test("a damaged table is refused, and another try gets a sound one", async (t) => {
  const { page, host } = await visit(t, "fifteen-5-5-5");
  host.answer = damageTables;
  await page.click("#download");
  assert.match(await (await page.waitForSelector("#error")).textContent(), /\.zst: damaged/);
  assert.ok(await page.isHidden("#game"));
  host.answer = () => false;
  await download(page);
});
