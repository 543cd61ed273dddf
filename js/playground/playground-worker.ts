// Holds the database and searches, so that the page stays alive and can stop a search by ending the worker.

import * as pdbforge from "../src/browser.js";
import type { Reply, Request, Results } from "./messages.js";

const QUICK_SECONDS = 1.5;

let database: pdbforge.Database | undefined;
let latest = Promise.resolve();

function send(reply: Reply): void {
  postMessage(reply);
}

async function run(request: Request): Promise<Results[keyof Results]> {
  if (request.do === "open") {
    const onProgress = (arrived: number): void => {
      send({ arrived });
    };
    database = await pdbforge.fetch(".", request.reference, { onProgress });
  }
  if (!database?.board) {
    throw new Error("no database of tiles is open");
  }
  switch (request.do) {
    case "open":
      return { ...database.board, goal: Array.from(database.goal) };
    case "explain":
      return database.explain(request.board);
    case "random":
      return Array.from(database.random());
    case "solve":
      return database.solve(request.board, request.fast ? { fast: true, timeLimit: QUICK_SECONDS } : {});
  }
}

addEventListener("message", (event: MessageEvent<Request>) => {
  latest = latest.then(async () => {
    try {
      send({ value: await run(event.data) });
    } catch (error) {
      send({ error: error instanceof Error ? error.message : String(error) });
    }
  });
});
