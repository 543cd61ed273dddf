// The page's side of the worker.

import { PdbforgeError } from "../src/error.js";
import type { Files, OpenRequest, Progress, Puzzle, Reply, Request, Results } from "./messages.js";
import type { Program } from "./store.js";

/** What a request fails with if its worker is ended first. */
export class Stopped extends Error {}

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** One database in a worker. Requests are answered in the order in which they were made. */
export class Solver {
  readonly #program: Program;
  readonly #reference: string;
  #files: Files = new Map();
  #worker: WorkerQueue;

  constructor(program: Program, reference: string, onProgress: (progress: Progress) => void) {
    this.#program = program;
    this.#reference = reference;
    this.#worker = new WorkerQueue(program.workerScript, onProgress);
  }

  async open(): Promise<Puzzle> {
    const { module, store } = this.#program;
    const request: OpenRequest = { do: "open", module, store, reference: this.#reference, files: this.#files };
    const { puzzle, files } = await this.ask(request);
    this.#files = files;
    return puzzle;
  }

  ask<R extends Request>(request: R): Promise<Results[R["do"]]> {
    return this.#worker.ask(request) as Promise<Results[R["do"]]>;
  }

  /**
   * Stops a search. Only the end of its worker can do that, so another worker opens the database again. The page has
   * kept the script, the module and the database's files, so the host need not be there.
   */
  async restart(): Promise<void> {
    this.end();
    this.#worker = new WorkerQueue(this.#program.workerScript);
    await this.open();
  }

  end(): void {
    this.#worker.end(new Stopped());
  }
}

/** A worker, and the requests that it has yet to answer. */
class WorkerQueue {
  readonly #worker: Worker;
  readonly #waiting: Waiting[] = [];
  /** Why the worker has ended, if it has. */
  #end: Error | undefined;

  constructor(script: string, onProgress?: (progress: Progress) => void) {
    this.#worker = new Worker(script);
    this.#worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (this.#end) {
        return;
      }
      if ("arrived" in data) {
        onProgress?.(data);
      } else if ("error" in data) {
        this.#waiting.shift()?.reject(data.kind ? new PdbforgeError(data.kind, data.error) : new Error(data.error));
      } else {
        this.#waiting.shift()?.resolve(data.value);
      }
    });
    this.#worker.addEventListener("error", () => {
      this.end(new Error("this browser does not run the page's solver, playground-worker.js"));
    });
  }

  ask(request: Request): Promise<unknown> {
    if (this.#end) {
      return Promise.reject(this.#end);
    }
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage(request);
    });
  }

  end(cause: Error): void {
    this.#worker.terminate();
    this.#end = cause;
    for (const waiting of this.#waiting.splice(0)) {
      waiting.reject(cause);
    }
  }
}
