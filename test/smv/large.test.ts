import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import { BranchKeys } from "../../translate/languages/smv/search/branch-keys.js";
import { CURRENT } from "../../translate/languages/smv/terms/term.js";
import { Terms } from "../../translate/languages/smv/terms/terms.js";
import { runs } from "../support/runs.js";
import { checked, verdicts } from "./support.js";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

test("equal terms are one object, however many share an operand", () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom("less", "times"), fc.nat(9), fc.nat(9)), { size: "+1" }), (steps) => {
      const terms = new Terms({ budget: new Budget() });
      const pool = [0, 2, 4].map((slot) => terms.slot(slot, { low: 0, high: 1 }, CURRENT));
      const made = new Map();
      for (const [kind, ...picks] of steps) {
        const operands = picks.map((pick) => pool[pick % pool.length]);
        const term = terms.make(kind, operands);
        const key = `${kind} ${operands.map(({ id }) => id)}`;
        expect([term.kind, ...term.operands.map(({ id }) => id)]).toEqual([kind, ...operands.map(({ id }) => id)]);
        expect(term).toBe(made.get(key) ?? term);
        if (!made.has(key)) pool.push(term);
        made.set(key, term);
      }
      for (const value of [-1, 5, 2 ** 22, 2 ** 31 - 1, -(2 ** 31), -(2 ** 31) - 1, 2 ** 40]) {
        expect(terms.constant(value).value).toBe(value);
        expect(terms.constant(value)).toBe(terms.constant(value));
      }
    }),
    runs(100),
  ));

test("the candidates of a disjunction are the branches whose keys fit", () => {
  const value = fc.integer({ min: -2, max: 2 });
  const key = fc.oneof(fc.constant([NONE, 0]), fc.tuple(fc.nat(1), value));
  const keyLists = fc.array(key, { maxLength: 150, size: "max" });
  fc.assert(
    fc.property(keyLists, fc.tuple(value, value), (keys, values) => {
      const found = new BranchKeys(Int32Array.from(keys.flat())).candidates(Int32Array.from(values));
      const fitting = keys.flatMap(([slot, wanted], index) => (slot === NONE || values[slot] === wanted ? index : []));
      expect([...found.view()]).toEqual(fitting);
    }),
    runs(200),
  );
});

test.each(["explicit", "symbolic"])("a case needs no last branch just if it lists every value (%s)", async (engine) => {
  const model = (conditions: string[]) =>
    `MODULE main VAR s : 1..3; t : 1..3; ASSIGN init(s) := 1; init(t) := 1; next(t) := t;
     next(s) := case ${conditions.map((condition) => `${condition} : s mod 3 + 1;`).join(" ")} esac;`;
  expect(await verdicts(model(["s = 3", "1 = s", "s = 2", "s = 1"]), ["AG AF s = 3"], { engine })).toEqual([true]);
  for (const third of ["s = 2", "s = 4", "t = 3", "s = t"])
    await expect(verdicts(model(["s = 1", "s = 2", third]), ["AG s > 0"], { engine })).rejects.toThrow(/no condition/);
});

test("--max-instances limits what expanding adds, and not what is written out", async () => {
  const written = `MODULE main VAR ${lines(50, (index) => `v${index} : boolean;`)}`;
  expect(await verdicts(written, ["TRUE"], { maxInstances: 10 })).toEqual([true]);
  const expanded = await checked("MODULE main VAR v : array 1..50 of boolean;", ["TRUE"], { maxInstances: 10 });
  expect(expanded.results[0].stopped).toMatch(/--max-instances/);
});

test("the first operands of a chain make one atom", async () => {
  const model = "MODULE main VAR x : 0..1; ASSIGN init(x) := 1; next(x) := 0;";
  const formulas = ["LTLSPEC x = 1 = (F x = 0)", "LTLSPEC x = 0 = (F x = 0)"];
  expect(await verdicts(model, formulas)).toEqual([true, false]);
});
