// The rules of sliding tiles. A board is the tile in each cell, with 0 for the blank.

import type { Puzzle } from "./messages.js";

/** Rows down, and columns to the right. */
export type Direction = readonly [number, number];

export const DIRECTIONS = { up: [-1, 0], down: [1, 0], left: [0, -1], right: [0, 1] } as const;

export function placeOf(puzzle: Puzzle, board: number[], tile: number): { row: number; column: number } {
  const cell = board.indexOf(tile);
  return { row: Math.floor(cell / puzzle.columns), column: cell % puzzle.columns };
}

/** The board after a tile beside the blank has slid into it. */
export function slid(board: number[], tile: number): number[] {
  const after = [...board];
  after[board.indexOf(0)] = tile;
  after[board.indexOf(tile)] = 0;
  return after;
}

/** The board after a slide in a direction, or the same board if no tile can go that way. */
export function pushed(puzzle: Puzzle, board: number[], [down, right]: Direction): number[] {
  const blank = placeOf(puzzle, board, 0);
  const column = blank.column - right;
  const tile = board[(blank.row - down) * puzzle.columns + column];
  return tile === undefined || column < 0 || column >= puzzle.columns ? board : slid(board, tile);
}

/** The board after a tile in the blank's row or column has slid towards it, with all that lie between. */
export function tapped(puzzle: Puzzle, board: number[], tile: number): number[] {
  const own = placeOf(puzzle, board, tile);
  const blank = placeOf(puzzle, board, 0);
  const down = blank.row - own.row;
  const right = blank.column - own.column;
  if (down !== 0 && right !== 0) {
    return board;
  }
  let after = board;
  for (let slides = Math.abs(down + right); slides > 0; slides--) {
    after = pushed(puzzle, after, [Math.sign(down), Math.sign(right)]);
  }
  return after;
}

/** The board after so many random slides, none of which undoes the last. */
export function mixed(puzzle: Puzzle, board: number[], slides: number): number[] {
  let after = board;
  let lastBlank = -1;
  for (let made = 0; made < slides; made++) {
    const blank = after.indexOf(0);
    const neighbours = Object.values(DIRECTIONS).map((direction) => pushed(puzzle, after, direction));
    const onward = neighbours.filter((next) => ![blank, lastBlank].includes(next.indexOf(0)));
    after = onward[Math.floor(Math.random() * onward.length)] ?? after;
    lastBlank = blank;
  }
  return after;
}
