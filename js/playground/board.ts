// Shows the board, and tells what clicks, touches and keys do to it.

import type { Board, Size } from "./messages.js";
import { DIRECTIONS, type Direction, placeOf, wayOf } from "./moves.js";
import { find, make } from "./page.js";

const KEYS: Record<string, Direction | undefined> = {
  ArrowUp: DIRECTIONS.up,
  ArrowDown: DIRECTIONS.down,
  ArrowLeft: DIRECTIONS.left,
  ArrowRight: DIRECTIONS.right,
};
const LEAST_DRAG_PIXELS = 16;

const frame = find("board", HTMLElement);

/** What the visitor's input does: slide tiles, swap any two, or leave the board to a search or a solution. */
export type Mode = "playing" | "arranging" | "searching" | "replaying";

export interface Input {
  tap(tile: number): void;
  /** `onto` is the tile on which the drag ended, if it ended on the board. */
  drag(tile: number, direction: Direction, onto: number | undefined): void;
  /** Says whether the arrow key was used. Otherwise it scrolls the page. */
  press(direction: Direction): boolean;
}

export class BoardView {
  /** By the tile's number. The blank has one too, which shows while the tiles are arranged. */
  readonly #buttons: HTMLElement[] = [];
  readonly #size: Size;

  /** It listens until `signal` is aborted. */
  constructor(size: Size, input: Input, signal: AbortSignal) {
    this.#size = size;
    const game = find("game", HTMLElement);
    game.style.setProperty("--rows", String(size.rows));
    game.style.setProperty("--columns", String(size.columns));
    const blank = make("button", "blank");
    blank.setAttribute("aria-label", "The blank");
    this.#buttons.push(blank);
    for (let tile = 1; tile < size.rows * size.columns; tile++) {
      this.#buttons.push(make("button", "tile", String(tile)));
    }
    frame.replaceChildren(...this.#buttons);
    this.#listenToPointers(input, signal);
    listenToKeys(input, signal);
  }

  show(board: Board): void {
    for (const [tile, button] of this.#buttons.entries()) {
      const { row, column } = placeOf(this.#size, board, tile);
      button.style.setProperty("--row", String(row));
      button.style.setProperty("--column", String(column));
      // A finger that moves up or down on any other tile scrolls the page.
      const [down] = wayOf(this.#size, board, tile) ?? [0];
      button.toggleAttribute("data-slides-vertically", down !== 0);
    }
  }

  setMode(mode: Mode): void {
    frame.className = mode;
  }

  /** Marks the tile that waits for another to change places with, or none. */
  pick(picked: number | undefined): void {
    for (const [tile, button] of this.#buttons.entries()) {
      button.toggleAttribute("data-picked", tile === picked);
    }
  }

  /** `colours` has a class of the style sheet for each tile that is not grey. */
  colour(colours: Map<number, string>): void {
    for (const [tile, button] of this.#buttons.entries()) {
      button.className = tile === 0 ? "blank" : `tile ${colours.get(tile) ?? ""}`;
    }
  }

  #tileOf(target: EventTarget | null): number | undefined {
    const tile = this.#buttons.findIndex((button) => button === target);
    return tile < 0 ? undefined : tile;
  }

  #listenToPointers(input: Input, signal: AbortSignal): void {
    let start: PointerEvent | undefined;
    let hasDragged = false;
    const press = (event: PointerEvent): void => {
      start = event.button === 0 ? event : undefined;
      hasDragged = false;
    };
    const release = (event: PointerEvent): void => {
      if (start?.pointerId !== event.pointerId) {
        return;
      }
      const tile = this.#tileOf(start.target);
      const right = event.clientX - start.clientX;
      const down = event.clientY - start.clientY;
      start = undefined;
      hasDragged = Math.hypot(right, down) >= LEAST_DRAG_PIXELS;
      if (hasDragged && tile !== undefined) {
        const onto = this.#tileOf(document.elementFromPoint(event.clientX, event.clientY));
        input.drag(tile, directionOf(right, down), onto);
      }
    };
    const cancel = (): void => {
      start = undefined;
    };
    const click = (event: MouseEvent): void => {
      const tile = this.#tileOf(event.target);
      // A drag with a mouse ends in a click too. A click by a key has no `detail`.
      if (tile !== undefined && !(hasDragged && event.detail > 0)) {
        input.tap(tile);
      }
    };
    frame.addEventListener("pointerdown", press, { signal });
    document.addEventListener("pointerup", release, { signal });
    document.addEventListener("pointercancel", cancel, { signal });
    frame.addEventListener("click", click, { signal });
  }
}

function directionOf(right: number, down: number): Direction {
  if (Math.abs(right) > Math.abs(down)) {
    return right > 0 ? DIRECTIONS.right : DIRECTIONS.left;
  }
  return down > 0 ? DIRECTIONS.down : DIRECTIONS.up;
}

function listenToKeys(input: Input, signal: AbortSignal): void {
  const press = (event: KeyboardEvent): void => {
    const direction = KEYS[event.key];
    const hasOwnArrows = event.target instanceof Element && event.target.matches("select, input, textarea");
    const hasModifier = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (direction && !hasOwnArrows && !hasModifier && input.press(direction)) {
      event.preventDefault();
    }
  };
  document.addEventListener("keydown", press, { signal });
}
