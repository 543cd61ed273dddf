// What the page reads from the published store that it lies in: the list of databases, and its own program.

import { DEFAULT_CACHE, cacheHas } from "../src/caches.js";
import { PdbforgeError } from "../src/error.js";
import { compileOnce } from "../src/module.js";
import { tableFile } from "../src/opening.js";
import { Website } from "../src/website.js";

/** An item of playground.json, which `pdbforge publish` writes. The list of pdbforge 0.2 lacks the optional fields. */
export interface Offer {
  name: string;
  id: string;
  kind: string;
  has_costs?: boolean;
  problem: string;
  description: string | null;
  stored_bytes: number;
  bytes: number;
  tables?: string[];
}

/** All that a worker needs to start. It is read once, so a worker can be replaced when the host has gone. */
export interface Program {
  /** The address of a copy of the script in memory. */
  workerScript: string;
  module: WebAssembly.Module;
  store: string;
}

const MOST_FILE_BYTES = 64 << 20;

const store = new URL(".", location.href);

async function read(file: string): Promise<Uint8Array> {
  const website = new Website(store);
  const bytes = await website.read(file, MOST_FILE_BYTES);
  if (!bytes) {
    throw new PdbforgeError("missing", `${website.place}/${file}: there is no such file`);
  }
  return bytes;
}

/** The databases that the page can play with, the smallest download first. */
export async function readOffers(): Promise<Offer[]> {
  const text = new TextDecoder().decode(await read("playground.json"));
  try {
    const offers = (JSON.parse(text) as Offer[]).filter((offer) => offer.kind === "tiles" && !offer.has_costs);
    return offers.sort((one, other) => one.stored_bytes - other.stored_bytes);
  } catch (cause) {
    throw new PdbforgeError("damaged", "playground.json: it is no list of databases", { cause });
  }
}

export async function readProgram(): Promise<Program> {
  const [script, module] = await Promise.all([
    read("playground-worker.js"),
    compileOnce(new URL("pdbforge.wasm", store), () => read("pdbforge.wasm")),
  ]);
  const workerScript = URL.createObjectURL(new Blob([script as BlobPart], { type: "text/javascript" }));
  return { workerScript, module, store: store.href };
}

/** Whether the browser has kept all of a database's tables. */
export async function isCached({ tables }: Offer): Promise<boolean> {
  return tables !== undefined && cacheHas(DEFAULT_CACHE, tables.map(tableFile));
}
