// Bundles the playground into dist/playground, a static site. It starts from dist/, as a user's bundler would.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./build-plots.mjs";

const SITE = "dist/playground";

const COMPILED_IN = "@viz-js/viz holds Graphviz (EPL) and Expat (MIT). clingo-wasm holds clingo (MIT) and Lua (MIT).\n";

export async function buildPlayground() {
  const { catalogueOf } = await import("./dist/src/playground/catalogue.js");
  const catalogue = catalogueOf((file) => readFileSync(join("examples", file), "utf8"));
  rmSync(SITE, { recursive: true, force: true });
  const { metafile } = await build({
    // Workers are found by these names, beside the script that starts them; so all chunks lie in one folder.
    entryPoints: {
      main: "dist/src/playground/page/main.js",
      worker: "dist/src/playground/worker/main.js",
      "clingo-worker": "dist/src/host/browser/clingo-worker.js",
      style: "src/playground/page/style.css",
    },
    outdir: SITE,
    chunkNames: "chunk-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    // clingo-wasm requires these only when it finds itself in Node.
    external: ["node:*"],
    define: { CATALOGUE: JSON.stringify(JSON.stringify(catalogue)) },
    minify: true,
    metafile: true,
    logLevel: "warning",
  });
  copyFileSync("src/playground/page/index.html", join(SITE, "index.html"));
  copyFileSync(createRequire(import.meta.url).resolve("clingo-wasm/src/clingo.wasm"), join(SITE, "clingo.wasm"));
  writeFileSync(
    join(SITE, "licences.txt"),
    [`mubes\n\n${readFileSync("LICENSE", "utf8")}`, licencesOf(metafile), COMPILED_IN].join("\n----\n\n"),
  );
}
