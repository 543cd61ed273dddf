// A published store with the playground, and a visitor's steps on it.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { browser } from "../browser.js";
import { ROOT, command, newFolder, serve } from "../support.js";

export const REMARK = "<script>document.title = 'taken'</script><b>bold</b>";
export const LONG_NAME = "a_pocket_cube_whose_name_is_much_too_long_for_the_screen_of_any_phone";
export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };
export const SOLVED = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0];
export const TOY = [5, 1, 3, 4, 9, 2, 7, 8, 13, 6, 10, 11, 0, 14, 15, 12];
export const TOY_TEXT = "5 1 3 4 / 9 2 7 8 / 13 6 10 11 / _ 14 15 12";

const folder = newFolder();
const shipped = (name) => readFileSync(join(ROOT, `specs/${name}.toml`), "utf8");
const eight = shipped("eight-4-4").replace(/^description = .*/m, `description = "${REMARK}"`);
writeFileSync(join(folder, "eight.toml"), eight);
writeFileSync(join(folder, `${LONG_NAME}.toml`), shipped("pocket-cube"));
command(folder, ["new", "5x5", "large.toml", "--memory", "20MB"]);
command(folder, ["build", "eight.toml", "large.toml", `${LONG_NAME}.toml`, "fifteen-5-5-5", "fifteen-triples"]);
command(folder, ["publish", "site", "eight", "large", LONG_NAME, "--playground"]);
// A later publisher keeps the list up to date without the flag.
command(folder, ["publish", "site", "fifteen-5-5-5", "fifteen-triples"]);

/** The command's answer for a board, with the blank last in the goal unless another is named. */
export function ask(verb, name, board, goal = "blank-last") {
  return JSON.parse(command(folder, [verb, name, "--json", "--goal", goal], board.join(" ")));
}

/** Opens the catalogue. In the end the page must have asked no other host, and have thrown no error. */
export async function visitCatalogue(t, settings = DESKTOP) {
  const host = await serve(t, join(folder, "site"));
  const context = await browser.newContext(settings);
  context.setDefaultTimeout(60_000);
  const faults = [];
  const isOwn = (url) => url.replace(/^blob:/, "").startsWith(host.url);
  context.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
  context.on("weberror", (error) => faults.push(error.error()));
  context.on("console", (message) => message.text().includes("Content Security") && faults.push(message.text()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(`${host.url}/index.html`);
  return { page, host };
}

/** Goes on to the playground, and chooses a database. */
export async function visit(t, name, settings) {
  const { page, host } = await visitCatalogue(t, settings);
  await page.getByText("Try one in the playground").click();
  await choose(page, name);
  return { page, host };
}

/** The same, and downloads it. */
export async function play(t, name, settings) {
  const visitor = await visit(t, name, settings);
  await download(visitor.page);
  return visitor;
}

export async function choose(page, name) {
  await page.selectOption("#database", await page.locator("#database option", { hasText: name }).textContent());
}

export async function download(page) {
  await page.click("#download");
  await page.waitForSelector("#terms li");
}

export async function enter(page, text) {
  await page.fill("#entry", text);
  await page.click("#enter");
}

export async function solve(page, button = "#solve") {
  await page.click(button);
  await page.waitForSelector("#replay");
}

export function tile(page, number) {
  return page.locator("#board").getByRole("button", { name: String(number), exact: true });
}

/** The tile in each cell, by where it is on the screen. */
export function boardOf(page) {
  return page.evaluate(async () => {
    await Promise.allSettled(document.getAnimations().map((animation) => animation.finished));
    const frame = document.querySelector("#board").getBoundingClientRect();
    const tiles = document.querySelectorAll(".tile");
    const side = Math.sqrt(tiles.length + 1);
    const board = Array(side * side).fill(0);
    for (const tile of tiles) {
      const { top, left, width } = tile.getBoundingClientRect();
      board[Math.round((top - frame.top) / width) * side + Math.round((left - frame.left) / width)] = +tile.textContent;
    }
    return board;
  });
}

/** The page shows this board, with the command's estimate, and terms that add up to that. */
export async function assertShows(page, name, board, goal) {
  const { h } = ask("lookup", name, board, goal);
  await page.waitForFunction((h) => document.querySelector("#estimate").textContent === String(h), h);
  assert.deepEqual(await boardOf(page), board);
  const costs = await page.locator("#terms .cost").allTextContents();
  assert.equal(
    costs.reduce((sum, cost) => sum + Number(cost), 0),
    h,
  );
}

/** Moves a finger from the middle of a tile. */
export async function swipe(page, number, right, down) {
  await boardOf(page);
  const { x, y, width } = await tile(page, number).boundingBox();
  const screen = await page.context().newCDPSession(page);
  const steps = 8;
  for (let step = 0; step <= steps; step++) {
    const point = { x: x + width / 2 + (right * step) / steps, y: y + width / 2 + (down * step) / steps };
    await screen.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints: [point] });
  }
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}
