import { rmSync } from "node:fs";
import { open, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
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

function cannotWrite(path: string, code: string): InputError {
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
    if (code !== "EPIPE") throw cannotWrite(path, code);
  }
}

async function replace(path: string, pieces: Iterable<string>, mode?: number): Promise<void> {
  // A signal handler waits for the event loop, so the long work before the first chunk is done without one.
  const chunks = chunksOf(pieces);
  const first = chunks.next().value as string;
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

/** Before the work: a slip in the arguments must not cost the user an input, or a long run. */
export async function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly unknown[],
): Promise<void> {
  const resolved = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const read = await Promise.all(inputs.filter((input) => typeof input === "string").map(resolved));
  const written: string[] = [];
  for (const output of outputs) {
    if (output === undefined || output === "-") continue;
    const path = await resolved(output);
    const [existing, folder] = await Promise.all(
      [output, dirname(path)].map((each) => stat(each).catch(() => undefined)),
    );
    if (existing?.isDirectory() || output === "") throw cannotWrite(output, "EISDIR");
    if (existing && !existing.isFile()) continue;
    if (!folder?.isDirectory()) throw cannotWrite(output, "ENOENT");
    if (read.includes(path)) throw new InputError(`${output} is an input of this run; choose another file to write`);
    if (written.includes(path)) throw new InputError(`${output} is named for two outputs; choose another file for one`);
    written.push(path);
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
