// What the page and its worker say to each other.

import type { Explanation, Solution } from "../src/browser.js";

/** The puzzle of an open database. */
export interface Puzzle {
  rows: number;
  columns: number;
  goal: number[];
}

export type Request =
  | { do: "open"; reference: string }
  | { do: "explain"; board: number[] }
  | { do: "random" }
  | { do: "solve"; board: number[]; fast: boolean };

export interface Results {
  open: Puzzle;
  explain: Explanation;
  random: number[];
  solve: Solution;
}

/** The worker answers each request once, in order, and before that may say how many bytes have arrived. */
export type Reply = { value: Results[keyof Results] } | { error: string } | { arrived: number };
