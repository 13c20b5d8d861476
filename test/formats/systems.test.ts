import { instance } from "@viz-js/viz";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBes } from "../../bes/formats/bes-reader.js";
import { writeBes } from "../../bes/formats/bes-writer.js";
import { dotString, writeDot } from "../../bes/formats/dot-writer.js";
import { readPg } from "../../bes/formats/pg-reader.js";
import { writePg } from "../../bes/formats/pg-writer.js";
import type { Problem } from "../../bes/system.js";
import { arbitrarySystem, solveByDefinition } from "../support/systems.js";
import { budget, inputOf, refusal, trickling } from "./support.js";

const answer = ({ system, root }: Problem) => Boolean(solveByDefinition(system)[root]);
const bes = (text: string) => readBes(inputOf(text), budget);
const pg = (text: string) => readPg(inputOf(text), budget);
const ODD = ["mu", "X", "X'1", "X'0", "0", 'a"b;', "a\nb", "a_b", "a b", "%", "", "\\N&lt;\0"];

const arbitraryProblem = fc
  .tuple(arbitrarySystem({ maxSize: 8 }), fc.nat(), fc.shuffledSubarray(ODD, { minLength: ODD.length }))
  .map(([system, root, names]): Problem => ({
    system,
    root: root % system.size,
    naming: { name: (variable) => names[variable], meaning: (variable) => names[variable + 1] },
  }));

test("written systems and games read back to the same answer", () =>
  fc.assert(
    fc.asyncProperty(arbitraryProblem, async (problem) => {
      expect(answer(await bes([...writeBes(problem)].join("")))).toBe(answer(problem));
      const game = await pg([...writePg(problem)].join(""));
      expect([game.root, answer(game)]).toEqual([0, answer(problem)]);
    }),
    { numRuns: 60 },
  ));

test("Graphviz shows names as they are", async () => {
  const viz = await instance();
  const shown = (text: string) => viz.renderString(`digraph { a [label=${dotString(text)}] }`, { format: "svg" });
  expect(shown('\\N "x" &lt; <b>\\')).toContain(">\\N &quot;x&quot; &amp;lt; &lt;b&gt;\\</text>");
  expect(shown(`${"ä".repeat(99)}\\\n`.repeat(100)).match(/>ä{99}\\</g)).toHaveLength(100);
  const [problem] = fc.sample(arbitraryProblem, 1);
  const objects = problem.system.size + new Set(problem.system.priorities).size;
  expect(viz.renderJSON([...writeDot(problem)].join(""))).toHaveProperty("objects.length", objects);
});

describe(".pg", () => {
  const id = fc.oneof(fc.nat(9), fc.nat(2e8), fc.maxSafeNat());
  const ids = fc.oneof(
    fc.constant([...Array(300).keys()]),
    fc.shuffledSubarray([...Array(400).keys()], { minLength: 300 }),
    fc.uniqueArray(id, { minLength: 1 }),
  );

  test("any ids, order and layout, wherever the chunks end", () =>
    fc.assert(
      fc.asyncProperty(
        ids,
        fc.constantFrom("", "", " ", "\n"),
        fc.integer({ min: 1, max: 300 }),
        async (all, gap, size) => {
          const vertices = all.map((own, index) => ({
            name: String(own),
            priority: own % 1_000_000_007,
            owner: index % 2,
            successors: [1, 7, 5].slice(index % 3).map((step) => String(all[(index * step + 1) % all.length])),
            label: index % 4 === 1 ? `a; ä${index}` : "",
          }));
          const lines = vertices.map(
            ({ name, priority, owner, successors, label }) =>
              `${name} ${priority} ${owner} ${successors.join(`,${gap}`)}${label && ` "${label}"`}${gap};\n`,
          );
          const input = trickling(`parity ${all.length};\nstart ${all[0]};\n${lines.join("")}`, size);
          const { system, naming, root } = await readPg(input, budget);
          const found = Array.from(system.operators, (owner, vertex) => ({
            name: naming.name(vertex),
            priority: system.priorities[vertex],
            owner,
            successors: Array.from(
              system.targets.subarray(system.start[vertex], system.start[vertex + 1]),
              naming.name,
            ),
            label: naming.meaning?.(vertex) ?? "",
          }));
          expect(found).toEqual(vertices.toSorted((a, b) => Number(a.name) - Number(b.name)));
          expect(naming.name(root)).toBe(String(all[0]));
        },
      ),
      { numRuns: 30 },
    ));

  test("a huge header allocates nothing", async () => {
    expect((await pg("parity 99999999999999;\n0 0 0 0;")).system.priorities.buffer.byteLength).toBeLessThan(1000);
  });

  test.each([
    ["0 0 0 1;\n1 0 0 0,2;\n", /^2:9 vertex 2 is a successor but is not defined/],
    ["0 0 0 1;\n1 0 0 0;\n1 1 1\n1;\n", /^3:1 vertex 1 is defined twice/],
    ["start 4;\n0 0 0 0;", /^1:7 the start vertex 4/],
    ["1 0 0 1;", /start vertex 0 is not defined/],
    ["0 0 2 0;\n", /^1:5 expected an owner/],
    ["0 4294967296 0 0;\n", /^1:3 expected a priority up to/],
    ["0 0 0;\n", /^1:6 expected a successor/],
    ["0 0 0 0", /^1:8 .*the file ends/],
    ["parity 0;", /expected a vertex/],
  ])("refuses %#", async (text, message) => expect(await refusal(pg(text))).toMatch(message));
});

