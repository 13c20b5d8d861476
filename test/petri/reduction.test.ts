import fc from "fast-check";
import { expect, test } from "vitest";
import type { Stats } from "../../bes/solver.js";
import { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { Source } from "../../bes/base/source.js";
import { check } from "../../src/api/check.js";
import { Dependencies } from "../../src/engines/nets/dependencies.js";
import { onNet } from "../../src/engines/nets/formula.js";
import { Fuel } from "../../src/engines/nets/fuel.js";
import { isInfeasible } from "../../src/engines/nets/simplex.js";
import { TerminalSearch } from "../../src/engines/nets/terminal.js";
import { Workspace } from "../../src/engines/nets/workspace.js";
import { decide } from "../../src/engines/explicit/decide.js";
import { Run } from "../../src/pipeline/run.js";
import { pathFormula } from "../../translate/logics/path/formula.js";
import { parsePath } from "../../translate/logics/path/parse.js";
import { arbitraryNet, arbitraryTest, fill, netModel, pnmlOf, reachable, type PlainNet } from "./nets.js";

const numRuns = Number(process.env.PETRI_RUNS ?? 12);
const purpose = { everyState: false, inspected: false, exported: false };

const BOOLEAN = ["!#", "(# & #)", "(# | #)", "(# -> #)", "(# <-> #)"];
const LINEAR = ["F #", "G #", "(# U #)", "(# R #)", "(# W #)"];
const quantified = (paths: string[]) => paths.flatMap((path) => [`E ${path}`, `A ${path}`]);
const nested = (patterns: string[], depth: number): fc.Arbitrary<string> =>
  depth === 0 ? arbitraryTest() : fill([...patterns, "#", "#"], nested(patterns, depth - 1));

const simple = fill(quantified(LINEAR), arbitraryTest());
const SHAPES = {
  "one operator": simple,
  "X and Boolean operators above one": fill(["EX #", "AX #", "AX EX #", "EX (p0 & AX #)", ...BOOLEAN], simple),
  "terminal components": fill(
    ["AG EF #", "EF AG #", "EF AG EF #", "AF AG EF #", "E[# U AG #]", "EG EF #"],
    arbitraryTest(),
  ),
  "single paths": fill(
    ["EF EG #", "EF (# & EG #)", "AG (# -> AF #)", "E[# U E[# U #]]", "AG AF #", "AF deadlock"],
    arbitraryTest(),
  ),
  "LTL without X": fill(quantified(LINEAR), nested([...LINEAR, ...BOOLEAN], 1)),
  LTL: nested([...LINEAR, ...BOOLEAN, "X #", "X #", "X X #"], 3),
  CTL: nested([...quantified([...LINEAR, "X #", "F #", "G #"]), ...BOOLEAN], 3),
  "CTL*": nested([...LINEAR, ...quantified(["#", "F #", "G #"]), ...BOOLEAN, "X #"], 3),
};

test.each(Object.entries(SHAPES))(
  "reduction changes no verdict: %s",
  async (_, shape) => {
    const texts = fc.array(shape, { minLength: 4, maxLength: 4 });
    const modes = fc.constantFrom("loop" as const, "finite" as const);
    let reducedAny = false;
    await fc.assert(
      // A small first ration makes even these nets go through several rounds.
      fc.asyncProperty(
        arbitraryNet(),
        texts,
        modes,
        fc.constantFrom(16, 1 << 20),
        fc.boolean(),
        async (net, texts, deadlocks, ration, blind) => {
          const [plain, shared] = [netModel(pnmlOf(net)), netModel(pnmlOf(net))];
          const workspace = new Workspace(shared);
          // On nets this small, the state equation leaves little to the other means.
          if (blind)
            Object.assign(workspace.stateEquation, { simplify: (same: unknown) => same, isTransient: () => false });
          for (const text of texts) {
            const formula = pathFormula(parsePath(new Source("", text)));
            const stats: Stats = {};
            const expected = await decide(formula, plain, purpose, new Run({ deadlocks }), {});
            const found = await decide(
              onNet(formula, workspace, ration),
              shared,
              purpose,
              new Run({ deadlocks }),
              stats,
            );
            expect(found.holds, text).toBe(expected.holds);
            reducedAny ||= String(stats.reduction).includes("stubborn");
          }
        },
      ),
      { numRuns },
    );
    expect(reducedAny).toBe(true);
  },
  600_000,
);

test.each(["CTL", "CTL*", "terminal components"] as const)(
  "labelling changes no verdict: %s",
  async (shape) => {
    const texts = fc.array(SHAPES[shape], { minLength: 4, maxLength: 4 });
    let labelledAny = false;
    await fc.assert(
      fc.asyncProperty(arbitraryNet(), texts, fc.boolean(), fc.boolean(), async (net, texts, finite, stored) => {
        const [plain, shared] = [netModel(pnmlOf(net)), netModel(pnmlOf(net))];
        const workspace = new Workspace(shared);
        workspace.store(new Fuel(stored ? Infinity : 10));
        const run = new Run({ deadlocks: finite ? "finite" : "loop" });
        for (const text of texts) {
          const formula = pathFormula(parsePath(new Source("", text)));
          const stats: Stats = {};
          const found = await decide(onNet(formula, workspace, 1), shared, purpose, run, stats);
          expect(found.holds, text).toBe((await decide(formula, plain, purpose, run, {})).holds);
          labelledAny ||= String(stats.reduction).includes("labelling");
        }
      }),
      { numRuns },
    );
    expect(labelledAny).toBe(true);
  },
  600_000,
);

test("a net is taken for reversible only if every marking can reach the first", () => {
  let proved = 0;
  fc.assert(
    fc.property(arbitraryNet(), fc.boolean(), (given, undone) => {
      const back = given.transitions
        .slice(1, undone ? undefined : 4)
        .map(({ takes, gives }) => ({ takes: gives, gives: takes }));
      const transitions = [...given.transitions, ...back].filter(({ takes, gives }) => takes.length === gives.length);
      const net = { initial: given.initial.map((count) => Math.min(count, 1)), transitions };
      const workspace = new Workspace(netModel(pnmlOf(net)));
      workspace.store(new Fuel(Infinity));
      if (!workspace.exploration.isReversible) return;
      proved++;
      for (const marking of reachable(net).values())
        expect(reachable(net, marking).has(String(net.initial))).toBe(true);
    }),
    { numRuns },
  );
  expect(proved).toBeGreaterThan(0);
}, 600_000);

test("a state space that is too large to store leaves room for a local answer", async () => {
  const transitions = [0, 1, 2].map((place) => ({ takes: [], gives: [place] }));
  const model = netModel(pnmlOf({ initial: [0, 0, 0], transitions }), new Budget({ maxStates: 1000 }));
  const workspace = new Workspace(model);
  const formula = pathFormula(parsePath(new Source("", "EF (p0 + p1 + p2 = 20 & AX (p0 + p1 + p2 = 21))")));
  workspace.store(new Fuel(Infinity));
  expect(workspace.mayFit).toBe(false);
  expect((await decide(onNet(formula, workspace, 1), model, purpose, new Run({}), {})).holds).toBe(true);
});

test("the terminal search finds one marking in each terminal component", () => {
  fc.assert(
    fc.property(arbitraryNet(), (net) => {
      const futures = new Map(
        [...reachable(net)].map(([name, marking]) => [name, [...reachable(net, marking).keys()]]),
      );
      const componentOf = (name: string) => futures.get(name)!.toSorted()[0];
      const terminal = [...futures].filter(([, all]) =>
        all.every((other) => futures.get(other)!.length === all.length),
      );
      const { context } = netModel(pnmlOf(net));
      const found = new TerminalSearch(context, new Dependencies(context.net)).run(new Fuel(Infinity))!.map(String);
      expect(terminal.map(([name]) => name)).toEqual(expect.arrayContaining(found));
      expect(found.map(componentOf).sort()).toEqual([...new Set(terminal.map(([name]) => componentOf(name)))].sort());
    }),
    { numRuns },
  );
}, 600_000);

test("a terminal search that a time limit cuts short leaves no trace", () => {
  fc.assert(
    fc.property(arbitraryNet(), fc.nat(12), (net, calls) => {
      const budget = new Budget();
      const workspace = new Workspace(netModel(pnmlOf(net), budget));
      budget.spend = () => {
        if (calls-- === 0) throw budget.timeoutError();
      };
      try {
        workspace.terminalMarkings(new Fuel(Infinity));
      } catch (error) {
        expect(error).toBeInstanceOf(LimitError);
      }
      const undisturbed = new Workspace(netModel(pnmlOf(net))).terminalMarkings(new Fuel(Infinity));
      expect(workspace.terminalMarkings(new Fuel(Infinity))).toEqual(undisturbed);
    }),
    { numRuns },
  );
});

test("the simplex method agrees with Fourier-Motzkin elimination", () => {
  const row = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 4 }), (given) => {
      let rows = [...given, [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
      for (const x of [1, 2, 3]) {
        const [lower, upper] = [rows.filter((each) => each[x] > 0), rows.filter((each) => each[x] < 0)];
        const combined = lower.flatMap((a) => upper.map((b) => a.map((entry, at) => a[x] * b[at] - b[x] * entry)));
        rows = [...rows.filter((each) => each[x] === 0), ...combined];
      }
      const tableau = given.map((each) => Float64Array.from(each));
      expect(isInfeasible(tableau, () => true)).toBe(rows.some(([constant]) => constant < 0));
    }),
    { numRuns: 10 * numRuns },
  );
});

