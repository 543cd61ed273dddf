// Steps through a solution.

import { slid } from "./moves.js";
import { find } from "./page.js";

const MILLISECONDS_A_MOVE = 260;

const panel = find("replay", HTMLElement);
const position = find("position", HTMLInputElement);
const play = find("play", HTMLButtonElement);
const back = find("back", HTMLButtonElement);
const forward = find("forward", HTMLButtonElement);

export class Replay {
  readonly #boards: number[][];
  readonly #show: (board: number[]) => void;
  readonly #listeners = new AbortController();
  #made = 0;
  #timer: number | undefined;

  /** `tiles` are those that slide, in order. */
  constructor(start: number[], tiles: number[], show: (board: number[]) => void) {
    let board = start;
    this.#boards = [start];
    for (const tile of tiles) {
      board = slid(board, tile);
      this.#boards.push(board);
    }
    this.#show = show;

    const { signal } = this.#listeners;
    const jump = (target: () => number) => (): void => {
      this.#pause();
      this.#goTo(target());
    };
    back.addEventListener(
      "click",
      jump(() => this.#made - 1),
      { signal },
    );
    forward.addEventListener(
      "click",
      jump(() => this.#made + 1),
      { signal },
    );
    position.addEventListener(
      "input",
      jump(() => position.valueAsNumber),
      { signal },
    );
    play.addEventListener("click", this.#playOrPause.bind(this), { signal });
    position.max = String(tiles.length);
    panel.hidden = false;
    this.#goTo(0);
  }

  end(): void {
    this.#pause();
    this.#listeners.abort();
    panel.hidden = true;
  }

  get #moves(): number {
    return this.#boards.length - 1;
  }

  #goTo(made: number): void {
    const board = this.#boards[made];
    if (!board) {
      return;
    }
    this.#made = made;
    position.valueAsNumber = made;
    find("count", HTMLElement).textContent = `${made} of ${this.#moves}`;
    back.disabled = made === 0;
    forward.disabled = made === this.#moves;
    if (made === this.#moves) {
      this.#pause();
    }
    this.#show(board);
  }

  #playOrPause(): void {
    if (this.#timer !== undefined) {
      this.#pause();
      return;
    }
    if (this.#made === this.#moves) {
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
