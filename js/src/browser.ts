// The package as a browser or a worker has it.

import { DEFAULT_CACHE, openCache } from "./caches.js";
import type { Database } from "./database.js";
import { compileOnce, downloadModule } from "./module.js";
import { NO_CACHE, Opener } from "./opening.js";
import type { FetchOptions } from "./types.js";
import { Website } from "./website.js";

export type { Database };
export { type ErrorKind, PdbforgeError } from "./error.js";
export type * from "./types.js";

/**
 * Opens a database of the store that is published at `url`, and first gets whatever the cache lacks. `reference` is a
 * name, `name@id-prefix` or an id prefix.
 */
export async function fetch(url: string | URL, reference: string, options: FetchOptions = {}): Promise<Database> {
  const source = new Website(new URL(url, location.href), options);
  // Bundlers that copy the file by themselves look for this very expression.
  const wasm = new URL(options.wasm ?? new URL("pdbforge.wasm", import.meta.url), location.href);
  const module = await compileOnce(wasm, () => downloadModule(wasm, options));
  const cache = options.cache === false ? NO_CACHE : await openCache(options.cache ?? DEFAULT_CACHE);
  return new Opener(module, source, cache).open(reference, options.onProgress);
}
