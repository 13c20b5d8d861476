// Builds dist/: parsers from the grammars, JavaScript from the source and the command.
// --types adds the declarations, and --playground the playground.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, parse } from "node:path";
import { build } from "esbuild";
import { buildCommand } from "./build-command.mjs";
import { bundlePlotLibrary } from "./build-plots.mjs";

const files = () =>
  ["bes", "lp", "translate", "src"].flatMap((top) => readdirSync(top, { recursive: true }).map((f) => join(top, f)));

/** Makes a generated parser spend `options.budget` in every rule and every repetition, so that limits can stop it. */
function withBudget(code) {
  const spend = "if ((++peg$steps & 1023) === 0) options.budget?.spend(2048);";
  const metered = code.replace(
    /^ +(function peg\$parse\w+\(\)|while \(.*peg\$FAILED\)) \{$/gm,
    (line) => `${line} ${spend}`,
  );
  const [head, body] = metered.split("  const peg$FAILED = {};");
  if (metered === code || body === undefined) throw new Error("peggy's output has changed its form");
  return `${head}  let peg$steps = 0;\n  const peg$FAILED = {};${body}`;
}

/**
 * NAME.peggy gives NAME.parser.js. In a grammar, `// include: PATH` appends the rules of a *.rules.peggy file, and
 * `// start: A, B` names the start rules.
 */
async function generateParser(grammar) {
  const text = readFileSync(grammar, "utf8");
  const included = [...text.matchAll(/^\/\/ include: (.+)$/gm)].map((match) => join(dirname(grammar), match[1]));
  const parts = [grammar, ...included];
  const output = grammar.replace(/\.peggy$/, ".parser");
  const builtAt = existsSync(`${output}.js`) ? statSync(`${output}.js`).mtimeMs : 0;
  if ([...parts, "build.mjs"].every((part) => statSync(part).mtimeMs < builtAt)) return;
  const { default: peggy } = await import("peggy");
  const allowedStartRules = /^\/\/ start: (.+)$/m.exec(text)?.[1].split(/,\s*/);
  const sources = parts.map((source) => ({ source, text: readFileSync(source, "utf8") }));
  try {
    const code = peggy.generate(sources, { output: "source", format: "es", allowedStartRules });
    writeFileSync(`${output}.js`, withBudget(code));
  } catch (error) {
    throw error.format ? new Error(error.format(sources)) : error;
  }
  writeFileSync(`${output}.d.ts`, "export function parse(text: string, options?: object): unknown;\n");
}

/** The report's script and style sheet, as strings in a module. */
async function generateReportAssets() {
  const { outputFiles } = await build({
    entryPoints: { SCRIPT: "src/report/page/script.ts", STYLE: "src/report/page/style.css" },
    outdir: ".",
    write: false,
    bundle: true,
    format: "esm",
    logLevel: "warning",
  });
  const lines = outputFiles.map(({ path, text }) => `export const ${parse(path).name} = ${JSON.stringify(text)};\n`);
  writeFileSync("src/report/assets.js", lines.join(""));
}

await generateReportAssets();
for (const file of files()) if (/(?<!\.rules)\.peggy$/.test(file)) await generateParser(file);

// The playground stands alone, so a quick build leaves it as it is.
for (const name of existsSync("dist") ? readdirSync("dist") : [])
  if (name !== "playground") rmSync(join("dist", name), { recursive: true });
await build({
  entryPoints: files().filter((file) => /(?<!\.d)\.ts$|\.js$/.test(file)),
  outdir: "dist",
  outbase: ".",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});

// A solver waits for this thread, which starts sooner as one script.
await build({
  entryPoints: ["src/host/node/task-worker.ts"],
  outfile: "dist/src/host/node/task-worker.cjs",
  bundle: true,
  platform: "node",
  minify: true,
  define: { "import.meta.url": "undefined" },
  logLevel: "warning",
});
await bundlePlotLibrary();
await buildCommand(JSON.parse(readFileSync("package.json", "utf8")));

if (process.argv.includes("--playground")) await (await import("./build-playground.mjs")).buildPlayground();

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist"];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: "inherit" });
}
