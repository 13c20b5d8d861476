import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import { compare, exportComparison, type CompareOptions } from "../../src/api/compare.js";
import type { ModelSpec } from "../../src/pipeline/load.js";
import { solve } from "../../src/api/solve.js";
import { RELATIONS } from "../../translate/equivalence/joint.js";
import { modelOf, type PlainModel } from "../support/models.js";
import { runs } from "../support/runs.js";
import { arbitraryPair, relatedByDefinition } from "./definition.js";

const ks = (text: string) => ({ text, format: "ks" });
const ccs = (text: string) => ({ text, format: "ccs" });

/** The result, once its formula has been checked on both models. */
async function compared(left: ModelSpec, right: ModelSpec, options: CompareOptions = {}) {
  const { results, notes } = await compare(left, right, options);
  const [result] = results;
  if (result.holds === false) {
    const holdsIn = async (model: ModelSpec) => (await check(model, result.formula!)).results[0].holds;
    expect([await holdsIn(left), await holdsIn(right)], result.formula).toEqual([
      result.holdsIn === "left",
      result.holdsIn === "right",
    ]);
  }
  return { ...result, notes: notes.map(({ message }) => message).join("\n") };
}

describe.each(RELATIONS)("%s", (relation) => {
  test.each<CompareOptions>([{}, { certify: true }])("follows the definition with %j", (options) =>
    fc.assert(
      fc.asyncProperty(arbitraryPair(runs(24).numRuns > 100 ? 20 : 9), async ([left, right]) => {
        const { holds } = await compared(modelOf(left), modelOf(right), { relation, ...options });
        expect(holds).toBe(relatedByDefinition(left, right, relation));
      }),
      runs(24),
    ),
  );

  test("follows the definition where some states have many steps", () => {
    const loops = (state: number) =>
      Array.from({ length: 140 }, (_, at) => ({ from: state, action: `x${at}`, to: state }));
    const withLoops = (model: PlainModel, copies: number) => ({
      ...model,
      transitions: [
        ...model.transitions,
        ...model.states.flatMap((facts, state) => (facts.length === 1 ? loops(state).slice(0, copies) : [])),
      ],
    });
    return fc.assert(
      fc.asyncProperty(arbitraryPair(12), async ([left, right]) => {
        const { holds } = await compared(modelOf(withLoops(left, 140)), modelOf(withLoops(right, 140)), { relation });
        expect(holds).toBe(relatedByDefinition(withLoops(left, 1), withLoops(right, 1), relation));
      }),
      runs(3),
    );
  });

  test("exports equations with the same answer", () =>
    fc.assert(
      fc.asyncProperty(arbitraryPair(4), async ([left, right]) => {
        const pieces = await exportComparison(modelOf(left), modelOf(right), { relation, to: "bes" });
        const { results } = await solve({ text: [...pieces].join(""), format: "bes" });
        expect(results[0].holds).toBe(relatedByDefinition(left, right, relation));
      }),
      { numRuns: 8 },
    ));

  test("finds a difference between infinite models", async () => {
    const counter = ccs("C = up.(C | down.0);");
    const broken = ccs("C = up.(D | down.0); D = up.(C | 0);");
    expect((await compared(counter, broken, { relation })).holds).toBe(false);
  });
});

test("the third tau law holds weakly, but not under branching, also through clingo", async () => {
  const left = ks("0 -a-> 1 -b-> 3; 1 -tau-> 2 -c-> 3; 3:");
  const right = ks("0 -a-> 1 -b-> 3; 1 -tau-> 2 -c-> 3; 0 -a-> 2; 3:");
  for (const solver of ["auto", "zielonka", "asp"]) {
    expect((await compared(left, right, { relation: "weak", solver })).holds).toBe(true);
    expect((await compared(left, right, { relation: "branching", solver })).holds).toBe(false);
  }
});

test("further silent labels are spelt out in the formula", async () => {
  const left = ks("0 -i-> 1 -tau-> 2 -a-> 2");
  expect((await compared(left, ks("0 -a-> 0"), { relation: "weak", tau: ["i"] })).holds).toBe(true);
  expect((await compared(left, ks("0 -a-> 1 -i-> 2; 2:"), { relation: "weak", tau: ["i"] })).holds).toBe(false);
});

