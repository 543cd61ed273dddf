// One open database: its board and goal, and all that the visitor can do with them.

import { amendAddress, type Address, boardIn, boardText, currentAddress, pushAddress } from "./address.js";
import { BoardView, type Mode } from "./board.js";
import { GoalPicker } from "./goal-picker.js";
import { isServed } from "./goals.js";
import type { Board, Puzzle } from "./messages.js";
import { type Direction, areEqual, canReach, mixed, pushed, shuffled, slid, swapped, wayOf } from "./moves.js";
import { find, hide, setAvailable } from "./page.js";
import { Replay } from "./replay.js";
import { Search } from "./search.js";
import { type Solver, Stopped } from "./solver.js";
import { coloursOf, showSum, withdrawSum } from "./sum.js";
import { faultInWords, verdict } from "./words.js";

const MIXING_SLIDES = 20;
const PLAYING_HINT = "Tap or drag a tile, or use the arrow keys.";
const ARRANGING_HINT = "Tap two tiles to swap them, or drag one onto another.";

const panel = find("game", HTMLElement);
const status = find("status", HTMLElement);
const entry = find("entry", HTMLTextAreaElement);
const entryNote = find("entry-note", HTMLElement);

export class Game {
  readonly #solver: Solver;
  readonly #puzzle: Puzzle;
  readonly #listeners = new AbortController();
  readonly #view: BoardView;
  readonly #goals: GoalPicker;
  #goal: Board;
  #board: Board;
  /** Whether the page has made the board, and the visitor has not touched it. Another goal may then replace it. */
  #isSample = false;
  #isArranging = false;
  /** While the tiles are arranged: the first of two that change places. */
  #picked: number | undefined;
  /** Settles when the worker has read the text that the visitor has entered. */
  #reading: Promise<void> | undefined;
  #search: Search | undefined;
  #replay: Replay | undefined;

  /** `solver` has opened a database of this puzzle. */
  constructor(solver: Solver, puzzle: Puzzle) {
    const { signal } = this.#listeners;
    const input = { tap: this.#tap.bind(this), drag: this.#drag.bind(this), press: this.#press.bind(this) };
    this.#solver = solver;
    this.#puzzle = puzzle;
    this.#view = new BoardView(puzzle, input, signal);
    this.#goals = new GoalPicker(puzzle, this.#chooseGoal.bind(this), signal);
    this.#goal = puzzle.goal;
    this.#board = puzzle.goal;
    this.#listenToButtons();
    entryNote.textContent = "";
    entry.placeholder = `Paste a board, such as ${exampleText(puzzle, this.#goals.default)}`;
    panel.hidden = false;
    this.followAddress();
  }

  /** Takes the goal and the board from the page's address. It says so if it cannot use them. */
  followAddress(): void {
    const address = currentAddress();
    const goal = this.#goals.goalIn(address.goal ?? "");
    const board = boardIn(this.#puzzle, address.board ?? "");
    this.#goal = goal ?? this.#goals.default;
    this.#isArranging = false;
    this.#change(board ?? mixed(this.#puzzle, this.#goal, MIXING_SLIDES), amendAddress);
    this.#isSample = !board;
    if (address.board !== undefined && !board) {
      status.textContent = `That was no board of ${this.#puzzle.columns}×${this.#puzzle.rows}, so here is a new one.`;
    } else if (address.goal !== undefined && !goal) {
      status.textContent = "This database cannot serve that goal, so the goal has changed.";
    }
  }

  end(): void {
    this.#listeners.abort();
    this.#search?.end();
    this.#search = undefined;
    this.#replay?.end();
    this.#solver.end();
    withdrawSum();
    hide(panel, find("database", HTMLSelectElement));
  }

  get #mode(): Mode {
    if (this.#search) {
      return "searching";
    }
    if (this.#replay) {
      return "replaying";
    }
    return this.#isArranging ? "arranging" : "playing";
  }

  get #canSolve(): boolean {
    return !this.#search && canReach(this.#puzzle, this.#board, this.#goal);
  }

