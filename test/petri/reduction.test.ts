import fc from "fast-check";
import { expect, test } from "vitest";
import type { Stats } from "../../bes/solver.js";
import { Budget } from "../../bes/base/budget.js";
import { info } from "../../src/api/info.js";
import { check } from "../../src/api/check.js";
import { Dependencies } from "../../src/engines/nets/dependencies.js";
import { attemptOn } from "../../src/engines/nets/engine.js";
import { Refusal } from "../../src/engines/engine.js";
import { TerminalSearch } from "../../src/engines/nets/stubborn/terminal.js";
import type { Technique } from "../../src/engines/nets/round.js";
import { Workspace } from "../../src/engines/nets/workspace.js";
import { decide } from "../../src/engines/explicit/decide.js";
import { Run } from "../../src/pipeline/run.js";
import { runs } from "../support/runs.js";
import { parsed, SHAPES } from "./formulas.js";
import { arbitraryNet, described, netModel, pnmlOf, reachable, successors, type PlainNet } from "./nets.js";

const TECHNIQUES = ["walks", "state equation", "structural reduction"] as const;
const purpose = { everyState: false, inspected: false, exported: false };

/** The verdict of the nets engine, resumed after many short slices as under `auto`. Undefined if it refuses. */
async function reduced(
  workspace: Workspace,
  text: string,
  run: Run,
  firstSlice: number,
  stats: Stats = {},
  without = new Set<Technique>(),
) {
  try {
    const attempt = attemptOn(workspace, { formula: parsed(text), wantsEvidence: true }, run, stats, {
      firstSlice,
      without,
    });
    for (let work = 50; ; work *= 2) {
      const verdict = await run.budget.sliceAsync({ work }, () => attempt.resume());
      if (verdict) return verdict;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

test.each(Object.entries(SHAPES))(
  "reduction changes no verdict, and its traces can be fired: %s",
  async (_, shape) => {
    const texts = fc.array(shape, { minLength: 4, maxLength: 4 });
    const modes = fc.constantFrom("loop" as const, "finite" as const);
    const means = new Set<string>();
    await fc.assert(
      // A small first slice makes even these nets go through several rounds.
      fc.asyncProperty(
        arbitraryNet(),
        texts,
        modes,
        fc.constantFrom(16, 1 << 10),
        fc.noBias(fc.constantFrom(0, 1, 2, 3, 3, 7)),
        async (net, texts, deadlocks, slice, blind) => {
          const run = new Run({ deadlocks });
          const workspace = new Workspace(described(pnmlOf(net), run.budget));
          // On nets this small, each means leaves little to the later ones.
          const without = new Set(TECHNIQUES.filter((_, at) => blind & (1 << at)));
          for (const text of texts) {
            const stats: Stats = {};
            const expected = await decide(parsed(text), netModel(pnmlOf(net)), purpose, run, {});
            const found = await reduced(workspace, text, run, slice, stats, without);
            if (found) expect(found.holds, text).toBe(expected.holds);
            await found?.witness();
            for (const each of String(stats.reduction).split(", ")) means.add(each);
          }
        },
      ),
      runs(12),
    );
    expect(means.size).toBeGreaterThan(2);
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
        const run = new Run({ deadlocks: finite ? "finite" : "loop" });
        const workspace = new Workspace(described(pnmlOf(net), run.budget));
        workspace.store(stored ? Infinity : 10);
        for (const text of texts) {
          const stats: Stats = {};
          const found = await reduced(workspace, text, run, 1, stats, new Set(TECHNIQUES));
          const expected = await decide(parsed(text), netModel(pnmlOf(net)), purpose, run, {});
          if (found) expect(found.holds, text).toBe(expected.holds);
          await found?.witness();
          labelledAny ||= String(stats.reduction).includes("labelling");
        }
      }),
      runs(12),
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
      const workspace = new Workspace(described(pnmlOf(net)));
      workspace.store(Infinity);
      if (!workspace.exploration.isReversible) return;
      proved++;
      for (const marking of reachable(net).values())
        expect(reachable(net, marking).has(String(net.initial))).toBe(true);
    }),
    runs(12),
  );
  expect(proved).toBeGreaterThan(0);
}, 600_000);

