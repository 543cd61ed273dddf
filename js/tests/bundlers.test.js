// The package as a page gets it from Vite's dev server, and from esbuild.

import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { build } from "esbuild";
import { createServer } from "vite";

import { browser } from "./browser.js";
import { FROZEN, ROOT, newFolder, serve } from "./support.js";

/** A project that has installed the package. Its page's results are estimates, or the messages of errors. */
function project(script, wasmImport) {
  const folder = newFolder();
  for (const file of ["package.json", "dist"]) {
    cpSync(join(ROOT, "js", file), join(folder, "node_modules/pdbforge", file), { recursive: true });
  }
  cpSync(join(FROZEN, "store"), join(folder, "public/pdbs"), { recursive: true });
  const source = `
    import * as pdbforge from "pdbforge";
    import wasm from "${wasmImport}";

    const estimate = (options) => pdbforge.fetch("/pdbs", "eight-4-4", options).then(
      (database) => database.lookup([1, 2, 0, 3, 4, 5, 6, 7, 8]),
      (error) => error.message,
    );
    Promise.all([estimate({ wasm }), estimate({})]).then((results) => (window.results = results));
  `;
  writeFileSync(join(folder, "main.js"), source);
  const page = `<!doctype html><script type="module" src="${script}"></script>`;
  writeFileSync(join(folder, script === "/main.js" ? "index.html" : "public/index.html"), page);
  return folder;
}

/** The page's result with the option `wasm`, and without it. */
async function resultsAt(t, url) {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(url);
  return (await page.waitForFunction(() => window.results)).jsonValue();
}

test("Vite's dev server serves the module", async (t) => {
  const root = project("/main.js", "pdbforge/pdbforge.wasm?url");
  const server = await createServer({ root, logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.close());
  await server.listen();
  const [given, notGiven] = await resultsAt(t, server.resolvedUrls.local[0]);
  assert.equal(given, 2);
  assert.match(notGiven, /pdbforge\.wasm: the host .*; give the option `wasm`/);
});

test("esbuild copies the module", async (t) => {
  const folder = project("/bundle.js", "pdbforge/pdbforge.wasm");
  const outfile = join(folder, "public/bundle.js");
  const loader = { ".wasm": "file" };
  await build({ entryPoints: [join(folder, "main.js")], bundle: true, format: "esm", loader, outfile });
  const host = await serve(t, join(folder, "public"));
  const [given, notGiven] = await resultsAt(t, `${host.url}/index.html`);
  assert.equal(given, 2);
  assert.match(notGiven, /pdbforge\.wasm: the host answers 404; give the option `wasm`/);
});
