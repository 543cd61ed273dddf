// A published store's files, over HTTP.

import { PdbforgeError } from "./error.js";

/** Where a store's files come from. */
export interface Source {
  /** Its address, with no password and no query. */
  readonly place: string;
  /** A file of at most so many bytes, or undefined if there is none. `onProgress` is told how many have arrived. */
  read(file: string, mostBytes: number, onProgress?: (bytes: number) => void): Promise<Uint8Array | undefined>;
}

const PAUSES_BEFORE_RETRIES = [200, 1000];

/** A fault that another try may not meet. */
class PassingFault extends Error {}

export function tooLong(place: string, mostBytes: number): PdbforgeError {
  return new PdbforgeError("memory", `${place}: it is longer than the ${mostBytes} bytes that can be read here`);
}

export class Website implements Source {
  readonly place: string;
  readonly #query: string;
  readonly #headers: Record<string, string> = {};
  readonly #signal: AbortSignal | undefined;

  constructor(url: URL, signal: AbortSignal | undefined) {
    if (url.protocol !== "http:" && url.protocol !== "https:") {
      throw new PdbforgeError("reference", `a store cannot be fetched over ${url.protocol}//`);
    }
    // The catalogue page's address serves for its folder's.
    this.place = url.origin + url.pathname.replace(/\/+(index\.html)?$/, "");
    this.#query = url.search;
    this.#signal = signal;
    if (url.username) {
      this.#headers.authorization = `Basic ${btoa(percentDecoded(`${url.username}:${url.password}`))}`;
    }
  }

  async read(file: string, mostBytes: number, onProgress?: (bytes: number) => void): Promise<Uint8Array | undefined> {
    const place = `${this.place}/${encodeURIComponent(file)}`;
    for (let attempt = 0; ; attempt++) {
      try {
        const response = await this.#get(place, file);
        return response && (await bodyOf(response, place, mostBytes, onProgress));
      } catch (cause) {
        this.#signal?.throwIfAborted();
        if (!(cause instanceof PassingFault)) {
          throw cause;
        }
        const pause = PAUSES_BEFORE_RETRIES[attempt];
        if (pause === undefined) {
          throw new PdbforgeError("remote", `${place}: ${cause.message}`, { cause });
        }
        await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
  }

  async #get(place: string, file: string): Promise<Response | undefined> {
    // A name may have moved on, and a damaged file may have been mended, so the host is always asked.
    const settings: RequestInit = { headers: this.#headers, signal: this.#signal, cache: "no-cache" };
    const response = await fetch(place + this.#query, settings).catch((cause: unknown) => {
      throw new PassingFault("the host cannot be reached, or does not let this page read it (CORS)", { cause });
    });
    const isWebPage = response.ok && response.headers.get("content-type")?.startsWith("text/html");
    if (response.ok && !isWebPage) {
      return response;
    }
    await response.body?.cancel();
    // An id is first tried as a name, and some hosts have no plain way to say that a file is not there.
    const mayBeAnId = /^[0-9a-f]+\.lock$/i.test(file);
    if ([404, 410].includes(response.status) || (mayBeAnId && (isWebPage || response.status === 403))) {
      return undefined;
    }
    if (response.status >= 500 || [408, 429].includes(response.status)) {
      throw new PassingFault(`the host answers ${response.status}`);
    }
    const cause = isWebPage ? "sends a web page in its place" : `answers ${response.status}`;
    throw new PdbforgeError("remote", `${place}: the host ${cause}; is this the address of a published store?`);
  }
}

/** Each byte as the character of its number, which is how `btoa` takes them. */
function percentDecoded(text: string): string {
  return text.replace(/%([0-9a-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

async function bodyOf(
  response: Response,
  place: string,
  mostBytes: number,
  onProgress?: (bytes: number) => void,
): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const claimedLength = Number(response.headers.get("content-length"));
  const pieces: Uint8Array[] = [];
  let length = 0;
  while (reader) {
    if (Math.max(claimedLength, length) > mostBytes) {
      await reader.cancel();
      throw tooLong(place, mostBytes);
    }
    const piece = await reader.read().catch((cause: unknown) => {
      throw new PassingFault(`the download stopped at byte ${length}`, { cause });
    });
    if (piece.done) {
      break;
    }
    pieces.push(piece.value);
    length += piece.value.length;
    onProgress?.(length);
  }

  const body = new Uint8Array(length);
  let offset = 0;
  for (const piece of pieces) {
    body.set(piece, offset);
    offset += piece.length;
  }
  return body;
}
