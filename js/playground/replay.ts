// Lists a solution's moves, and steps through them.

import type { Board, Size } from "./messages.js";
import { DIRECTIONS, swapped, wayOf } from "./moves.js";
import { find, hide, make, onClick, setAvailable } from "./page.js";

const MILLISECONDS_A_MOVE = 260;

const controls = find("replay", HTMLElement);
const lists = find("solution", HTMLElement);
const tileList = find("tiles-moved", HTMLElement);
const position = find("position", HTMLInputElement);
const play = find("play", HTMLButtonElement);

export class Replay {
  readonly #tiles: number[];
  /** The start, and the board after each move. */
  readonly #boards: Board[];
  readonly #show: (board: Board) => void;
  readonly #listeners = new AbortController();
  #made = 0;
  #timer: number | undefined;

  /** `tiles` are those that slide, in order. */
  constructor(size: Size, start: Board, tiles: number[], show: (board: Board) => void) {
    this.#tiles = tiles;
    this.#show = show;
    this.#boards = [start];
    let board = start;
    for (const tile of tiles) {
      board = swapped(board, tile, 0);
      this.#boards.push(board);
    }
    tileList.replaceChildren(...tiles.map((tile) => make("span", "", `${tile} `)));
    find("directions", HTMLElement).textContent = directionsText(size, start, tiles);
    position.max = String(tiles.length);
    this.#listen(this.#listeners.signal);
    controls.hidden = false;
    lists.hidden = false;
    this.#goTo(0);
  }

  /** The tile that the solution slides next. */
  get nextTile(): number | undefined {
    return this.#tiles[this.#made];
  }

  /** Goes so many moves on, or back if the count is negative. */
  step(moves: number): void {
    this.#pause();
    this.#goTo(this.#made + moves);
  }

  end(): void {
    this.#pause();
    this.#listeners.abort();
    hide(controls, find("solve", HTMLButtonElement));
    hide(lists, find("solve", HTMLButtonElement));
  }

  #listen(signal: AbortSignal): void {
    onClick("back", this.step.bind(this, -1), signal);
    onClick("forward", this.step.bind(this, 1), signal);
    onClick("play", this.#playOrPause.bind(this), signal);
    const slide = (): void => {
      this.step(position.valueAsNumber - this.#made);
    };
    position.addEventListener("input", slide, { signal });
    for (const list of ["tiles-moved", "directions"]) {
      const button = find(`copy-${list}`, HTMLButtonElement);
      button.textContent = "Copy";
      onClick(button.id, () => void copy(find(list, HTMLElement), button), signal);
    }
  }

  #goTo(made: number): void {
    const board = this.#boards[made];
    if (!board) {
      return;
    }
    const length = this.#tiles.length;
    this.#made = made;
    position.valueAsNumber = made;
    find("count", HTMLElement).textContent = `${made} of ${length}`;
    setAvailable("back", made > 0);
    setAvailable("forward", made < length);
    for (const [move, element] of Array.from(tileList.children).entries()) {
      element.classList.toggle("made", move < made);
    }
    if (made === length) {
      this.#pause();
    }
    this.#show(board);
  }

  #playOrPause(): void {
    if (this.#timer !== undefined) {
      this.#pause();
      return;
    }
    if (this.#made === this.#tiles.length) {
      this.#goTo(0);
    }
    play.textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#goTo(this.#made + 1);
    }, MILLISECONDS_A_MOVE);
  }

  #pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    play.textContent = "Play";
  }
}

/** The moves as speed-solvers write them: in `R2 D`, two tiles slide to the right and then one slides down. */
function directionsText(size: Size, start: Board, tiles: number[]): string {
  const runs: { letter: string; count: number }[] = [];
  let board = start;
  for (const tile of tiles) {
    const way = wayOf(size, board, tile);
    const [name = ""] = Object.entries(DIRECTIONS).find(([, direction]) => direction === way) ?? [];
    const letter = name.charAt(0).toUpperCase();
    const last = runs.at(-1);
    if (last?.letter === letter) {
      last.count++;
    } else {
      runs.push({ letter, count: 1 });
    }
    board = swapped(board, tile, 0);
  }
  return runs.map(({ letter, count }) => (count === 1 ? letter : `${letter}${count}`)).join(" ");
}

/** A page that is not secure has no clipboard. The text is then selected, for the visitor to copy. */
async function copy(list: HTMLElement, button: HTMLButtonElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(list.textContent.trim());
    button.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(list);
    button.textContent = "Selected";
  }
}