describe(".bes", () => {
  interface Written {
    text: string;
    value: boolean;
    /** 0 for =>, up to 3 for an operand. */
    level: number;
  }
  const at = (level: number, part: Written) => (part.level >= level ? part.text : `(${part.text})`);
  /** T is true and F is false. Only constants stand where the sign is negative. */
  const expression = (depth: number, positive: boolean): fc.Arbitrary<Written> => {
    const leaves = ["true", "false", "val(true)", "val( false )", ...(positive ? ["T", "F"] : [])];
    const leaf = fc.constantFrom(...leaves).map((text) => ({ text, value: /t|T/.test(text), level: 3 }));
    if (depth === 0) return leaf;
    const [same, opposite] = [expression(depth - 1, positive), expression(depth - 1, !positive)];
    return fc.oneof(
      leaf,
      opposite.map((a) => ({ text: `!${at(3, a)}`, value: !a.value, level: 3 })),
      fc
        .tuple(same, same)
        .map(([a, b]) => ({ text: `${at(2, a)} && ${at(2, b)}`, value: a.value && b.value, level: 2 })),
      fc.tuple(same, same).map(([a, b]) => ({ text: `${at(1, a)}||${at(1, b)}`, value: a.value || b.value, level: 1 })),
      fc
        .tuple(opposite, same)
        .map(([a, b]) => ({ text: `${at(1, a)} => % c\n${b.text}`, value: !a.value || b.value, level: 0 })),
    );
  };

  test("operators bind as in mCRL2, wherever the chunks end", () =>
    fc.assert(
      fc.asyncProperty(expression(4, true), fc.nat(80), async ({ text, value }, shift) => {
        const input = trickling(
          `pbes ${" ".repeat(4090 - shift)} mu X = ${text}; nu T = T; mu F = F; init X;`,
          1 << 12,
        );
        expect(answer(await readBes(input, budget))).toBe(value);
      }),
    ));

  test("deep brackets", async () => {
    const { system, naming } = await bes(
      `pbes nu X = ${"(X && (X || ".repeat(20_000)}X${"))".repeat(20_000)}; init X;`,
    );
    expect(system.size).toBe(40_000);
    expect([0, 1].map((variable) => naming.isAuxiliary!(variable))).toEqual([false, true]);
  });

  test.each([
    ["pbes mu Go = true;\nmu X = Og; init X;", /^2:8 the variable Og has no equation; the nearest is "Go"/],
    ["pbes mu X = X;\ninit Y;", /^2:6 the variable Y/],
    ["pbes mu X = X;\nnu X = X; init X;", /^2:4 .*twice/],
    ["pbes mu X = true &&\n !X ||\n X; init X;", /^2:3 .*not monotone/],
    ["pbes mu X(n: Nat) = true;", /^1:10 .*data/],
    ["pbes mu X = (X; init X;", /^1:15 expected "&&", "\|\|" or "\)"/],
    ["pbes mu X = X;", /^1:15 expected .*"init"/],
    ["pbes mu X = X; init X; init X;", /^1:24 expected nothing/],
  ])("refuses %#", async (text, message) => expect(await refusal(bes(text))).toMatch(message));
});
