// The goals that a database can serve.

import type { Board, Puzzle } from "./messages.js";
import { areEqual, placeOf } from "./moves.js";

export interface Goal {
  /** As the command and the page's address have it. Only a common goal has one. */
  name?: string;
  label: string;
  board: Board;
}

function commonGoals(puzzle: Puzzle): Goal[] {
  const tiles = [...puzzle.goal.keys()].slice(1);
  return [
    { name: "blank-last", label: "Blank last, as on a toy", board: [...tiles, 0] },
    { name: "blank-first", label: "Blank first, as in papers", board: [0, ...tiles] },
  ];
}

/**
 * Whether the database's tables serve a goal. Tiles can be renamed, and the board mirrored or turned. So it is enough
 * that the goal's blank is as far from the edges as the blank of the database's own goal.
 */
export function isServed(puzzle: Puzzle, goal: Board): boolean {
  const marginsOf = (board: Board): string => {
    const { row, column } = placeOf(puzzle, board, 0);
    const margins = [Math.min(row, puzzle.rows - 1 - row), Math.min(column, puzzle.columns - 1 - column)];
    return (puzzle.rows === puzzle.columns ? margins.sort() : margins).join();
  };
  return marginsOf(goal) === marginsOf(puzzle.goal);
}

/** The goals to choose from. The first is the default: the database's own if that is unusual, and else a toy's. */
export function goalsOf(puzzle: Puzzle): Goal[] {
  const goals = commonGoals(puzzle).filter(({ board }) => isServed(puzzle, board));
  if (!goals.some(({ board }) => areEqual(board, puzzle.goal))) {
    goals.unshift({ label: "The database's own", board: puzzle.goal });
  }
  return goals;
}
