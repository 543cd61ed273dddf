// Usage: node bench.js STORE NAME BOARDS. Solves each line's board with the npm package, and prints its length.

import { readFileSync } from "node:fs";

import * as pdbforge from "pdbforge";

const [store, name, file] = process.argv.slice(2);
const database = await pdbforge.open(store, name);
for (const line of readFileSync(file, "utf8").trim().split("\n")) {
  console.log(database.solve(line).length);
}
