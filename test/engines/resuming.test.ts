import { expect, it } from "vitest";
import { ENGINES } from "../../src/engines/registry.js";
import { Run } from "../../src/pipeline/run.js";
import { loadSubject } from "../../src/pipeline/subject.js";

const NET = "examples/diners.pnml";
const QUESTIONS = [
  [NET, "nu X. mu Y. <annTakesA>X || <!annTakesA>Y", true],
  [NET, "nu X(n: Nat = 0). val(n > 2) || (<true>X(n + 1) && [annTakesA]X(n + 1))", true],
  [NET, "AG EF annEats", false],
  ["examples/jugs.smv", "mu X. [true]X && <true>true", false],
  ["examples/jugs.smv", "G F small = 0 | F G small != 0", true],
];

it.each(["explicit", "symbolic"])("the %s engine keeps its verdict wherever a slice ends", async (name) => {
  const entry = ENGINES.find((each) => each.name === name);
  for (const [model, text, holds] of QUESTIONS) {
    for (let work = 0, isCut = true; isCut; work += 20 + (work >> 1)) {
      const run = new Run({});
      const { file, formulas } = await loadSubject(model, text, run);
      const attempt = (await entry.load(run)).attempt({ file, formula: formulas[0], wantsEvidence: false }, {});
      const early = await run.budget.sliceAsync({ work }, () => attempt.resume());
      isCut = early === undefined;
      expect((early ?? (await attempt.resume())).holds, `${text}, cut after ${work}`).toBe(holds);
    }
  }
});
