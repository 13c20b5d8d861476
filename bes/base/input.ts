import type { Source } from "./source.js";

/** A user's input, unpacked and decoded. A reader may go through it again to place an error that it finds late. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  /** An upper estimate of its size in bytes, where one is known. */
  readonly size?: number;
  /** UTF-8 without a byte-order mark, for byte scanners. A chunk holds only until the next is asked for. */
  chunks(): AsyncIterable<Uint8Array>;
  source(): Promise<Source>;
}
