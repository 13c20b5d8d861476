import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { exportAs, info } from "../../src/index.js";
import { edgeCount } from "../../translate/automata/automaton.js";
import { ALWAYS, Guards, NEVER } from "../../translate/automata/guards.js";
import type { AutomatonKind } from "../../translate/automata/kinds.js";
import { pathAutomaton } from "../../translate/logics/path/linear/automaton.js";
import { printPath } from "../../translate/logics/path/print.js";
import { SubformulaTable } from "../../translate/logics/path/subformula-table.js";
import { runs } from "../support/runs.js";
import { holdsOnLasso } from "./evaluate.js";
import { arbitraryLtl } from "./formulas.js";
import { lassos, modelWith, parsed, series } from "./support.js";

const automatonOf = (text: string) =>
  pathAutomaton(
    { kind: "E", operand: parsed(text) },
    { table: new SubformulaTable(() => false), budget: new Budget(), atomic: true },
  ).automaton;

/** Reads the HOA text back, and searches its product with the word for a cycle with every mark. */
function accepts(hoa: string, word: string[][], loop: number): boolean {
  const names = Array.from(/^AP: .*/m.exec(hoa)![0].matchAll(/"(\w+)"/g), (match) => match[1]);
  const markCount = Number(/^Acceptance: (\d+)/m.exec(hoa)![1]);
  const literal = (text: string, letter: string[]) =>
    text === "t" || (text !== "f" && letter.includes(names[Number(text.replace("!", ""))]) !== text.startsWith("!"));
  const holds = (label: string, letter: string[]) =>
    label.split(" | ").some((cube) => cube.split(" & ").every((text) => literal(text, letter)));
  const edges: { from: number; to: number; marks: string[] }[] = [];
  let state = { number: 0, label: "", marks: "" };
  for (const line of hoa
    .split(/--(?:BODY|END)--/)[1]
    .trim()
    .split("\n")
    .filter(Boolean)) {
    const [, isState, label, number, marks = ""] = /^(State: )?(?:\[(.*)\] )?(\d+)(?: ".*")?(?: \{(.*)\})?$/.exec(
      line,
    )!;
    if (isState) state = { number: Number(number), label, marks };
    word.forEach((letter, index) => {
      if (isState || !holds(label ?? state.label, letter)) return;
      const to = Number(number) * word.length + (index + 1 < word.length ? index + 1 : loop);
      edges.push({ from: state.number * word.length + index, to, marks: `${marks} ${state.marks}`.split(" ") });
    });
  }
  const reach = (from: number[], [tail, head]: readonly ("from" | "to")[] = ["from", "to"]) => {
    const found = new Set(from);
    for (const node of found) for (const edge of edges) if (edge[tail] === node) found.add(edge[head]);
    return found;
  };
  const starts = Array.from(hoa.matchAll(/^Start: (\d+)/gm), (match) => Number(match[1]) * word.length);
  return [...reach(starts)].some((node) => {
    const [ahead, behind] = [reach([node]), reach([node], ["to", "from"])];
    const met = edges.filter(({ from, to }) => ahead.has(from) && behind.has(to)).flatMap(({ marks }) => marks);
    return new Set(met.filter(Boolean)).size === markCount;
  });
}

