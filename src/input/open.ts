import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import type { Input } from "../../bes/base/input.js";
import { Source } from "../../bes/base/source.js";
import type { Chunks } from "../host/host.js";
import { host } from "../host/index.js";
import { checkHeap } from "../pipeline/memory.js";
import { memoryChunks, replaying, unpacked } from "./chunks.js";
import { decoded } from "./decode.js";

const LONG_TEXT = 1 << 20;
/** V8's limit, which is the lowest among JavaScript engines. */
const MAX_STRING_LENGTH = 2 ** 29 - 24;

/** A string is a path, and "-" is standard input. */
export type InputSpec =
  string | { readonly text: string | Uint8Array; readonly name?: string; readonly format?: string };

/** In lower case, without the dot and a final `.gz`; "" if there is none. */
export function extensionOf(spec: InputSpec): string {
  if (typeof spec !== "string" && spec.format) return spec.format.toLowerCase().replace(/^\./, "");
  const name = (typeof spec === "string" ? spec : (spec.name ?? "")).toLowerCase().replace(/\.gz$/, "");
  return /\.([^./\\]+)$/.exec(name)?.[1] ?? "";
}

function nameOf(spec: InputSpec): string {
  if (typeof spec !== "string") return spec.name ?? "<text>";
  return spec === "-" ? "<stdin>" : spec;
}

async function wholeText(name: string, chunks: Chunks): Promise<string> {
  // No chunk splits a character, so each is decoded alone, which is several times faster than as a stream.
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const pieces: string[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    const piece = decoder.decode(chunk);
    length += piece.length;
    if (length > MAX_STRING_LENGTH) {
      throw new InputError(`${name} is too large: only .aut, .json, .pg and .bes files may exceed 512 MB`);
    }
    pieces.push(piece);
    // The pieces are copied into one string at the end.
    if (length > LONG_TEXT) checkHeap(2 * length);
  }
  return pieces.join("");
}

/**
 * A missing file is refused at once; an empty, binary or damaged one when it is read. A reader may read again to place
 * an error, but then gets only the start of a long pipe.
 */
export function openInput(spec: InputSpec, budget: Budget): Input {
  const name = nameOf(spec);
  let size: number | undefined;
  let raw: () => Chunks;
  if (typeof spec === "string") {
    const file = host.openFile(spec, name, budget);
    size = file.size;
    raw = size === undefined ? replaying(file.chunks()) : () => file.chunks();
    if (/\.gz$/i.test(spec)) size = undefined;
  } else {
    const bytes = typeof spec.text === "string" ? new TextEncoder().encode(spec.text) : spec.text;
    size = bytes.length;
    raw = () => memoryChunks(bytes);
  }
  const chunks = (): Chunks => decoded(unpacked(raw(), name, budget), name);
  return { name, size, chunks, source: async () => new Source(name, await wholeText(name, chunks())) };
}
