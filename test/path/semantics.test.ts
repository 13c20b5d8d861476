import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, exportAs } from "../../src/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import { arbitraryModel, type PlainModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { evaluate } from "./evaluate.js";
import { arbitraryCtl, arbitraryCtlStar, arbitraryLtl, atom } from "./formulas.js";
import { modelWith, parsed, truthOf } from "./support.js";

const models = arbitraryModel({ maxStates: 5 });
const modes = fc.constantFrom("loop", "finite", "ignore");
const atoms = ["p", "q", "a", "b", "deadlock"];
const conditions = fc.subarray(["p", "q | r", "a", "!b & r", "EX q", "a | AF p"], { maxLength: 3 });

describe("agreement with the tableau", () => {
  test("CTL, in every deadlock mode, on stored and generated models", async () => {
    const formulas = fc.oneof(arbitraryCtl(), arbitraryCtl({ atoms }));
    await fc.assert(
      fc.asyncProperty(formulas, models, modes, fc.boolean(), async (tree, model, deadlocks, generated) => {
        const actual = await truthOf(tree, model, { logic: "ctl", pathRules: { deadlocks }, generated });
        expect(actual).toEqual(evaluate(tree, model, { deadlocks }));
      }),
      runs(25),
    );
  });

  test("LTL, with each kind of automaton and the Büchi solvers", async () => {
    const kinds = fc.constantFrom(undefined, "tgba", "ba", "state-labelled", "testing");
    const cases = kinds.chain((kind) => fc.tuple(fc.constant(kind), arbitraryLtl({ atoms, next: kind !== "testing" })));
    const solvers = fc.constantFrom("auto", "scc", "nested-dfs");
    const justice = fc.subarray(["p", "a"]);
    await fc.assert(
      fc.asyncProperty(
        cases,
        models,
        modes,
        solvers,
        justice,
        async ([automaton, operand], model, deadlocks, solver, fair) => {
          const actual = await truthOf(operand, model, {
            logic: "ltl",
            automaton,
            solver,
            fair,
            pathRules: { deadlocks },
          });
          expect(actual).toEqual(
            evaluate({ kind: "A", operand }, model, { deadlocks, linear: true, justice: fair.map(atom) }),
          );
        },
      ),
      runs(25),
    );
  });

  test("CTL* under justice about states, steps and state formulas", async () => {
    const formulas = fc.oneof(arbitraryCtlStar(), arbitraryCtlStar({ atoms }), arbitraryCtl());
    await fc.assert(
      fc.asyncProperty(
        formulas,
        models,
        modes,
        conditions,
        fc.boolean(),
        fc.boolean(),
        async (tree, model, deadlocks, fair, explain, generated) => {
          const actual = await truthOf(tree, model, { fair, explain, generated, pathRules: { deadlocks } });
          expect(actual).toEqual(evaluate(tree, model, { deadlocks, justice: fair.map((text) => parsed(text)) }));
        },
      ),
      runs(25),
    );
  });

  test("CTL* under compassion", async () => {
    const name = fc.constantFrom("p", "q", "r", "p", "q", "r", "a", "b");
    const pairs = fc.array(fc.tuple(name, name), { minLength: 1, maxLength: 4 });
    const formulas = fc.oneof(arbitraryCtlStar(), arbitraryCtl());
    await fc.assert(
      fc.asyncProperty(
        formulas,
        models,
        modes,
        pairs,
        fc.array(name, { maxLength: 1 }),
        fc.boolean(),
        async (tree, model, deadlocks, names, justice, explain) => {
          const compassion = names.map(([premise, response]) => [atom(premise), atom(response)] as const);
          const semantics = { deadlocks, compassion, justice: justice.map(atom) };
          expect(await truthOf(tree, model, { pathRules: semantics as object, explain })).toEqual(
            evaluate(tree, model, semantics),
          );
        },
      ),
      runs(25),
    );
  });

  test("LTL under many assumptions G F p -> G F q", async () => {
    const name = fc.constantFrom("p", "q", "r", "a");
    const pairs = fc.array(fc.tuple(name, name), { minLength: 5, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(
        arbitraryLtl({ depth: 2 }),
        models,
        modes,
        pairs,
        fc.boolean(),
        async (operand, model, deadlocks, names, explain) => {
          const assumed = names.map(([p, q], index) =>
            index % 2 ? `(G F ${p} -> G F ${q})` : `(G F ${q} | F G !${p})`,
          );
          const text = `${assumed.join(" & ")} -> (${printPath(operand)})`;
          const compassion = names.map(([premise, response]) => [atom(premise), atom(response)] as const);
          expect(await truthOf(text, model, { logic: "ltl", explain, pathRules: { deadlocks } })).toEqual(
            evaluate({ kind: "A", operand }, model, { deadlocks, linear: true, compassion }),
          );
        },
      ),
      runs(10),
    );
  });

  test("the mu-calculus form of a CTL formula", async () => {
    const formulas = fc.oneof(arbitraryCtl({ depth: 2 }), arbitraryCtl({ depth: 2, atoms }));
    await fc.assert(
      fc.asyncProperty(formulas, models, modes, conditions, async (tree, model, deadlocks, fair) => {
        const subject = modelWith(model, { pathRules: { deadlocks } });
        const [text] = await exportAs(subject, printPath(tree), { to: "mcf", logic: "ctl", fair });
        const expected = evaluate(tree, model, { deadlocks, justice: fair.map((condition) => parsed(condition)) });
        expect(await truthOf(text, model, { logic: "mu" })).toEqual(expected);
      }),
      runs(20),
    );
  });
});

const step = (from: number, to: number, action?: string) => ({ from, to, action });
const ending: PlainModel = { states: [["p"], ["p", "q"]], transitions: [step(0, 1, "go")] };
const verdict = async (...input: Parameters<typeof check>) => (await check(...input)).results[0].holds;
const messages = async (...input: Parameters<typeof check>) =>
  (await check(...input)).notes.map(({ message }) => message);

describe("deadlocks", () => {
  test.each([
    ["EX true", "ctl", [true, false]],
    ["AX false", "ctl", [false, true]],
    ["EG p", "ctl", [true, true]],
    ["AF false", "ctl", [false, false]],
    ["AX false", "ctlstar", [false, true]],
    ["AX false", "mctlstar", [false, true]],
    ["AX true", "ltl", [true, false]],
    ["A X X true", "ctlstar", [false, false]],
    ["X true", "ltl", [true, false]],
    ["G p & F G q", "ltl", [true, true]],
  ] as const)("%s on paths that end", async (text, logic, expected) => {
    expect(await truthOf(text, ending, { logic, deadlocks: "finite" })).toEqual(expected);
  });

  test("a loop is noted only if it is met", async () => {
    expect(await messages(modelWith(ending), "AG p")).toEqual([expect.stringContaining("state s1")]);
    expect(await messages(modelWith(ending), "EF p")).toEqual([]);
  });

  test.each([false, true])("a reachable deadlock can be refused (generated: %s)", async (generated) => {
    await expect(check(modelWith(ending, { generated }), "AG p", { deadlocks: "error" })).rejects.toThrow(
      /s1 is a deadlock/,
    );
    const unreachable = { ...ending, transitions: [step(0, 0)] };
    expect(await verdict(modelWith(unreachable, { generated }), "AG p", { deadlocks: "error" })).toBe(true);
  });
});

describe("fairness", () => {
  const split: PlainModel = { states: [["p"], ["q"]], transitions: [step(0, 0), step(1, 1)], initial: [0, 1] };

  test("an initial state without a fair path is reported", async () => {
    expect(await messages(modelWith(split), "AG p", { fair: ["p"] })).toEqual([
      expect.stringMatching(/s1 has no fair path/),
    ]);
  });

  test("a model may leave such states out of the verdict", async () => {
    const only = (text: string) =>
      modelWith(split, { pathRules: { justice: [{ text }], onlyFairInitialStates: true } });
    expect(await verdict(only("p"), "EG p")).toBe(true);
    expect(await verdict(modelWith(split), "EG p", { fair: ["p"] })).toBe(false);
    expect(await messages(only("deadlock"), "EG p")).toEqual([expect.stringContaining("vacuously")]);
  });

  test("a path formula is no condition", async () => {
    await expect(check(modelWith(split), "AG p", { fair: ["G F p"] })).rejects.toThrow(/expected a state formula/);
  });

  test("compassion costs no more than its pairs", async () => {
    const size = 24;
    const ring: PlainModel = {
      states: Array.from({ length: size }, (_, state) => [`p${state}`]),
      transitions: Array.from({ length: size }, (_, state) => step(state, (state + 1) % size)),
    };
    const compassion = ring.states.map(([text], state) => [{ text }, { text: `p${(state + 5) % size}` }] as const);
    const [result] = (await check(modelWith(ring, { pathRules: { compassion } }), "EG true")).results;
    expect(result.holds).toBe(true);
    expect(result.stats.variables).toBeLessThan(6 * size * size);
  });
});

describe("sizes", () => {
  const loop: PlainModel = { states: [["p"], ["p"], ["q"]], transitions: [step(0, 1), step(1, 2), step(2, 0)] };

  test.each([
    ["EF (q & !p)", 3],
    ["AG (p -> AF q)", 6],
    ["A[p U q]", 3],
  ])("%s takes %i variables", async (text, variables) => {
    expect((await check(modelWith(loop), text)).results[0].stats.variables).toBe(variables);
  });

  test.each([
    [5000, (index: number) => `G !x${index}`, " & "],
    [1000, (index: number) => `F (q | x${index})`, " | "],
  ])("a chain of %i operands", async (length, operand, sign) => {
    const text = Array.from({ length }, (_, index) => operand(index % 100)).join(sign);
    expect(await verdict(modelWith(loop), text)).toBe(true);
  });

  test("nested equivalences stay linear", async () => {
    let tree: PathFormula = parsed("EF q");
    for (let level = 0; level < 60; level++)
      tree = { kind: "iff", left: parsed(level % 2 ? "p" : "EX p"), right: tree };
    expect(await truthOf(tree, loop)).toEqual(evaluate(tree, loop));
  });

  test("assumptions of strong fairness stay out of the automaton", async () => {
    const assumed = Array.from({ length: 20 }, (_, index) => `(G F (p | x${index}) -> G F (q | y${index}))`);
    expect(await verdict(modelWith(loop), `${assumed.join(" & ")} -> F G p`, { maxAutomaton: 100 })).toBe(false);
  });

  test("nested equivalences that fold away are exported at once", async () => {
    const text = `${"(true <-> ".repeat(100)}EX q${")".repeat(100)}`;
    expect([...(await exportAs(modelWith(loop), text, { to: "mcf", deadlocks: "finite" }))].join("")).toMatch(
      /^<true>q\s*$/,
    );
  });

  test.each([12, 6])("a blow-up of states or of edges ends at the limit (%i)", async (length) => {
    const text = `E(${Array.from({ length }, (_, index) => `F x${index}`).join(" & ")})`;
    const [result] = (await check(modelWith(loop), text, { automaton: "tgba", maxAutomaton: 100 })).results;
    expect(result).toMatchObject({ holds: null, stopped: expect.stringContaining("--max-automaton") });
  });
});

describe("atoms", () => {
  test("an unknown name is false, with the nearest", async () => {
    const { results, notes } = await check(modelWith(ending), "EF og", { deadlocks: "finite" });
    expect(results[0].holds).toBe(false);
    expect(notes).toMatchObject([{ message: expect.stringContaining('nearest is "go"'), place: { column: 4 } }]);
  });

  test.each([
    ["E p U q", /reads as A \(\(E p\) U q\)/],
    ["p -> q <-> p", /-> binds tighter than <->/],
    ["p xor q | p", /binds tighter than xor/],
    ["p U q U p", /group to the right/],
  ])("%s gets a warning", async (text, warning) => {
    expect(await messages(modelWith(ending), text, { deadlocks: "finite" })).toEqual([expect.stringMatching(warning)]);
  });

  test("tau takes in the further silent labels", async () => {
    expect(await verdict(modelWith(ending), "F tau", { tau: ["go"] })).toBe(true);
    expect(await verdict(modelWith(ending), "F tau")).toBe(false);
  });

  test("a model's own deadlock atom wins", async () => {
    const own = { states: [["deadlock"], []], transitions: [step(0, 1)] };
    expect(await truthOf("deadlock", own)).toEqual([true, false]);
  });
});
