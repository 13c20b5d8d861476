import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import { CHUNK_SIZE, type Chunks } from "../host/host.js";
import { host } from "../host/index.js";

const REPLAYED_SIZE = 1 << 23;

export function concatenated(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** The first call gives the stream, and later ones what was kept of its start. */
export function replaying(chunks: Chunks): () => Chunks {
  const kept: Uint8Array[] = [];
  let length = 0;
  return async function* () {
    if (length > 0) return yield* kept;
    for await (const chunk of chunks) {
      if (length < REPLAYED_SIZE) kept.push(new Uint8Array(chunk));
      length += chunk.length;
      yield chunk;
    }
  };
}

export async function* memoryChunks(bytes: Uint8Array): Chunks {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
}

/** The first `length` bytes or more (fewer only if that is all), and the whole stream again. */
export async function peek(chunks: Chunks, length: number): Promise<[Uint8Array, Chunks]> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < length) {
    const next = await chunks.next();
    if (next.done) break;
    head = concatenated(head, next.value);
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
  const damaged = (cause: string): Error =>
    new InputError(`cannot read ${name}: its gzip data is damaged or cut off (${cause})`);
  let total = 0;
  for await (const chunk of host.gunzip(chunks, damaged)) {
    total += chunk.length;
    budget.enforce("maxUnpacked", total / 1e6);
    yield chunk;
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
