// A published store's files, over HTTP.

import { download, refusalInWords } from "./download.js";
import { PdbforgeError } from "./error.js";
import type { FetchOptions } from "./types.js";

/** Where a store's files come from. */
export interface Source {
  /** Its address, with no password and no query. */
  readonly place: string;
  /** A file of at most so many bytes, or undefined if there is none. `onProgress` is told how many have arrived. */
  read(file: string, mostBytes: number, onProgress?: (bytes: number) => void): Promise<Uint8Array | undefined>;
}

export class Website implements Source {
  readonly place: string;
  readonly #query: string;
  readonly #headers: Record<string, string> = {};
  readonly #options: FetchOptions;

  constructor(url: URL, options: FetchOptions = {}) {
    if (url.protocol !== "http:" && url.protocol !== "https:") {
      throw new PdbforgeError("reference", `a store cannot be fetched over ${url.protocol}//`);
    }
    // The catalogue page's address serves for its folder's.
    this.place = url.origin + url.pathname.replace(/\/+(index\.html)?$/, "");
    this.#query = url.search;
    this.#options = options;
    if (url.username) {
      this.#headers.authorization = `Basic ${btoa(percentDecoded(`${url.username}:${url.password}`))}`;
    }
  }

  async read(file: string, mostBytes: number, onProgress?: (bytes: number) => void): Promise<Uint8Array | undefined> {
    const place = `${this.place}/${encodeURIComponent(file)}`;
    const reply = await download({
      url: place + this.#query,
      place,
      mostBytes,
      headers: this.#headers,
      // A name may have moved on, and a damaged file may have been mended, so the host is always asked.
      cache: "no-cache",
      signal: this.#options.signal,
      timeout: this.#options.timeout,
      onProgress,
    });
    if (reply instanceof Uint8Array) {
      return reply;
    }
    // An id is first tried as a name, and some hosts have no plain way to say that a file is not there.
    const mayBeAnId = /^[0-9a-f]+\.lock$/i.test(file);
    if ([404, 410].includes(reply.status) || (mayBeAnId && (reply.isWebPage || reply.status === 403))) {
      return undefined;
    }
    const question = "is this the address of a published store?";
    throw new PdbforgeError("remote", `${place}: the host ${refusalInWords(reply)}; ${question}`);
  }
}

/** Each byte as the character of its number, which is how `btoa` takes them. */
function percentDecoded(text: string): string {
  return text.replace(/%([0-9a-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}
