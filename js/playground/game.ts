// One open database: its board, and the buttons that shuffle and solve it.

import type { Solution } from "../src/browser.js";
import { BoardView } from "./board.js";
import type { Puzzle } from "./messages.js";
import { type Direction, mixed, pushed, tapped } from "./moves.js";
import { counted, find, showError } from "./page.js";
import { Replay } from "./replay.js";
import { Solver, Stopped } from "./solver.js";
import { showSum } from "./sum.js";

const MIXING_SLIDES = 20;
const SECONDS_OF_A_LONG_SEARCH = 5;

const panel = find("game", HTMLElement);
const status = find("status", HTMLElement);

export class Game {
  readonly #reference: string;
  readonly #puzzle: Puzzle;
  readonly #listeners = new AbortController();
  readonly #view: BoardView;
  #solver: Solver;
  #board: number[];
  #replay: Replay | undefined;
  #isSolving = false;

  /** `solver` has opened the database of `reference`. */
  constructor(solver: Solver, reference: string, puzzle: Puzzle) {
    this.#solver = solver;
    this.#reference = reference;
    this.#puzzle = puzzle;
    this.#board = puzzle.goal;
    const hands = {
      tap: (tile: number): void => {
        this.#play(tapped(puzzle, this.#board, tile));
      },
      push: (direction: Direction): void => {
        this.#play(pushed(puzzle, this.#board, direction));
      },
    };
    this.#view = new BoardView(puzzle, hands, this.#listeners.signal);
    this.#onClick("shuffle", async () => {
      this.#play(await this.#solver.ask({ do: "random" }));
    });
    this.#onClick("mix", () => {
      this.#play(mixed(puzzle, this.#board, MIXING_SLIDES));
    });
    this.#onClick("reset", () => {
      this.#play(puzzle.goal);
    });
    this.#onClick("solve", () => this.#solve(false));
    this.#onClick("quick", () => this.#solve(true));
    this.#onClick("stop", () => this.#stop());
    this.#setSolving(false);
    this.#show(mixed(puzzle, puzzle.goal, MIXING_SLIDES));
    status.textContent = "Tap a tile, swipe, or use the arrow keys.";
    panel.hidden = false;
  }

  end(): void {
    this.#listeners.abort();
    this.#replay?.end();
    this.#solver.stop();
    panel.hidden = true;
  }

  #onClick(id: string, act: () => Promise<void> | void): void {
    const listener = (): void => {
      Promise.resolve(act()).catch(report);
    };
    find(id, HTMLButtonElement).addEventListener("click", listener, { signal: this.#listeners.signal });
  }

  /** The visitor has changed the board, so any solution is of no more use. */
  #play(board: number[]): void {
    if (this.#isSolving || board === this.#board) {
      return;
    }
    this.#replay?.end();
    status.textContent = board.join() === this.#puzzle.goal.join() ? "Solved." : "";
    this.#show(board);
  }

  #show(board: number[]): void {
    this.#board = board;
    this.#view.show(board);
    this.#solver.ask({ do: "explain", board }).then((explanation) => {
      this.#view.colour(explanation);
      showSum(board, explanation);
    }, report);
  }

  async #solve(fast: boolean): Promise<void> {
    this.#replay?.end();
    this.#setSolving(true);
    const board = this.#board;
    const start = performance.now();
    const seconds = (): number => (performance.now() - start) / 1000;
    status.textContent = "Searching…";
    const ticker = setInterval(() => {
      const hint = !fast && seconds() > SECONDS_OF_A_LONG_SEARCH ? " The fewest moves can take very long." : "";
      status.textContent = `Searching, for ${seconds().toFixed(0)} s so far.${hint}`;
    }, 1000);
    try {
      const solution = await this.#solver.ask({ do: "solve", board, fast });
      status.textContent = verdict(solution, seconds());
      if (solution.moves?.length) {
        this.#replay = new Replay(board, solution.moves as number[], this.#show.bind(this));
      }
    } finally {
      clearInterval(ticker);
      this.#setSolving(false);
    }
  }

  /** A search cannot be interrupted, so its worker is ended, and another opens the database from the cache. */
  async #stop(): Promise<void> {
    this.#solver.stop();
    this.#solver = new Solver();
    status.textContent = "Stopped.";
    await this.#solver.ask({ do: "open", reference: this.#reference });
  }

  #setSolving(isSolving: boolean): void {
    this.#isSolving = isSolving;
    for (const id of ["shuffle", "mix", "reset"]) {
      find(id, HTMLButtonElement).disabled = isSolving;
    }
    find("solve", HTMLButtonElement).hidden = isSolving;
    find("quick", HTMLButtonElement).hidden = isSolving;
    find("stop", HTMLButtonElement).hidden = !isSolving;
  }
}

function verdict({ length, optimal, lowerBound, generated }: Solution, seconds: number): string {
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

function report(error: unknown): void {
  if (!(error instanceof Stopped)) {
    showError(error);
  }
}
