import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { Dependencies } from "../../src/engines/nets/dependencies.js";
import { Future } from "../../src/engines/nets/future.js";
import { Conjectures } from "../../src/engines/nets/invariants.js";
import { atLeast, atMost, Simplex } from "../../src/engines/nets/linear/simplex.js";
import { StateEquation } from "../../src/engines/nets/linear/state-equation.js";
import { isQuantified, treeOf, type Deadlocks, type Query } from "../../src/engines/nets/query.js";
import { plainRules, Rewriter } from "../../src/engines/nets/rewriter.js";
import { Reduction } from "../../src/engines/nets/structure/reduction.js";
import { WalkProver } from "../../src/engines/nets/walks/prover.js";
import { Walker } from "../../src/engines/nets/walks/walker.js";
import { Workspace } from "../../src/engines/nets/workspace.js";
import { decide } from "../../src/engines/explicit/decide.js";
import { Run } from "../../src/pipeline/run.js";
import type { NetDescription } from "../../translate/languages/petri/description.js";
import { NetModel } from "../../translate/languages/petri/model.js";
import { holdsIn } from "../../translate/languages/petri/predicate.js";
import { pathFormula } from "../../translate/logics/path/formula.js";
import { runs } from "../support/runs.js";
import { parsed, SHAPES } from "./formulas.js";
import {
  arbitraryNet,
  arbitraryTest,
  described,
  PLACES,
  pnmlOf,
  reachable,
  successors,
  type PlainNet,
} from "./nets.js";

const purpose = { everyState: false, inspected: false, exported: false };

function queryOf(text: string, description: NetDescription, deadlocks: Deadlocks = "loop") {
  return new Rewriter(plainRules(description, deadlocks)).fromTree(parsed(text).path!.tree);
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

test("a walker knows the enabled transitions, however it has moved since it was last asked", () => {
  fc.assert(
    fc.property(arbitraryNet(), fc.array(fc.nat(1000), { minLength: 40 }), (net, draws) => {
      const walker = new Walker(described(pnmlOf(net)));
      for (const draw of draws) {
        const enabled = successors(net, [...walker.marking]).map(({ transition }) => transition);
        if (draw % 5 === 0) expect([...walker.enabled()].sort()).toEqual(enabled);
        if (draw % 3 === 0 || enabled.length === 0) walker.undoTo(draw % (walker.depth + 1));
        else walker.fire(enabled[draw % enabled.length]);
      }
    }),
    runs(40),
  );
});

/** Forty rings of five places, with 5,000 tokens on each place. */
const rings: PlainNet = {
  initial: new Array(200).fill(5000),
  transitions: Array.from({ length: 200 }, (_, at) => ({ takes: [at], gives: [at % 5 === 4 ? at - 4 : at + 1] })),
};

test.each([
  ["a cycle among many tokens", "E G F (p0 < p1 & p5 < p6)", 20_000],
  ["a goal that takes thousands of tokens", "EF p4 >= 20000", 1_000_000],
  ["a path from each successor", "AX EF (p0 = 4990 & p5 = 4990 & p10 = 4990)", 300_000],
])("walks find %s", (_, text, work) => {
  const description = described(pnmlOf(rings));
  const walks = new WalkProver(queryOf(text, description), description, new Dependencies(description.net), "loop");
  expect(walks.decide(work)).toBe(true);
  if (walks.trace) description.replay(walks.trace.fired, walks.trace.loop);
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

test.each(["one operator", "single paths", "LTL without X", "CTL without X", "terminal components"] as const)(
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

/** The place's tokens then move in pairs, and it may start with one that never moves. */
function withDoubledArcs({ initial, transitions }: PlainNet, place: number): PlainNet {
  const doubled = (places: number[]) => [...places, ...places.filter((each) => each === place)];
  return {
    initial: initial.map((count, at) => (at === place ? 2 * count + (initial[0] % 2) : count)),
    transitions: transitions.map((each) => ({ ...each, takes: doubled(each.takes), gives: doubled(each.gives) })),
  };
}

function equationOf(net: PlainNet) {
  const description = described(pnmlOf(net));
  const dependencies = new Dependencies(description.net);
  const future = new Future(dependencies, description.net.initial);
  return { description, future, equation: new StateEquation(description, dependencies, future.mayFire) };
}

test("the state equation, traps and siphons rule out no reachable marking", () => {
  const used = new Set<string>();
  fc.assert(
    fc.property(arbitraryNet(), fc.array(arbitraryTest(), { minLength: 8 }), fc.nat(PLACES), (given, texts, heavy) => {
      const net = withDoubledArcs(given, heavy);
      const { description, future, equation } = equationOf(net);
      const markings = [...reachable(net).values()].map((marking) => Float64Array.from(marking));
      for (const text of texts) {
        const { predicate } = queryOf(text, description);
        const satisfying = markings.filter((marking) => holdsIn(predicate, marking));
        if (future.keeps(predicate)) expect(satisfying, text).toEqual(markings);
        if (!equation.refute(predicate)) continue;
        expect(satisfying, text).toEqual([]);
        for (const each of equation.used) used.add(each);
      }
    }),
    runs(100),
  );
  expect(used.size).toBeGreaterThan(0);
});

test("what is taken for transient ends, on every path", async () => {
  let proved = 0;
  const atoms = fc.oneof(arbitraryTest(), fc.constantFrom("fireable(t0, t1, t2)", "(!fireable(t3) & p0)"));
  await fc.assert(
    fc.asyncProperty(arbitraryNet(), atoms, async (net, text) => {
      const { description, invariants } = new Workspace(described(pnmlOf(net)));
      const { predicate } = queryOf(text, description);
      const conjectures = new Conjectures();
      invariants.isTransient(predicate, predicate, conjectures);
      invariants.prove(conjectures, 1_000_000);
      if (!invariants.isTransient(predicate, predicate, conjectures)) return;
      proved++;
      expect(await truthOf(queryOf(`EF EG ${text}`, description), description), text).toBe(false);
    }),
    runs(60),
  );
  expect(proved).toBeGreaterThan(5);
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

test.each([
  ["p1 = 1", true],
  ["p1 = 2", false],
  ["p0 = 0", true],
  ["p0 = 1", false],
  ["p1 > 4", true],
  ["p0 + 2*p1 = 6", true],
])("where tokens move in pairs, whole numbers decide whether %s is ruled out", (text, isRuledOut) => {
  const { description, equation } = equationOf({ initial: [5, 0], transitions: [{ takes: [0, 0], gives: [1, 1] }] });
  expect(equation.refute(queryOf(text, description).predicate)).toBe(isRuledOut);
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
