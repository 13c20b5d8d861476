// The command is a script with a V8 code cache, which starts in a fraction of the time that its modules take.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The functions that these runs call are the ones that each script's code cache holds. */
const WARM_UPS = [
  ["aut", 'des (0,2,2)\n(0,"a",1)\n(1,"b",0)\n', "[true*] nu X. mu Y. <a>X || <!a>Y", "AG EF a", "G F a"],
  ["smv", "MODULE main VAR a : boolean; ASSIGN next(a) := !a;", "nu X. <true>X", "AG EF a", "G F a"],
  ["pnml", readFileSync("examples/diners.pnml"), "AG !deadlock", "AG EF annEats", "AG (annEats + bobEats <= 2)"],
];

/** Start-up time grows with the script. So a short one leaves out these imports, and serves all but these arguments. */
const NOT_IN_SHORT_SCRIPT = [
  { imports: /\/(smv|petri)\/read\.js$|^\.\/engine\.js$/, args: /smv|pnml|xml/ },
  { imports: /\/report\//, args: /--report/ },
  { imports: /\/api\/(?!check|solve)|\/(experiment|generate)\/|\/(site|inputs)\.js$/, args: /^(?!(check|solve) )/ },
];

const shortScript = {
  name: "short-script",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, kind }) =>
      kind === "dynamic-import" && NOT_IN_SHORT_SCRIPT.some(({ imports }) => imports.test(path))
        ? { path: `#left-out/${path}`, external: true }
        : undefined,
    );
  },
};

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

async function bundle(file, dependencies, plugin) {
  const { outputFiles } = await build({
    entryPoints: ["src/cli/main.ts"],
    write: false,
    bundle: true,
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => name !== "commander"),
    plugins: [lightBuiltIns, plugin],
    // This also inlines constants, which hot loops would otherwise load anew at each use.
    minify: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "undefined" },
    logLevel: "warning",
  });
  // Pure ASCII needs no decoding. What esbuild leaves unescaped is inside regular expressions.
  const code = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(file, `(function (require, packageRequire, performance) {${code}})`);
}

export async function buildCommand({ bin, dependencies }) {
  await bundle("dist/command.cjs", dependencies, builtPlotLibrary);
  await bundle("dist/command-short.cjs", dependencies, shortScript);
  const define = { NEEDS_LONG_SCRIPT: JSON.stringify(NOT_IN_SHORT_SCRIPT.map(({ args }) => args.source).join("|")) };
  await build({ entryPoints: ["src/cli/launch.cts"], outfile: bin.mubes, format: "cjs", define, logLevel: "warning" });
  chmodSync(bin.mubes, 0o755);
  const env = { ...process.env, MUBES_DEBUG: "", MUBES_WRITE_CODE_CACHE: "1" };
  for (const [format, input, ...formulas] of WARM_UPS) {
    const args = ["check", "-", "--format", format, ...formulas.flatMap((formula) => ["-e", formula])];
    spawnSync(process.execPath, [bin.mubes, ...args], { input, env });
  }
}
