import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import type { Budget } from "../../../bes/base/budget.js";
import { InputError } from "../../../bes/base/errors.js";
import { CHUNK_SIZE, type Chunks, type HostFile } from "../host.js";

const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["EISDIR", "it is a directory; expected a file"],
  ["ENAMETOOLONG", "the name is too long for a file"],
  ["ELOOP", "its symbolic links form a loop"],
]);

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code ?? "");
}

function unreadable(name: string, error: unknown): unknown {
  const code = codeOf(error);
  if (!code.startsWith("E")) return error;
  return new InputError(`cannot read ${name}: ${REASONS.get(code) ?? (error as Error).message}`);
}

/** Undefined for a pipe or device. */
function fileSize(path: string): number | undefined {
  if (path === "-") return undefined;
  try {
    const status = statSync(path);
    if (status.isDirectory()) throw { code: "EISDIR" };
    return status.isFile() ? status.size : undefined;
  } catch (error) {
    throw unreadable(path, error);
  }
}

function* regularChunks(path: string): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    const buffer = new Uint8Array(CHUNK_SIZE);
    for (let count; (count = readSync(file, buffer)) > 0;) yield buffer.subarray(0, count);
  } finally {
    closeSync(file);
  }
}

/** A pipe may stay silent for ever, so the budget is polled by a timer. */
async function* pipedChunks(path: string, budget: Budget): Chunks {
  const stream = path === "-" ? process.stdin : createReadStream(path);
  const timer = setInterval(() => {
    try {
      budget.poll();
    } catch (error) {
      stream.destroy(error as Error);
    }
  }, 200).unref();
  try {
    yield* stream as AsyncIterable<Uint8Array>;
  } finally {
    clearInterval(timer);
  }
}

export function openFile(path: string, name: string, budget: Budget): HostFile {
  const size = fileSize(path);
  return {
    size,
    async *chunks() {
      try {
        yield* size === undefined ? pipedChunks(path, budget) : regularChunks(path);
      } catch (error) {
        throw unreadable(name, error);
      }
    },
  };
}

export async function* gunzip(chunks: Chunks, damaged: (cause: string) => Error): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield new Uint8Array(chunk);
  }
  try {
    // A failure anywhere in the pipeline also ends the iteration, so the callback has nothing to do.
    yield* pipeline(copies(), createGunzip({ chunkSize: CHUNK_SIZE }), () => {}) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw codeOf(error).startsWith("Z_") ? damaged((error as Error).message) : error;
  }
}
