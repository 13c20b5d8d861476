// Tiny models with formulas, and every model that is left when some of their steps are removed.
import fc from "fast-check";
import { expect } from "vitest";
import { check, exportAs } from "../../src/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import { arbitraryMuFormula, DATA_DECLARATIONS, DATA_LABELS } from "../mu/formulas.js";
import { arbitraryCtl, arbitraryCtlStar, arbitraryLtl } from "../path/formulas.js";
import { arbitraryModel, modelOf } from "../support/models.js";

const MOST_STEPS = 5;

const models = (labels = ["a", "b", "c"]) =>
  fc.tuple(arbitraryModel({ maxStates: 3, maxWeight: labels.length - 1 }), fc.boolean()).map(([model, isBoth]) => {
    const steps = model.transitions.map(({ from, to, weight }) => ({ from, to, action: labels[weight!] }));
    const transitions = [...new Map(steps.map((step) => [JSON.stringify(step), step])).values()].slice(0, MOST_STEPS);
    return { ...model, transitions, initial: isBoth ? [...new Set([0, model.states.length - 1])] : [0] };
  });

const shape = { depth: 2, atoms: ["p", "q", "a", "deadlock"] };
const pathOptions = fc.record({
  logic: fc.constant("ctlstar"),
  deadlocks: fc.constantFrom("loop", "finite"),
  fair: fc.constantFrom([], [], ["p"], ["q", "b"]),
});
const pathRules = fc.constantFrom(undefined, { justice: [{ text: "r" }], onlyFairInitialStates: true });
const paths = (texts) => fc.record({ model: models(), formula: texts, options: pathOptions, pathRules });
const mu = (model, formula) => fc.record({ model, formula, options: fc.constant({ logic: "mu" }) });
const past = fc.constantFrom("Y p", "O q", "p S a", "Z Y deadlock", "H (p | Y b)");
const alternating = fc.constantFrom(
  "nu X. mu Y. (<a>X || <!a>Y)",
  "mu X. nu Y. ([a]X && [!a]Y)",
  "nu X. mu Y. nu Z. ((p && [a]X) || <b>Y || (<c>Z && [c]X))",
  "mu W. nu X. mu Y. nu Z. (([a]W && [b]X && [c]Z) || (p && [true]Y))",
  "mu X. nu Y. mu Z. (([a]X && <true>Y) || (q && [b]Y) || <c>Z)",
);

export const SUBJECTS = [
  [
    "mu-calculus",
    mu(
      models(),
      arbitraryMuFormula({ depth: 4 }).map(({ text }) => text),
    ),
  ],
  ["alternation", mu(models(), alternating)],
  [
    "data",
    mu(
      models(DATA_LABELS),
      arbitraryMuFormula({ depth: 3, data: true }).map(({ text }) => `${DATA_DECLARATIONS} ${text}`),
    ),
  ],
  ["CTL", paths(arbitraryCtl(shape).map(printPath))],
  ["LTL", paths(arbitraryLtl(shape).map(printPath))],
  [
    "fairness as a formula",
    paths(fc.constantFrom("F G p", "G F p -> G F q", "E (F G !p & G F a)", "AG E G F b | F G a")),
  ],
  ["CTL*", paths(arbitraryCtlStar(shape).map(printPath))],
  ["the past", paths(fc.tuple(past, fc.constantFrom("G", "G F", "AG EF", "F")).map(([back, on]) => `${on} (${back})`))],
];

export function modelFor({ model, pathRules }, kept = model.transitions) {
  // A step from a state that nothing reaches keeps each action known to the model.
  const spare = model.states.length;
  const transitions = [...kept, ...model.transitions.map(({ action }) => ({ from: spare, to: spare, action }))];
  const stored = modelOf({ ...model, states: [...model.states, ["p", "q", "r"]], transitions });
  return Object.defineProperty(stored, "pathRules", { value: pathRules });
}

export function subsets(items) {
  return Array.from({ length: 2 ** items.length }, (_, bits) => items.filter((_, index) => (bits >> index) & 1));
}

export function reachable({ model }, kept = model.transitions) {
  const states = new Set(model.initial);
  for (const state of states) for (const { from, to } of kept) if (from === state) states.add(to);
  return states;
}

export async function holdsWith(subject, kept) {
  const { results } = await check(modelFor(subject, kept), subject.formula, { ...subject.options, engine: "explicit" });
  return results[0].holds;
}

/** Skips the rare formula with data that `check` refuses too. */
export async function skipIfRefused(subject) {
  const limited = { ...subject, options: { ...subject.options, maxInstances: 5000 } };
  const holds = await holdsWith(limited, subject.model.transitions).catch((error) => {
    if (error.message.startsWith("not supported")) return null;
    throw error;
  });
  fc.pre(holds !== null);
}

/** Makes each step of the export a choice. Every choice must have answer sets, and all of them the native verdict. */
export async function followsChoices(subject, answerSets) {
  await skipIfRefused(subject);
  const steps = subject.model.transitions.filter(({ from }) => reachable(subject).has(from));
  let program = [
    ...(await exportAs(modelFor(subject), subject.formula, { ...subject.options, to: "asp-nonground" })),
  ].join("");
  steps.forEach(({ from, action, to }, index) => {
    const atom = `step("s${from}","${action}","s${to}")`;
    expect(program).toContain(`\n${atom}.\n`);
    program = program.replace(`\n${atom}.\n`, `\n{ ${atom} }. #show ${index} : ${atom}.\n`);
  });
  program = program.replace("#show holds/0.", "#show. #show -1 : holds. #project holds/0. #project step/3.");
  const expected = [];
  for (const kept of subsets(steps)) {
    const shown = kept.map((step) => steps.indexOf(step));
    expected.push(`${((await holdsWith(subject, kept)) ? [-1, ...shown] : shown).sort()}`);
  }
  const found = await answerSets(program, "--project", "--models=0");
  expect(found.map((answer) => `${[...answer].sort()}`).sort()).toEqual(expected.sort());
}
