// Shows the board, and turns clicks, touches and keys into moves.

import type { Explanation } from "../src/browser.js";
import type { Puzzle } from "./messages.js";
import { DIRECTIONS, type Direction, placeOf } from "./moves.js";
import { colourOf, find, make } from "./page.js";

const KEYS: Record<string, Direction | undefined> = {
  ArrowUp: DIRECTIONS.up,
  ArrowDown: DIRECTIONS.down,
  ArrowLeft: DIRECTIONS.left,
  ArrowRight: DIRECTIONS.right,
};
const LEAST_SWIPE_PIXELS = 24;

export interface Hands {
  tap(tile: number): void;
  push(direction: Direction): void;
}

export class BoardView {
  readonly #tiles = new Map<number, HTMLElement>();
  readonly #puzzle: Puzzle;

  /** It listens until `signal` is aborted. */
  constructor(puzzle: Puzzle, hands: Hands, signal: AbortSignal) {
    this.#puzzle = puzzle;
    const game = find("game", HTMLElement);
    game.style.setProperty("--rows", String(puzzle.rows));
    game.style.setProperty("--columns", String(puzzle.columns));
    for (let tile = 1; tile < puzzle.goal.length; tile++) {
      this.#tiles.set(tile, make("button", "tile", String(tile)));
    }
    const board = find("board", HTMLElement);
    board.replaceChildren(...this.#tiles.values());
    listenToPointers(board, hands, signal);
    listenToKeys(hands, signal);
  }

  show(board: number[]): void {
    for (const [tile, element] of this.#tiles) {
      const { row, column } = placeOf(this.#puzzle, board, tile);
      element.style.setProperty("--row", String(row));
      element.style.setProperty("--column", String(column));
    }
  }

  colour({ groups }: Explanation): void {
    for (const [tile, element] of this.#tiles) {
      const group = groups.findIndex(({ tiles }) => tiles.includes(tile));
      element.className = group < 0 ? "tile" : `tile ${colourOf(group)}`;
    }
  }
}

function listenToPointers(board: HTMLElement, hands: Hands, signal: AbortSignal): void {
  let start: PointerEvent | undefined;
  let hasSwiped = false;
  const press = (event: PointerEvent): void => {
    start = event;
    hasSwiped = false;
  };
  const release = (event: PointerEvent): void => {
    const right = event.clientX - (start ?? event).clientX;
    const down = event.clientY - (start ?? event).clientY;
    start = undefined;
    hasSwiped = Math.hypot(right, down) >= LEAST_SWIPE_PIXELS;
    if (hasSwiped) {
      hands.push(Math.abs(right) > Math.abs(down) ? [0, Math.sign(right)] : [Math.sign(down), 0]);
    }
  };
  const click = (event: MouseEvent): void => {
    // A swipe with a mouse ends in a click too. A click by a key has no `detail`.
    if (event.target instanceof HTMLButtonElement && !(hasSwiped && event.detail > 0)) {
      hands.tap(Number(event.target.textContent));
    }
  };
  board.addEventListener("pointerdown", press, { signal });
  document.addEventListener("pointerup", release, { signal });
  board.addEventListener("click", click, { signal });
}

function listenToKeys(hands: Hands, signal: AbortSignal): void {
  const press = (event: KeyboardEvent): void => {
    const direction = KEYS[event.key];
    const hasOwnArrows = event.target instanceof HTMLSelectElement || event.target instanceof HTMLInputElement;
    if (direction && !hasOwnArrows && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      hands.push(direction);
    }
  };
  document.addEventListener("keydown", press, { signal });
}
