import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, explanationLines, exportAs, solve } from "../../src/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import { arbitraryModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { evaluate, evaluateMemoryful } from "./evaluate.js";
import { arbitraryCtlStar, atom } from "./formulas.js";
import { acyclic, modelWith, parsed, truthOf } from "./support.js";

const logic = "mctlstar";
const models = arbitraryModel({ maxStates: 5 });

/** `E ψ` becomes `E F(present & ψ)`, and `A ψ` becomes `A F(present & ψ)`. */
function forgetful(tree: PathFormula): PathFormula {
  if ("left" in tree) return { ...tree, left: forgetful(tree.left), right: forgetful(tree.right) };
  if (!("operand" in tree)) return tree;
  const operand = forgetful(tree.operand);
  if (tree.kind !== "A" && tree.kind !== "E") return { ...tree, operand };
  return {
    kind: tree.kind,
    operand: { kind: "F", operand: { kind: "and", left: { kind: "present" }, right: operand } },
  };
}

describe("mCTL*", () => {
  test("agrees with the definition where all paths can be listed", async () => {
    const formulas = arbitraryCtlStar({ depth: 4, present: true, atoms: ["p", "q", "a"] });
    const kinds = fc.constantFrom(undefined, undefined, "ba", "state-labelled");
    await fc.assert(
      fc.asyncProperty(
        formulas,
        models.map(acyclic),
        kinds,
        fc.boolean(),
        async (tree, model, automaton, generated) => {
          const actual = await truthOf(tree, model, { logic, deadlocks: "finite", automaton, generated });
          expect(actual).toEqual(model.states.map((_, root) => evaluateMemoryful(tree, model, root)));
        },
      ),
      runs(25),
    );
  });

  test("a CTL* formula keeps its meaning when each quantifier skips to the present", async () => {
    const formulas = arbitraryCtlStar({ atoms: ["p", "q", "a"] });
    await fc.assert(
      fc.asyncProperty(formulas, models, fc.subarray(["r", "b"]), async (tree, model, fair) => {
        expect(await truthOf(forgetful(tree), model, { logic, fair })).toEqual(
          evaluate(tree, model, { justice: fair.map(atom) }),
        );
      }),
      runs(20),
    );
  });

  test.each([
    ["AG E F p", "!E[!p U !EF p]"],
    ["AG (q -> E F (p & F present))", "A[!q W p]"],
  ])("%s is CTL's %s", async (memoryful, plain) => {
    await fc.assert(
      fc.asyncProperty(models, async (model) => {
        expect(await truthOf(memoryful, model, { logic })).toEqual(evaluate(parsed(plain), model));
      }),
      runs(12),
    );
  });

  const everyWord = { states: [["p"], []], transitions: [0, 1].flatMap((from) => [0, 1].map((to) => ({ from, to }))) };

  test("a satellite's size is reported, and its blow-up is stopped", async () => {
    const remembering = (steps: number) => `AG (E F (p & ${"X ".repeat(steps)}present) | true & EF !p)`;
    const [small] = (await check(modelWith(everyWord), remembering(3))).results;
    expect(small).toMatchObject({ holds: true, stats: { satellite1: "8 states" } });
    const [large] = (await check(modelWith(everyWord), remembering(12), { maxAutomaton: 500 })).results;
    expect(large).toMatchObject({ holds: null, stopped: expect.stringContaining("--max-automaton") });
  });

  test("an export holds the whole problem, however deep the nesting", async () => {
    const shape = { depth: 1, present: true, past: true, atoms: ["p", "q", "a"] };
    const level = fc.tuple(
      fc.constantFrom("A G", "E F", "E X", "!E F"),
      arbitraryCtlStar(shape),
      fc.constantFrom("&", "|", "<->", "U"),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(level, { minLength: 3, maxLength: 3 }),
        arbitraryModel({ maxStates: 3 }),
        fc.constantFrom("loop", "finite"),
        async (levels, plain, deadlocks) => {
          const text = levels.reduce(
            (inner, [head, { operand }, sign]) => `${head} ((${printPath(operand)}) ${sign} ${inner})`,
            "r",
          );
          const warnings = [];
          const options = {
            logic,
            deadlocks,
            onNote: ({ message }) => /stage/.test(message) && warnings.push(message),
          };
          const system = [...(await exportAs(modelWith(plain), text, { ...options, to: "bes" }))].join("");
          const [exported] = (await solve({ format: "bes", text: system })).results;
          const [checked] = (await check(modelWith(plain), text, options)).results;
          expect([exported.holds, warnings]).toEqual([checked.holds, []]);
        },
      ),
      runs(20),
    );
  });

  test("an explanation has only the user's subformulas", async () => {
    const text = "A G (p -> E F (!p & X (present & X X p)))";
    const [{ trace }] = (await check(modelWith(everyWord), `!${text}`, { explain: true })).results;
    const said = [...explanationLines(trace)].flatMap(
      (line) => /(?:holds:|fails:|history: it (?:has not|\w+) \w+) (.*)/.exec(line)?.[1] ?? [],
    );
    expect(said.length).toBeGreaterThan(2);
    expect(said.filter((part) => !text.includes(part))).toEqual([]);
  });

  test("inner quantifiers are exported with their satellites", async () => {
    const [text] = await exportAs(undefined, "AG E F goal", { to: "hoa", logic });
    expect(text.match(/^name: .*/gm)).toEqual([
      'name: "!G E F goal"',
      'name: "F goal"',
      'name: "satellite of E F goal"',
    ]);
  });
});
