// Bundles the playground into dist/playground, a static site. It starts from dist/, as a user's bundler would.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./build-plots.mjs";

const SITE = "dist/playground";

const COMPILED_IN = "@viz-js/viz holds Graphviz (EPL) and Expat (MIT). clingo-wasm holds clingo (MIT) and Lua (MIT).\n";

/** The imports that are fetched when they are needed, each as an entry point of its own. */
const SEPARATE = { "@viz-js/viz": "./graphviz.js", "./app.js": "./app.js" };

const separateFiles = {
  name: "separate-files",
  setup: (bundler) =>
    bundler.onResolve({ filter: /viz$|app\.js$/ }, ({ kind, path }) =>
      kind === "dynamic-import" && path in SEPARATE ? { path: SEPARATE[path], external: true } : undefined,
    ),
};

export async function buildPlayground() {
  const { catalogueOf } = await import("./dist/src/playground/catalogue.js");
  const catalogue = catalogueOf((file) => readFileSync(join("examples", file), "utf8"));
  rmSync(SITE, { recursive: true, force: true });
  const { metafile } = await build({
    // Each is one file, found by this name. Splitting the library would make the first verdict wait for ninety requests.
    entryPoints: {
      main: "dist/src/playground/page/main.js",
      app: "dist/src/playground/page/app.js",
      worker: "dist/src/playground/worker/main.js",
      "clingo-worker": "dist/src/host/browser/clingo-worker.js",
      graphviz: "@viz-js/viz",
      style: "src/playground/page/style.css",
    },
    outdir: SITE,
    bundle: true,
    plugins: [separateFiles],
    format: "esm",
    platform: "browser",
    target: "es2022",
    // clingo-wasm requires these only when it finds itself in Node.
    external: ["node:*"],
    define: { CATALOGUE: JSON.stringify(catalogue) },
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
