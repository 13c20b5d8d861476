import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";

/** A chunk holds only until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Small enough to stay in the processor's cache between decoding and scanning. */
const CHUNK_SIZE = 1 << 18;
const REPLAYED_SIZE = 1 << 23;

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
export function fileSize(path: string): number | undefined {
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
    const buffer = Buffer.allocUnsafeSlow(CHUNK_SIZE);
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

export async function* fileChunks(path: string, name: string, regular: boolean, budget: Budget): Chunks {
  try {
    yield* regular ? regularChunks(path) : pipedChunks(path, budget);
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** The first call gives the stream, and later ones what was kept of its start. */
export function replaying(chunks: Chunks): () => Chunks {
  const kept: Uint8Array[] = [];
  let length = 0;
  return async function* () {
    if (length > 0) return yield* kept;
    for await (const chunk of chunks) {
      if (length < REPLAYED_SIZE) kept.push(Buffer.from(chunk));
      length += chunk.length;
      yield chunk;
    }
  };
}

export async function* memoryChunks(bytes: Uint8Array): Chunks {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
}

/** The first `length` bytes or more (fewer only if that is all), and the whole stream again. */
export async function peek(chunks: Chunks, length: number): Promise<[Buffer, Chunks]> {
  let head = Buffer.alloc(0);
  while (head.length < length) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Chunks {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return [head, whole()];
}

async function* gunzipped(chunks: Chunks, name: string, budget: Budget): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  let total = 0;
  try {
    // A failure anywhere in the pipeline also ends the loop, so the callback has nothing to do.
    for await (const chunk of pipeline(copies(), createGunzip({ chunkSize: CHUNK_SIZE }), () => {})) {
      total += (chunk as Buffer).length;
      budget.enforce("maxUnpacked", total / 1e6);
      yield chunk as Buffer;
    }
  } catch (error) {
    if (!codeOf(error).startsWith("Z_")) throw error;
    throw new InputError(`cannot read ${name}: its gzip data is damaged or cut off (${(error as Error).message})`);
  }
}

/** Gzip is told by its first bytes, whatever the name. */
export async function* unpacked(raw: Chunks, name: string, budget: Budget): Chunks {
  const [head, chunks] = await peek(raw, 2);
  for await (const chunk of head[0] === 0x1f && head[1] === 0x8b ? gunzipped(chunks, name, budget) : chunks) {
    budget.spend(chunk.length);
    yield chunk;
  }
}
