// Mutates every sample, round after round: npm run fuzz -- [SECONDS [FIRST_SEED]]
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { seededRandom } from "../../dist/bes/base/random.js";
import * as mubes from "../../dist/src/index.js";
import { faultOf, fuzzTargets, mutate } from "./mutate.mjs";

const [seconds = 300, firstSeed = 1] = process.argv.slice(2).map(Number);
/** Each phase of a call has two seconds, so a call that takes this long ignores its time limit. */
const HANG_MS = 30_000;
const targets = fuzzTargets(mubes);
const seen = new Set();
let tried = 0;
for (let seed = firstSeed; process.uptime() < seconds; seed++) {
  for (const { path, text, call } of targets) {
    const bytes = mutate(text, seededRandom(seed));
    const began = performance.now();
    const fault = (await faultOf(call, bytes)) ?? (performance.now() - began > HANG_MS ? `${path} hangs` : undefined);
    tried++;
    const kind = fault?.split("\n")[1] ?? fault;
    if (fault === undefined || seen.has(kind)) continue;
    seen.add(kind);
    const kept = join(tmpdir(), `fuzz-${seed}-${basename(path)}`);
    writeFileSync(kept, bytes);
    console.log(`${kept}\n${fault}\n`);
  }
}
console.log(`${tried} inputs, ${seen.size} kinds of fault`);
process.exitCode = seen.size === 0 ? 0 : 1;