  #listenToButtons(): void {
    const newBoards: Record<string, () => Board> = {
      shuffle: () => shuffled(this.#puzzle, this.#goal),
      mix: () => mixed(this.#puzzle, this.#board, MIXING_SLIDES),
      reset: () => this.#goal,
      "close-solution": () => this.#board,
    };
    for (const [id, newBoard] of Object.entries(newBoards)) {
      this.#onClick(id, () => {
        this.#change(newBoard(), pushAddress);
      });
    }
    this.#onClick("arrange", this.#toggleArranging.bind(this));
    this.#onClick("enter", () => {
      this.#reading = this.#enter().finally(() => (this.#reading = undefined));
    });
    this.#onClick("solve", () => void this.#solve(false));
    this.#onClick("quick", () => void this.#solve(true));
    this.#onClick("stop", this.#stop.bind(this));
  }

  /** A click waits for any text that is being read, since it is meant for that text's board. */
  #onClick(id: string, act: () => void): void {
    const { signal } = this.#listeners;
    const click = (): void => {
      if (this.#reading) {
        void this.#reading.then(click);
      } else if (!signal.aborted) {
        act();
      }
    };
    find(id, HTMLButtonElement).addEventListener("click", click, { signal });
  }

  #tap(tile: number): void {
    switch (this.#mode) {
      case "playing":
        this.#move(slid(this.#puzzle, this.#board, tile));
        break;
      case "arranging":
        if (this.#picked === undefined) {
          this.#picked = tile;
          this.#view.pick(tile);
        } else {
          this.#move(swapped(this.#board, this.#picked, tile));
        }
        break;
      case "replaying":
        if (tile === this.#replay?.nextTile) {
          this.#replay.step(1);
        }
        break;
      case "searching":
        break;
    }
  }

  #drag(tile: number, direction: Direction, onto: number | undefined): void {
    if (this.#mode === "arranging" && onto !== undefined) {
      this.#move(swapped(this.#board, tile, onto));
    } else if (this.#mode === "playing" && direction === wayOf(this.#puzzle, this.#board, tile)) {
      this.#tap(tile);
    }
  }

  #press(direction: Direction): boolean {
    const [, right] = direction;
    if (this.#replay && right !== 0) {
      this.#replay.step(right);
      return true;
    }
    if (this.#mode === "playing") {
      this.#move(pushed(this.#puzzle, this.#board, direction));
    }
    return this.#mode === "playing";
  }

  /** A slide or a swap, which is too small a change for the browser's history. */
  #move(board: Board): void {
    if (board !== this.#board) {
      this.#change(board, amendAddress);
    }
  }

  #toggleArranging(): void {
    this.#isArranging = !this.#isArranging;
    this.#change(this.#board, amendAddress);
    find("board", HTMLElement).scrollIntoView({ block: "nearest" });
  }

  #chooseGoal(goal: Board): void {
    const isSample = this.#isSample;
    this.#goal = goal;
    this.#change(isSample ? mixed(this.#puzzle, goal, MIXING_SLIDES) : this.#board, pushAddress);
    this.#isSample = isSample;
  }

  async #enter(): Promise<void> {
    this.#stop();
    try {
      const { board, goal, notes } = await this.#solver.ask({ do: "read", text: entry.value, goal: this.#goal });
      if (!isServed(this.#puzzle, goal)) {
        throw new Error("the text has a goal of its own, and this database cannot serve a goal with the blank there");
      }
      this.#goal = goal;
      this.#isArranging = false;
      this.#change(board, pushAddress);
      entryNote.className = "quiet";
      entryNote.textContent = notes.join("\n");
      find("stage", HTMLElement).scrollIntoView({ block: "nearest" });
    } catch (error) {
      entryNote.className = "fault";
      entryNote.textContent = error instanceof Stopped ? "" : faultInWords(error).words;
    }
  }

  /** The visitor has changed the board or the goal, so any search or solution is of no more use. */
  #change(board: Board, record: (address: Address) => void): void {
    this.#stop();
    this.#replay?.end();
    this.#replay = undefined;
    this.#isSample = false;
    this.#picked = undefined;
    this.#show(board);
    record({ goal: this.#goals.textOf(this.#goal), board: boardText(this.#puzzle, board) });
    if (this.#isArranging) {
      status.textContent = ARRANGING_HINT;
    } else {
      status.textContent = areEqual(board, this.#goal) ? "Solved." : PLAYING_HINT;
    }
  }

  #show(board: Board): void {
    const goal = this.#goal;
    this.#board = board;
    this.#view.show(board);
    this.#goals.show(board, goal);
    this.#showMode();
    withdrawSum();
    if (!canReach(this.#puzzle, board, goal)) {
      return;
    }
    this.#solver.ask({ do: "explain", board, goal }).then((explanation) => {
      if (board === this.#board && goal === this.#goal) {
        this.#view.colour(coloursOf(explanation));
        showSum(board, explanation);
      }
    }, report);
  }

  #showMode(): void {
    setAvailable("solve", this.#canSolve);
    setAvailable("quick", this.#canSolve);
    find("arrange", HTMLButtonElement).setAttribute("aria-pressed", String(this.#isArranging));
    this.#view.setMode(this.#mode);
    this.#view.pick(this.#picked);
  }

  async #solve(fast: boolean): Promise<void> {
    if (!this.#canSolve) {
      return;
    }
    const board = this.#board;
    this.#isArranging = false;
    this.#change(board, amendAddress);
    const search = new Search(fast);
    this.#search = search;
    this.#showMode();
    try {
      const solution = await this.#solver.ask({ do: "solve", board, goal: this.#goal, fast });
      this.#endSearch(verdict(solution, search.seconds));
      if (solution.moves?.length) {
        this.#replay = new Replay(this.#puzzle, board, solution.moves as number[], this.#show.bind(this));
        this.#showMode();
        find("stage", HTMLElement).scrollIntoView({ block: "nearest" });
      }
    } catch (error) {
      if (this.#search === search) {
        this.#endSearch(faultInWords(error).words);
      }
    }
  }

  #endSearch(words: string): void {
    this.#search?.end();
    this.#search = undefined;
    this.#showMode();
    status.textContent = words;
  }

  #stop(): void {
    if (this.#search) {
      this.#endSearch("Stopped.");
      this.#solver.restart().catch(report);
      // The worker that has ended may still have owed the estimate.
      this.#show(this.#board);
    }
  }
}

/** A board two moves from the goal, as a visitor might write it. */
function exampleText(puzzle: Puzzle, goal: Board): string {
  const text = boardText(puzzle, mixed(puzzle, goal, 2));
  return text.replaceAll("-", " ").replaceAll("/", " / ").replace(/\b0\b/, "_");
}

function report(error: unknown): void {
  if (!(error instanceof Stopped)) {
    status.textContent = faultInWords(error).words;
  }
}
