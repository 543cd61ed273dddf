// The playground and the catalogue on screens of several sizes.

import assert from "node:assert/strict";
import { test } from "node:test";

import { photograph } from "../browser.js";
import { DESKTOP, LONG_NAME, PHONE, TOY_TEXT, enter, play, solve, visitCatalogue } from "./site.js";

const SCREENS = {
  desktop: DESKTOP,
  phone: PHONE,
  narrow: { ...PHONE, viewport: { width: 320, height: 568 } },
  sideways: { ...PHONE, viewport: { width: 740, height: 340 } },
};

async function assertFitsWidth(page, { viewport }) {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
}

for (const [name, screen] of Object.entries(SCREENS)) {
  test(`the board and the replay's buttons are both in sight: ${name}`, async (t) => {
    const { page } = await play(t, "fifteen-5-5-5", screen);
    await enter(page, TOY_TEXT);
    await solve(page);
    await page.click("#forward");
    for (const id of ["board", "back", "play", "forward", "position"]) {
      const { x, y, width, height } = await page.locator(`#${id}`).boundingBox();
      assert.ok(x >= 0 && y >= 0 && x + width <= screen.viewport.width && y + height <= screen.viewport.height, id);
    }
    await assertFitsWidth(page, screen);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
      await photograph(page, `${name}-${colorScheme}`, {});
    }
    await photograph(page, `${name}-whole`);
  });
}

test("the catalogue fits a phone, whatever its names and labels", async (t) => {
  const { page } = await visitCatalogue(t, SCREENS.narrow);
  await assertFitsWidth(page, SCREENS.narrow);
  assert.match(
    await page.locator(".overview tr", { hasText: LONG_NAME }).innerText(),
    /\d\.\d\s+[\d.]+ [kM]B\s+[\d.]+/,
  );
  const isTooNarrow = (cells) => cells.map((cell) => cell.scrollWidth > cell.clientWidth);
  assert.ok(!(await page.locator(".board span").evaluateAll(isTooNarrow)).includes(true));
  await photograph(page, "catalogue");
});
