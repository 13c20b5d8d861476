import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { arbitraryModel, modelOf, type PlainModel } from "../support/models.js";
import { arbitrarySample, graphOf, not, sample, satisfying, spelled, TRUE, type Graph } from "../weighted/support.js";
import { runs } from "../support/runs.js";

/** With five states, powers of the step relation repeat from the 17th on, with a period of at most 6. */
const [SETTLED, DEEPEST] = [18, 48];

/** The states at each depth. A path that has ended is at -1, where nothing holds. */
function layers(graph: Graph, start: number): number[][] {
  const after = (state) => (state < 0 || graph[state].steps.length === 0 ? -1 : graph[state].steps.map(({ to }) => to));
  const found = [[start]];
  while (found.length <= DEEPEST) found.push([...new Set(found.at(-1)!.flatMap(after))]);
  return found;
}

const everyUntil = (a, b) =>
  sample(`${a.text} UA ${b.text}`, [a, b], (graph, start, left, right) =>
    layers(graph, start).some(
      (layer, k, all) => layer.every((s) => right[s]) && all.slice(0, k).every((each) => each.every((s) => left[s])),
    ),
  );

const someUntil = (a, b) =>
  sample(`${a.text} UE ${b.text}`, [a, b], (graph, start, left, right) => {
    const reaches = graph.map((_, state) => layers(graph, state).map((layer) => layer.some((s) => right[s])));
    const through = (k) => (layer, j) => j >= k || layer.some((s) => left[s] && reaches[s][k - j]);
    const all = layers(graph, start);
    return reaches[start].some((isReached, k) => isReached && all.every(through(k)));
  });

const recurring = (kind: "GFA" | "GFE", a) =>
  sample(`${kind} ${a.text}`, [a], (graph, start, truths) =>
    layers(graph, start).some((layer, k) => k >= SETTLED && layer[kind === "GFA" ? "every" : "some"]((s) => truths[s])),
  );

const OPERATORS = [
  everyUntil,
  someUntil,
  someUntil,
  (a) => spelled(`FA ${a.text}`, everyUntil(TRUE, a)),
  (a) => spelled(`GE ${a.text}`, not(everyUntil(TRUE, not(a)))),
  (a) => recurring("GFA", a),
  (a) => recurring("GFE", a),
  (a) => spelled(`FGA ${a.text}`, not(recurring("GFE", not(a)))),
  (a) => spelled(`FGE ${a.text}`, not(recurring("GFA", not(a)))),
  (a) => sample(`EX ${a.text}`, [a], (graph, state, truths) => graph[state].steps.some(({ to }) => truths[to])),
];
const formula = arbitrarySample(2, (operand) =>
  fc.tuple(fc.constantFrom(...OPERATORS), operand, operand).map(([make, a, b]) => make(a, b)),
);

test.each([{ explain: true }, { states: true }, { states: true, solver: "local" }])(
  "agrees with the definitions under %j",
  async (options) => {
    const mode = fc.constantFrom("loop" as const, "finite" as const);
    await fc.assert(
      fc.asyncProperty(arbitraryModel({ maxStates: 5 }), formula, mode, async (plain, each, deadlocks) => {
        const expected = satisfying(graphOf(plain, deadlocks), each);
        const [result] = (await check(modelOf(plain), each.text, { ...options, deadlocks, logic: "sync" })).results;
        expect(result.holds).toBe(expected.includes("s0"));
        if (options.states) expect(result.states).toEqual(expected);
      }),
      runs(30),
    );
  },
);

/** The root leads into cycles of these lengths, each with p in its last state. */
function gears(...lengths: number[]) {
  const plain: PlainModel = { states: [[]], transitions: [] };
  for (const length of lengths) {
    const first = plain.states.length;
    plain.transitions.push({ from: 0, to: first });
    for (let tooth = 0; tooth < length; tooth++) {
      plain.states.push(tooth === length - 1 ? ["p"] : []);
      plain.transitions.push({ from: first + tooth, to: first + ((tooth + 1) % length) });
    }
  }
  return modelOf(plain);
}

test("evidence names the depth at which the paths meet", async () => {
  const { results } = await check(gears(2, 3, 5, 7), ["FA p", "AX FA p", "GFA p"], { logic: "sync", explain: true });
  expect(JSON.stringify(results[0])).toMatch(/at depth 210\b/);
  expect(results[1].holds).toBe(true);
  expect(JSON.stringify(results[2])).toMatch(/every 210 steps/);
});

test("--certify says when an operator did not pass through equations", async () => {
  const notesUnder = async (solver: string) =>
    (await check(gears(2, 3), "AX FA p", { logic: "sync", certify: true, solver })).notes.map(({ message }) => message);
  expect(await notesUnder("auto")).toEqual([expect.stringContaining("--certify does not check")]);
  expect(await notesUnder("local")).toEqual([]);
});

test("a long lasso meets the limit, which GFE and FGA never need", async () => {
  const model = gears(2, 3, 5, 7, 11, 13, 17, 19, 23);
  const { results } = await check(model, ["FA p", "GFE p", "FGA p"], { logic: "sync", maxLasso: 500 });
  expect(results.map(({ holds }) => holds)).toEqual([null, true, false]);
});
