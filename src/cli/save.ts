import { rmSync } from "node:fs";
import { open, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../bes/support/errors.js";
import { print } from "./terminal.js";

const CHUNK_LENGTH = 1 << 16;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const CAUSES = new Map([
  ["ENOENT", "its folder does not exist"],
  ["ENOTDIR", "its folder does not exist"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
]);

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

/** Writes to a file, or to standard output for "-" or no path. A failure or Ctrl-C leaves the file as it was. */
export async function save(path: string | undefined, pieces: Iterable<string>): Promise<void> {
  if (path === undefined || path === "-") {
    for (const chunk of chunksOf(pieces)) print(chunk);
    return;
  }
  try {
    const existing = await stat(path).catch(() => undefined);
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) await writeChunks(path, chunksOf(pieces), "w");
    else await replace(existing ? await realpath(path) : path, pieces, existing?.mode);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw error;
    if (code !== "EPIPE") throw new InputError(`cannot write ${path}: ${CAUSES.get(code) ?? code}`);
  }
}

async function replace(path: string, pieces: Iterable<string>, mode?: number): Promise<void> {
  // A signal handler waits for the event loop, so the long work before the first chunk is done without one.
  const chunks = chunksOf(pieces);
  const first = chunks.next().value as string;
  const draft = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}.part`);
  const cleanUp = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    rmSync(draft, { force: true });
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    await writeChunks(draft, chunks, "wx", first, mode);
    await rename(draft, path);
  } finally {
    cleanUp();
  }
}

async function writeChunks(
  path: string,
  chunks: Iterable<string>,
  flags: string,
  first = "",
  mode?: number,
): Promise<void> {
  const file = await open(path, flags);
  try {
    if (mode !== undefined) await file.chmod(mode);
    await file.writeFile(first);
    for (const chunk of chunks) await file.writeFile(chunk);
  } finally {
    await file.close();
  }
}

/** A slip in the arguments must not cost the user an input. */
export async function refuseToOverwrite(
  outputs: readonly (string | undefined)[],
  inputs: readonly string[],
): Promise<void> {
  const resolved = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const read = await Promise.all(inputs.map(resolved));
  for (const output of outputs) {
    const path = output === undefined ? undefined : await resolved(output);
    if (path !== undefined && read.includes(path) && (await stat(path)).isFile()) {
      throw new InputError(`${output} is an input of this run; choose another file to write`);
    }
  }
}
