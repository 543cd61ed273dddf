// One file over HTTP, with retries, and with a limit on how long the host may stay silent.

import { PdbforgeError } from "./error.js";

const PAUSES_BEFORE_RETRIES = [200, 1000];
const DEFAULT_TIMEOUT_SECONDS = 15;
/** `setTimeout` takes a longer delay for none at all. */
const MOST_DELAY_MILLISECONDS = 2 ** 31 - 1;

export interface Download {
  url: string;
  /** The file's address as errors give it, with no password and no query. */
  place: string;
  mostBytes: number;
  headers?: Record<string, string>;
  cache: RequestCache;
  signal: AbortSignal | undefined;
  /** The seconds for which the host may send nothing. */
  timeout: number | undefined;
  onProgress?: (bytes: number) => void;
}

/** An answer without the file, which another try would not change. */
export interface Refusal {
  status: number;
  /** Some hosts answer every address that they lack with a page of their own, and with a status of success. */
  isWebPage: boolean;
}

/** A fault that another try may not meet. */
class PassingFault extends Error {}

export function tooLong(place: string, mostBytes: number): PdbforgeError {
  return new PdbforgeError("memory", `${place}: it is longer than the ${mostBytes} bytes that can be read here`);
}

/** What the host did, as the end of a sentence. */
export function refusalInWords({ status, isWebPage }: Refusal): string {
  return isWebPage ? "sends a web page in its place" : `answers ${status}`;
}

export async function download(file: Download): Promise<Uint8Array | Refusal> {
  const seconds = file.timeout ?? DEFAULT_TIMEOUT_SECONDS;
  if (!(typeof seconds === "number" && seconds > 0)) {
    throw new PdbforgeError("argument", `timeout is a count of seconds above 0, and not ${String(seconds)}`);
  }
  for (let attempt = 0; ; attempt++) {
    file.signal?.throwIfAborted();
    const watchdog = new Watchdog(seconds, file.signal);
    try {
      return await tryOnce(file, watchdog);
    } catch (cause) {
      file.signal?.throwIfAborted();
      if (!(cause instanceof PassingFault)) {
        throw cause;
      }
      const pause = PAUSES_BEFORE_RETRIES[attempt];
      if (pause === undefined) {
        const words = watchdog.signal.aborted ? `the host has sent nothing for ${seconds} s` : cause.message;
        throw new PdbforgeError("remote", `${file.place}: ${words}`, { cause });
      }
      await new Promise((resolve) => setTimeout(resolve, pause));
    } finally {
      watchdog.end();
    }
  }
}

/** Its signal aborts a request when the caller's signal does, or when it has not been reset for so many seconds. */
class Watchdog {
  readonly #controller = new AbortController();
  readonly #abort = (): void => {
    this.#controller.abort();
  };
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly seconds: number,
    private readonly callersSignal: AbortSignal | undefined,
  ) {
    callersSignal?.addEventListener("abort", this.#abort);
    this.reset();
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  reset(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.#abort, Math.min(1000 * this.seconds, MOST_DELAY_MILLISECONDS));
  }

  end(): void {
    clearTimeout(this.#timer);
    this.callersSignal?.removeEventListener("abort", this.#abort);
  }
}

async function tryOnce(file: Download, watchdog: Watchdog): Promise<Uint8Array | Refusal> {
  const settings: RequestInit = { headers: file.headers, cache: file.cache, signal: watchdog.signal };
  const response = await fetch(file.url, settings).catch((cause: unknown) => {
    throw new PassingFault("the host cannot be reached, or does not let this page read it (CORS)", { cause });
  });
  const { ok, status } = response;
  const isWebPage = ok && (response.headers.get("content-type") ?? "").startsWith("text/html");
  if (ok && !isWebPage) {
    return bodyOf(response, file, watchdog);
  }
  await response.body?.cancel();
  if (status >= 500 || [408, 429].includes(status)) {
    throw new PassingFault(`the host answers ${status}`);
  }
  return { status, isWebPage };
}

async function bodyOf(response: Response, file: Download, watchdog: Watchdog): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const claimedLength = Number(response.headers.get("content-length"));
  const pieces: Uint8Array[] = [];
  let length = 0;
  while (reader) {
    if (Math.max(claimedLength, length) > file.mostBytes) {
      await reader.cancel();
      throw tooLong(file.place, file.mostBytes);
    }
    watchdog.reset();
    const piece = await reader.read().catch((cause: unknown) => {
      throw new PassingFault(`the download stopped at byte ${length}`, { cause });
    });
    if (piece.done) {
      break;
    }
    pieces.push(piece.value);
    length += piece.value.length;
    file.onProgress?.(length);
  }

  const body = new Uint8Array(length);
  let offset = 0;
  for (const piece of pieces) {
    body.set(piece, offset);
    offset += piece.length;
  }
  return body;
}
