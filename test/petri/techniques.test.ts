import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { Dependencies } from "../../src/engines/nets/dependencies.js";
import { Future } from "../../src/engines/nets/future.js";
import { atLeast, atMost, Simplex } from "../../src/engines/nets/linear/simplex.js";
import { StateEquation } from "../../src/engines/nets/linear/state-equation.js";
import { isQuantified, treeOf, type Deadlocks, type Query } from "../../src/engines/nets/query.js";
import { Rewriter } from "../../src/engines/nets/rewriter.js";
import { Reduction } from "../../src/engines/nets/structure/reduction.js";
import { WalkProver } from "../../src/engines/nets/walks/prover.js";
import { decide } from "../../src/engines/explicit/decide.js";
import { Run } from "../../src/pipeline/run.js";
import type { NetDescription } from "../../translate/languages/petri/description.js";
import { NetModel } from "../../translate/languages/petri/model.js";
import { holdsIn } from "../../translate/languages/petri/predicate.js";
import { pathFormula } from "../../translate/logics/path/formula.js";
import { runs } from "../support/runs.js";
import { parsed, SHAPES } from "./formulas.js";
import { arbitraryNet, arbitraryTest, described, pnmlOf, reachable, type PlainNet } from "./nets.js";

const purpose = { everyState: false, inspected: false, exported: false };

function queryOf(text: string, description: NetDescription, deadlocks: Deadlocks = "loop") {
  return new Rewriter({
    resolve: (atom) => description.predicate(atom),
    simplify: (same) => same,
    isTransient: () => false,
    pathsEndAt: deadlocks === "finite" ? () => description.atoms.deadlock() : undefined,
  }).fromTree(parsed(text).path!.tree);
}

/** By the explicit engine. */
async function truthOf(query: Query, description: NetDescription, deadlocks: Deadlocks = "loop") {
  const { tree, atoms } = treeOf(query, () => false);
  const model = new NetModel(description);
  model.proposition = ({ text }) => ({ about: "state", holds: model.testOf(atoms[text].predicate) });
  return (await decide(pathFormula(tree), model, purpose, new Run({ deadlocks }), {})).holds;
}

test.each([
  ["CTL", "finite"],
  ["CTL", "loop"],
  ["LTL", "loop"],
  ["CTL*", "loop"],
] as const)("what walks prove is true, and their traces can be fired: %s, %s", async (shape, deadlocks) => {
  let proved = 0;
  await fc.assert(
    fc.asyncProperty(arbitraryNet(), SHAPES[shape], async (net, text) => {
      const description = described(pnmlOf(net));
      const query = queryOf(text, description, deadlocks);
      const walks = new WalkProver(query, description, new Dependencies(description.net), deadlocks);
      const holds = reachable(net).size > 1 ? walks.decide(3000) : undefined;
      if (holds === undefined) return;
      proved++;
      expect(holds, text).toBe(await truthOf(query, description, deadlocks));
      if (walks.trace) description.replay(walks.trace.fired, walks.trace.loop);
    }),
    runs(50),
  );
  expect(proved).toBeGreaterThan(5);
});

test("walks from another marking decide the query there", async () => {
  await fc.assert(
    fc.asyncProperty(arbitraryNet(), SHAPES.CTL, async (net, text) => {
      const description = described(pnmlOf(net));
      const initial = [...reachable(net).values()].at(-1)!;
      const later = described(pnmlOf({ ...net, initial }));
      const walks = new WalkProver(queryOf(text, description), description, new Dependencies(description.net), "loop");
      const holds = walks.decideAt(Float64Array.from(initial), 2000);
      if (holds !== undefined) expect(holds, text).toBe(await truthOf(queryOf(text, later), later));
    }),
    runs(30),
  );
});

