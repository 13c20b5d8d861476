import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FALSE, TRUE, UNKNOWN, type Solved } from "../../bes/solver.js";
import { portfolio } from "../../bes/solvers/auto.js";
import { solveOnTheFly } from "../../bes/solvers/on-the-fly/rounds.js";
import { completeStrategy } from "../../bes/solvers/strategy.js";
import { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { AND, OR, type EquationSource, type EquationSystem, type Operator } from "../../bes/system.js";
import { arbitrarySystem } from "../support/systems.js";
import { runs } from "../support/runs.js";
import { contextWith, expectProof, load, targetsOf } from "./support.js";

/** Numbers the keys as they are mentioned, and fails if one is expanded twice. */
function sourceOf(roots: number[], equation: (key: number) => [Operator, number, number[]]) {
  const keys = [...roots];
  const numbers = new Map(keys.map((key, variable) => [key, variable]));
  const expanded = new Set<number>();
  const source: EquationSource = {
    get size() {
      return keys.length;
    },
    priority: (variable) => equation(keys[variable])[1],
    expand(variable, targets) {
      if (expanded.has(variable)) throw new Error("expanded twice");
      expanded.add(variable);
      const [operator, , operands] = equation(keys[variable]);
      for (const key of operands) {
        if (!numbers.has(key)) numbers.set(key, keys.push(key) - 1);
        targets.push(numbers.get(key)!);
      }
      return operator;
    },
  };
  return { source, keys, expanded };
}

function expectRight(
  system: EquationSystem,
  rootCount: number,
  solve: (source: EquationSource, roots: number[]) => Solved,
) {
  const roots = [...Array(Math.min(rootCount, system.size)).keys()];
  const { source, keys, expanded } = sourceOf(roots, (key) => [
    system.operators[key] as Operator,
    system.priorities[key],
    targetsOf(system, key),
  ]);
  const expected = portfolio.solve(system, contextWith()).values;
  const { system: part, solution } = solve(source, roots);
  const { values } = solution;
  expect(roots.map((root) => values[root])).not.toContain(UNKNOWN);
  expect([...values]).toEqual(
    keys.map((key, at) => (values[at] !== UNKNOWN && expanded.has(at) ? expected[key] : UNKNOWN)),
  );
  expect(keys.map((_, at) => targetsOf(part, at).map((target) => keys[target]))).toEqual(
    keys.map((key, at) => (expanded.has(at) ? targetsOf(system, key) : [key])),
  );
  expectProof(part, { values, strategy: solution.strategy ?? completeStrategy(part, values, new Budget()) });
}

const systems = arbitrarySystem({ maxSize: 60 });
const rootCounts = fc.integer({ min: 1, max: 3 });
const options = fc.record({ order: fc.constantFrom(undefined, "dfs", "bfs"), preprocess: fc.boolean() });

test("rounds are right however short they are and however few variables wait", () => {
  fc.assert(
    fc.property(systems, rootCounts, options, fc.nat(20), (system, rootCount, chosen, exactUpTo) =>
      expectRight(system, rootCount, (source, roots) =>
        solveOnTheFly(source, roots, contextWith(chosen), { solver: portfolio, firstRound: 1, exactUpTo }),
      ),
    ),
    runs(150),
  );
});

test("rounds are right on systems of one sign, where the search may skip solving or award what it has met", () => {
  const shape = fc.record({ priority: fc.nat(1), choices: fc.boolean(), exactUpTo: fc.nat(20) });
  fc.assert(
    fc.property(systems, rootCounts, shape, (mixed, rootCount, { priority, choices, exactUpTo }) => {
      const system = {
        ...mixed,
        priorities: mixed.priorities.map(() => priority),
        operators: mixed.operators.map((operator) => (choices ? operator : 1 - priority)),
      };
      expectRight(system, rootCount, (source, roots) =>
        solveOnTheFly(source, roots, contextWith(), { solver: portfolio, firstRound: 1, exactUpTo }),
      );
    }),
    runs(150),
  );
});

test("an invariant that holds is never solved as a game", () => {
  const { source } = sourceOf([0], (n) => [AND, 0, [(n + 1) % 500, (3 * n) % 500]]);
  const solver = { ...portfolio, finish: () => expect.unreachable() };
  const { solution } = solveOnTheFly(source, [0], contextWith(), { solver, firstRound: 1, exactUpTo: 10 });
  expect([...solution.values]).toEqual(Array(500).fill(TRUE));
});

describe.each(["local", "auto"])("%s on the fly", async (name) => {
  const solver = await load(name);
  const decide = (equation: (key: number) => [Operator, number, number[]], chosen = {}, maxVariables = 100_000) => {
    const { source, expanded } = sourceOf([0], equation);
    const context = { ...contextWith(chosen), budget: new Budget({ maxVariables }) };
    return { value: solver.solveLocally!(source, [0], context).solution.values[0], expansions: expanded.size };
  };

  test("agrees with global solving, and proves what it decides", () => {
    fc.assert(
      fc.property(systems, rootCounts, options, (system, rootCount, chosen) =>
        expectRight(system, rootCount, (source, roots) => solver.solveLocally!(source, roots, contextWith(chosen))),
      ),
      runs(80),
    );
  });

  test("stops at the first certain value, true or false", () => {
    expect(decide((n) => (n === 3 ? [AND, 1, []] : [OR, 1, [n + 1]]))).toEqual({ value: TRUE, expansions: 4 });
    const { value, expansions } = decide((n) => (n === 2 ? [OR, 1, []] : [AND, 1, [2 * n + 1, 2 * n + 2]]), {
      order: "bfs",
    });
    expect({ value, expansions }).toEqual({ value: FALSE, expansions: 3 });
  });

  test("finds a lasso of either player in an infinite alternating system", () => {
    const counter = (n: number) => (n === 500 ? [n + 1, 100] : [n + 1]);
    expect(decide((n) => [OR, n === 300 ? 2 : 1, counter(n)]).value).toBe(TRUE);
    expect(decide((n) => [AND, n === 300 ? 3 : 2, counter(n)]).value).toBe(FALSE);
  });

  test("is not lost down an infinite branch unless told to go depth-first", () => {
    const twoWays = (n: number): [Operator, number, number[]] =>
      n === -200 ? [AND, 1, []] : [OR, 1, n === 0 ? [1, -1] : [n + Math.sign(n)]];
    expect(decide(twoWays).value).toBe(TRUE);
    expect(() => decide(twoWays, { order: "dfs" }, 5000)).toThrow(LimitError);
  });

  test("finds a deep witness in a wide system", () => {
    const tree = (n: number): [Operator, number, number[]] =>
      n > 2 ** 40 ? [AND, 1, []] : [OR, 1, [2 * n + 1, 2 * n + 2]];
    expect(decide(tree).expansions).toBeLessThan(1000);
  });

  test("uses a proof that is complete when a limit is met", () => {
    expect(decide((n) => [OR, 0, n === 995 ? [0, n + 1] : [n + 1]], {}, 1000).value).toBe(TRUE);
  });
});
