import type { Budget } from "../../bes/base/budget.js";
import type { SecondCore } from "../../bes/solver.js";
import type { OpenClingo } from "../../lp/clingo/clingo.js";

/** A chunk holds only until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Small enough to stay in the processor's cache between decoding and scanning. */
export const CHUNK_SIZE = 1 << 18;

export interface HostFile {
  /** In bytes. Undefined for a pipe or a device, which can be read only once. */
  readonly size: number | undefined;
  chunks(): Chunks;
}

/** In bytes. */
export interface MemoryUse {
  readonly used: number;
  readonly limit: number;
}

export interface Thread {
  stop(): void;
}

/** All that the library needs from the platform that it runs on. */
export interface Host {
  /** "-" is standard input. A file that cannot be read is an InputError, which calls it `name`. */
  openFile(path: string, name: string, budget: Budget): HostFile;
  /** Data that is damaged or cut off throws what `damaged` makes of the cause. */
  gunzip(chunks: Chunks, damaged: (cause: string) => Error): Chunks;

  /** These two pass over every byte of an input, and Node's own are many times faster than the standard ones. */
  isUtf8(bytes: Uint8Array): boolean;
  includesByte(bytes: Uint8Array, byte: number): boolean;

  readonly openClingo: OpenClingo;
  /** A further thread for `check`, which sends reports, or an Error if it fails. Absent where there are no threads. */
  startCheckThread?<Report>(task: unknown, receive: (report: Report | Error) => void): Thread;

  /** For one solver's tasks. Absent where there are no threads. */
  secondCore?(): SecondCore;

  /** Of the whole process, against the machine's memory. Undefined where the platform does not tell. */
  processMemory(): MemoryUse | undefined;
  /** Of the JavaScript heap, which typed arrays lie outside. */
  heapMemory(): MemoryUse | undefined;
}
