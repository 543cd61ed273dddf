// The page's side of the worker.

import type { Reply, Request, Results } from "./messages.js";

/** What a request fails with if its worker is ended first. */
export class Stopped extends Error {}

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

export class Solver {
  readonly #worker = new Worker(new URL("playground-worker.js", import.meta.url), { type: "module" });
  readonly #waiting: Waiting[] = [];

  constructor(onArrived?: (bytes: number) => void) {
    this.#worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if ("arrived" in data) {
        onArrived?.(data.arrived);
      } else if ("error" in data) {
        this.#waiting.shift()?.reject(new Error(data.error));
      } else {
        this.#waiting.shift()?.resolve(data.value);
      }
    });
    this.#worker.addEventListener("error", () => {
      this.#failAll(new Error("the worker, playground-worker.js, cannot run"));
    });
  }

  ask<R extends Request>(request: R): Promise<Results[R["do"]]> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage(request);
    });
  }

  stop(): void {
    this.#worker.terminate();
    this.#failAll(new Stopped());
  }

  #failAll(error: Error): void {
    for (const waiting of this.#waiting.splice(0)) {
      waiting.reject(error);
    }
  }
}
