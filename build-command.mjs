// The command is one script with a V8 code cache, which starts in a fraction of the time that its modules take.
import { spawnSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The functions that this run calls are the ones that the code cache holds. */
const WARM_UP = [
  "check",
  "-",
  "--format",
  "aut",
  "-e",
  "[true*] nu X. mu Y. <a>X || <!a>Y",
  "-e",
  "AG EF a",
  "-e",
  "G F a",
];

/** Requiring these built-in modules loads dozens of others, which a small check does not need. */
const LIGHT_BUILT_INS = {
  "node:process": "process",
  "node:module": "{ createRequire: () => packageRequire }",
  "node:child_process": `Object.fromEntries(["fork", "spawn"].map((name) =>
    [name, (...args) => process.getBuiltinModule("node:child_process")[name](...args)]))`,
};

const lightBuiltIns = {
  name: "light-built-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) =>
      path in LIGHT_BUILT_INS ? { path, namespace: "light" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "light" }, ({ path }) => ({
      contents: `module.exports = ${LIGHT_BUILT_INS[path]};`,
    }));
  },
};

const builtPlotLibrary = {
  name: "built-plot-library",
  setup(bundler) {
    const path = "#built/src/experiment/plot-library.js";
    bundler.onResolve({ filter: /\/plot-library\.js$/ }, () => ({ path, external: true }));
  },
};

export async function buildCommand({ bin, dependencies }) {
  const { outputFiles } = await build({
    entryPoints: ["src/cli/main.ts"],
    write: false,
    bundle: true,
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => name !== "commander"),
    plugins: [lightBuiltIns, builtPlotLibrary],
    // This also inlines constants, which hot loops would otherwise load anew at each use.
    minifySyntax: true,
    minifyWhitespace: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "undefined" },
    logLevel: "warning",
  });
  // Pure ASCII needs no decoding. What esbuild leaves unescaped is inside regular expressions.
  const code = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync("dist/command.cjs", `(function (require, packageRequire, performance) {${code}})`);

  await build({ entryPoints: ["src/cli/launch.cts"], outfile: bin.mubes, format: "cjs", logLevel: "warning" });
  chmodSync(bin.mubes, 0o755);
  spawnSync(process.execPath, [bin.mubes, ...WARM_UP], {
    input: 'des (0,2,2)\n(0,"a",1)\n(1,"b",0)\n',
    env: { ...process.env, MUBES_WRITE_CODE_CACHE: "1" },
  });
}