test("actions match as in formulas, and odd ones are quoted", async () => {
  expect((await compared(ks("0 -a|b(1, 2)-> 0"), ks("0 -b(1,2)|a-> 0"))).holds).toBe(true);
  for (const action of ['"say \\"hi\\" \\\\"', "true", "mu", "X", '"G !TRUE"', "a|b(1)", '""', '"1 + 1"']) {
    expect((await compared(ks(`0 -${action}-> 0 -z-> 0`), ks("0 -z-> 0"))).holds).toBe(false);
    if (action !== '""')
      expect((await compared(ks(`0: p ${action.replace("|b(1)", "")}`), ks("0: p"))).holds).toBe(false);
  }
});

test("propositions count only when both models have some", async () => {
  const alone = await compared(ks("0: p; 0 -a-> 0"), ks("0 -a-> 0"));
  expect(alone.holds).toBe(true);
  expect(alone.notes).toMatch(/left out.*: p/);
  expect((await compared(ks("0: p; 0 -> 1; 1: q"), ks("0: p; 0 -> 1; 1: p"))).formula).toBe("<true>q");
});

test("SMV models are compared on their common variables", async () => {
  const counter = (step: number) => ({
    text: `MODULE main VAR x: 0..3; ASSIGN init(x) := 0; next(x) := (x + ${step}) mod 4;`,
    format: "smv",
  });
  expect((await compared(counter(1), counter(5))).holds).toBe(true);
  expect((await compared(counter(1), counter(3))).holds).toBe(false);
});

test("two processes of one file", async () => {
  const file = ccs("Spec = a.Spec; Impl = (a.'b.0 | b.Spec) \\ {b};");
  const sides = { leftProcess: "Spec", rightProcess: "Impl" };
  expect((await compare(file, file, { ...sides, relation: "weak" })).results[0].holds).toBe(true);
  expect((await compare(file, file, sides)).results[0].holds).toBe(false);
});

test("generated models with too many pairs are refined", async () => {
  const names = [..."ABCDEF"];
  const cells = ccs(`${names.map((name) => `${name} = tau.tau.a.${name};`).join("")} S = ${names.join(" | ")};`);
  const ring = ks(Array.from({ length: 200 }, (_, at) => `${at} -a-> ${(at + 1) % 200}, ${(at * 7) % 200}`).join("\n"));
  const { results } = await compare(cells, ring, { relation: "weak", leftProcess: "S" });
  expect(results[0]).toMatchObject({ holds: true, stats: { solver: "refinement" } });
});

const chain = (length: number) => ({
  text: `des (0,${length},${length + 1})\n${Array.from({ length }, (_, at) => `(${at},a,${at + 1})\n`).join("")}`,
  format: "aut",
});

test("a deep difference gives a flat formula", async () => {
  expect((await compared(chain(601), chain(600))).formula).toBe(`<${Array(601).fill("a").join(".")}>true`);
});

test("a formula does not double with each level of a ladder", async () => {
  const levels = Array.from({ length: 40 }, (_, at) => [
    `x${at + 1} -a-> x${at}, y${at}`,
    `y${at + 1} -a-> y${at}, z${at}`,
    `z${at + 1} -a-> z${at}, x${at}`,
  ]);
  const ladder = (top: string) => ks([`init ${top}`, "x0 -b-> x0; y0 -c-> y0; z0:", ...levels.flat()].join("\n"));
  const { holds, formula } = await compared(ladder("x40"), ladder("y40"));
  expect(holds).toBe(false);
  expect(formula!.length).toBeLessThan(200);
});

test("limits and bad options", async () => {
  const counter = ccs("C = up.(C | down.0);");
  expect((await compare(counter, counter, { maxStates: 100 })).results[0]).toMatchObject({ holds: null });
  await expect(compare(counter, counter, { relation: "week" as "weak" })).rejects.toThrow(/nearest is "weak"/);
});