/** Thirty independent tokens, each of which moves once, or back and forth: 2^30 markings. */
function independent(cyclic: boolean): PlainNet {
  const moves = Array.from({ length: 30 }, (_, at) => ({ takes: [2 * at], gives: [2 * at + 1] }));
  const back = moves.map(({ takes, gives }) => ({ takes: gives, gives: takes }));
  return { initial: moves.flatMap(() => [1, 0]), transitions: cyclic ? [...moves, ...back] : moves };
}

test.each([
  [false, "AF deadlock", true],
  [false, "EF deadlock", true],
  [false, "AX A[p0 U p1]", true],
  [false, "F G (p1 & p3)", true],
  [false, "AG (p0 + p1 = 1)", true],
  [false, "AG EF p0", false],
  [false, "AG (p2 -> EX AF p1)", true],
  [true, "AG EF (p1 & p59)", true],
  [true, "EF AG p0", false],
  [true, "AG (p2 -> EX EF p1)", true],
])("a net of 2^30 markings needs few (cyclic: %s): %s", async (cyclic, formula, holds) => {
  const net = { text: pnmlOf(independent(cyclic)), format: "pnml" };
  expect((await check(net, formula, { maxStates: 5000 })).results[0].holds).toBe(holds);
});

test("reduction is off where it is turned off, under fairness, and for --states", async () => {
  const net = { text: pnmlOf(independent(false)), format: "pnml" };
  for (const options of [{ reduction: false }, { fair: ["p1"] }, { states: true }]) {
    const { results } = await check(net, "AF deadlock", { maxStates: 500, ...options });
    expect(results[0].stopped).toMatch(/--max-states/);
  }
});

test("--certify says what it leaves unchecked", async () => {
  const net = { text: pnmlOf({ initial: [1], transitions: [{ takes: [0], gives: [0] }] }), format: "pnml" };
  for (const reduction of [true, false]) {
    const { notes } = await check(net, "AG p0", { certify: true, reduction });
    expect(notes.some(({ message }) => message.includes("does not check"))).toBe(reduction);
  }
});

test("a transition that only reads a place is no key while another can empty it", async () => {
  const transitions = [
    { takes: [0, 1], gives: [0, 2] },
    { takes: [0], gives: [] },
  ];
  const net = { text: pnmlOf({ initial: [1, 1, 0], transitions }), format: "pnml" };
  expect((await check(net, "AG EF p2")).results[0].holds).toBe(false);
});
