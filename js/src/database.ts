// An open database.

import type { Engine } from "./engine.js";
import { PdbforgeError } from "./error.js";
import type { Explanation, LookupOptions, Solution, SolveOptions, State } from "./types.js";

interface Facts {
  id: string;
  kind: string;
  goal: number[];
  hasCosts: boolean;
  isConsistent: boolean;
  board: { rows: number; columns: number } | null;
}

/** @internal */
export interface Reading {
  board: number[];
  /** The goal that the text gives, or else the one that it was read with. */
  goal: number[];
  /** How the text was read, where its writer may have meant something else. */
  notes: string[];
}

/** A database whose every byte has been checked against its id. */
export class Database {
  /** The hash of its content, in 64 hex digits. */
  readonly id: string;
  /** Its kind of problem, as a spec names it. */
  readonly kind: string;
  /** Whether its estimates are costs, and not counts of moves. */
  readonly hasCosts: boolean;
  /** Whether it is certain that no move changes the estimate by more than its cost. */
  readonly isConsistent: boolean;
  /** The size of a board of tiles; null for other kinds. */
  readonly board: { readonly rows: number; readonly columns: number } | null;
  readonly #goal: Uint8Array;
  readonly #engine: Engine;

  /** @internal */
  constructor(engine: Engine, id: string) {
    const facts = engine.ask({ do: "open", id }) as Facts;
    this.id = facts.id;
    this.kind = facts.kind;
    this.hasCosts = facts.hasCosts;
    this.isConsistent = facts.isConsistent;
    this.board = facts.board;
    this.#goal = Uint8Array.from(facts.goal);
    this.#engine = engine;
  }

  /** The goal state. */
  get goal(): Uint8Array {
    return this.#goal.slice();
  }

  /** The state that a text stands for, in any way that the command reads: a board, say, or a scramble. */
  parse(text: string, { goal }: LookupOptions = {}): Uint8Array {
    const request = { do: "parse", state: this.#given(text), goal: this.#given(goal) };
    return Uint8Array.from(this.#engine.ask(request) as number[]);
  }

  /**
   * For the playground: the board of a text, whether or not it can reach the goal.
   *
   * @internal
   */
  readBoard(text: string, goal: State): Reading {
    return this.#engine.ask({ do: "readBoard", text }, bytesOf(goal)) as Reading;
  }

  /** A solvable state, as likely as any other unless it is of rules. A seed gives the command's first state. */
  random({ seed = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER) }: { seed?: number } = {}): Uint8Array {
    if (!Number.isSafeInteger(seed) || seed < 0) {
      throw new PdbforgeError("argument", `a seed is a whole number from 0, and not ${seed}`);
    }
    return Uint8Array.from(this.#engine.ask({ do: "random", seed }) as number[]);
  }

  /** Checks a state, and gives a lower bound on its cost. */
  lookup(state: State, { goal }: LookupOptions = {}): number {
    const bytes = bytesOf(state);
    const estimate = goal === undefined ? this.#engine.estimate(bytes) : undefined;
    return (
      estimate ?? (this.#engine.ask({ do: "lookup", state: this.#given(bytes), goal: this.#given(goal) }) as number)
    );
  }

  /** The same for each of some states, which may lie end to end in one array. */
  lookupMany(states: Uint8Array | readonly State[]): Uint32Array {
    const length = this.#goal.length;
    const bytes = states instanceof Uint8Array ? states : joined(states, length);
    if (bytes.length % Math.max(length, 1) !== 0) {
      throw new PdbforgeError("state", `a state has ${length} bytes, and ${bytes.length} are no whole count of them`);
    }
    return Uint32Array.from(this.#engine.ask({ do: "lookupMany" }, bytes) as number[]);
  }

  /** Tiles: the groups or the conflicts that a board's estimate comes from. */
  explain(board: State, { goal }: LookupOptions = {}): Explanation {
    return this.#engine.ask({ do: "explain", goal: this.#given(goal) }, bytesOf(board)) as Explanation;
  }

  /**
   * An optimal solution of a state, or of a text that `parse` takes. It returns only when the search ends, so a page
   * should call it in a worker, or with a time limit.
   */
  solve(state: State | string, { goal, fast = false, solutions, timeLimit }: SolveOptions = {}): Solution {
    if (solutions !== undefined && fast) {
      throw new PdbforgeError("argument", "only optimal solutions are listed, so `solutions` cannot go with `fast`");
    }
    const most = solutions === "all" ? Number.MAX_SAFE_INTEGER : solutions;
    if (most !== undefined && !(Number.isSafeInteger(most) && most >= 1)) {
      throw new PdbforgeError("argument", `solutions is a count from 1, or "all", and not ${most}`);
    }
    if (timeLimit !== undefined && !(typeof timeLimit === "number" && timeLimit >= 0)) {
      throw new PdbforgeError("argument", `timeLimit is a count of seconds, and not ${JSON.stringify(timeLimit)}`);
    }
    const request = {
      do: "solve",
      state: this.#given(state),
      goal: this.#given(goal),
      fast,
      solutions: most,
      timeLimit,
    };
    return this.#engine.ask(request) as Solution;
  }

  /** A state as a request holds it. */
  #given(state: State | string | undefined): number[] | string | undefined {
    if (typeof state === "string") {
      // A graph's names are stored in Unicode's composed form.
      return this.kind === "vertex-cover" ? state.normalize() : state;
    }
    return state === undefined ? undefined : Array.from(bytesOf(state));
  }
}

function bytesOf(state: State): Uint8Array {
  if (state instanceof Uint8Array) {
    return state;
  }
  const values: unknown[] = [];
  for (const item of Array.from<unknown>(state)) {
    if (Array.isArray(item) || ArrayBuffer.isView(item)) {
      values.push(...Array.from(item as ArrayLike<unknown>));
    } else {
      values.push(item);
    }
  }
  for (const value of values) {
    if (typeof value !== "number" || !Number.isInteger(value) || value < 0 || value > 255) {
      const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
      throw new PdbforgeError("state", `a state holds whole numbers from 0 to 255, and not ${shown}`);
    }
  }
  return Uint8Array.from(values as number[]);
}

function joined(states: readonly State[], length: number): Uint8Array {
  const all = new Uint8Array(states.length * length);
  for (const [row, state] of states.entries()) {
    const bytes = bytesOf(state);
    if (bytes.length !== length) {
      throw new PdbforgeError("state", `row ${row}: a state has ${length} numbers, and this has ${bytes.length}`);
    }
    all.set(bytes, row * length);
  }
  return all;
}
