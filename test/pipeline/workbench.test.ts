import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as mubes from "../../src/index.js";
import { runs } from "../support/runs.js";

const arbitraryEquations = fc.integer({ min: 1, max: 9 }).chain((size) =>
  fc
    .array(
      fc.tuple(fc.constantFrom("mu", "nu"), fc.constantFrom("and", "or"), fc.array(fc.nat(size - 1), { maxLength: 3 })),
      {
        minLength: size,
        maxLength: size,
      },
    )
    .map((rows) =>
      rows.map(([sign, operator, targets], at) => ({ [sign]: `X${at}`, [operator]: targets.map((to) => `X${to}`) })),
    ),
);

const besText = (equations) =>
  `pbes ${equations
    .map(
      ({ mu, nu, and, or }) =>
        `${mu ? `mu ${mu}` : `nu ${nu}`} = ${and ? and.join(" && ") || "true" : or.join(" || ") || "false"};`,
    )
    .join(" ")} init X0;`;

/** The example's solver, bound to this source and not to the built package. */
async function exampleSolver() {
  const source = readFileSync("examples/solver/recursive.mjs", "utf8")
    .replace(/^import .*$/m, "")
    .replace("export default", "return");
  return new Function("Attractors", "withPreprocessing", source)(mubes.Attractors, mubes.withPreprocessing);
}

describe("a system in memory", () => {
  it("has the values of its text, with strategies that verify, under our solver and the example's", async () => {
    const recursive = await exampleSolver();
    const property = fc.asyncProperty(arbitraryEquations, async (equations) => {
      const system = mubes.buildSystem(equations);
      const text = { text: besText(equations), format: "bes" };
      const [{ states }] = (await mubes.solve(text, { states: true, solver: "naive", preprocess: false })).results;
      for (const solver of ["auto", recursive]) {
        const solved = await mubes.solve(system, { values: true, solver });
        expect(equations.map((_, at) => `X${at}`).filter((_, at) => solved.values![at])).toEqual(states);
        expect((await mubes.verify(system, solved)).results[0]).toMatchObject({ holds: true });
        solved.values![0] ^= 1;
        expect((await mubes.verify(system, solved)).results[0]).toMatchObject({ holds: false });
      }
    });
    await fc.assert(property, runs(150));
  });

  it("comes from a model and a formula, and goes to the other functions", async () => {
    const system = await mubes.systemOf("examples/microwave.ks", "AG (started -> AF heat)");
    expect(system.meaning(system.root)).toContain("AG");
    expect(system.variable(system.name(2))).toBe(2);
    const text = [...(await mubes.exportAs(system, [], { to: "pg" }))].join("");
    expect((await mubes.readSystem({ text, format: "pg" })).size).toBe(system.size);
    expect((await mubes.info(system)).results[0].variables).toBe(system.size);
    expect((await mubes.stableModels(system)).results[0].holds).toBe(false);
    await expect(mubes.check(system, "true")).rejects.toThrow("not a model");
  });

  it.each([
    [[], /needs an equation/],
    [[{ mu: "X", or: ["Y"] }], /Y has no equation/],
    [
      [
        { mu: "X", or: [] },
        { nu: "X", and: [] },
      ],
      /defined twice/,
    ],
    [[{ mu: "X", or: [], and: [] }], /one of "and" and "or"/],
  ])("is refused as %j", (equations, message) => expect(() => mubes.buildSystem(equations)).toThrow(message));
});

describe("a solver of the user's", () => {
  const optimist = { name: "optimist", solve: ({ size }) => ({ values: new Uint8Array(size).fill(1) }) };

  it("decides formulas, and is found out by certify", async () => {
    const [result] = (await mubes.check("examples/microwave.ks", "AG heat", { solver: optimist })).results;
    expect(result).toMatchObject({ holds: true, stats: { solver: "optimist", engine: "explicit" } });
    const certified = mubes.check("examples/microwave.ks", "AG heat", { solver: optimist, certify: true });
    await expect(certified).rejects.toThrow(mubes.InputError);
  });

  it.each([undefined, { values: [1] }, { values: [2, 2, 2] }])("may not return %j", async (solution) => {
    await expect(mubes.solve("examples/trap.bes", { solver: { solve: () => solution } })).rejects.toThrow(
      /the solver custom/,
    );
  });
});

describe("a formula's tree", () => {
  it.each([
    "AG (p -> AF (q & r & !s))",
    'E (G F p <-> X (p U "two words"))',
    "A[p U[<=6] q]",
    "EF (present & p)",
    "nu X. mu Y. <a . b*>X || [!a](Y && p)",
    "forall n: Nat. val(n < 3) => (nu X(m: Nat = n). [a(m)]X(m + 1))",
  ])("of %s is printed as a text that gives the same tree", async (text) => {
    const parsed = await mubes.parseFormula(text);
    expect(await mubes.parseFormula(await mubes.printFormula(parsed.tree))).toEqual(parsed);
  });

  it("is plain data, and may be built by hand", async () => {
    const p = { operator: "atom", text: "p", operands: [] };
    expect((await mubes.parseFormula("G p")).tree).toEqual({
      operator: "A",
      operands: [{ operator: "G", operands: [p] }],
    });
    expect(await mubes.printFormula({ operator: "UA", operands: [p, p] })).toBe("p UA p");
    await expect(mubes.printFormula({ operator: "U", operands: [p] })).rejects.toThrow("expected 2");
  });
});

it("warns of an unknown option, with the nearest", async () => {
  const { notes } = await mubes.check("examples/microwave.ks", "true", { fairness: ["heat"], timeuot: 3 });
  expect(notes.map(({ message }) => message)).toEqual([
    expect.stringMatching(/"fairness".*"fair"/),
    expect.stringMatching(/"timeuot".*"timeout"/),
  ]);
});

it("reads a game of the other convention under minParity", async () => {
  const game = { text: "0 1 0 1;\n1 2 0 0;\n", format: "pg" };
  const holds = async (minParity) => (await mubes.solve(game, { minParity })).results[0].holds;
  expect([await holds(false), await holds(true)]).toEqual([true, false]);
});
