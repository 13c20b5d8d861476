// Plotting needs some sixty packages, of which little is used. That little is shipped as one module.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The licence of each package that went into a bundle. */
export function licencesOf(metafile) {
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return Array.from(folders, (folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : license}\n`;
  })
    .sort()
    .join("\n----\n\n");
}

export async function bundlePlotLibrary() {
  const { metafile } = await build({
    entryPoints: ["src/experiment/plot-library.ts"],
    outfile: "dist/src/experiment/plot-library.js",
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    // linkedom looks for this optional package, and does without it.
    external: ["canvas"],
    target: "node20",
    metafile: true,
    logLevel: "warning",
  });
  writeFileSync("dist/src/experiment/plot-library.LICENSES.txt", licencesOf(metafile));
}
