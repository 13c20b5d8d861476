import fc from "fast-check";
import { expect, test } from "vitest";
import { diagramModelOf } from "../../src/engines/symbolic/open.js";
import { check, info } from "../../src/index.js";
import { Run } from "../../src/pipeline/run.js";
import { loadSubject } from "../../src/pipeline/subject.js";
import { pnmlOf } from "../petri/nets.js";
import { randomSmv } from "../smv/random-model.js";
import { runs } from "../support/runs.js";

const engine = "symbolic";
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const smv = (...lines) => ({ name: "test.smv", text: ["MODULE main", ...lines].join("\n") });
const net = (plain) => ({ name: "test.pnml", text: pnmlOf(plain) });
const verdicts = async (...line) => (await check(...line)).results.map(({ holds }) => holds);

const gate = fc.tuple(fc.nat(4), fc.constantFrom("&", "|", "xor", "& !"), fc.nat(4), fc.boolean());
/** Gates that may switch or wait, two of which may not be on together. */
const circuits = fc.array(gate, { minLength: 5, maxLength: 5 }).map((gates) =>
  smv(
    ...gates.map(([left, operator, right, negated], at) => {
      const value = `${negated ? "!" : ""}(g${left} ${operator} g${right})`;
      return `VAR g${at} : boolean; ASSIGN init(g${at}) := FALSE; next(g${at}) := (${value}) union g${at};`;
    }),
    "TRANS !(next(g0) & next(g1))",
  ),
);

test.each([
  ["asynchronous gates", circuits],
  ["processes", fc.noBias(fc.nat()).map((seed) => ({ name: "test.smv", text: randomSmv(seed).text }))],
])("saturation on %s finds only reachable states", async (_, models) => {
  let gains = 0;
  const property = fc.asyncProperty(models, async (model) => {
    const run = new Run({});
    const space = (await diagramModelOf((await loadSubject(model, [], run)).file, run)).space(run.budget);
    const closure = space.interleaving.closure(space.initial);
    space.exploration.run();
    expect(space.manager.or(closure, space.reached)).toBe(space.reached);
    if (closure !== space.initial) gains++;
  });
  await fc.assert(property, runs(30));
  expect(gains).toBeGreaterThan(0);
});

/** Each y copies its x, and the declarations keep them far apart. */
const copies = smv(
  ...["x", "y"].flatMap((name) => upTo(24).map((at) => `VAR ${name}${at} : boolean;`)),
  ...upTo(24).map((at) => `ASSIGN y${at} := x${at};`),
);

test("sifting mends a bad order that the user gives, and unknown names in it draw a warning", async () => {
  const variableOrder = {
    name: "bad.ord",
    text: `-- apart\n${upTo(24)
      .map((at) => `x${at}\n`)
      .join("")}z\n`,
  };
  const { model, notes } = await info(copies, [], { engine, variableOrder });
  expect([model.states, model.transitions]).toEqual([2 ** 24, 2 ** 48]);
  expect(notes).toMatchObject([{ kind: "warning", place: { file: "bad.ord", line: 26 } }]);
});

const counter = smv("VAR n : unsigned word[60];", "ASSIGN init(n) := 0ud60_0; next(n) := n + 0ud60_1;");

test("a long counter is decided without exploring it, or else meets the limit on states", async () => {
  expect(await verdicts(counter, ["AG EF n[1:0] = 0ud2_3", "AG n != 0ud60_9"], { engine })).toEqual([true, false]);
  expect(await verdicts(counter, ["AG EF n = 0ud60_0"], { engine, maxStates: 1500 })).toEqual([null]);
});

test("counts beyond 2^53 are exact", async () => {
  const toggles = upTo(60).flatMap((at) => [
    { takes: [2 * at], gives: [2 * at + 1] },
    { takes: [2 * at + 1], gives: [2 * at] },
  ]);
  const { model } = await info(net({ initial: upTo(120).map((place) => place % 2), transitions: toggles }), [], {
    engine,
  });
  expect(model.exact).toEqual({ states: String(2n ** 60n), transitions: String(60n * 2n ** 60n) });
});

test("places are widened as far as tokens multiply, and an unbounded net meets a limit", async () => {
  const doubling = upTo(4).map((at) => ({ takes: [at], gives: [at + 1, at + 1] }));
  const bounded = net({ initial: [7, 0, 0, 0, 0], transitions: doubling });
  expect(await verdicts(bounded, ["EF p4 = 112", "EF p4 > 112"], { engine })).toEqual([true, false]);
  const { results } = await check(net({ initial: [0], transitions: [{ takes: [], gives: [0] }] }), ["AG p0 >= 0"], {
    engine,
  });
  expect(results).toMatchObject([{ holds: null, stopped: expect.stringContaining("needs a bounded net") }]);
});

test("what it cannot take is refused by name", async () => {
  await expect(check(counter, ["AG n = n"], { engine, states: true })).rejects.toThrow("does not take --states");
  await expect(check("examples/abp.aut", ["true"], { engine })).rejects.toThrow("models other than SMV");
});
