// What the tests share. PDBFORGE is the command, built with the playground.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const FROZEN = join(ROOT, "crates/loader/tests");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const scratch = mkdtempSync(join(tmpdir(), "pdbforge-"));
after(() => rmSync(scratch, { recursive: true }));

export function newFolder() {
  return mkdtempSync(join(scratch, "folder-"));
}

export function command(folder, words, input = "") {
  return execFileSync(process.env.PDBFORGE, ["--quiet", ...words], { cwd: folder, input, encoding: "utf8" });
}

/** Serves a folder on loopback. `host.answer(file, bytes, response)` may answer in its place, by returning true. */
export async function serve(test, folder) {
  const host = { asked: [], answer: () => false };
  const server = createServer((request, response) => {
    const file = decodeURIComponent(new URL(request.url, "http://host").pathname.slice(1));
    host.asked.push(file);
    let bytes;
    try {
      bytes = readFileSync(join(folder, file));
    } catch {
      response.statusCode = 404;
    }
    response.setHeader("content-type", TYPES[extname(file)] ?? "application/octet-stream");
    // The browser's own cache would hide a host that has gone.
    response.setHeader("cache-control", "max-age=0, must-revalidate");
    if (host.answer(file, bytes, response) !== true) {
      response.end(bytes);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  host.stop = () => server.close().closeAllConnections();
  test.after(host.stop);
  host.url = `http://127.0.0.1:${server.address().port}`;
  return host;
}

/** Sends each table with one bit changed. */
export function damageTables(file, bytes, response) {
  if (file.endsWith(".zst")) {
    bytes[bytes.length >> 1] ^= 4;
    response.end(bytes);
    return true;
  }
}

/** Sends the first half of each table, and then nothing. */
export function hangInTables(file, bytes, response) {
  if (file.endsWith(".zst")) {
    response.setHeader("content-length", bytes.length).write(bytes.subarray(0, bytes.length >> 1));
    return true;
  }
}
