import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, exportAs, sat, type SatOptions } from "../../src/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import { arbitraryMuFormula } from "../mu/formulas.js";
import { evaluate, holdsOnLasso } from "../path/evaluate.js";
import { arbitraryCtl, arbitraryCtlStar, arbitraryLtl } from "../path/formulas.js";
import { arbitraryModel, modelOf, type PlainModel } from "../support/models.js";
import { runs } from "../support/runs.js";

const holds = async (formulas: string | string[], options: SatOptions) =>
  (await sat(formulas, options)).results[0].holds;

const checked = async (model: PlainModel, formula: string, logic: SatOptions["logic"]) =>
  (await check(modelOf(model), formula, { logic })).results[0].holds;

const valuation = (names: string[]) => ["p", "q", "r"].map((name) => (names.includes(name) ? name : `!${name}`));
const stepsOf = ({ transitions }: PlainModel, state: number) => transitions.filter(({ from }) => from === state);

// The formula that describes a model holds only in models bisimilar to it. Together with f, it is therefore satisfiable
// exactly if f holds in that model, which puts "false" to the test as well as "true".

function describedInMu(model: PlainModel) {
  const rules = model.states.map((names, state) => {
    const steps = stepsOf(model, state);
    const boxes = ["a", "b", "c"].map((action) => {
      const targets = steps.filter((step) => step.action === action).map(({ to }) => `s${to}`);
      return `[${action}](${["false", ...targets].join(" || ")})`;
    });
    const diamonds = steps.map(({ action, to }) => `<${action}>s${to}`);
    return `(s${state} => ${[...valuation(names), ...boxes, ...diamonds].join(" && ")})`;
  });
  return `s0 && [true*]([!a && !b && !c]false && ${rules.join(" && ")})`;
}

/** With `isPath` it has no E, so the tableau is that for single paths. */
function describedInCtl(model: PlainModel, isPath = false) {
  const rules = model.states.map((names, state) => {
    const targets = stepsOf(model, state).map(({ to }) => `s${to}`);
    const diamonds = isPath ? [] : targets.map((target) => `EX ${target}`);
    return `(s${state} -> ${[...valuation(names), `AX (${targets.join(" | ")})`, ...diamonds].join(" & ")})`;
  });
  return `s0 & AG (${rules.join(" & ")})`;
}

/** A CTL* formula in mCTL*: each path is read from the present on. */
function remembering(tree: PathFormula): PathFormula {
  if ("left" in tree) return { ...tree, left: remembering(tree.left), right: remembering(tree.right) };
  if (!("operand" in tree)) return tree;
  const right = remembering(tree.operand);
  const left = { kind: "present" } as const;
  if (tree.kind === "E") return { kind: "E", operand: { kind: "F", operand: { kind: "and", left, right } } };
  if (tree.kind === "A") return { kind: "A", operand: { kind: "G", operand: { kind: "implies", left, right } } };
  return { ...tree, operand: right };
}

const file = (name: string, text: string) => ({ file: { name, text } });
const totalModels = arbitraryModel({ maxStates: 4, total: true });

