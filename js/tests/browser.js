// Chromium, which is on the path or in CHROMIUM.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";

import { chromium } from "playwright-core";

const places = process.env.PATH.split(delimiter).map((place) => join(place, "chromium"));

export const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? places.find(existsSync) });
after(() => browser.close());

/** SCREENSHOTS may name a folder for pictures. */
export async function photograph(page, name, settings = { fullPage: true }) {
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), ...settings });
  }
}