describe("automata against direct evaluation on lassos", () => {
  test.each<AutomatonKind>(["tgba", "ba", "state-labelled", "testing"])("%s", async (automaton) => {
    const formulas = arbitraryLtl({
      depth: automaton === "tgba" ? 4 : 3,
      next: automaton !== "testing",
      past: automaton === "ba",
    });
    await fc.assert(
      fc.asyncProperty(
        formulas,
        fc.array(lassos(["p", "q", "r"]), { minLength: 6, maxLength: 6 }),
        async (tree, words) => {
          const [hoa] = await exportAs(undefined, printPath(tree), { to: "hoa", logic: "ltl", automaton });
          for (const [word, loop] of words) expect(accepts(hoa, word, loop)).toBe(holdsOnLasso(tree, word, loop));
        },
      ),
      runs(automaton === "tgba" ? 40 : 15),
    );
  });

  test.each([
    "F r -> (!p U (q | r))",
    "G !q | F (q & F p)",
    "F (q & X F r) -> (!q U p)",
    "G (q & F r -> ((p -> (!r U (q & !r & X (!r U p)))) U r))",
    "G (q & X F r -> X F (r & F p))",
    "G (p -> q | X q | X X q) & (F r -> X (p U r))",
  ])("%s, whose automaton is determinised or has its states pruned", async (text) => {
    const [hoa] = await exportAs(undefined, text, { to: "hoa" });
    fc.assert(
      fc.property(lassos(["p", "q", "r"]), ([word, loop]) => {
        expect(accepts(hoa, word, loop)).toBe(holdsOnLasso(parsed(text), word, loop));
      }),
      runs(40),
    );
  });

  test("an edge with many marks that depend on the letter", async () => {
    const text = series(5, (index) => `G F p${index}`);
    const [hoa] = await exportAs(undefined, text, { to: "hoa" });
    fc.assert(
      fc.property(lassos(["p0", "p1", "p2", "p3", "p4"]), ([word, loop]) => {
        expect(accepts(hoa, word, loop)).toBe(holdsOnLasso(parsed(text), word, loop));
      }),
      runs(20),
    );
  });
});

describe("sizes", () => {
  test.each([10, 30])("%i conjuncts G F p have one state and one edge", (count) => {
    const automaton = automatonOf(series(count, (index) => `G F p${index}`));
    expect([automaton.edges.length, edgeCount(automaton), automaton.markCount]).toEqual([1, 1, count]);
  });

  test.each([
    ["G (p -> F q)", 2],
    ["F G p", 2],
    ["p U (q U r)", 3],
    ["G F p -> G F q", 4],
    ["F p & G !p", 1],
    ["G (p -> X (q U r))", 2],
    ["F r -> (!p U (s | r))", 3],
    ["G (q & F r -> ((p -> (!r U (s & !r & X (!r U t)))) U r))", 4],
    [`G (p -> ${series(30, (index) => `${"X ".repeat(index)}q`, " | ")})`, 30],
    [`G (${series(30, (index) => `p${index}`, " | ")})`, 1],
  ])("%s has at most %i states", (text, states) => {
    expect(automatonOf(text).edges.length).toBeLessThanOrEqual(states);
  });

  test("a weak automaton gives an alternation-free system", async () => {
    const model = modelWith({
      states: [["p"], ["q"]],
      transitions: [0, 1].flatMap((from) => [0, 1].map((to) => ({ from, to }))),
    });
    const depthOf = async (text: string) => (await info(model, text)).results[0].componentAlternationDepth;
    expect([await depthOf("G (p -> F q)"), await depthOf("F G p")]).toEqual([1, 2]);
  });

  test("a testing automaton refuses X", async () => {
    const attempt = exportAs(undefined, "G (p -> X q)", { to: "hoa", automaton: "testing" });
    await expect(attempt).rejects.toMatchObject({ message: expect.stringContaining("X"), place: { column: 9 } });
  });
});

test("guards agree with truth tables", () => {
  const tables = fc.nat(2 ** 16 - 1);
  fc.assert(
    fc.property(tables, tables, (left, right) => {
      const guards = new Guards(new Budget());
      const rows = [...Array(16).keys()];
      const literal = (letter: number, value: boolean) =>
        value ? guards.variable(letter) : guards.not(guards.variable(letter));
      const row = (bits: number) =>
        [0, 1, 2, 3].reduce((all, letter) => guards.and(all, literal(letter, ((bits >> letter) & 1) === 1)), ALWAYS);
      const ofTable = (table: number) =>
        rows.reduce((sum, bits) => ((table >> bits) & 1 ? guards.or(sum, row(bits)) : sum), NEVER);
      const guard = guards.without(ofTable(left), ofTable(right));
      expect(guard).toBe(ofTable(left & ~right));
      const cubes = guards.cubes(guard);
      const covers = (bits: number) =>
        cubes.some((cube) => cube.every(([letter, value]) => ((bits >> letter) & 1) === Number(value)));
      expect(rows.map(covers)).toEqual(rows.map((bits) => (((left & ~right) >> bits) & 1) === 1));
    }),
  );
});
