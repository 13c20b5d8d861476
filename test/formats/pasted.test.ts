import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { check } from "../../src/index.js";

const example = (name) => ({ name, text: readFileSync(`examples/${name}`, "utf8") });
const respaced = (text) => text.replaceAll(" ", "\u00a0");
const pasted = (input) => ({ ...input, text: respaced(input.text) });
const verdicts = async (model, formulas) => (await check(model, formulas)).results.map(({ holds }) => holds);

// Text copied from a slide or a web page has no-break spaces.
it.each([
  ["mutex.smv", []],
  ["mutex.smv", ["AG (left.state = critical -> right.state != critical)"]],
  ["microwave.ks", [{ file: example("microwave.ctl") }]],
  ["abp.aut", [{ file: example("abp-fair.mcf") }]],
  ["buffer.ccs", ["[true*] <true> true"]],
  ["courier.wks", ["EF[<= 10] true"]],
])("reads %s and its formulas with no-break spaces", async (name, formulas) => {
  const expected = await verdicts(example(name), formulas);
  const others = formulas.map((formula) => (formula.file ? { file: pasted(formula.file) } : respaced(formula)));
  expect(expected.length).toBeGreaterThan(0);
  expect(await verdicts(pasted(example(name)), others)).toEqual(expected);
});

it("reads no-break spaces in the atoms of a net", async () => {
  const formulas = ["EF annEats + 2 * bobEats >= 2", "EF annEats + 2 * bobEats >= 4"].map(respaced);
  expect(await verdicts(example("diners.pnml"), formulas)).toEqual([true, false]);
});
