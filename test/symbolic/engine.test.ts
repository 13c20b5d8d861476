import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../bes/base/errors.js";
import { decide } from "../../src/engines/explicit/decide.js";
import { Demand } from "../../src/engines/symbolic/demand.js";
import { symbolicEngine } from "../../src/engines/symbolic/engine.js";
import { Evaluation } from "../../src/engines/symbolic/evaluation.js";
import { diagramModelOf } from "../../src/engines/symbolic/open.js";
import { SetSolver } from "../../src/engines/symbolic/solver.js";
import { check, info } from "../../src/index.js";
import { Run } from "../../src/pipeline/run.js";
import { loadSubject } from "../../src/pipeline/subject.js";
import { arbitraryNet, arbitraryTest, fill, pnmlOf } from "../petri/nets.js";
import { randomSmv } from "../smv/random-model.js";
import { runs } from "../support/runs.js";

const BOOLEAN = ["!#", "(# & #)", "(# | #)", "(# -> #)", "(# <-> #)"];
const LINEAR = ["F #", "G #", "X #", "(# U #)", "(# R #)", "(# W #)", "G F #", "F G #"];
const PAST = ["Y #", "O #", "H #", "(# S #)"];
const quantified = (paths) => paths.flatMap((path) => [`E ${path}`, `A ${path}`]);
const nested = (patterns, leaf, depth) =>
  depth === 0 ? leaf : fill([...patterns, "#"], nested(patterns, leaf, depth - 1));

/** Bodies under three alternating binders. In all formulas, @ stands for an atom and % for an action. */
const BODIES = nested(
  ["(# && #)", "(# || #)", "<true>#", "[true]#", "<%>#", "[!%]#"],
  fc.constantFrom("@", "X1", "X2", "X3"),
  3,
);
const LOGICS = {
  ctl: nested([...quantified(LINEAR.slice(0, 6)).map((each) => `(${each})`), ...BOOLEAN], fc.constant("@"), 2),
  ltl: nested([...LINEAR, ...LINEAR, ...PAST, ...BOOLEAN], fc.constant("@"), 2),
  ctlstar: fill(
    quantified(["(#)"]),
    nested([...LINEAR, ...quantified(["F #", "G #"]), ...BOOLEAN], fc.constant("@"), 2),
  ),
  mctlstar: fill(
    ["AG E (#)", "EF A (#)", "AX E (#)"],
    nested([...LINEAR, "E F #", "(# & #)", "!#"], fc.constantFrom("@", "present"), 2),
  ),
  mu: fill(
    ["nu X1. mu X2. nu X3. (# || #)", "mu X1. nu X2. mu X3. (# && #)", "mu X1. mu X2. nu X3. (# || <true>#)"],
    BODIES,
  ),
};

const SMV = fc.noBias(fc.nat()).map((seed) => {
  const { text, atoms, stepAtoms } = randomSmv(seed);
  const defines = atoms.map((atom, at) => `a${at} := ${atom};`).join(" ");
  const model = { name: "test.smv", text: text.replace("MODULE main\n", `MODULE main\nDEFINE ${defines}\n`) };
  const plain = stepAtoms.filter((atom) => !atom.includes("xor"));
  return { model, atoms: ["a0", "a1", "a2"], stepAtoms: plain, actions: ["p", "main", "i(TRUE)", "i(0)"] };
});
const NETS = fc.tuple(arbitraryNet(), arbitraryTest(), arbitraryTest()).map(([net, ...tests]) => ({
  model: { name: "test.pnml", text: pnmlOf(net) },
  atoms: ["p0", "p1", "p2"],
  tests,
  stepAtoms: ["t0", "t1"],
  actions: ["t0", "t1", "t2"],
}));

/** A model, a formula on it, and options. */
function cases(models, logic) {
  const deadlocks = fc.constantFrom(undefined, undefined, "loop", "finite", "error");
  return fc
    .tuple(models, LOGICS[logic], fc.infiniteStream(fc.noBias(fc.nat(59))), deadlocks)
    .map(([each, pattern, dice, deadlocks]) => {
      const pick = (list) => list[dice.next().value % list.length];
      const atoms =
        logic === "mu"
          ? each.atoms
          : [
              ...each.atoms,
              ...(each.tests ?? []),
              ...(logic === "ctl" || (!each.tests && logic !== "ltl") ? [] : each.stepAtoms),
            ];
      const formula = pattern.replace(/@/g, () => pick(atoms)).replace(/%/g, () => pick(each.actions));
      const fair = pick([[], [], [], [pick(each.atoms)]]);
      return { model: each.model, formula, options: logic === "mu" ? { logic } : { logic, deadlocks, fair } };
    });
}

/** The verdict, or that the input is refused. */
const outcomeOf = (model, formula, options) =>
  check(model, [formula], options).then(
    ({ results }) => results[0].holds,
    (error) => (error instanceof InputError ? "refused" : Promise.reject(error)),
  );

/** The engine's own verdict, reached through many short slices as under `auto`. */
async function sliced(model, text, options) {
  const run = new Run(options);
  const { file, formulas } = await loadSubject(model, [text], run);
  const attempt = symbolicEngine(run).attempt({ file, formula: formulas[0], wantsEvidence: true }, {});
  for (let work = 100; ; work *= 1.5) {
    const verdict = await run.budget.sliceAsync({ work }, () => attempt.resume());
    if (verdict) return { verdict, file, formula: formulas[0], run };
  }
}

