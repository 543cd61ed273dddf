/** The broad cause of an error. Later versions may add others. */
export type ErrorKind =
  "argument" | "reference" | "missing" | "damaged" | "newer-format" | "state" | "wrong-kind" | "remote" | "memory";

/** What went wrong, and where. */
export class PdbforgeError extends Error {
  override readonly name = "PdbforgeError";

  constructor(
    readonly kind: ErrorKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
