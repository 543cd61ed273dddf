import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import * as pdbforge from "pdbforge";

import { FROZEN, command, damageTables, hangInTables, newFolder, serve } from "./support.js";

const STORE = join(FROZEN, "store");
const BOARD = [1, 2, 0, 3, 4, 5, 6, 7, 8];

const failure = (kind, message) => ({ name: "PdbforgeError", kind, message });

test("every frozen database gives its values", async () => {
  const opened = new Map();
  for (const suffix of ["", "-2", "-3"]) {
    const rows = readFileSync(join(FROZEN, `values${suffix}.tsv`), "utf8")
      .trim()
      .split("\n")
      .slice(1);
    for (const [name, id, text, value] of rows.map((row) => row.split("\t"))) {
      const database = opened.get(id) ?? (await pdbforge.open(STORE + suffix, name));
      opened.set(id, database);
      const state = text.split(" ").map(Number);
      assert.ok(database.id.startsWith(id), name);
      assert.equal(database.lookup(state), Number(value), name);
      assert.deepEqual(database.lookupMany([state, database.goal]), Uint32Array.of(Number(value), 0), name);
    }
  }
  assert.equal(new Set([...opened.values()].map(({ kind }) => kind)).size, 5);
});

test("a database with costs gives a cheapest solution, and explains nothing", async () => {
  const database = await pdbforge.open(`${STORE}-3`, "tiles-heavy");
  const { cost, length, moves, optimal } = database.solve("1 2 0 / 3 4 5");
  assert.deepEqual([database.hasCosts, cost, length, moves, optimal], [true, 3, 2, [2, 1], true]);
  assert.throws(() => database.explain(database.goal), failure("wrong-kind", /has costs/));
});

test("every kind draws and solves as the command does", async () => {
  const folder = newFolder();
  for (const name of ["eight-4-4", "hanoi-4-2", "burnt-pancakes", "cover-static-named"]) {
    command(folder, ["fetch", STORE, name]);
    const text = command(folder, ["random", name, "--seed", "7"]);
    const expected = JSON.parse(command(folder, ["solve", name, "--json", "--threads", "1"], text));
    const database = await pdbforge.open(join(folder, "artifacts"), name);
    assert.deepEqual(database.random({ seed: 7 }), database.parse(text));
    for (const state of [text, database.parse(text)]) {
      const { length, moves, h, optimal } = database.solve(state);
      assert.deepEqual([length, moves.length, h, optimal], [expected.length, expected.length, expected.h, true], name);
    }
  }
});

test("solve takes the command's options", async () => {
  const database = await pdbforge.open(STORE, "eight-4-4");
  const hardest = [8, 0, 6, 5, 4, 7, 2, 3, 1];
  const all = database.solve(hardest, { solutions: "all" });
  assert.deepEqual([all.length, new Set(all.solutions.map(String)).size, all.complete], [31, 40, true]);
  assert.equal(database.solve(hardest, { solutions: 3 }).solutions.length, 3);
  const quick = database.solve(hardest, { fast: true, timeLimit: 0.05 });
  assert.ok(quick.lowerBound <= 31 && quick.length >= 31);
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
    [0, 7, 8],
  ];
  assert.deepEqual(database.solve(rows, { goal: "blank-last" }).moves, [7, 8]);
  assert.equal(database.lookup(rows, { goal: [1, 2, 3, 4, 5, 6, 7, 8, 0] }), 2);
});

test("a time limit ends a search with its bound", async () => {
  const folder = newFolder();
  command(folder, ["new", "6x6", "large.toml", "--memory", "20MB"]);
  command(folder, ["build", "large.toml"]);
  const database = await pdbforge.open(join(folder, "artifacts"), "large");
  const { length, optimal, lowerBound, h } = database.solve(database.random({ seed: 1 }), { timeLimit: 0.2 });
  assert.deepEqual([length, optimal, lowerBound >= h], [null, false, true]);
});

