// A host that goes away, hangs, or sends a damaged table.

import assert from "node:assert/strict";
import { test } from "node:test";

import { damageTables, hangInTables } from "../support.js";
import { assertShows, boardOf, choose, download, play, solve, visit } from "./site.js";

const SOLVED = [...Array(25).keys()].map((cell) => (cell + 1) % 25);

async function stopLongSearch(page, host) {
  await page.click("#shuffle");
  await page.click("#solve");
  await page.getByText("s so far").waitFor();
  host.stop();
  await page.click("#stop");
  const estimateAtOnce = await page.evaluate(() => {
    document.querySelector("#reset").click();
    return document.querySelector("#estimate").textContent;
  });
  assert.equal(estimateAtOnce, "…");
  await assertShows(page, "large", SOLVED);
  await page.click("#mix");
  await solve(page);
}

test("play goes on when a search is stopped after the host has gone", async (t) => {
  const { page, host } = await play(t, "large");
  await stopLongSearch(page, host);
});

test("it goes on even if the browser has kept nothing", async (t) => {
  const { page, host } = await play(t, "large");
  await page.evaluate(() => caches.delete("pdbforge"));
  await stopLongSearch(page, host);
});

test("a database that the browser has kept opens with no host, and another says that the host has gone", async (t) => {
  const { page, host } = await play(t, "fifteen-5-5-5");
  await choose(page, "large");
  await page.reload();
  await page.getByText(/^Download/).waitFor();
  host.stop();
  await page.click("#download");
  await page.getByText("The host cannot be reached, or").first().waitFor();

  await page.evaluate(() => {
    const button = document.querySelector("#download");
    window.labels = [];
    new MutationObserver(() => window.labels.push(button.textContent)).observe(button, { childList: true });
  });
  await choose(page, "fifteen-5-5-5");
  await page.waitForSelector("#terms li");
  await assertShows(page, "fifteen-5-5-5", await boardOf(page));
  assert.deepEqual(await page.evaluate(() => window.labels), ["Open"]);
});

test("a host that hangs in a table gives a message, Cancel and Retry", async (t) => {
  const { page, host } = await visit(t, "fifteen-5-5-5");
  host.answer = hangInTables;
  await page.click("#download");
  await page.getByText("The host has stopped sending").waitFor();
  await page.click("#cancel");
  assert.ok(await page.isHidden("#arrived"));
  await page.click("#download");
  await page.waitForSelector("#retry");
  host.answer = () => false;
  await page.click("#retry");
  await page.waitForSelector("#terms li");
});

test("a damaged table is refused in plain words, and another try gets a sound one", async (t) => {
  const { page, host } = await visit(t, "fifteen-5-5-5");
  host.answer = damageTables;
  await page.click("#download");
  assert.match(await (await page.waitForSelector("#error")).textContent(), /^A file arrived damaged/);
  const detail = await page.textContent("#detail");
  assert.match(detail, /\.zst: damaged/);
  assert.doesNotMatch(detail, /[a-z][A-Z]/);
  assert.ok(await page.isHidden("#game"));
  host.answer = () => false;
  await download(page);
});
