// Runs the suites named, or all of them: npm run bench -- [SUITE...]
import { readdirSync } from "node:fs";

const folder = new URL("suites/", import.meta.url);
const all = readdirSync(folder).map((file) => file.replace(/\.mjs$/, ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
for (const suite of chosen) {
  if (!all.includes(suite)) throw new Error(`no suite "${suite}"; there are ${all.join(", ")}`);
  console.log(`\n${suite}`);
  await (await import(new URL(`${suite}.mjs`, folder))).default();
}
