import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { groundProgram } from "../../dist/lp/ground/program.js";
import { findLevels } from "../../dist/lp/preferred/levels.js";
import { planBatches } from "../../dist/lp/preferred/plan.js";
import { loadSystem } from "../../dist/src/pipeline/load.js";
import { Run } from "../../dist/src/pipeline/run.js";
import { randomGame, seededRandom } from "../support/inputs.mjs";
import { input, mubes, node, report } from "../support/measure.mjs";

const ONCE = fileURLToPath(new URL("../support/clingo-once.mjs", import.meta.url));

/** Ten blocks of alternating sign. An equation has two operands, in its own block or a later one, or is a constant. */
function alternationFree(size) {
  return input(`alternation-free-${size}.bes`, function* () {
    const random = seededRandom();
    const blockSize = size / 10;
    yield "pbes";
    for (let variable = 0; variable < size; variable++) {
      const block = Math.floor(variable / blockSize);
      const first = block * blockSize;
      const operand = () => `X${first + random(random(10) === 0 ? size - first : blockSize)}`;
      const body = random(20) === 0 ? random(2) === 0 : `${operand()} ${random(2) === 0 ? "&&" : "||"} ${operand()}`;
      yield `${block % 2 === 0 ? "nu" : "mu"} X${variable} = ${body};`;
    }
    yield "init X0;";
  });
}

async function compare(work, file, flags) {
  const run = new Run({});
  const { system } = await loadSystem(file, run);
  const { urgency } = planBatches(system, findLevels(system, run.budget), run.budget);
  writeFileSync(`${file}.aspif`, groundProgram(system, run.budget, urgency).finish());
  const once = node([ONCE, `${file}.aspif`, "--mode=clasp", "--eq=0", ...flags], { statuses: [0] });
  const holds = mubes(["solve", file], { repeats: 1 }).status === 0;
  report(work, mubes(["solve", file, "--solver", "asp"], { holds }), once, "one clingo call");
}

export default async function clingo() {
  await compare("asp, alternation-free, 1,000,000 equations", alternationFree(1_000_000), []);
  await compare("asp, two levels, 100,000 equations", randomGame(100_000, 2), ["--heuristic=Domain"]);
}
