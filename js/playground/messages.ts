// What the page and its worker say to each other.

import type { ErrorKind, Explanation, Solution } from "../src/browser.js";
import type { Reading } from "../src/database.js";

/** The tile in each cell, row by row, with 0 for the blank. */
export type Board = number[];

export interface Size {
  rows: number;
  columns: number;
}

/** The puzzle of an open database. */
export interface Puzzle extends Size {
  /** The goal that the tables were built for. */
  goal: Board;
}

/** A database's files, by their keys in a cache. */
export type Files = Map<string, Blob>;

export interface OpenRequest {
  do: "open";
  module: WebAssembly.Module;
  store: string;
  reference: string;
  /** The files that an earlier worker has read. They are taken before the browser's cache or the host is asked. */
  files: Files;
}

export type Request =
  | OpenRequest
  | { do: "read"; text: string; goal: Board }
  | { do: "explain"; board: Board; goal: Board }
  | { do: "solve"; board: Board; goal: Board; fast: boolean };

export interface Results {
  open: { puzzle: Puzzle; files: Files };
  read: Reading;
  explain: Explanation;
  solve: Solution;
}

/** How far an opening has come. */
export interface Progress {
  /** The bytes of tables so far. */
  arrived: number;
  /** Whether the worker is waiting for the host. Otherwise it is unpacking and checking. */
  isDownloading: boolean;
}

/** The worker answers each request once, in order. Before the answer to `open` it reports its progress. */
export type Reply = { value: Results[keyof Results] } | { error: string; kind?: ErrorKind } | Progress;