/** The path alone, under the rules of the file's model. One that just stops is continued by its last state. */
function modelAlong({ model, states, labels, loop, endsInDeadlock }, { pathRules, alphabet }) {
  const last = states.length - 1;
  return {
    ...{ initial: [0], stateCount: states.length, onDemand: false, pathRules, alphabet, propositionNames: [] },
    labels: [...model.labels, { action: "", weight: 0 }],
    steps(at, window) {
      const from = at === last ? (loop ?? last) : at;
      window.labels = Int32Array.of(labels[from] ?? model.labels.length);
      window.targets = Int32Array.of(Math.min(from + 1, last));
      [window.first, window.end] = [0, at === last && endsInDeadlock ? 0 : 1];
    },
    proposition(atom) {
      const own = model.proposition(atom);
      return own && { ...own, holds: (at, label) => label !== model.labels.length && own.holds(states[at], label) };
    },
    stateName: String,
    facts: () => [],
  };
}

describe.each([
  ["SMV models", SMV],
  ["nets", NETS],
])("on %s", (_, models) => {
  test.each(Object.keys(LOGICS))(
    "the symbolic and the explicit engine agree on %s",
    async (logic) => {
      const seen = new Set();
      const property = fc.asyncProperty(cases(models, logic), async ({ model, formula, options }) => {
        const expected = await outcomeOf(model, formula, { ...options, engine: "explicit" });
        const found = await outcomeOf(model, formula, { ...options, engine: "symbolic", explain: true });
        seen.add(found);
        // A local search may stop before it meets a deadlock that is there.
        if (found === "refused" && options.deadlocks === "error")
          expect((await info(model)).model.deadlocks).toBeGreaterThan(0);
        else expect(found).toBe(expected);
      });
      await fc.assert(property, runs(15));
      expect([...seen]).toEqual(expect.arrayContaining([true, false]));
    },
    600_000,
  );

  test("a counterexample to an LTL formula is a fair path on which it fails", async () => {
    let lassos = 0;
    const property = fc.asyncProperty(cases(models, "ltl"), async ({ model, formula: text, options }) => {
      fc.pre(options.deadlocks !== "error");
      const { verdict, file, formula, run } = await sliced(model, text, options);
      expect(verdict.holds).toBe(await outcomeOf(model, text, { ...options, engine: "explicit" }));
      if (verdict.holds) return;
      const { path } = await verdict.witness();
      if (path.loop !== undefined) lassos++;
      const purpose = { everyState: false, inspected: false, exported: false };
      expect((await decide(formula, modelAlong(path, file.model), purpose, run, {})).holds).toBe(false);
    });
    await fc.assert(property, runs(30));
    expect(lassos).toBeGreaterThan(0);
  }, 600_000);

  test("both engines count the same", async () => {
    const property = fc.asyncProperty(models, async ({ model }) => {
      const [explicit, symbolic] = await Promise.all(
        ["explicit", "symbolic"].map((engine) => info(model, [], { engine })),
      );
      expect({ ...symbolic.model, components: 0 }).toEqual({ ...explicit.model, components: 0 });
    });
    await fc.assert(property, runs(15));
  }, 600_000);
});

test("the symbolic engine refuses an SMV model exactly if its exploration fails", async () => {
  let refusals = 0;
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { text, atoms } = randomSmv(seed, { failures: true });
    const model = { name: "test.smv", text };
    const fails = await info(model, [], { engine: "explicit" }).then(
      () => false,
      (error) => error instanceof InputError,
    );
    refusals += Number(fails);
    expect((await outcomeOf(model, `EF ${atoms[0]}`, { engine: "symbolic" })) === "refused").toBe(fails);
  });
  await fc.assert(property, runs(40));
  expect(refusals).toBeGreaterThan(0);
}, 600_000);

test("solving on the markings in demand gives the same verdict", async () => {
  let narrowed = 0;
  const property = fc.asyncProperty(
    fc.oneof(cases(NETS, "ctl"), cases(NETS, "ctlstar")),
    async ({ model, formula, options }) => {
      fc.pre(options.deadlocks !== "error");
      const run = new Run(options);
      const { file, formulas } = await loadSubject(model, [formula], run);
      const query = await formulas[0].compile(file.model, { options, budget: run.budget, notes: run, stats: {} });
      const evaluation = new Evaluation(await diagramModelOf(file, run), query, run.budget);
      const { goal, holds, care } = evaluation.solve(run.budget);
      const setting = {
        space: evaluation.space,
        deadlocks: query.deadlocks,
        registers: [],
        actions: () => file.model.alphabet,
      };
      const demand = new Demand(goal, setting);
      demand.job.run();
      const solver = new SetSolver(goal, setting, demand.states);
      solver.job.run();
      expect(solver.holds).toBe(holds);
      if (demand.states !== care) narrowed++;
    },
  );
  await fc.assert(property, runs(60));
  expect(narrowed).toBeGreaterThan(0);
}, 600_000);
