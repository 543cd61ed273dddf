// Counts, sizes, results and errors in a visitor's words.

import { type ErrorKind, PdbforgeError } from "../src/error.js";
import type { Solution } from "../src/types.js";

const FAULTS: Partial<Record<ErrorKind, string>> = {
  remote: "The host cannot be reached, or has stopped answering.",
  damaged: "A file arrived damaged, so it was not used. If that happens again, tell the site's owner.",
  missing: "The host lacks a file that the page needs. Tell the site's owner.",
  reference: "The host no longer has this database. Reload the page for its new list.",
  memory: "This browser has too little memory for that. Try a smaller database.",
  "newer-format": "This database is newer than the page. The site's owner must publish the playground again.",
};

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function size(bytes: number): string {
  let count = bytes;
  for (const unit of ["B", "kB", "MB"]) {
    if (count < 999.5) {
      return `${Number(count.toPrecision(3))} ${unit}`;
    }
    count /= 1000;
  }
  return `${Number(count.toPrecision(3))} GB`;
}

export function verdict({ length, optimal, lowerBound, generated }: Solution, seconds: number): string {
  if (length === null) {
    return `No solution was found. It needs at least ${counted(lowerBound, "move")}.`;
  }
  if (length === 0) {
    return "It is solved already. Shuffle it first.";
  }
  const proof = optimal ? "and none is shorter" : `and none has fewer than ${lowerBound}`;
  const work = `${counted(generated, "board")} in ${seconds.toFixed(2)} s`;
  return `A solution in ${counted(length, "move")}, ${proof}. The search saw ${work}.`;
}

/** What went wrong in a sentence or two, and the error's own message if that is for the site's owner. */
export function faultInWords(error: unknown): { words: string; detail: string } {
  const message = error instanceof Error ? error.message : String(error);
  const words = error instanceof PdbforgeError ? FAULTS[error.kind] : undefined;
  if (words) {
    return { words, detail: message };
  }
  return { words: `${message.charAt(0).toUpperCase()}${message.slice(1)}.`, detail: "" };
}