describe("a formula is satisfiable together with a model's description exactly if it holds there", () => {
  it("in the mu-calculus", () =>
    fc.assert(
      fc.asyncProperty(arbitraryMuFormula({ depth: 6 }), arbitraryModel({ maxStates: 4 }), async (formula, model) => {
        const [expected] = formula.meaning(model);
        expect(await holds([describedInMu(model), formula.text], { logic: "mu", together: true })).toBe(expected);
        expect(await holds(`${expected ? "" : "!"}${formula.text}`, { logic: "mu" })).toBe(true);
      }),
      runs(50),
    ));

  it("where three fixpoints alternate, guarded or not", () => {
    const { body } = fc.letrec<{ body: string }>((tie) => ({
      body: fc.oneof(
        { maxDepth: 4, depthSize: "max" },
        fc.constantFrom("X", "Y", "Z", "X", "Y", "Z", "p", "!p", "q"),
        {
          weight: 4,
          arbitrary: fc
            .tuple(tie("body"), fc.constantFrom("&&", "||"), tie("body"))
            .map((parts) => `(${parts.join(" ")})`),
        },
        {
          weight: 3,
          arbitrary: fc
            .tuple(fc.constantFrom("<true>", "[true]", "<!a>", "[!b]"), tie("body"))
            .map((parts) => parts.join("")),
        },
      ),
    }));
    const prefix = fc.constantFrom("mu X. nu Y. mu Z.", "nu X. mu Y. nu Z.");
    return fc.assert(
      fc.asyncProperty(prefix, body, arbitraryModel({ maxStates: 3, total: true }), async (binders, text, model) => {
        const formula = `${binders} ${text}`;
        const expected = await checked(model, formula, "mu");
        expect(await holds([describedInMu(model), formula], { logic: "mu", together: true })).toBe(expected);
      }),
      runs(50),
    );
  });

  it("in CTL and CTL*", () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(arbitraryCtl(), arbitraryCtlStar()), totalModels, async (tree, model) => {
        const [expected] = evaluate(tree, model);
        const options = { logic: "ctlstar", together: true } as const;
        expect(await holds([describedInCtl(model), printPath(tree)], options)).toBe(expected);
        expect(await holds(`${expected ? "" : "!"}(${printPath(tree)})`, options)).toBe(true);
      }),
      runs(50),
    ));

  it.each([
    ["ctlstar", "with past", { past: true }],
    ["mctlstar", "without past", { present: true }],
    ["mctlstar", "with past", { present: true, past: true }],
  ] as const)("in %s %s", (logic, _, shape) =>
    fc.assert(
      fc.asyncProperty(arbitraryCtlStar(shape), totalModels, async (tree, model) => {
        const text = printPath(tree);
        const formulas = [
          file("model.ctl", describedInCtl(model)),
          file(logic === "ctlstar" ? "f.ctlstar" : "f.mctl", text),
        ];
        expect(await holds(formulas, { together: true })).toBe(await checked(model, text, logic));
      }),
      runs(40),
    ),
  );

  it("in LTL", () => {
    const words = fc.array(fc.subarray(["p", "q", "r"]), { minLength: 1, maxLength: 5 });
    return fc.assert(
      fc.asyncProperty(arbitraryLtl({ depth: 4, past: true }), words, fc.nat(), async (tree, word, back) => {
        const loop = back % word.length;
        const transitions = word.map((_, from) => ({ from, to: from + 1 < word.length ? from + 1 : loop }));
        const formulas = [describedInCtl({ states: word, transitions }, true), printPath(tree)];
        expect(await holds(formulas, { together: true })).toBe(holdsOnLasso(tree, word, loop));
      }),
      runs(80),
    );
  });
});

describe("no model has a formula and its negation", () => {
  // The second copy is disguised, or the two would be seen to be one node.
  const disguised = (text: string) => text.replace(/\b[pqr]\b/g, "(($& && z) || ($& && !z))");

  it("in the mu-calculus", () =>
    fc.assert(
      fc.asyncProperty(arbitraryMuFormula({ depth: 4 }), async ({ text }) => {
        expect(await holds(`${text} && !${text}`, { logic: "mu" })).toBe(false);
        expect(await holds(`${text} && !${disguised(text)}`, { logic: "mu" })).toBe(false);
      }),
      runs(30),
    ));

  it.each([
    ["ltl", arbitraryLtl({ past: true })],
    ["ctlstar", arbitraryCtlStar()],
    ["mctlstar", arbitraryCtlStar({ present: true })],
  ] as const)("in %s", (logic, trees) =>
    fc.assert(
      fc.asyncProperty(trees, async (tree) => {
        const text = printPath(tree);
        expect(await holds(`(${text}) & !(${text})`, { logic })).toBe(false);
        expect(await holds(`(${text}) & !(${disguised(text)})`, { logic })).toBe(false);
      }),
      runs(40),
    ),
  );
});

it("gives a CTL formula one answer in its mu-calculus, CTL* and mCTL* forms", () =>
  fc.assert(
    fc.asyncProperty(fc.array(arbitraryCtl({ depth: 2 }), { minLength: 3, maxLength: 5 }), async (conjuncts) => {
      const tree = conjuncts.reduce((left, right) => ({ kind: "and", left, right }));
      const text = printPath(tree);
      const expected = await holds(text, { logic: "ctl" });
      const mcf = [...(await exportAs(undefined, text, { logic: "ctl", to: "mcf" }))].join("");
      expect(await holds([mcf, "[true*]<true>true"], { logic: "mu", together: true })).toBe(expected);
      expect(await holds(text, { logic: "ctlstar" })).toBe(expected);
      expect(await holds(printPath(remembering(tree)), { logic: "mctlstar" })).toBe(expected);
    }),
    runs(50),
  ));

it("names a conflict from which no formula can be left out", () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(arbitraryLtl({ depth: 2 }).map(printPath), { minLength: 4, maxLength: 8 }),
      async (texts) => {
        const options = { logic: "ltl", together: true } as const;
        const [result] = (await sat(texts, options)).results;
        expect(result.conflict === undefined).toBe(result.holds);
        if (result.holds) return;
        const conflict = [...result.conflict!];
        expect(conflict).toEqual(texts.filter((text) => conflict.includes(text)));
        expect(await holds(conflict, options)).toBe(false);
        for (const index of conflict.keys()) expect(await holds(conflict.with(index, "true"), options)).toBe(true);
      },
    ),
    runs(40),
  ));
