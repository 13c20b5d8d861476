import fc from "fast-check";
import { expect, test } from "vitest";
import { runClingo } from "../../lp/clingo/run.js";
import { writeNonground } from "../../lp/encodings/export-nonground.js";
import { exportAs } from "../../src/index.js";
import { runs } from "../support/runs.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";
import { followsChoices, SUBJECTS } from "./subjects.js";
import { contextOf, deepSystem, generated, hostileNaming, operandsOf, stacked } from "./systems.js";

async function answerSets(text) {
  const request = { format: "text", program: new TextEncoder().encode(text), models: 0, flags: ["--project"] };
  return (await runClingo(request, contextOf())).answers.map((answer) => [...answer]);
}

const exported = async (model, formula, options = {}) =>
  [...(await exportAs(model, formula, { ...options, to: "asp-nonground" }))].join("");
const verdicts = async (text) =>
  (await answerSets(text.replace("#show holds/0.", "#show. #show 1 : holds. #project holds/0."))).map(
    ({ length }) => length,
  );

test.each(SUBJECTS)("the export gives the native verdict for every choice of steps: %s", async (_, subjects) => {
  await fc.assert(
    fc.asyncProperty(subjects, (subject) => followsChoices(subject, answerSets)),
    runs(5),
  );
});

test("a system's export gives its verdict, also with an operand that a user has added", async () => {
  const systems = fc.oneof(arbitrarySystem({ maxSize: 8 }), deepSystem(6), stacked(deepSystem(3), 3));
  await fc.assert(
    fc.asyncProperty(systems, fc.nat(), fc.nat(), async (system, first, second) => {
      const [from, to] = [first % system.size, second % system.size];
      const text = [...writeNonground({ system, root: from, naming: hostileNaming })].join("");
      expect(await verdicts(text)).toEqual([solveByDefinition(system)[from]]);
      const grown = generated(system.size, (v) => [
        system.operators[v],
        system.priorities[v],
        [...operandsOf(system, v), ...(v === from ? [to] : [])],
      ]);
      const added = `depends(${from},${to})`;
      expect(await verdicts(`${text} { ${added} }. :- not ${added}.`)).toEqual([solveByDefinition(grown)[from]]);
    }),
    runs(10),
  );
});

test("the rules do not grow with the model", async () => {
  const ring = (size) => ({
    name: "ring.aut",
    text: `des (0,${size},${size})\n${Array.from({ length: size }, (_, s) => `(${s},"${s ? "b" : "a"}",${(s + 1) % size})\n`).join("")}`,
  });
  const rules = async (size) => (await exported(ring(size), "nu X. mu Y. <a>X || <b>Y")).split("% The model")[0];
  expect(await rules(50)).toBe(await rules(2));
});

test("users' text stays text, and different names stay different", async () => {
  const names = ['"). holds. %', "a\nholds.", "a\\u000aholds.", "\0", "7", "07"];
  const text = JSON.stringify({
    initial: [names[0]],
    states: Object.fromEntries(names.map((name, index) => [name, index === names.length - 1 ? ["p"] : []])),
    transitions: names.slice(1).map((to, index) => ({ from: names[index], to, action: to })),
  });
  const model = { name: "odd.json", text };
  expect(await verdicts(await exported(model, `${"AX ".repeat(names.length - 1)}p`))).toEqual([1]);
  expect(await verdicts(await exported(model, `${"EX ".repeat(names.length - 2)}p`))).toEqual([0]);
});

test("a counter that only the model bounds gives finitely many rules", async () => {
  const model = { name: "buffer.aut", text: 'des (0,4,3)\n(0,"put",1)\n(1,"put",2)\n(2,"get",1)\n(1,"get",0)\n' };
  const bounded = (most) => `nu X(n: Int = 0). val(n <= ${most}) && [put]X(n + 1) && [get]X(n - 1)`;
  expect(await verdicts(await exported(model, bounded(2)))).toEqual([1]);
  expect(await verdicts(await exported(model, bounded(1)))).toEqual([0]);
});

test.each([
  ["EF[<=3] heat", {}],
  ["AG E F (EX heat & F present)", { logic: "mctlstar" }],
])("%s is refused by name", async (formula, options) => {
  await expect(exported("examples/microwave.ks", formula, options)).rejects.toThrow(
    "not supported by repair and by asp-nonground",
  );
});
