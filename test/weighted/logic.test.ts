import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { arbitraryModel, modelOf } from "../support/models.js";
import { and, arbitrarySample, graphOf, not, sample, satisfying, spelled, TRUE, type Sample } from "./support.js";
import { runs } from "../support/runs.js";

const over = (quantifier: string, steps, holds) => (quantifier === "A" ? steps.every(holds) : steps.some(holds));
const dual = (quantifier: string) => (quantifier === "A" ? "E" : "A");
const written = (bound: number) => (bound === Infinity ? "" : `[<=${bound}]`);

/** By the paths themselves. One that comes back to a state has gained nothing. */
function until(quantifier: string, bound: number, a: Sample, b: Sample) {
  return sample(`${quantifier}[${a.text} U${written(bound)} ${b.text}]`, [a, b], (graph, start, left, right) => {
    const holds = (state, rest, path) => {
      if (rest < 0 || path.includes(state)) return false;
      const { steps } = graph[state];
      const onward = ({ to, weight }) => holds(to, rest - weight, [...path, state]);
      return right[state] || (left[state] && steps.length > 0 && over(quantifier, steps, onward));
    };
    return holds(start, bound, []);
  });
}

const bound = fc.oneof({ weight: 5, arbitrary: fc.nat(9) }, fc.constant(Infinity));
const formula = arbitrarySample(3, (operand) =>
  fc
    .tuple(fc.constantFrom(..."XFGUURW"), fc.constantFrom("A", "E"), bound, operand, operand)
    .map(([kind, q, k, a, b]) => {
      const unary = `${q}${kind}${written(k)} ${a.text}`;
      const binary = `${q}[${a.text} ${kind}${written(k)} ${b.text}]`;
      const light = (graph, state) => graph[state].steps.filter(({ weight }) => weight <= k);
      return {
        X: sample(unary, [a], (graph, state, truths) => over(q, light(graph, state), ({ to }) => truths[to])),
        F: spelled(unary, until(q, k, TRUE, a)),
        G: spelled(unary, not(until(dual(q), k, TRUE, not(a)))),
        U: until(q, k, a, b),
        R: spelled(binary, not(until(dual(q), k, not(a), not(b)))),
        W: spelled(binary, not(until(dual(q), k, not(b), and(not(a), not(b))))),
      }[kind];
    }),
);

const deadlockMode = fc.constantFrom("loop" as const, "finite" as const);
const first = async (...task: Parameters<typeof check>) => (await check(...task)).results[0];
const wccs = (text: string) => ({ text, format: "wccs" });

test.each([
  ["symbolic, local", {}],
  ["symbolic, global", { states: true }],
  ["symbolic, with its argument", { certify: true, explain: true }],
  ["symbolic, with its argument in every state", { certify: true, states: true }],
  ["direct", { encoding: "direct", states: true }],
] as const)("%s agrees with the definitions", async (_, options) => {
  await fc.assert(
    fc.asyncProperty(arbitraryModel({ maxWeight: 4 }), formula, deadlockMode, async (plain, each, deadlocks) => {
      const expected = satisfying(graphOf(plain, deadlocks), each);
      const result = await first(modelOf(plain), each.text, { ...options, deadlocks, logic: "wctl" });
      expect(result.holds).toBe(expected.includes("s0"));
      if ("states" in options) expect(result.states).toEqual(expected);
    }),
    runs(30),
  );
});

test("a path that reaches its goal too late stays a counterexample", async () => {
  const model = wccs("P := <a,1>.late:<a,1>.P;");
  expect((await first(model, "AF[<=0] late", { explain: true, states: true })).states).toEqual(["late:<a,1>.P"]);
});

test("a query gives the least bound that holds", async () => {
  const operand = arbitrarySample(0, (each) => each);
  const encoding = fc.constantFrom("symbolic" as const, "direct" as const);
  const task = fc.tuple(arbitraryModel({ maxWeight: 4 }), fc.constantFrom("A", "E"), operand, operand, encoding);
  await fc.assert(
    fc.asyncProperty(task, async ([plain, q, a, b, encoding]) => {
      const graph = graphOf(plain, "loop");
      const least = Array.from({ length: 25 }, (_, k) => k).find((k) => until(q, k, a, b).truths(graph)[0]);
      const { value, holds } = await first(modelOf(plain), `${q}[${a.text} U[<=?] ${b.text}]`, { encoding });
      expect([value, holds]).toEqual([least ?? null, least !== undefined]);
    }),
    runs(30),
  );
});

