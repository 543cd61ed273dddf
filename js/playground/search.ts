// A search that is under way: its clock, and the button that stops it.

import { find, hide } from "./page.js";

const SECONDS_OF_A_LONG_SEARCH = 5;

const status = find("status", HTMLElement);
const stop = find("stop", HTMLButtonElement);

export class Search {
  readonly #start = performance.now();
  readonly #ticker: number;
  readonly #fast: boolean;

  constructor(fast: boolean) {
    this.#fast = fast;
    status.textContent = "Searching…";
    stop.hidden = false;
    this.#ticker = setInterval(() => {
      const hint = !fast && this.seconds > SECONDS_OF_A_LONG_SEARCH ? " The fewest moves can take very long." : "";
      status.textContent = `Searching, for ${this.seconds.toFixed(0)} s so far.${hint}`;
    }, 1000);
  }

  get seconds(): number {
    return (performance.now() - this.#start) / 1000;
  }

  end(): void {
    clearInterval(this.#ticker);
    hide(stop, find(this.#fast ? "quick" : "solve", HTMLButtonElement));
  }
}
