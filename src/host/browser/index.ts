import { InputError } from "../../../bes/base/errors.js";
import type { Chunks, Host } from "../host.js";

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

async function* gunzip(chunks: Chunks, damaged: (cause: string) => Error): Chunks {
  // Inputs are in memory here, so collecting them first costs one copy.
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of chunks) parts.push(new Uint8Array(chunk));
  const reader = new Blob(parts).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value as Uint8Array;
  } catch (error) {
    throw damaged((error as Error).message);
  }
}

export const host: Host = {
  openFile(_, name) {
    throw new InputError(`cannot read ${name}: a browser has no files by path; expected { text, name }`);
  },
  gunzip,
  isUtf8(bytes) {
    try {
      STRICT_UTF8.decode(bytes);
      return true;
    } catch {
      return false;
    }
  },
  includesByte: (bytes, byte) => bytes.includes(byte),
  openClingo: async (path) => (await import("./clingo.js")).openClingo(path),
  processMemory: () => undefined,
  heapMemory: () => undefined,
};