test.each(["one operator", "single paths", "LTL without X", "CTL without X"] as const)(
  "structural reduction changes no verdict, and its traces can be fired in the whole net: %s",
  async (shape) => {
    let reducedAny = false;
    await fc.assert(
      fc.asyncProperty(arbitraryNet({ refined: true }), SHAPES[shape], async (net, text) => {
        const description = described(pnmlOf(net));
        const query = queryOf(text, description);
        const reduced =
          isQuantified(query) && new Reduction(query, description, new Dependencies(description.net)).run();
        if (!reduced) return;
        reducedAny = true;
        expect(await truthOf(reduced.query, reduced.description), text).toBe(await truthOf(query, description));
        const walks = new WalkProver(
          reduced.query,
          reduced.description,
          new Dependencies(reduced.description.net),
          "loop",
        );
        const trace = walks.decide(1000) !== undefined && walks.trace && reduced.lift(walks.trace);
        if (trace) description.replay(trace.fired, trace.loop);
      }),
      runs(40),
    );
    expect(reducedAny).toBe(true);
  },
);

function equationOf(net: PlainNet) {
  const description = described(pnmlOf(net));
  const dependencies = new Dependencies(description.net);
  const future = new Future(dependencies, description.net.initial);
  return { description, future, equation: new StateEquation(description, dependencies, future.mayFire) };
}

test("the state equation, traps and siphons rule out no reachable marking", () => {
  const used = new Set<string>();
  fc.assert(
    fc.property(arbitraryNet(), fc.array(arbitraryTest(), { minLength: 8 }), (net, texts) => {
      const { description, future, equation } = equationOf(net);
      const markings = [...reachable(net).values()].map((marking) => Float64Array.from(marking));
      for (const text of texts) {
        const { predicate } = queryOf(text, description);
        const satisfying = markings.filter((marking) => holdsIn(predicate, marking));
        if (future.keeps(predicate)) expect(satisfying, text).toEqual(markings);
        if (equation.refute(predicate) !== true) continue;
        expect(satisfying, text).toEqual([]);
        for (const each of equation.used) used.add(each);
      }
    }),
    runs(100),
  );
  expect(used.size).toBeGreaterThan(0);
});

test.each([
  // Two processes that each test that the other is idle: the equation alone lets both be busy.
  [
    "traps",
    [1, 1, 0, 0],
    [
      [
        [0, 1],
        [2, 1],
      ],
      [
        [1, 0],
        [3, 0],
      ],
      [[2], [0]],
      [[3], [1]],
    ],
    "p2 & p3",
  ],
  // Tokens move in pairs.
  [
    "whole numbers",
    [4, 0],
    [
      [
        [0, 0],
        [1, 1],
      ],
    ],
    "p1 = 1",
  ],
  // The token that opens the way to p3 is gone once it has, and the equation borrows it.
  [
    "siphons",
    [1, 0, 0, 0],
    [
      [[0], [1]],
      [[1], [2]],
      [[2], [1, 3]],
    ],
    "p0 & p3",
  ],
])("%s prove what the state equation cannot", (means, initial, arcs, text) => {
  const { description, equation } = equationOf({
    initial,
    transitions: arcs.map(([takes, gives]) => ({ takes, gives })),
  });
  expect(equation.refute(queryOf(text, description).predicate)).toBe(true);
  expect([...equation.used]).toContain(means);
});

test("the simplex method agrees with Fourier-Motzkin elimination, also after bounds are taken back", () => {
  const row = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(fc.array(row, { minLength: 1, maxLength: 4 }), { maxLength: 3 }), (systems) => {
      const budget = new Budget();
      const simplex = new Simplex(() => budget);
      const variables = [0, 1, 2].map(() => simplex.tableau.addVariable());
      for (const variable of variables) simplex.assume(atLeast(variable, 0), 0);
      for (const given of systems) {
        let rows = [...given, [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
        for (const x of [1, 2, 3]) {
          const [lower, upper] = [rows.filter((each) => each[x] > 0), rows.filter((each) => each[x] < 0)];
          const combined = lower.flatMap((a) => upper.map((b) => a.map((entry, at) => a[x] * b[at] - b[x] * entry)));
          rows = [...rows.filter((each) => each[x] === 0), ...combined];
        }
        simplex.retractTo(0);
        for (const [constant, ...factors] of given) {
          const present = variables.filter((variable) => factors[variable] !== 0);
          simplex.assume(
            atMost(
              simplex.tableau.addSum(
                present,
                present.map((variable) => -factors[variable]),
              ),
              constant,
            ),
            1,
          );
        }
        expect(simplex.solve() !== undefined).toBe(rows.some(([constant]) => constant < 0));
      }
    }),
    runs(200),
  );
});
