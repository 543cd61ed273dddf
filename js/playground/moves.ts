// The rules of sliding tiles.

import type { Board, Size } from "./messages.js";

/** Rows down, and columns to the right. */
export type Direction = readonly [number, number];

export const DIRECTIONS = { up: [-1, 0], down: [1, 0], left: [0, -1], right: [0, 1] } as const;

export function areEqual(one: Board, other: Board): boolean {
  return one.join() === other.join();
}

export function placeOf(size: Size, board: Board, tile: number): { row: number; column: number } {
  const cell = board.indexOf(tile);
  return { row: Math.floor(cell / size.columns), column: cell % size.columns };
}

/** The board after two tiles have changed places. With the blank and a tile beside it, that is a move. */
export function swapped(board: Board, one: number, other: number): Board {
  const after = [...board];
  after[board.indexOf(one)] = other;
  after[board.indexOf(other)] = one;
  return after;
}

/** The board after a slide in a direction, or the same board if no tile can go that way. */
export function pushed(size: Size, board: Board, [down, right]: Direction): Board {
  const blank = placeOf(size, board, 0);
  const column = blank.column - right;
  const tile = board[(blank.row - down) * size.columns + column];
  return tile === undefined || column < 0 || column >= size.columns ? board : swapped(board, tile, 0);
}

/** The direction in which a tile can slide, if it is in the blank's row or column. */
export function wayOf(size: Size, board: Board, tile: number): Direction | undefined {
  const own = placeOf(size, board, tile);
  const blank = placeOf(size, board, 0);
  const down = Math.sign(blank.row - own.row);
  const right = Math.sign(blank.column - own.column);
  return Object.values(DIRECTIONS).find((direction) => direction[0] === down && direction[1] === right);
}

/** The board after a tile has slid towards the blank with all that lie between, or the same board if it cannot. */
export function slid(size: Size, board: Board, tile: number): Board {
  const way = wayOf(size, board, tile);
  let after = board;
  while (way && after.indexOf(tile) === board.indexOf(tile)) {
    after = pushed(size, after, way);
  }
  return after;
}

/**
 * Whether moves lead from the board to the goal. Each move is a swap, and takes the blank one cell further. So the count
 * of swaps between the two boards and the distance between their blanks must be both even or both odd.
 */
export function canReach(size: Size, board: Board, goal: Board): boolean {
  let sorted = board;
  let swaps = 0;
  for (const [cell, wanted] of goal.entries()) {
    const found = sorted[cell] ?? wanted;
    if (found !== wanted) {
      sorted = swapped(sorted, found, wanted);
      swaps++;
    }
  }
  const blank = placeOf(size, board, 0);
  const home = placeOf(size, goal, 0);
  const distance = Math.abs(blank.row - home.row) + Math.abs(blank.column - home.column);
  return (swaps + distance) % 2 === 0;
}

/** A board that can reach the goal, as likely as any other. */
export function shuffled(size: Size, goal: Board): Board {
  const board: Board = [];
  for (const tile of goal) {
    board.splice(Math.floor(Math.random() * (board.length + 1)), 0, tile);
  }
  return canReach(size, board, goal) ? board : swapped(board, 1, 2);
}

/** The board after so many random slides, none of which undoes the last. */
export function mixed(size: Size, board: Board, slides: number): Board {
  let after = board;
  let lastBlank = -1;
  for (let made = 0; made < slides; made++) {
    const blank = after.indexOf(0);
    const neighbours = Object.values(DIRECTIONS).map((direction) => pushed(size, after, direction));
    const onward = neighbours.filter((next) => ![blank, lastBlank].includes(next.indexOf(0)));
    after = onward[Math.floor(Math.random() * onward.length)] ?? after;
    lastBlank = blank;
  }
  return after;
}
