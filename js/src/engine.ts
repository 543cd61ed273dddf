// One instance of the WebAssembly module, which `crates/wasm` is the other side of. Each database has its own, so its
// memory goes when it does.

import { type ErrorKind, PdbforgeError } from "./error.js";

interface Exports {
  memory: WebAssembly.Memory;
  input(length: number): number;
  call(requestLength: number): number;
  estimate(): number;
  reply(): number;
}

type Reply = { value: unknown } | { kind: ErrorKind; message: string };

export class Engine {
  readonly #exports: Exports;
  /** Once the module has trapped, its memory is in no known state. */
  #trap: PdbforgeError | undefined;

  private constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports as unknown as Exports;
  }

  static async start(module: WebAssembly.Module): Promise<Engine> {
    return new Engine(await WebAssembly.instantiate(module, { host: { now: () => performance.now() } }));
  }

  /** The value that the module gives for a request and its bytes. */
  ask(request: object, bytes: Uint8Array = new Uint8Array()): unknown {
    const text = new TextEncoder().encode(JSON.stringify(request));
    const length = this.#guarded(() => {
      const input = this.#input(text.length + bytes.length);
      input.set(text);
      input.set(bytes, text.length);
      return this.#exports.call(text.length);
    });
    const reply = JSON.parse(new TextDecoder().decode(this.#view(this.#exports.reply(), length))) as Reply;
    if ("kind" in reply) {
      throw new PdbforgeError(reply.kind, reply.message);
    }
    return reply.value;
  }

  /** A state's estimate, by the quickest way; or undefined, and then `ask` says why. */
  estimate(state: Uint8Array): number | undefined {
    const estimate = this.#guarded(() => {
      this.#input(state.length).set(state);
      return this.#exports.estimate();
    });
    return estimate < 0 ? undefined : estimate;
  }

  #input(length: number): Uint8Array {
    const address = this.#exports.input(length);
    if (address === 0) {
      throw new PdbforgeError("memory", `WebAssembly has no room for ${length} more bytes`);
    }
    return this.#view(address, length);
  }

  #view(address: number, length: number): Uint8Array {
    // An address past 2 GiB arrives as a negative number.
    return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length);
  }

  #guarded(call: () => number): number {
    if (this.#trap) {
      throw this.#trap;
    }
    try {
      return call();
    } catch (cause) {
      if (cause instanceof PdbforgeError) {
        throw cause;
      }
      const message = "WebAssembly has stopped, most likely for lack of memory; open the database again";
      this.#trap = new PdbforgeError("memory", message, { cause });
      throw this.#trap;
    }
  }
}
