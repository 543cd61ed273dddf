// What the package's functions take and give.

/**
 * A state's bytes, flat or as a board's rows.
 *
 * - tiles: the tile in each cell, with 0 for the blank.
 * - hanoi: the peg of each disk, the largest first.
 * - vertex-cover: for each vertex, 1 if it remains and 0 if not.
 * - permutation: for each place of each orbit, its piece times the orbit's orientations, plus its twist.
 * - rules: for each variable, the number of its value, from 0.
 */
export type State = ArrayLike<number> | readonly ArrayLike<number>[];

/** The tile that slides; a turn's name; a disk with the pegs that it leaves and goes to; or a vertex of a cover. */
export type Move = number | string | number[];

export interface OpenOptions {
  /**
   * The address of the WebAssembly module, which the package exports as `pdbforge/pdbforge.wasm`; in Node also its path.
   * By default the module is looked for beside the package's script, from where a bundler may have moved it.
   */
  wasm?: string | URL;
}

export interface FetchOptions extends OpenOptions {
  /**
   * Where fetched files are kept: in a browser the name of a cache, by default `pdbforge`; in Node a folder, by default
   * PDBFORGE_CACHE or the user's own. With `false`, nothing is kept.
   */
  cache?: string | false;
  /** Ends the download. */
  signal?: AbortSignal;
  /** A try fails if the host sends nothing for so many seconds; 15 by default. Each file has three tries. */
  timeout?: number;
  /** Is told how many bytes of the tables have arrived, from the host or the cache. */
  onProgress?: (bytes: number) => void;
}

export interface LookupOptions {
  /** Another goal that the same tables can serve: a state, or a text such as "blank-last". */
  goal?: State | string;
}

export interface SolveOptions extends LookupOptions {
  /** Gives a good solution at once, and better ones until any time limit. */
  fast?: boolean;
  /** Lists so many optimal solutions. */
  solutions?: number | "all";
  /** Gives up after so many seconds, with the bound proved so far. */
  timeLimit?: number;
}

/** What a search found. */
export interface Solution {
  /** The count of moves; null if the search ran out of time or memory first. */
  length: number | null;
  moves: Move[] | null;
  /** The sum of the moves' costs. Where moves have no costs, it is the length. */
  cost: number | null;
  /** Whether the search has proved that there is no solution. The lower bound is then 2 ** 32 - 1. */
  unsolvable: boolean;
  /** Whether it is proved that no solution is cheaper. */
  optimal: boolean;
  /** No solution costs less than this. */
  lowerBound: number;
  /** The start's estimate. */
  h: number;
  generated: number;
  expanded: number;
  /** If a list was asked for: its solutions, and whether there is no further one. */
  solutions?: Move[][];
  complete?: boolean;
}

/** Where a board's estimate comes from. */
export interface Explanation {
  estimate: number;
  /** The estimate that needs no table. */
  manhattan: number;
  /**
   * The groups of the partition, or its mirror image, whose sum is largest. Tiles in none add their Manhattan distance.
   * A dynamic database has no groups.
   */
  groups: { tiles: number[]; cost: number }[];
  /**
   * Of a dynamic database: the sets of tiles that are in each other's way, each with the moves that it needs beyond its
   * Manhattan distance. One detour can resolve several conflicts, so the estimate may have less than their sum.
   */
  conflicts: { tiles: number[]; extraMoves: number }[];
}
