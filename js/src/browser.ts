// The package as a browser or a worker has it.

import type { Database } from "./database.js";
import { PdbforgeError } from "./error.js";
import { type Cache, NO_CACHE, Opener } from "./opening.js";
import type { FetchOptions } from "./types.js";
import { Website } from "./website.js";

export type { Database };
export { type ErrorKind, PdbforgeError } from "./error.js";
export type * from "./types.js";

let compiled: WebAssembly.Module | undefined;

/**
 * Opens a database of the store that is published at `url`, and first gets whatever the cache lacks. `reference` is a
 * name, `name@id-prefix` or an id prefix.
 */
export async function fetch(url: string | URL, reference: string, options: FetchOptions = {}): Promise<Database> {
  const source = new Website(new URL(url, location.href), options.signal);
  compiled ??= await compile();
  const cache = options.cache === false ? NO_CACHE : await openCache(options.cache ?? "pdbforge");
  return new Opener(compiled, source, cache).open(reference, options.onProgress);
}

async function compile(): Promise<WebAssembly.Module> {
  const url = new URL("pdbforge.wasm", import.meta.url);
  const response = await globalThis.fetch(url);
  if (!response.ok) {
    throw new PdbforgeError("missing", `${url.href}: the host answers ${response.status}; it must serve this file`);
  }
  // Compiling as it streams would need a media type that not every host gives.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** A page that is not secure has no caches, and a private window may refuse them. */
async function openCache(name: string): Promise<Cache> {
  try {
    const cache = await caches.open(name);
    // A key must look like an address. This one is never asked for.
    const addressOf = (key: string): string => `https://pdbforge.invalid/${encodeURIComponent(key)}`;
    const get = async (key: string): Promise<Uint8Array | undefined> => {
      const response = await cache.match(addressOf(key));
      return response && new Uint8Array(await response.arrayBuffer());
    };
    return {
      get: (key) => get(key).catch(() => undefined),
      put: (key, bytes) => cache.put(addressOf(key), new Response(bytes as BodyInit)).catch(() => undefined),
    };
  } catch {
    return NO_CACHE;
  }
}
