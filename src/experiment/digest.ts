import { createReadStream, statSync } from "node:fs";
import { InputError } from "../../bes/base/errors.js";

/** The start of the SHA-256 hash, in hexadecimal. */
export async function digestOf(pieces: Iterable<string> | AsyncIterable<Uint8Array>): Promise<string> {
  const hash = (await import("node:crypto")).createHash("sha256");
  for await (const piece of pieces) hash.update(piece);
  return hash.digest("hex").slice(0, 16);
}

export function digestOfFile(path: string): Promise<string> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new InputError(`there is no file ${path}`);
  return digestOf(createReadStream(path));
}
