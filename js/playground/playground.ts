// Offers the store's databases of tiles. It opens the one that the address names at once if the browser has kept it, and
// otherwise downloads one only when it is asked to.

import { amendAddress, currentAddress, onAddress, pushAddress } from "./address.js";
import { endProgress, showFault, showProgress } from "./download-view.js";
import { Game } from "./game.js";
import { find, hide, onClick, setAvailable } from "./page.js";
import { Solver, Stopped } from "./solver.js";
import { type Offer, type Program, isCached, readOffers, readProgram } from "./store.js";
import { size } from "./words.js";

/** WebAssembly has 4 GiB in all, and a table is there both packed and unpacked for a while. */
const MOST_BYTES = 2 ** 31;

const choice = find("database", HTMLSelectElement);
const start = find("download", HTMLButtonElement);
const about = find("about", HTMLElement);

class Picker {
  readonly #program: Program;
  readonly #offers: Offer[];
  #offer: Offer;
  #solver: Solver | undefined;
  #game: Game | undefined;

  constructor(program: Program, offers: Offer[], first: Offer) {
    this.#program = program;
    this.#offers = offers;
    this.#offer = first;
    choice.replaceChildren(...offers.map(({ name, stored_bytes }) => new Option(`${name} (${size(stored_bytes)})`)));
    choice.disabled = false;
    choice.addEventListener("change", () => {
      pushAddress({ database: offers[choice.selectedIndex]?.name });
      void this.#followAddress();
    });
    onAddress(() => void this.#followAddress());
    onClick("download", () => void this.#open());
    onClick("retry", () => void this.#open());
    onClick("cancel", () => void this.#present());
    void this.#followAddress();
  }

  async #followAddress(): Promise<void> {
    const { database } = currentAddress();
    const named = this.#offers.find(({ name }) => name === database);
    if (this.#game && named === this.#offer) {
      this.#game.followAddress();
      return;
    }
    const offer = named ?? this.#offers[0] ?? this.#offer;
    this.#offer = offer;
    const isKept = await this.#present();
    if (database !== undefined && !named) {
      showFault(new Error(`this site has no database of tiles that is named ${database}`));
    } else if (isKept && offer === this.#offer) {
      await this.#open();
    }
  }

  #close(): void {
    this.#game?.end();
    this.#game = undefined;
    this.#solver?.end();
    this.#solver = undefined;
  }

  /** Closes any database, and offers the chosen one. It says whether the browser has kept that. */
  async #present(): Promise<boolean> {
    const offer = this.#offer;
    const fits = offer.bytes <= MOST_BYTES;
    const needs = `It takes ${size(offer.bytes)} of memory${fits ? "" : ", which is more than a page can have"}.`;
    this.#close();
    choice.selectedIndex = this.#offers.indexOf(offer);
    // The visitor chooses the goal, so the one that the tables were built for is left out.
    const [puzzle] = offer.problem.split(", goal ");
    about.textContent = [offer.description, `For ${puzzle ?? ""}. ${needs}`].filter(Boolean).join("\n");
    start.textContent = "Open";
    start.hidden = false;
    setAvailable("download", fits);
    endProgress(start);
    const isKept = await isCached(offer);
    if (!isKept && offer === this.#offer) {
      start.textContent = `Download ${size(offer.stored_bytes)}`;
    }
    return isKept;
  }

  async #open(): Promise<void> {
    const offer = this.#offer;
    this.#close();
    amendAddress({ database: offer.name });
    setAvailable("download", false);
    endProgress(start);
    const solver = new Solver(this.#program, `${offer.name}@${offer.id}`, (progress) => {
      showProgress(progress, offer.stored_bytes);
    });
    this.#solver = solver;
    try {
      this.#game = new Game(solver, await solver.open());
      endProgress(start);
      hide(start, find("solve", HTMLButtonElement));
    } catch (error) {
      if (!(error instanceof Stopped)) {
        this.#close();
        endProgress(start);
        setAvailable("download", true);
        start.textContent = "Retry";
        showFault(error);
      }
    }
  }
}

async function main(): Promise<void> {
  about.textContent = "Loading…";
  const [offers, program] = await Promise.all([readOffers(), readProgram()]);
  const [smallest] = offers;
  if (smallest) {
    new Picker(program, offers, smallest);
  } else {
    about.textContent = "This store has no database of sliding tiles.";
  }
}

main().catch((error: unknown) => {
  about.textContent = "The page could not load. Reload it to try again.";
  showFault(error);
});