test("bounded formulas are decided and explained on an infinite model", async () => {
  const model = wccs("Grow := <a,2>.(Grow | part:0);");
  const formulas = ["EF[<=9] part == 5", "EF[<=10] part == 5", "AF[<=9] part == 5", "AG[<=40] AF[<=2] part > 0"];
  for (const explain of [false, true]) {
    const { results } = await check(model, formulas, { explain, maxStates: 1000 });
    expect(results.map(({ holds }) => holds)).toEqual([false, true, false, true]);
  }
  expect((await first(model, "EF[<=?] part == 7")).value).toBe(14);
});

test("neither verdict nor argument grows with the bound", async () => {
  const model = wccs("P := <a,1>.P + <b,7>.<b,1>.done:0;");
  const formulas = ["EF[<=1000000000] done", "AF[<=1000000000] done", "EG[<=1000000000] !done"];
  const { results } = await check(model, formulas, { explain: true, maxVariables: 50 });
  expect(results.map(({ holds }) => holds)).toEqual([true, false, true]);
});

test("clingo is not handed the unfolding of a large bound", async () => {
  const model = wccs("P := <a,1>.P + <b,500000>.done:0;");
  const formulas = ["EF[<=1000000000] done", "EF[<=500000] done", "AF[<=500000] done"];
  const { results } = await check(model, formulas, { solver: "asp", maxInstances: 50 });
  expect(results.map(({ holds }) => holds)).toEqual([true, true, false]);
});

test.each([
  ["EF[<=5] done", { solver: "asp", certify: true }, "direct", /^$/],
  ["EF[<=20000] done", { solver: "asp" }, "symbolic", /^this bound is large.*clingo has no part[^,]*$/],
  ["EF[<=5] done", { solver: "asp", encoding: "symbolic" }, "symbolic", /clingo has no part/],
  ["EF[<=5] done", { certify: true }, "symbolic", /solver; --certify does not check/],
  ["EX[<=?] done", { certify: true, encoding: "direct" }, "direct", /least bound.*--certify does not check/],
  ["EF[<=20000] done", {}, "symbolic", /^$/],
] as const)("%s under %j says what clingo and the verifier did not see", async (text, options, encoding, note) => {
  const { results, notes } = await check(wccs("P := <a,1>.P + <b,50000>.done:0;"), text, options);
  expect(results[0].stats.encoding).toBe(encoding);
  expect(notes.map(({ message }) => message).join()).toMatch(note);
});

test("a quantifier without a bound keeps its meaning of actions inside a bounded one", async () => {
  const model = { format: "ccs", text: "P = a.P + b.P;" };
  const inner = ["AG a", "AF a", "EG !a", "AX a", "EF (a & b)", "EG (!a & EF[<=0] AF (a | b))"];
  const formulas = inner.map((text) => `EF[<=0] ${text}`);
  for (const encoding of ["symbolic", "direct"] as const) {
    const { results } = await check(model, formulas, { encoding });
    expect(results.map(({ holds }) => holds)).toEqual([false, false, true, false, false, true]);
  }
});

test("sums near 2^53 are exact, or refused", async () => {
  const most = Number.MAX_SAFE_INTEGER;
  const model = wccs(`P := <a,${most - 1}>.<a,1>.near:<a,1>.<a,1>.far:0;`);
  const formulas = [`EF[<=${most}] near`, `AF[<${most}] near`, `EF[<=${most}] far`, "EF[<0] true"];
  for (const encoding of ["symbolic", "direct"] as const) {
    const { results } = await check(model, formulas, { encoding });
    expect(results.map(({ holds }) => holds)).toEqual([true, false, false, false]);
  }
  expect((await first(model, "AF[<=?] near")).value).toBe(most);
  await expect(check(model, "EF[<=?] far")).rejects.toThrow(/2\^53/);
});

test.each([
  ["AG[<=?] p", {}, /least bound/],
  ["EX[>=3] p", {}, /lower bounds/],
  ["!EF[<=?] p", {}, /outermost/],
  ["EF[<=3] p", { fair: ["p"] }, /fair/],
  ["EF[<=3] !p", { deadlocks: "error" }, /deadlock/],
] as const)("%s is refused under %j", async (text, options, message) => {
  await expect(check(wccs("P := p:<a>.p:0;"), text, options)).rejects.toThrow(message);
});
