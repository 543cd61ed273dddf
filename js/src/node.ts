// The package as Node has it.

import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";

import type { Database } from "./database.js";
import { Folder, FolderCache } from "./folders.js";
import { NO_CACHE, Opener } from "./opening.js";
import type { FetchOptions } from "./types.js";
import { Website } from "./website.js";

export type { Database };
export { type ErrorKind, PdbforgeError } from "./error.js";
export type * from "./types.js";

let compiled: WebAssembly.Module | undefined;

/**
 * Opens a database of the store that is published at `url`, and first gets whatever the cache lacks. `reference` is a
 * name, `name@id-prefix` or an id prefix. A folder's path serves as an address too.
 */
export async function fetch(url: string | URL, reference: string, options: FetchOptions = {}): Promise<Database> {
  const address = String(url);
  if (/^file:/i.test(address)) {
    return open(fileURLToPath(address), reference);
  }
  if (!address.includes("://")) {
    return open(address, reference);
  }
  const source = new Website(new URL(address), options.signal);
  const cache = options.cache === false ? NO_CACHE : new FolderCache(options.cache);
  return new Opener(await compile(), source, cache).open(reference, options.onProgress);
}

/** Opens a database of the folder `store`, and writes nothing. Unless that is published, `reference` needs a name. */
export async function open(store: string, reference: string): Promise<Database> {
  return new Opener(await compile(), new Folder(store), NO_CACHE).open(reference);
}

async function compile(): Promise<WebAssembly.Module> {
  compiled ??= await WebAssembly.compile(await readFile(new URL("pdbforge.wasm", import.meta.url)));
  return compiled;
}
