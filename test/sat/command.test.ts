import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { check, exportAs, info, sat, solve, solvers, type SatOptions } from "../../src/index.js";
import { mubes, scratchFolder } from "../support/command.js";

const first = async (formulas: string | string[], options: SatOptions = {}) =>
  (await sat(formulas, options)).results[0];

describe("verdicts", () => {
  it.each([
    ["[true]false", true],
    ["AX false", false],
    ["(mu X. [a]X) && (nu Y. <a>Y)", false],
    ["(mu X. [a]X) && (nu Y. <!a>Y)", true],
    ["mu X. X || <a>X", false],
    ["nu X. mu Y. (X && p) || Y", true],
    ["(nu X. mu Y. (X && p) || Y) && !p", false],
    ["<a|b>true && [b|a]false", false],
    ["<a|b>true && [a]false", true],
    ['<send(d1, 2)>true && ["send(d1,2)"]false', false],
    ["<!a && !other>true && [a || other]false", true],
    ["<a => b>true && [!a]false", false],
    ["(nu V. mu U. (p && <a>V) || <a>U) && !(mu X. nu Y. (p && <a>Y) || <a>X)", true],
    ["(mu X. nu Y. (p && <a>Y) || <a>X) && !(nu V. mu U. (p && <a>V) || <a>U)", false],
    ["G F p & G F q & G !(p & q) & G (p -> X p)", false],
    ["AG EF p & A F G !p", false],
    ["E G F p & E G F q & !E (G F p & G F q)", true],
    ["AG E G p & EF !p & present", false],
    ["AG E F p & EF AG (present -> G !p)", true],
    ["EF deadlock", false],
    ["Y true", false],
    ["G (g -> O r) & F g & G !r", false],
    ["F (p & Y Y F (q & Y !p)) & G (q -> Y p)", false],
    ["AG (g -> O r) & EF g & EG !r", true],
    ["EX (EX p & EX !p & A Y X X p)", false],
    ["EX (EX p & EX !p & E Y X X p)", true],
  ])("%s: %s", async (formula, holds) => expect((await first(formula)).holds).toBe(holds));

  it("counts further labels as tau", async () => {
    expect((await first("<i>true && [tau]false")).holds).toBe(true);
    expect((await first("<i>true && [tau]false", { tau: ["i"] })).holds).toBe(false);
  });

  it("takes the mu-calculus over models without deadlocks only beside a formula about paths", async () => {
    expect((await first(["p", "[true]false"], { together: true })).holds).toBe(true);
    expect((await first(["EF p", "[true]false"], { together: true })).holds).toBe(false);
    expect((await first(["AF p", "mu X. p || [true]X"], { equivalent: true })).holds).toBe(true);
  });

  it("says which formulas fail in a countermodel", async () => {
    expect(await first(["F p", "G F p"], { equivalent: true })).toMatchObject({ holds: false, failing: ["G F p"] });
    const both = await first(["p | !p", "F p"], { valid: true, together: true });
    expect(both).toMatchObject({ holds: false, failing: ["F p"] });
  });

  it("finds a lasso without listing the ways to meet many eventualities", async () => {
    const clauses = Array.from({ length: 60 }, (_, at) => `G (r${at} -> F g${at}) & (G F r${at} | F G g${at + 1})`);
    const { holds, stats } = await first(clauses.join(" & "));
    expect(holds).toBe(true);
    expect(stats.positions).toBeLessThan(500);
  });
});

describe("the game", () => {
  const questions = [
    [["A F G q & !AF AG q"], {}, true],
    [["AF AG q & !A F G q"], {}, false],
    [["G F p -> F p"], { valid: true }, true],
    [["EG EF p", "E G F p"], { equivalent: true }, false],
  ] as const;

  it.each(solvers().filter(({ name }) => !["scc", "nested-dfs"].includes(name)))(
    "is solved by $name",
    async ({ name }) => {
      for (const [formulas, options, holds] of questions) {
        expect((await first([...formulas], { ...options, solver: name, certify: true })).holds).toBe(holds);
      }
    },
  );

  it("has one player for LTL", async () => {
    expect((await first("G F p & G F !p", { solver: "scc" })).holds).toBe(true);
    expect((await first("G F p & F G !p & q", { solver: "nested-dfs" })).holds).toBe(false);
  });

  it.each(["bes", "pg"] as const)("keeps its answer when exported as %s", async (to) => {
    for (const [formulas, options, holds] of questions) {
      const text = [...(await exportAs(undefined, formulas, { ...options, sat: true, to }))].join("");
      expect((await solve({ text, format: to })).results[0].holds).toBe(holds);
    }
  });

  it("is measured by info", async () => {
    const [whole] = (await info(undefined, "AG EF p & EG !p", { sat: true })).results;
    expect(whole.variables).toBe((await first("AG EF p & EG !p", { solver: "zielonka" })).stats.variables);
  });
});

