// Shows how a download goes, and what has gone wrong with it.

import type { Progress } from "./messages.js";
import { find, hide } from "./page.js";
import { faultInWords, size } from "./words.js";

const SECONDS_OF_A_STALL = 4;

const choice = find("database", HTMLSelectElement);
const panel = find("downloading", HTMLElement);
const bar = find("arrived", HTMLProgressElement);
const pace = find("pace", HTMLElement);
const retry = find("retry", HTMLButtonElement);
const fault = find("fault", HTMLElement);

let stallTimer: number | undefined;

export function showProgress({ arrived, isDownloading }: Progress, totalBytes: number): void {
  clearTimeout(stallTimer);
  bar.max = totalBytes;
  bar.value = arrived;
  pace.textContent = isDownloading ? `${size(arrived)} of ${size(totalBytes)}` : "Unpacking and checking…";
  panel.hidden = false;
  hide(retry, find("cancel", HTMLButtonElement));
  if (isDownloading) {
    stallTimer = setTimeout(() => {
      pace.textContent = `The host has stopped sending, at ${size(arrived)} of ${size(totalBytes)}.`;
      retry.hidden = false;
    }, 1000 * SECONDS_OF_A_STALL);
  }
}

/** Ends all that is shown of a download. If that had the keyboard's focus, the focus goes to `heir`. */
export function endProgress(heir: HTMLElement = choice): void {
  clearTimeout(stallTimer);
  hide(panel, heir);
  hide(fault, heir);
}

export function showFault(error: unknown): void {
  const { words, detail } = faultInWords(error);
  find("error", HTMLElement).textContent = words;
  find("detail", HTMLElement).textContent = detail;
  find("details", HTMLElement).hidden = !detail;
  fault.hidden = false;
}
