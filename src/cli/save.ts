import { rmSync } from "node:fs";
import { open, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../bes/base/errors.js";
import { cleaningUpOnStop } from "./signals.js";
import { print, printJson } from "./terminal.js";

const CHUNK_LENGTH = 1 << 16;
const CAUSES = new Map([
  ["ENOENT", "its folder does not exist"],
  ["ENOTDIR", "its folder does not exist"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
]);

export function cannotWrite(path: string, code: string): InputError {
  return new InputError(`cannot write ${path}: ${CAUSES.get(code) ?? code}`);
}

function* chunksOf(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

type Chunks = Generator<string> | AsyncGenerator<Uint8Array>;

async function* gzipped(chunks: Iterable<string>): AsyncGenerator<Uint8Array> {
  const [{ createGzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  // A failure anywhere in the pipeline also ends this loop, so the callback has nothing to do.
  yield* pipeline(chunks, createGzip(), () => {}) as AsyncIterable<Uint8Array>;
}

/**
 * Writes to a file, packed if its name ends in .gz, or to standard output for "-" or no path. A failure or Ctrl-C
 * leaves the file as it was.
 */
export async function save(path: string | undefined, pieces: Iterable<string>): Promise<void> {
  if (path === undefined || path === "-") {
    for (const chunk of chunksOf(pieces)) print(chunk);
    return;
  }
  const chunks = /\.gz$/i.test(path) ? gzipped(chunksOf(pieces)) : chunksOf(pieces);
  try {
    const existing = await stat(path).catch(() => undefined);
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) await writeChunks(path, chunks, "w");
    else await replace(existing ? await realpath(path) : path, chunks, existing?.mode);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw error;
    if (code !== "EPIPE") throw cannotWrite(path, code);
  }
}

async function replace(path: string, chunks: Chunks, mode?: number): Promise<void> {
  // A signal handler waits for the event loop, so the long work before the first chunk is done without one.
  const first = (await chunks.next()).value;
  const draft = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}.part`);
  const removeDraft = (): void => rmSync(draft, { force: true });
  try {
    await cleaningUpOnStop(removeDraft, async () => {
      await writeChunks(draft, chunks, "wx", first, mode);
      await rename(draft, path);
    });
  } finally {
    removeDraft();
  }
}

async function writeChunks(
  path: string,
  chunks: Chunks,
  flags: string,
  first: string | Uint8Array = "",
  mode?: number,
): Promise<void> {
  const file = await open(path, flags);
  try {
    if (mode !== undefined) await file.chmod(mode);
    await file.writeFile(first);
    for await (const chunk of chunks) await file.writeFile(chunk);
  } finally {
    await file.close();
  }
}

/** The output of `export` and `generate`. With --json, it is one object that holds the text or names the file. */
export async function deliver(
  pieces: Iterable<string>,
  { output, json }: { output?: string; json?: boolean },
): Promise<void> {
  if (json && (output ?? "-") === "-") return printJson({ text: [...pieces].join("") });
  await save(output, pieces);
  if (json) printJson({ file: output });
}
