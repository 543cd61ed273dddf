// Gets a database's files from a cache or a source, and has the module check them. Nothing is kept until it has passed.

import { Database } from "./database.js";
import { Engine } from "./engine.js";
import { PdbforgeError } from "./error.js";
import type { Source } from "./website.js";

/** Keeps files for later. It may lose them, so neither method fails. */
export interface Cache {
  get(key: string): Promise<Uint8Array | undefined>;
  put(key: string, bytes: Uint8Array): Promise<void>;
}

export const NO_CACHE: Cache = { get: () => Promise.resolve(undefined), put: () => Promise.resolve() };

const MOST_SMALL_FILE_BYTES = 8 << 20;
/** The module's 4 GiB must hold a table both packed and unpacked. */
const MOST_TABLE_BYTES = 2 ** 31 - 2 ** 20;

/** A table's file name, which is also its key in a cache. */
export function tableFile(id: string): string {
  return `${id}.zst`;
}

/** A reference that has been followed to its manifest, and the small files that led there. */
interface Found {
  engine: Engine;
  id: string;
  tables: string[];
  files: Map<string, Uint8Array>;
}

export class Opener {
  constructor(
    private readonly module: WebAssembly.Module,
    private readonly source: Source,
    private readonly cache: Cache,
  ) {}

  async open(reference: string, onProgress?: (bytes: number) => void): Promise<Database> {
    const { engine, id, tables, files } = await this.find(reference);
    let arrived = 0;
    for (const table of tables) {
      arrived += await this.addTable(engine, table, (bytes) => onProgress?.(arrived + bytes));
      onProgress?.(arrived);
    }
    const database = new Database(engine, id);
    for (const [file, bytes] of files) {
      await this.cache.put(this.keyOf(file), bytes);
    }
    return database;
  }

  /** `name@id`, or 12 digits of an id, needs no network once it is cached. Any other word may be a name that moves on. */
  private async find(reference: string): Promise<Found> {
    const cached = await this.follow(reference, (file) => this.cache.get(this.keyOf(file))).catch(() => undefined);
    const isLongPrefix = reference.length >= 12 && cached?.id.startsWith(reference.toLowerCase());
    if (cached && (reference.includes("@") || isLongPrefix)) {
      return cached;
    }
    try {
      return await this.follow(reference, (file) => this.source.read(file, MOST_SMALL_FILE_BYTES));
    } catch (error) {
      if (cached && error instanceof PdbforgeError && error.kind === "remote") {
        return cached;
      }
      throw error;
    }
  }

  private async follow(reference: string, read: (file: string) => Promise<Uint8Array | undefined>): Promise<Found> {
    const engine = await Engine.start(this.module);
    const files = new Map<string, Uint8Array>();
    for (;;) {
      const request = { do: "find", place: this.source.place, reference };
      const step = engine.ask(request) as { needs: string } | { id: string; tables: string[] };
      if (!("needs" in step)) {
        return { engine, id: step.id, tables: step.tables, files };
      }
      const bytes = await read(step.needs);
      engine.ask({ do: "addFile", name: step.needs, isThere: bytes !== undefined }, bytes);
      if (bytes) {
        files.set(step.needs, bytes);
      }
    }
  }

  /** Gives the table's stored length. A table is named by its hash, so one copy serves every host. */
  private async addTable(engine: Engine, id: string, onProgress: (bytes: number) => void): Promise<number> {
    const file = tableFile(id);
    const cached = await this.cache.get(file);
    if (cached) {
      try {
        engine.ask({ do: "addTable", id }, cached);
        return cached.length;
      } catch (error) {
        if (!(error instanceof PdbforgeError) || error.kind === "memory") {
          throw error;
        }
      }
    }
    const bytes = await this.source.read(file, MOST_TABLE_BYTES, onProgress);
    if (!bytes) {
      throw new PdbforgeError("missing", `${this.source.place}/${file}: there is no such file`);
    }
    engine.ask({ do: "addTable", id }, bytes);
    await this.cache.put(file, bytes);
    return bytes.length;
  }

  /** Each address has names of its own. */
  private keyOf(file: string): string {
    return `${this.source.place}/${file}`;
  }
}
