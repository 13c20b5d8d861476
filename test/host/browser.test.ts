import { gzipSync } from "node:zlib";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";

/** The built library as a bundler for the web takes it, run with nothing but a browser's globals. */
let mubes: typeof import("../../src/index.js");

beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: { contents: 'export * from "mubes"', resolveDir: "." },
    bundle: true,
    write: false,
    platform: "browser",
    globalName: "mubes",
    external: ["@viz-js/viz"],
    logLevel: "silent",
  });
  const web = { TextEncoder, TextDecoder, Blob, DecompressionStream, performance, setTimeout, clearTimeout };
  mubes = runInContext(`${outputFiles[0].text}; mubes`, createContext(web));
});

const AUT = 'des (0,2,2)\r\n(0,"zähl",1)\r\n(1,"b",0)\r\n';

test("a bundle for a browser reads packed and legacy text, and explains a verdict", async () => {
  for (const text of [AUT, gzipSync(AUT), Buffer.from(AUT, "latin1")]) {
    const { results } = await mubes.check({ text, format: "aut" }, '[true*]["zähl"]false', { explain: true });
    expect(results[0].holds).toBe(false);
    expect(results[0].trace!.steps[1].action).toBe("zähl");
  }
});

test("it refuses a path and damaged gzip data by their cause", async () => {
  await expect(mubes.check("examples/abp.aut", "true")).rejects.toThrow(/no files by path/);
  const text = gzipSync(AUT).subarray(0, 20);
  await expect(mubes.check({ text, format: "aut" }, "true")).rejects.toThrow(/damaged or cut off/);
});
