// Builds dist/: parsers from the grammars, JavaScript from the source and, with --types, the declarations.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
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

const files = () =>
  ["bes", "lp", "translate", "src"].flatMap((top) => readdirSync(top, { recursive: true }).map((f) => join(top, f)));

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
  if (parts.every((part) => statSync(part).mtimeMs < builtAt)) return;
  const { default: peggy } = await import("peggy");
  const allowedStartRules = /^\/\/ start: (.+)$/m.exec(text)?.[1].split(/,\s*/);
  const sources = parts.map((source) => ({ source, text: readFileSync(source, "utf8") }));
  try {
    writeFileSync(`${output}.js`, peggy.generate(sources, { output: "source", format: "es", allowedStartRules }));
  } catch (error) {
    throw error.format ? new Error(error.format(sources)) : error;
  }
  writeFileSync(`${output}.d.ts`, "export function parse(text: string, options?: object): unknown;\n");
}

for (const file of files()) if (/(?<!\.rules)\.peggy$/.test(file)) await generateParser(file);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: files().filter((file) => /(?<!\.d)\.ts$|\.parser\.js$|\.css$/.test(file)),
  outdir: "dist",
  outbase: ".",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});

// The command is one script with a V8 code cache, which starts in a fraction of the time that its modules take.
await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/command.cjs",
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(manifest.dependencies).filter((name) => name !== "commander"),
  // This inlines constants, which hot loops would otherwise load anew at each use.
  minifySyntax: true,
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__filename" },
  logLevel: "warning",
});
await build({ entryPoints: ["src/cli/launch.cts"], outfile: manifest.bin.mubes, format: "cjs", logLevel: "warning" });
chmodSync(manifest.bin.mubes, 0o755);
spawnSync(process.execPath, [manifest.bin.mubes, ...WARM_UP], {
  input: 'des (0,2,2)\n(0,"a",1)\n(1,"b",0)\n',
  env: { ...process.env, MUBES_WRITE_CODE_CACHE: "1" },
});

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist"];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: "inherit" });
}
