import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { replaying } from "../../src/input/chunks.js";
import { decoded } from "../../src/input/decode.js";
import { extensionOf, openInput } from "../../src/input/open.js";
import { runs } from "../support/runs.js";
import { budget, inputOf, refusal } from "./support.js";

const textOf = async (bytes: Uint8Array) => (await inputOf(bytes).source()).text;
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const ENCODINGS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  utf16,
  (text: string) => utf16(`\ufeff${text}`),
  (text: string) => utf16(text).swap16(),
  (text: string) => utf16(`\ufeff${text}`).swap16(),
];

async function* cut(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function joined(chunks: AsyncIterable<Uint8Array>) {
  let text = "";
  for await (const chunk of chunks) text += Buffer.from(chunk).toString();
  return text;
}

test("every encoding and line end gives the same text, wherever the chunks end", () =>
  fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom("a", "\n", "ä", "€", "😀") }),
      fc.constantFrom(...ENCODINGS),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 7 }),
      async (tail, encode, lineEnd, size) => {
        const text = "x".repeat(520) + tail;
        expect(await joined(decoded(cut(encode(text.replaceAll("\n", lineEnd)), size), "f"))).toBe(text);
      },
    ),
    runs(60),
  ));

test("bytes that are not UTF-8 are Windows-1252, also beside UTF-8", async () => {
  expect(await textOf(Buffer.from("z\xe4hl \x80\x93\xe9", "latin1"))).toBe("zähl €“é");
  expect(await textOf(Buffer.concat([Buffer.from("ä"), Buffer.from("\xe4", "latin1")]))).toBe("ää");
});

test("gzip is unpacked, within the limit", async () => {
  expect(await textOf(gzipSync(utf16("a\r\nb")))).toBe("a\nb");
  const bomb = gzipSync(Buffer.alloc(3e6, "a"));
  await expect(openInput({ text: bomb }, new Budget({ maxUnpacked: 1 })).source()).rejects.toThrow(/--max-unpacked/);
  expect(await refusal(textOf(bomb.subarray(0, 100)))).toMatch(/damaged or cut off/);
});

test("what is no text file is refused by its cause", async () => {
  expect(await refusal(textOf(Buffer.from("\ufeff \r\n")))).toBe("f is empty");
  expect(await refusal(textOf(Buffer.from("\x7fELF\x02\x01\0\0\0\0", "latin1")))).toMatch(/binary/);
  expect(await refusal(textOf(Buffer.from("PK\x03\x04....")))).toMatch(/zip/);
  expect(() => openInput("test/absent.aut", budget)).toThrow(/absent\.aut: there is no such file/);
  expect(() => openInput("test", budget)).toThrow(/directory/);
});

test("a pipe can be read again", async () => {
  const chunks = replaying(cut(Buffer.from("abcde"), 2));
  expect([await joined(chunks()), await joined(chunks())]).toEqual(["abcde", "abcde"]);
});

test("extensions", () => {
  const specs = ["a.b/M.AUT.GZ", "a.b/m", "-", { text: "", name: "m.ks" }, { text: "", name: "m.ks", format: "PG" }];
  expect(specs.map(extensionOf)).toEqual(["aut", "", "", "ks", "pg"]);
});