describe("models", () => {
  it("are minimised", async () => {
    const { model, stats } = await first("X X X p & G (p <-> X p)", { explain: true });
    expect(stats.positions).toBeGreaterThan(1);
    expect(model).toEqual({ initial: ["s0"], states: { s0: ["p"] }, transitions: [{ from: "s0", to: "s0" }] });
  });

  it("are saved and printed in forms that check reads", async () => {
    const formula = '<a><"b c">("x y" && [true]false) && <!a>(init && !"x y")';
    const saved = join(scratchFolder(), "model.json");
    const { stdout, status } = mubes(["sat", "-e", formula, "--explain", "--evidence", saved]);
    expect(status).toBe(0);
    const text = stdout.split("\n").slice(2).join("\n");
    for (const model of [saved, { text, format: "ks" }])
      expect((await check(model, formula)).results[0].holds).toBe(true);
  });

  it("are not saved where there is none", async () => {
    const { evidence, notes } = await sat("p & !p", { evidence: "json" });
    expect(evidence).toBeUndefined();
    expect(notes[0].message).toBe("there is no model to save");
  });
});

describe("refusals and limits", () => {
  it.each([
    [["exists n: Nat. <a(n)>true"], {}, /without data, and this is a data variable/],
    [["mu X(n: Nat = 0). <a>X(n + 1)"], {}, /a data variable/],
    [["<a(1 + 1)>true && [a(2)]false"], {}, /arguments are computed/],
    [["val(1 < 2)"], {}, /this is val/],
    [["EF[<=3] p"], {}, /not for weighted CTL/],
    [["FA p"], { logic: "sync" }, /not for CTL\+Sync/],
    [["F p"], { fair: ["q"] }, /--fair does not apply/],
    [["F p"], { deadlocks: "finite" }, /without deadlocks/],
    [["p"], { equivalent: true }, /two formulas, not 1/],
    [["p", "q"], { equivalent: true, valid: true }, /goes with neither/],
    [["p", "q"], { evidence: "json" }, /saves one model/],
    [[{ file: "examples/abp.aut" }], {}, /no model/],
    [[], {}, /expected a formula/],
  ] as const)("refuses %j with %j", (formulas, options, message) =>
    expect(sat(formulas, options)).rejects.toThrow(message),
  );

  it("warns of atoms that look like more than names", async () => {
    const { notes } = await sat("GFp & x = 1 & Fail");
    expect(notes.map(({ message }) => message.split(" is ")[0])).toEqual(['"GFp"', '"x = 1"']);
    expect(mubes(["sat", "--strict", "-e", "GFp"]).stderr).toMatch(/error: "GFp" is one proposition/);
  });

  it.each([
    ["X X X X p", { maxStates: 3 }, "--max-states"],
    ["X X X X p", { maxVariables: 3 }, "--max-variables"],
    ["E X X X X p & EX q", { maxAutomaton: 3 }, "--max-automaton"],
  ])("stops %s at %j", async (formula, limits, flag) => {
    expect(await first(formula, limits)).toMatchObject({ holds: null, stopped: expect.stringContaining(flag) });
  });

  it("gives each formula of a file a row, and exits with the worst status", () => {
    const file = join(scratchFolder(), "some.ltl");
    writeFileSync(file, "easy: G p\nnever: G p & F !p\nlong: X X X X p\n");
    const { stdout, status } = mubes(["sat", file, "--max-states", "3"]);
    expect([stdout, status]).toEqual(["true     easy\nfalse    never\nunknown  long\n", 3]);
  });
});
