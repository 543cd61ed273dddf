// The browser's Cache API as a cache of files.

import { type Cache, NO_CACHE } from "./opening.js";

export const DEFAULT_CACHE = "pdbforge";

/** A key of the Cache API must look like an address. This one is never requested. */
function addressOf(key: string): string {
  return `https://pdbforge.invalid/${encodeURIComponent(key)}`;
}

/** A page that is not secure has no caches, and a private window may refuse them. Nothing is kept then. */
export async function openCache(name: string): Promise<Cache> {
  try {
    const cache = await caches.open(name);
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

/** Whether the cache of this name has a file for each key. It reads none of them. */
export async function cacheHas(name: string, keys: string[]): Promise<boolean> {
  try {
    const cache = await caches.open(name);
    const matches = await Promise.all(keys.map((key) => cache.keys(addressOf(key))));
    return matches.every((requests) => requests.length > 0);
  } catch {
    return false;
  }
}
