// A visitor's own board, its goal, and the page's address.

import assert from "node:assert/strict";
import { test } from "node:test";

import { REMARK, SOLVED, TOY, TOY_TEXT, ask, assertShows, boardOf, choose, download } from "./site.js";
import { enter, play, solve, tile, visit } from "./site.js";

const NAME = "fifteen-5-5-5";

test("it says the size first, and then shuffles, solves and replays to the goal", async (t) => {
  const { page, host } = await visit(t, "eight");
  await page.getByText(/^Download [\d.]+ k?B$/).waitFor();
  assert.equal(await page.locator("#database option").count(), 4);
  assert.ok(!host.asked.some((file) => file.endsWith(".zst")));
  assert.ok((await page.textContent("#about")).includes(REMARK));
  assert.deepEqual([await page.title(), await page.locator("#about *").count()], ["Pattern database playground", 0]);
  await download(page);
  await page.click("#shuffle");
  const board = await boardOf(page);
  await assertShows(page, "eight", board);

  await solve(page);
  const { length } = ask("solve", "eight", board);
  assert.match(await page.textContent("#status"), new RegExp(`in ${length} moves, and none is shorter`));
  await page.click("#forward");
  await page.click("#back");
  assert.deepEqual(await boardOf(page), board);
  await page.locator("#position").fill(String(length - 1));
  await page.click("#play");
  await page.getByText(`${length} of ${length}`).waitFor();
  await assertShows(page, "eight", [1, 2, 3, 4, 5, 6, 7, 8, 0]);
});

test("a board is entered in the command's forms, and its moves can be copied", async (t) => {
  const { page } = await play(t, NAME);
  const rows = [0, 4, 8, 12].map((first) => TOY.slice(first, first + 4));
  const grid = rows.map((row) => row.join("\t")).join("\r\n");
  for (const text of [JSON.stringify(rows), `\ufeff${grid}`, TOY.join(";"), TOY_TEXT]) {
    await page.click("#reset");
    await enter(page, text);
    await assertShows(page, NAME, TOY);
  }
  await solve(page);
  assert.match(await page.textContent("#status"), /in 9 moves, and none is shorter/);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  for (const [list, moves] of [
    ["tiles-moved", "13 9 5 1 2 6 10 11 12"],
    ["directions", "D3 L U2 L2 U"],
  ]) {
    await page.click(`#copy-${list}`);
    await page.locator(`#copy-${list}`, { hasText: "Copied" }).waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), moves);
  }
  // Those moves backwards are a scramble of the goal.
  await page.click("#reset");
  await enter(page, "D R2 D2 R U3");
  await assertShows(page, NAME, TOY);
});

test("a text that is no board is told why, and stays text", async (t) => {
  const { page } = await play(t, NAME);
  const board = await boardOf(page);
  for (const [text, words] of [
    [TOY_TEXT.replace("13", "12"), /tile 12 stands twice.*tile 13 is missing/],
    [TOY_TEXT.replace("13", "&lt"), /&lt.* is not a tile/],
    ["1 2 3", /16 cells/],
    [`${TOY_TEXT}\n${TOY_TEXT}`, /one board, and has 2/],
    ["", /one board, and has 0/],
  ]) {
    await enter(page, text);
    await page.locator("#entry-note", { hasText: words }).waitFor();
  }
  assert.deepEqual([await boardOf(page), await page.locator("#entry-note *").count()], [board, 0]);
});

test("an unsolvable board is told why, and is offered the goal that it can reach", async (t) => {
  const { page } = await play(t, NAME);
  const goal = () => page.locator("#goal-picture .picture span").allTextContents();
  assert.deepEqual((await goal()).map(Number), SOLVED);
  const board = [1, 0, ...SOLVED.slice(1, -1)];
  await enter(page, board.join(" "));
  await page.getByText("Swapping two tiles makes a board unsolvable").waitFor();
  assert.deepEqual(await boardOf(page), board);
  assert.deepEqual([await page.textContent("#estimate"), await page.isEnabled("#solve")], ["…", false]);
  await page.click("#other-goal");
  assert.deepEqual((await goal()).map(Number), [...SOLVED.keys()]);
  await assertShows(page, NAME, board, "blank-first");
});

test("tiles are arranged by taps and by drags", async (t) => {
  const { page } = await play(t, "eight");
  await page.click("#reset");
  await page.click("#arrange");
  await tile(page, 1).click();
  await tile(page, 8).click();
  await page.waitForSelector("#unsolvable");
  await boardOf(page);
  await tile(page, 2).dragTo(tile(page, 4));
  await assertShows(page, "eight", [8, 4, 3, 2, 5, 6, 7, 1, 0]);
  await tile(page, "The blank").click();
  await tile(page, 6).click();
  await assertShows(page, "eight", [8, 4, 3, 2, 5, 0, 7, 1, 6]);
});

test("a reload, Back, a link and another database keep the board and the goal", async (t) => {
  const { page, host } = await play(t, NAME);
  await page.selectOption("#goal", "Blank first, as in papers");
  await page.click("#shuffle");
  const board = await boardOf(page);
  const link = page.url();
  await page.reload();
  await assertShows(page, NAME, board, "blank-first");

  await page.click("#reset");
  await page.goBack();
  await assertShows(page, NAME, board, "blank-first");
  await page.getByText("The catalogue").click();
  await page.waitForURL(/index\.html/);
  await page.goBack();
  await assertShows(page, NAME, board, "blank-first");

  await choose(page, "fifteen-triples");
  await download(page);
  await assertShows(page, "fifteen-triples", board, "blank-first");
  await page.goBack();
  await assertShows(page, NAME, board, "blank-first");

  const friend = await visit(t, "eight");
  await friend.page.goto(link.replace(host.url, friend.host.url));
  await friend.page.locator("#about", { hasText: "4x4" }).waitFor();
  await download(friend.page);
  await assertShows(friend.page, NAME, board, "blank-first");
});

test("an address that cannot be used is told so", async (t) => {
  const { page, host } = await play(t, "eight");
  for (const [fields, words] of [
    ["database=eight&board=1-1-3/4-5-6/7-8-0", "That was no board of 3×3"],
    ["database=eight&goal=1-2-3/8-0-4/7-6-5", "cannot serve that goal"],
    ["database=<b>nine", "no database of tiles that is named <b>nine"],
  ]) {
    await page.goto(`${host.url}/playground.html#${fields}`);
    await page.getByText(words).waitFor();
  }
});

test("a dynamic database draws its conflicts, under a lesson about them", async (t) => {
  const { page } = await play(t, "fifteen-triples");
  const board = [1, 2, 3, 4, 6, 5, 7, 8, 9, 10, 12, 11, 13, 14, 15, 0];
  await enter(page, board.join(" "));
  await assertShows(page, "fifteen-triples", board);
  const drawn = await page.locator("#conflicts .picture").allTextContents();
  assert.ok(drawn.includes("65") && drawn.includes("1211"), drawn.join());
  assert.match(await tile(page, 5).getAttribute("class"), /g\d/);
  assert.ok(await page.getByRole("heading", { name: "A conflict" }).isVisible());
  assert.ok(await page.getByText("Keep the tiles of one colour").isHidden());
});
