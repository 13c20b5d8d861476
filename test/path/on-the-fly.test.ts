import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { check } from "../../src/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import { arbitraryModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { arbitraryCtlStar, arbitraryLtl, atom } from "./formulas.js";
import { modelWith, series, truthOf } from "./support.js";

describe("an automaton built on the fly agrees with the whole one", () => {
  // Where a slice of the budget ends at once, no automaton is small enough to be built whole.
  const lazily = <T>(task: () => Promise<T>) => {
    const spy = vi.spyOn(Budget.prototype, "slice").mockReturnValue(undefined);
    return task().finally(() => spy.mockRestore());
  };
  afterEach(() => vi.restoreAllMocks());

  const atoms = ["p", "q", "a", "b"];
  const rules = fc.record({
    deadlocks: fc.constantFrom("loop", "finite", "ignore"),
    justice: fc.subarray([atom("r"), atom("a")]),
    compassion: fc.constantFrom(
      [],
      [],
      [
        [atom("p"), atom("b")],
        [atom("q"), atom("r")],
      ],
    ),
  });
  const agree = (formulas, logic: string, count: number) =>
    fc.assert(
      fc.asyncProperty(
        formulas,
        arbitraryModel({ maxStates: 4 }),
        rules,
        fc.boolean(),
        async (formula, model, pathRules, explain) => {
          const whole = await truthOf(formula, model, { logic, pathRules, automaton: "tgba" });
          expect(await lazily(() => truthOf(formula, model, { logic, pathRules, explain }))).toEqual(whole);
        },
      ),
      runs(count),
    );

  test.each(["ctlstar", "mctlstar"])("%s", (logic) =>
    agree(arbitraryCtlStar({ atoms, past: true, present: logic === "mctlstar" }), logic, 30),
  );

  test("where states branch on letters", () => {
    const goals = fc.shuffledSubarray(["F p", "F !q", "F r", "F a", "F !b", "F (q & X p)"], { minLength: 6 });
    const formulas = fc
      .tuple(goals, arbitraryLtl({ atoms, depth: 1 }))
      .map(([all, rest]) => `E (${all.join(" & ")} & (${printPath(rest)}))`);
    return agree(formulas, "ctlstar", 8);
  });
});

describe("formulas with large automata, on a small model", () => {
  const names = (letter: string) => series(24, (index) => letter + index).split(" & ");
  const ring = modelWith({
    states: [names("p"), names("q")],
    transitions: [0, 1].map((from) => ({ from, to: 1 - from })),
  });

  test.each([
    ["eventualities", `!(${series(24, (index) => `F q${index}`)})`, false],
    ["assumptions", `${series(24, (index) => `G (p${index} -> F q${index})`)} -> G F q0`, true],
    [
      "a satellite",
      `AG A (${series(23, (index) => `(p${index} <-> F (present & p${index}))`)} -> (p23 <-> F (present & p23)))`,
      true,
    ],
  ])("%s", async (_, text, holds) => {
    const [result] = (await check(ring, text, { maxAutomaton: 200 })).results;
    expect(result).toMatchObject({ holds, stats: { automaton1: expect.stringContaining("on the fly") } });
  });
});
