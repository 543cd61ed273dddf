// Holds the database and searches, so that the page stays alive and can stop a search by ending the worker.

import { DEFAULT_CACHE, openCache } from "../src/caches.js";
import type { Database } from "../src/database.js";
import { PdbforgeError } from "../src/error.js";
import { type Cache, Opener } from "../src/opening.js";
import { type Source, Website } from "../src/website.js";
import type { Files, OpenRequest, Progress, Reply, Request, Results } from "./messages.js";

const QUICK_SECONDS = 1.5;

let database: Database | undefined;
let latest = Promise.resolve();

function send(reply: Reply): void {
  postMessage(reply);
}

/** A cache that looks in `files` first, and adds to them every file that passes through it. */
function collecting(files: Files, browsers: Cache): Cache {
  const keep = (key: string, bytes: Uint8Array): void => {
    files.set(key, new Blob([bytes as BlobPart]));
  };
  return {
    async get(key) {
      const kept = await files
        .get(key)
        ?.arrayBuffer()
        .catch(() => undefined);
      if (kept) {
        return new Uint8Array(kept);
      }
      const cached = await browsers.get(key);
      if (cached) {
        keep(key, cached);
      }
      return cached;
    },
    put(key, bytes) {
      keep(key, bytes);
      return browsers.put(key, bytes);
    },
  };
}

async function open({ module, store, reference, files }: OpenRequest): Promise<Results["open"]> {
  const progress: Progress = { arrived: 0, isDownloading: false };
  const report = (change: Partial<Progress>): void => {
    send(Object.assign(progress, change));
  };
  const website = new Website(new URL(store));
  const source: Source = {
    place: website.place,
    async read(file, mostBytes, onProgress) {
      report({ isDownloading: true });
      const bytes = await website.read(file, mostBytes, onProgress);
      report({ isDownloading: false });
      return bytes;
    },
  };
  const opener = new Opener(module, source, collecting(files, await openCache(DEFAULT_CACHE)));
  database = await opener.open(reference, (arrived) => {
    report({ arrived });
  });
  if (!database.board) {
    throw new Error("this is no database of sliding tiles");
  }
  return { puzzle: { ...database.board, goal: Array.from(database.goal) }, files };
}

async function run(request: Request): Promise<Results[keyof Results]> {
  if (request.do === "open") {
    return open(request);
  }
  if (!database) {
    throw new Error("the database is not open; reload the page");
  }
  const { goal } = request;
  switch (request.do) {
    case "read":
      return database.readBoard(request.text, goal);
    case "explain":
      return database.explain(request.board, { goal });
    case "solve":
      return database.solve(request.board, request.fast ? { goal, fast: true, timeLimit: QUICK_SECONDS } : { goal });
  }
}

addEventListener("message", (event: MessageEvent<Request>) => {
  latest = latest.then(async () => {
    try {
      send({ value: await run(event.data) });
    } catch (error) {
      const kind = error instanceof PdbforgeError ? error.kind : undefined;
      send({ error: error instanceof Error ? error.message : String(error), kind });
    }
  });
});
