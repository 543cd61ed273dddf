// In Node: a folder as a source, and one as a cache.

import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";

import { tooLong } from "./download.js";
import type { Cache } from "./opening.js";
import type { Source } from "./website.js";

export class Folder implements Source {
  constructor(readonly place: string) {}

  async read(file: string, mostBytes: number): Promise<Uint8Array | undefined> {
    const path = join(this.place, file);
    try {
      if ((await stat(path)).size > mostBytes) {
        throw tooLong(path, mostBytes);
      }
      return await readFile(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") {
        return undefined;
      }
      throw error;
    }
  }
}

export class FolderCache implements Cache {
  readonly #folder: string;

  /** The other languages' caches lie beside this one. */
  constructor(all: string = defaultFolder()) {
    this.#folder = join(all, "js");
  }

  get(key: string): Promise<Uint8Array | undefined> {
    return readFile(this.#pathOf(key)).catch(() => undefined);
  }

  /** A file appears whole or not at all. */
  async put(key: string, bytes: Uint8Array): Promise<void> {
    const draft = join(this.#folder, `${randomUUID()}.tmp`);
    try {
      await mkdir(this.#folder, { recursive: true });
      await writeFile(draft, bytes);
      await rename(draft, this.#pathOf(key));
    } catch {
      await rm(draft, { force: true }).catch(() => undefined);
    }
  }

  #pathOf(key: string): string {
    return join(this.#folder, createHash("sha256").update(key).digest("hex"));
  }
}

function defaultFolder(): string {
  const { PDBFORGE_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (PDBFORGE_CACHE) {
    return PDBFORGE_CACHE;
  }
  switch (process.platform) {
    case "win32":
      return join(LOCALAPPDATA || join(homedir(), "AppData", "Local"), "pdbforge");
    case "darwin":
      return join(homedir(), "Library", "Caches", "pdbforge");
    default:
      return join(XDG_CACHE_HOME || join(homedir(), ".cache"), "pdbforge");
  }
}
