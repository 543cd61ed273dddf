// The choice of a goal, its picture, and the notice that a board cannot reach it.

import { boardIn, boardText } from "./address.js";
import { type Goal, goalsOf, isServed } from "./goals.js";
import type { Board, Puzzle } from "./messages.js";
import { areEqual, canReach } from "./moves.js";
import { find, hide, onClick, picture } from "./page.js";

const choice = find("goal", HTMLSelectElement);
const notice = find("unsolvable", HTMLElement);
const otherGoal = find("other-goal", HTMLButtonElement);

export class GoalPicker {
  readonly #puzzle: Puzzle;
  readonly #goals: Goal[];
  /** The goal that the notice offers, because the board can reach it. */
  #offered: Goal | undefined;

  /** It calls `choose` with the visitor's choices, until `signal` is aborted. */
  constructor(puzzle: Puzzle, choose: (goal: Board) => void, signal: AbortSignal) {
    this.#puzzle = puzzle;
    this.#goals = goalsOf(puzzle);
    choice.replaceChildren(...this.#goals.map(({ label }) => new Option(label)));
    const change = (): void => {
      choose(this.#goals[choice.selectedIndex]?.board ?? puzzle.goal);
    };
    const accept = (): void => {
      choose(this.#offered?.board ?? puzzle.goal);
    };
    choice.addEventListener("change", change, { signal });
    onClick("other-goal", accept, signal);
  }

  get default(): Board {
    return this.#goals[0]?.board ?? this.#puzzle.goal;
  }

  /** A goal as the page's address has it. */
  textOf(goal: Board): string {
    return this.#find(goal)?.name ?? boardText(this.#puzzle, goal);
  }

  /** The goal of such a text, unless the database cannot serve it. */
  goalIn(text: string): Board | undefined {
    const goal = this.#goals.find(({ name }) => name === text)?.board ?? boardIn(this.#puzzle, text);
    return goal && isServed(this.#puzzle, goal) ? goal : undefined;
  }

  /** Draws the goal, and says whether the board cannot reach it. */
  show(board: Board, goal: Board): void {
    if (!this.#find(goal)) {
      const label = `Your own: ${boardText(this.#puzzle, goal)}`;
      this.#goals.push({ label, board: goal });
      choice.add(new Option(label));
    }
    choice.selectedIndex = this.#goals.findIndex((other) => areEqual(other.board, goal));
    find("goal-picture", HTMLElement).replaceChildren(picture(goal, goal));

    if (canReach(this.#puzzle, board, goal)) {
      hide(notice, find("solve", HTMLButtonElement));
      return;
    }
    this.#offered = this.#goals.find((other) => canReach(this.#puzzle, board, other.board));
    otherGoal.textContent = `It can reach “${this.#offered?.label ?? ""}”. Use that goal`;
    otherGoal.hidden = !this.#offered;
    notice.hidden = false;
  }

  #find(goal: Board): Goal | undefined {
    return this.#goals.find(({ board }) => areEqual(board, goal));
  }
}
