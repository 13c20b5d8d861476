import { InputError } from "../../bes/base/errors.js";
import type { Chunks } from "../host/host.js";
import { host } from "../host/index.js";
import { concatenated, peek } from "./chunks.js";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SAMPLE_LENGTH = 512;

/** Files that are not text, by their first bytes in hexadecimal. */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^504b0304/, "a zip archive; unpack it first"],
  [/^425a683.314159/, "packed with bzip2; unpack it first, or use gzip"],
  [/^fd377a585a/, "packed with xz; unpack it first, or use gzip"],
  [/^28b52ffd/, "packed with zstd; unpack it first, or use gzip"],
  [/^1f8b/, "packed with gzip twice; unpack it first"],
  [/^(fffe0000|0000feff)/, "in UTF-32; save it as UTF-8"],
];

/** The bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Node 20's TextDecoder confuses the two. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
function utf16Order(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const length = Math.min(head.length, SAMPLE_LENGTH);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at & 1]++;
  if (zeros[1] > 4 * zeros[0] && zeros[1] > length / 8) return "utf-16le";
  if (zeros[0] > 4 * zeros[1] && zeros[0] > length / 8) return "utf-16be";
  return undefined;
}

async function* fromUtf16(chunks: Chunks, order: string): Chunks {
  const decoder = new TextDecoder(order);
  const encoder = new TextEncoder();
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** Keeps what is UTF-8, and reads every other byte as Windows-1252, so that a file that mixes the two also works. */
function repaired(bytes: Uint8Array): Uint8Array {
  if (host.isUtf8(bytes)) return bytes;
  const encoder = new TextEncoder();
  const replacements = Array.from({ length: 0x80 }, (_, index) =>
    encoder.encode(WINDOWS_1252[index] ?? String.fromCharCode(0x80 + index)),
  );
  const result = new Uint8Array(3 * bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at];
    const end = at + sequenceLength(byte);
    if (byte < 0x80 || ((bytes[at + 1] & 0xc0) === 0x80 && host.isUtf8(bytes.subarray(at, end)))) {
      while (at < end) result[length++] = bytes[at++];
    } else {
      for (const unit of replacements[byte - 0x80]) result[length++] = unit;
      at++;
    }
  }
  return result.subarray(0, length);
}

/** Where a last character starts that the next chunk may complete; else the length. */
function completeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3; at--) {
    if (at + sequenceLength(bytes[at]) > bytes.length) return at;
  }
  return bytes.length;
}

function startInHex(bytes: Uint8Array, length: number): string {
  return Array.from(bytes.subarray(0, length), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

async function* fromBytes(chunks: Chunks): Chunks {
  let held = new Uint8Array(0);
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? concatenated(held, chunk) : chunk;
    const length = completeLength(bytes);
    held = new Uint8Array(bytes.subarray(length));
    yield repaired(bytes.subarray(0, length));
  }
  yield repaired(held);
}

function withLineFeeds(bytes: Uint8Array): Uint8Array {
  if (!host.includesByte(bytes, CARRIAGE_RETURN)) return bytes;
  const result = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte !== CARRIAGE_RETURN) result[length++] = byte;
    else if (at + 1 === bytes.length || bytes[at + 1] !== LINE_FEED) result[length++] = LINE_FEED;
  }
  return result.subarray(0, length);
}

/** UTF-8 with line feeds, and without a byte-order mark or a zero byte. No character is split between chunks. */
export async function* decoded(raw: Chunks, name: string): Chunks {
  const [head, chunks] = await peek(raw, SAMPLE_LENGTH);
  const foreign = FOREIGN.find(([magic]) => magic.test(startInHex(head, 8)));
  if (foreign) {
    await raw.return();
    throw new InputError(`cannot read ${name}: it is ${foreign[1]}`);
  }
  const order = utf16Order(head);
  let blank = true;
  let afterReturn = false;
  for await (const chunk of order ? fromUtf16(chunks, order) : fromBytes(chunks)) {
    if (chunk.length === 0) continue;
    let bytes = chunk;
    if (host.includesByte(bytes, 0)) throw new InputError(`cannot read ${name}: it is binary; expected text`);
    while (blank && startInHex(bytes, 3) === "efbbbf") bytes = bytes.subarray(3);
    if (afterReturn && bytes[0] === LINE_FEED) bytes = bytes.subarray(1);
    afterReturn = bytes.at(-1) === CARRIAGE_RETURN;
    blank &&= bytes.every((byte) => byte <= 32);
    yield withLineFeeds(bytes);
  }
  if (blank) throw new InputError(`${name} is empty`);
}
