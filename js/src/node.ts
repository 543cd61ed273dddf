// The package as Node has it.

import { readFile } from "node:fs/promises";
import { fileURLToPath, pathToFileURL } from "node:url";

import type { Database } from "./database.js";
import { Folder, FolderCache } from "./folders.js";
import { compileOnce, downloadModule, missingModule } from "./module.js";
import { NO_CACHE, Opener } from "./opening.js";
import type { FetchOptions, OpenOptions } from "./types.js";
import { Website } from "./website.js";

export type { Database };
export { type ErrorKind, PdbforgeError } from "./error.js";
export type * from "./types.js";

/**
 * Opens a database of the store that is published at `url`, and first gets whatever the cache lacks. `reference` is a
 * name, `name@id-prefix` or an id prefix. A folder's path serves as an address too.
 */
export async function fetch(url: string | URL, reference: string, options: FetchOptions = {}): Promise<Database> {
  const address = String(url);
  if (/^file:/i.test(address)) {
    return open(fileURLToPath(address), reference, options);
  }
  if (!address.includes("://")) {
    return open(address, reference, options);
  }
  const source = new Website(new URL(address), options);
  const cache = options.cache === false ? NO_CACHE : new FolderCache(options.cache);
  return new Opener(await compile(options), source, cache).open(reference, options.onProgress);
}

/** Opens a database of the folder `store`, and writes nothing. Unless that is published, `reference` needs a name. */
export async function open(store: string, reference: string, options: OpenOptions = {}): Promise<Database> {
  return new Opener(await compile(options), new Folder(store), NO_CACHE).open(reference);
}

function compile(options: FetchOptions): Promise<WebAssembly.Module> {
  const wasm = options.wasm ?? new URL("pdbforge.wasm", import.meta.url);
  const isAddress = /^(file|https?|data):/i.test(String(wasm));
  const url = isAddress ? new URL(wasm) : pathToFileURL(String(wasm));
  return compileOnce(url, () => (url.protocol === "file:" ? readModule(url) : downloadModule(url, options)));
}

async function readModule(url: URL): Promise<Uint8Array> {
  try {
    return await readFile(url);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ENOENT" ? missingModule(url, "there is no such file") : error;
  }
}