test("the groups' costs add up to the estimate", async () => {
  const database = await pdbforge.open(STORE, "eight-4-4");
  for (let seed = 0; seed < 200; seed++) {
    const board = database.random({ seed });
    const { estimate, manhattan, groups } = database.explain(board);
    assert.deepEqual(groups.flatMap(({ tiles }) => tiles).sort(), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert.equal(groups[0].cost + groups[1].cost, estimate);
    assert.ok(estimate === database.lookup(board) && manhattan <= estimate);
  }
});

test("a board is read and explained for another goal", async () => {
  const database = await pdbforge.open(STORE, "eight-4-4");
  const goal = "blank-last";
  const board = database.parse("4 1 3 / 7 2 6 / _ 5 8", { goal });
  const { estimate, manhattan, groups } = database.explain(board, { goal });
  assert.deepEqual([estimate, manhattan], [database.lookup(board, { goal }), 6]);
  // Tile 8 is the only one that is not at home.
  const costs = database.explain([1, 2, 3, 4, 5, 6, 7, 0, 8], { goal }).groups;
  assert.deepEqual(
    costs.map(({ cost }) => cost),
    groups.map(({ tiles }) => Number(tiles.includes(8))),
  );
  assert.throws(() => database.explain(board, { goal: "snail" }), failure("wrong-kind", /cannot serve/));
});

test("a dynamic database names the tiles that are in each other's way", async () => {
  const folder = newFolder();
  command(folder, ["build", "fifteen-pairs"]);
  const database = await pdbforge.open(join(folder, "artifacts"), "fifteen-pairs");
  const board = [1, 2, 3, 4, 6, 5, 7, 8, 9, 10, 12, 11, 13, 14, 15, 0];
  const { conflicts } = database.explain(board, { goal: "blank-last" });
  for (const tiles of ["5,6", "11,12"]) {
    assert.ok(conflicts.find((conflict) => conflict.tiles.join() === tiles).extraMoves >= 2, tiles);
  }
  assert.deepEqual(database.explain(database.goal).conflicts, []);
});

test("the module can be given by its path, and one that is not there is named", async () => {
  const wasm = join(newFolder(), "moved.wasm");
  await assert.rejects(pdbforge.open(STORE, "eight-4-4", { wasm }), failure("missing", /moved\.wasm.*option `wasm`/));
  writeFileSync(wasm, "garbage");
  await assert.rejects(pdbforge.open(STORE, "eight-4-4", { wasm }), failure("damaged", /cannot be compiled/));
  writeFileSync(wasm, readFileSync(new URL(import.meta.resolve("pdbforge/pdbforge.wasm"))));
  assert.equal((await pdbforge.open(STORE, "eight-4-4", { wasm })).lookup(BOARD), 2);
});

test("a host that falls silent ends a download, and so does the caller", async (t) => {
  const host = await serve(t, STORE);
  const get = (options) => pdbforge.fetch(host.url, "eight-4-4", { cache: false, ...options });
  host.answer = hangInTables;
  await assert.rejects(get({ timeout: 0.3 }), failure("remote", /has sent nothing for 0\.3 s/));
  await assert.rejects(get({ signal: AbortSignal.timeout(200) }), { name: "TimeoutError" });
  await assert.rejects(get({ timeout: 0 }), failure("argument", /timeout/));
});

test("bad input is refused with its cause, and the database goes on", async () => {
  const database = await pdbforge.open(STORE, "eight-4-4");
  for (const [state, message] of [
    [[1, 1, 0, 3, 4, 5, 6, 7, 8], /tile 1 stands twice/],
    [[2, 1, 0, 3, 4, 5, 6, 7, 8], /unsolvable/],
    [[257, 2, 0, 3, 4, 5, 6, 7, 8], /257/],
    [[1.5, 2, 0, 3, 4, 5, 6, 7, 8], /1\.5/],
    [[1, 2, 0], /9/],
    [[], /9/],
  ]) {
    assert.throws(() => database.lookup(state), failure("state", message));
    assert.throws(() => database.solve(state), failure("state", message));
  }
  assert.throws(() => database.lookupMany([BOARD, [...BOARD].fill(1)]), failure("state", /row 1/));
  assert.throws(() => database.solve(BOARD, { solutions: 0 }), failure("argument", /count/));
  assert.throws(() => database.solve(BOARD, { timeLimit: NaN }), failure("argument", /seconds/));
  assert.equal(database.lookup(BOARD), 2);
  await assert.rejects(pdbforge.open(STORE, "nine"), failure("reference", /eight-4-4/));
  await assert.rejects(pdbforge.open(STORE, "../store/eight-4-4"), failure("reference", /cannot be a database's name/));
});

test("it fetches by name or id, and then needs no host", async (t) => {
  const host = await serve(t, STORE);
  const cache = newFolder();
  let arrived = 0;
  const { id } = await pdbforge.fetch(`${host.url}/index.html`, "eight-4-4", {
    cache,
    onProgress: (n) => (arrived = n),
  });
  assert.ok(arrived > 0);
  assert.equal((await pdbforge.fetch(host.url, id.slice(0, 12), { cache })).id, id);
  assert.equal(host.asked.filter((file) => file.endsWith(".zst")).length, 2);

  host.asked.length = 0;
  for (const pinned of [`eight-4-4@${id.slice(0, 6)}`, id.slice(0, 12), id]) {
    assert.equal((await pdbforge.fetch(host.url, pinned, { cache })).id, id);
  }
  assert.deepEqual(host.asked, []);
  host.answer = (file, bytes, response) => Boolean(response.destroy());
  assert.equal((await pdbforge.fetch(host.url, "eight-4-4", { cache })).id, id);
  await assert.rejects(pdbforge.fetch(host.url, "eight-4-4", { cache: false }), failure("remote", /cannot be reached/));
});

test("a damaged file is refused and not kept, and a damaged cache is mended", async (t) => {
  const host = await serve(t, STORE);
  const cache = newFolder();
  const get = () => pdbforge.fetch(host.url, "eight-4-4", { cache });
  host.answer = damageTables;
  await assert.rejects(get(), failure("damaged", /\.zst: damaged/));
  host.answer = (file, bytes, response) => file.endsWith(".manifest") && Boolean(response.end(`${bytes}reflect\n`));
  await assert.rejects(get(), failure("damaged", /\.manifest: damaged/));
  host.answer = (file, bytes, response) => Boolean(response.setHeader("content-type", "text/html").end("<html>"));
  await assert.rejects(get(), failure("remote", /web page/));
  host.answer = (file, bytes, response) => Boolean(response.setHeader("content-length", 2 ** 32).write("x"));
  await assert.rejects(get(), failure("memory", /longer/));
  assert.deepEqual(readdirSync(cache), []);

  // The first answer fails, and the rest have other line ends.
  host.asked.length = 0;
  host.answer = (file, bytes, response) => {
    response.statusCode = host.asked.length === 1 ? 503 : 200;
    return !file.endsWith(".zst") && Boolean(response.end(`\ufeff${String(bytes).replaceAll("\n", "\r\n")}`));
  };
  await get();
  for (const file of readdirSync(join(cache, "js"))) {
    writeFileSync(join(cache, "js", file), "garbage");
  }
  assert.equal((await get()).lookup(BOARD), 2);
});
