// Gets and compiles the WebAssembly module, pdbforge.wasm.

import { download, refusalInWords } from "./download.js";
import { PdbforgeError } from "./error.js";
import type { FetchOptions } from "./types.js";

const MOST_BYTES = 64 << 20;
const REMEDY = 'give the option `wasm` the address that your bundler has for "pdbforge/pdbforge.wasm"';

/** By the file's address. */
const compiled = new Map<string, WebAssembly.Module>();

/** The module at an address. `read` is called only until the module has once been compiled. */
export async function compileOnce(url: URL, read: () => Promise<Uint8Array>): Promise<WebAssembly.Module> {
  const module = compiled.get(url.href) ?? (await compile(url, await read()));
  compiled.set(url.href, module);
  return module;
}

async function compile(url: URL, bytes: Uint8Array): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(bytes as BufferSource);
  } catch (cause) {
    const causes = "it is damaged or another file, or WebAssembly is forbidden here or lacks SIMD";
    throw new PdbforgeError("damaged", `${placeOf(url)}: it cannot be compiled: ${causes}`, { cause });
  }
}

/** Compiling the file as it streams would need a media type that not every host gives. */
export async function downloadModule(url: URL, { signal, timeout }: FetchOptions): Promise<Uint8Array> {
  const place = placeOf(url);
  const reply = await download({ url: url.href, place, mostBytes: MOST_BYTES, cache: "default", signal, timeout });
  if (reply instanceof Uint8Array) {
    return reply;
  }
  throw missingModule(url, `the host ${refusalInWords(reply)}`);
}

export function missingModule(url: URL, cause: string): PdbforgeError {
  return new PdbforgeError("missing", `${placeOf(url)}: ${cause}; ${REMEDY}`);
}

/** A bundler may put the whole file into its address. */
function placeOf(url: URL): string {
  return url.protocol === "data:" ? "pdbforge.wasm" : url.href;
}
