// Clicks, keys and touches, in any order and at any speed.

import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, TOY, TOY_TEXT, assertShows, boardOf, enter, play, solve, swipe, tile, visit } from "./site.js";

const NAME = "fifteen-5-5-5";

async function dragByMouse(page, number, right, down) {
  await boardOf(page);
  const { x, y, width } = await tile(page, number).boundingBox();
  await page.mouse.move(x + width / 2, y + width / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + right, y + width / 2 + down, { steps: 4 });
  await page.mouse.up();
}

test("tiles slide by clicks and keys, and a drag moves only the tile that is dragged", async (t) => {
  const { page } = await play(t, "eight");
  await page.click("#reset");
  await dragByMouse(page, 1, 40, 0);
  await dragByMouse(page, 2, 0, 40);
  await dragByMouse(page, 8, -40, 0);
  assert.deepEqual(await boardOf(page), [1, 2, 3, 4, 5, 6, 7, 8, 0]);
  await dragByMouse(page, 7, 40, 0);
  assert.deepEqual(await boardOf(page), [1, 2, 3, 4, 5, 6, 0, 7, 8]);
  await tile(page, 1).click();
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowUp");
  await assertShows(page, "eight", [2, 5, 3, 1, 0, 6, 4, 7, 8]);
});

test("the keys step through a solution, and no stray key, click or drag loses it", async (t) => {
  const { page } = await play(t, NAME);
  await enter(page, TOY_TEXT);
  await solve(page);
  await page.click("#forward");
  await page.click("#forward");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.textContent("#count"), "1 of 9");
  for (const key of ["ArrowRight", "ArrowUp", "ArrowDown", "ArrowLeft", "ArrowLeft", "ArrowLeft"]) {
    await page.keyboard.press(key);
  }
  await tile(page, 14).click();
  await dragByMouse(page, 15, -40, 0);
  assert.deepEqual([await page.textContent("#count"), await boardOf(page)], ["0 of 9", TOY]);
  assert.ok(await page.isVisible("#replay"));
  await page.click("#close-solution");
  await tile(page, 14).click();
  assert.deepEqual((await boardOf(page)).slice(12), [14, 0, 15, 12]);
});

test("on a phone a finger slides a tile that can follow it, and otherwise scrolls", async (t) => {
  const { page } = await play(t, NAME, PHONE);
  await page.tap("#reset");
  await boardOf(page);
  await tile(page, 15).tap();
  await swipe(page, 11, 0, 60);
  assert.deepEqual((await boardOf(page)).slice(8), [9, 10, 0, 12, 13, 14, 11, 15]);
  await page.locator("#equation").getByText("= 2").waitFor();

  const assertScrollsFrom = async (number) => {
    const board = await boardOf(page);
    const top = await page.evaluate(() => scrollY);
    await swipe(page, number, 0, -90);
    await page.waitForFunction((top) => scrollY > top, top);
    assert.deepEqual(await boardOf(page), board);
  };
  await assertScrollsFrom(13);
  await solve(page);
  await assertScrollsFrom(11);
  assert.ok(await page.isVisible("#replay"));
});

test("inputs that come at once are kept in order", async (t) => {
  const { page } = await play(t, "large");
  await page.click("#shuffle");
  const old = await boardOf(page);
  await page.click("#solve");
  await page.evaluate(() => ["stop", "shuffle", "quick"].forEach((id) => document.getElementById(id).click()));
  const shuffled = await boardOf(page);
  await page.waitForSelector("#replay");
  assert.notDeepEqual(shuffled, old);
  await assertShows(page, "large", shuffled);
  await page.locator("#position").fill(await page.getAttribute("#position", "max"));
  assert.deepEqual((await boardOf(page)).slice(0, 24), [...Array(25).keys()].slice(1));

  await page.fill("#entry", "R D");
  await page.evaluate(() => ["enter", "solve"].forEach((id) => document.getElementById(id).click()));
  await page.getByText("in 2 moves").waitFor();
});

test("a double click solves", async (t) => {
  const { page } = await play(t, "large");
  await page.click("#shuffle");
  await page.dblclick("#quick", { delay: 30 });
  await page.waitForSelector("#replay");
  await page.click("#shuffle");
  await page.dblclick("#solve", { delay: 30 });
  await page.getByText("for 2 s so far").waitFor();
});

test("the keyboard's focus is never lost", async (t) => {
  const { page } = await visit(t, "large");
  const pressAndSee = async (id, sign) => {
    await page.press(`#${id}`, "Enter");
    await page.waitForSelector(sign);
    // A browser takes the focus from a hidden element only when it next draws the page.
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    return page.evaluate(() => document.activeElement.id);
  };
  assert.equal(await pressAndSee("download", "#terms li"), "solve");
  assert.equal(await pressAndSee("solve", "#replay"), "solve");
  assert.equal(await pressAndSee("forward", "#replay"), "forward");
  assert.equal(await pressAndSee("back", "#back[aria-disabled=true]"), "back");
  assert.equal(await pressAndSee("close-solution", "#terms li"), "solve");
  assert.equal(await pressAndSee("shuffle", "#terms li"), "shuffle");
  assert.equal(await pressAndSee("solve", "#stop"), "solve");
  assert.equal(await pressAndSee("stop", "text=Stopped."), "solve");
});
