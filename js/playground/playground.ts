// Offers the store's databases of tiles, and downloads one only when it is asked to.

import { Game } from "./game.js";
import { find, showError } from "./page.js";
import { Solver, Stopped } from "./solver.js";

/** An item of playground.json, which `pdbforge publish` writes. */
interface Offer {
  name: string;
  id: string;
  kind: string;
  has_costs?: boolean;
  problem: string;
  description: string | null;
  stored_bytes: number;
  bytes: number;
}

/** WebAssembly has 4 GiB in all, and a table is there both packed and unpacked for a while. */
const MOST_BYTES = 2 ** 31;

const choice = find("database", HTMLSelectElement);
const download = find("download", HTMLButtonElement);
const about = find("about", HTMLElement);
const arrived = find("arrived", HTMLProgressElement);

let game: Game | undefined;
let downloader: Solver | undefined;

function size(bytes: number): string {
  let count = bytes;
  for (const unit of ["B", "kB", "MB"]) {
    if (count < 999.5) {
      return `${Number(count.toPrecision(3))} ${unit}`;
    }
    count /= 1000;
  }
  return `${Number(count.toPrecision(3))} GB`;
}

function present(offer: Offer): void {
  game?.end();
  downloader?.stop();
  const fits = offer.bytes <= MOST_BYTES;
  const needs = `It takes ${size(offer.bytes)} of memory${fits ? "" : ", which is more than a page can have"}.`;
  about.textContent = [offer.description, `For ${offer.problem}. ${needs}`].filter(Boolean).join("\n");
  download.textContent = `Download ${size(offer.stored_bytes)}`;
  download.disabled = !fits;
  download.hidden = false;
  arrived.hidden = true;
  find("error", HTMLElement).hidden = true;
}

async function start(offer: Offer): Promise<void> {
  present(offer);
  download.disabled = true;
  arrived.max = offer.stored_bytes;
  arrived.value = 0;
  arrived.hidden = false;
  const reference = `${offer.name}@${offer.id}`;
  downloader = new Solver((bytes) => (arrived.value = bytes));
  try {
    game = new Game(downloader, reference, await downloader.ask({ do: "open", reference }));
    download.hidden = true;
    arrived.hidden = true;
  } catch (error) {
    if (!(error instanceof Stopped)) {
      present(offer);
      showError(error);
    }
  }
}

async function main(): Promise<void> {
  about.textContent = "";
  const response = await fetch("playground.json", { cache: "no-cache" });
  if (!response.ok) {
    throw new Error(`playground.json: the host answers ${response.status}`);
  }
  const offers = ((await response.json()) as Offer[]).filter((offer) => offer.kind === "tiles" && !offer.has_costs);
  offers.sort((one, other) => one.stored_bytes - other.stored_bytes);
  const [smallest] = offers;
  if (!smallest) {
    about.textContent = "This store has no database of sliding tiles.";
    return;
  }
  for (const offer of offers) {
    choice.add(new Option(`${offer.name} (${size(offer.stored_bytes)})`));
  }
  const chosen = (): Offer => offers[choice.selectedIndex] ?? smallest;
  choice.addEventListener("change", () => {
    present(chosen());
  });
  download.addEventListener("click", () => void start(chosen()));
  choice.disabled = false;
  present(smallest);
}

main().catch(showError);