test("a state space that is too large to store leaves room for a local answer", async () => {
  const transitions = [0, 1, 2].map((place) => ({ takes: [], gives: [place] }));
  const run = new Run({ maxStates: 1000 });
  const workspace = new Workspace(described(pnmlOf({ initial: [0, 0, 0], transitions }), run.budget));
  const formula = "EF (p0 + p1 + p2 = 20 & AX (p0 + p1 + p2 = 21))";
  workspace.store(Infinity);
  expect(workspace.mayFit).toBe(false);
  expect((await reduced(workspace, formula, run, 1))?.holds).toBe(true);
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
      const found = new TerminalSearch(context, new Dependencies(context.net)).run()!.map(String);
      expect(terminal.map(([name]) => name)).toEqual(expect.arrayContaining(found));
      expect(found.map(componentOf).sort()).toEqual([...new Set(terminal.map(([name]) => componentOf(name)))].sort());
    }),
    runs(12),
  );
}, 600_000);

test("a terminal search goes on where its slice ended", () => {
  fc.assert(
    fc.property(arbitraryNet(), fc.nat(40), (net, work) => {
      const budget = new Budget();
      const { terminalSearch } = new Workspace(described(pnmlOf(net), budget));
      budget.slice({ work }, () => terminalSearch.run());
      expect(terminalSearch.run()).toEqual(new Workspace(described(pnmlOf(net))).terminalSearch.run());
    }),
    runs(12),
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

test.each([
  ["AG !deadlock", expect.arrayContaining(Array.from({ length: 30 }, (_, at) => at))],
  ["AG EF p0", expect.arrayContaining([0])],
  ["EG p0", undefined],
])("a reduced search gives its own trace: %s", async (text, fired) => {
  const run = new Run({ maxStates: 5000 });
  const verdict = await reduced(new Workspace(described(pnmlOf(independent(false)), run.budget)), text, run, 1 << 13);
  const witness = await verdict!.witness();
  expect(verdict!.holds).toBe(false);
  expect(witness.kind === "path" ? witness.path.labels : undefined).toEqual(fired);
});

test("reduction is off where it is turned off, under fairness, and for --states", async () => {
  const net = { text: pnmlOf(independent(false)), format: "pnml" };
  for (const options of [{ reduction: false }, { fair: ["p1"] }, { states: true }]) {
    await expect(check(net, "AF deadlock", { engine: "nets", ...options })).rejects.toThrow(/does not take --/);
  }
});

test("upper bounds, and whether a net is safe, quasi-live and live, follow their definitions", async () => {
  const bound = "<formula><place-bound><place>p0</place><place>p1</place></place-bound></formula>";
  const file = { name: "bounds.xml", text: `<property-set><property><id>b</id>${bound}</property></property-set>` };
  await fc.assert(
    fc.asyncProperty(arbitraryNet(), fc.boolean(), async (net, reduction) => {
      const model = { text: pnmlOf(net), format: "pnml" };
      const markings = [...reachable(net).values()];
      const firesAll = (from: number[]) =>
        new Set(
          [...reachable(net, from).values()].flatMap((each) =>
            successors(net, each).map(({ transition }) => transition),
          ),
        ).size === net.transitions.length;
      expect((await check(model, { file }, { reduction })).results[0].value).toBe(
        Math.max(...markings.map(([a, b]) => a + b)),
      );
      expect((await info(model, [], { behaviour: true, reduction })).behaviour).toEqual({
        safe: markings.flat().every((count) => count <= 1),
        quasiLive: firesAll(net.initial),
        live: markings.every(firesAll),
      });
    }),
    runs(12),
  );
  const ring = pnmlOf({
    initial: [1, 0],
    transitions: [0, 1].map((place) => ({ takes: [place], gives: [1 - place] })),
  });
  expect((await info({ text: ring, format: "pnml" }, [], { behaviour: true })).behaviour).toEqual({
    safe: true,
    quasiLive: true,
    live: true,
  });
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
