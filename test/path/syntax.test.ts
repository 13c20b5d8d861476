import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { Source } from "../../bes/base/source.js";
import type { LogicName } from "../../translate/formula/formula.js";
import { parsePathFormulas } from "../../translate/logics/path/index.js";
import { printPath } from "../../translate/logics/path/print.js";
import { boundOf, operandsOf } from "../../translate/logics/path/structure.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import { runs } from "../support/runs.js";
import { arbitraryCtlStar, atom } from "./formulas.js";
import { parsed } from "./support.js";

/** Leaves out places and the bracketing of chains. */
const skeleton = (tree: PathFormula): unknown => [
  "text" in tree ? `atom ${tree.text}` : "value" in tree ? tree.value : tree.kind,
  boundOf(tree),
  ...operandsOf(tree).map(skeleton),
];

function read(text: string, logic?: LogicName, warnings: string[] = []) {
  const notes = { warn: (message: string) => warnings.push(message), note: () => {} };
  return parsePathFormulas(new Source("file", text), { logic, isFile: true, budget: new Budget(), notes });
}

describe("reading", () => {
  test.each([
    ["AGEF p", "A (G (E (F p)))"],
    ["[]<>p => A[] !q", "(G F p) -> (A G !q)"],
    ["¬p ∧ q ∨ r → □◇p ↔ ⊤", "((((!p) & q) | r) -> G F p) <-> true"],
    ["p -> q -> r", "p -> (q -> r)"],
    ["p U q U r & F p W q", "(p U (q U r)) & ((F p) W q)"],
    ["E[p & q U r | p]", "E((p & q) U (r | p))"],
    ["E[p U q & G r]", "E((p U q) & (G r))"],
    ["p xor q", "!(p <-> q)"],
    ["q -> p xor r xnor q", "q -> ((p xor r) <-> q)"],
    ["p M 1 | 0", "!(!p W !true) | false"],
    ["p V q", "p R q"],
    ["A[p U[<6] EX [<= 2] q]", "A(p U[<=5] (EX[<=2] q))"],
  ])("%s", (text, bracketed) => {
    expect(skeleton(parsed(text))).toEqual(skeleton(parsed(bracketed)));
  });

  test.each([
    "Fail",
    "Ack",
    "GFp",
    "R",
    "presently",
    "größe",
    "ack-out",
    "A.busy",
    "X = 3",
    "s.x[2] = busy",
    "(a + 1) mod 3 != b",
    "p1 + 2*p2 <= 3",
    "done == 2",
    "x in {a, b}",
    "x in 1..3",
    "x > -1",
    "fireable(t1, t2)",
    "r1(d1)",
    "(a & b) = TRUE",
  ])("%s is one atom", (text) => {
    expect(skeleton(parsed(`G (${text} -> !${text})`))).toEqual(
      skeleton({
        kind: "G",
        operand: { kind: "implies", left: atom(text), right: { kind: "not", operand: atom(text) } },
      }),
    );
  });

  test("quotes and braces take any text", () => {
    expect(operandsOf(parsed('"G !\\"x\\"" & { a ? {b} : c } & "true"'))).toMatchObject([
      atom('G !"x"'),
      atom("a ? {b} : c"),
      atom("true"),
    ]);
  });

  test("CTL+Sync's operators exist under its own logic only", () => {
    expect(parsed("AGFA p UE GFE q", true)).toMatchObject({
      kind: "UE",
      left: { operand: { operand: { kind: "FA" } } },
      right: { kind: "GFE" },
    });
    expect(parsed("FA p")).toMatchObject({ kind: "F", operand: { kind: "A" } });
    expect(() => parsed("p UA q")).toThrow(/--logic sync/);
  });

  test("a file has named formulas, comments and continued lines", () => {
    const formulas = read('# safety\nsafe: AG p % why\n"a b": AG (p ->\n  AF q)\n  & r; W: p\n-- last\nF q');
    expect(formulas.map(({ name, text }) => [name, text])).toEqual([
      ["safe", "AG p"],
      ["a b", "AG (p -> AF q) & r"],
      ["W", "p"],
      ["F q", "F q"],
    ]);
  });

  test("U among Boolean operators in round brackets gets a warning", () => {
    const warnings: string[] = [];
    expect(read("E(p & q U r)", undefined, warnings)[0].logic).toBe("ctlstar");
    expect(warnings).toEqual([expect.stringContaining("square brackets")]);
  });

  test.each([
    ["AG (p & & q)", 9, /^expected/],
    ["AG", 3, /^expected/],
    ["E[p U q)", 8, /^expected/],
    ["p q", 3, /^expected/],
    ["p --> q", 3, /leads to/],
    ["EF[<=x] p", 3, /^expected a bound/],
    [`${"(".repeat(20_000)}p${")".repeat(20_000)}`, 401, /nested.*--max-nesting/],
    [`${"!".repeat(20_000)}p`, 402, /nested.*--max-nesting/],
  ])("mistake %# is placed", (text, column, message) => {
    expect(() => read(text)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(message), place: expect.objectContaining({ column }) }),
    );
  });

  test("printed text parses back", () => {
    const atoms = ["p", "A", "U", "true", "x = 1", "a|b", 'say "hi"\\', "f(x)", "(a + b) < 2", "a # b", ""];
    fc.assert(
      fc.property(arbitraryCtlStar({ past: true, depth: 4, atoms, present: true }), (tree) => {
        expect(skeleton(parsed(printPath(tree)))).toEqual(skeleton(tree));
      }),
      runs(60),
    );
  });
});

describe("fragments", () => {
  test.each([
    ["(E (p U q))", "ctl"],
    ["p", "ctl"],
    ["G p", "ltl"],
    ["A F G p", "ltl"],
    ["E G F p", "ctlstar"],
    ["G EF p", "ctl"],
    ["AG E F present", "mctlstar"],
    ["EF[<=?] p", "wctl"],
  ])("%s is %s", (text, logic) => {
    expect(read(text)[0].logic).toBe(logic);
  });

  test.each([
    ["AG F p", "ctl", 4, "ltl"],
    ["EG F p", "ctl", 4, "ctlstar"],
    ["G (p -> EF q)", "ltl", 9, "ctl"],
    ["E F present", "ctlstar", 5, "mctlstar"],
    ["p & EF[<=2] p", "ctl", 6, "wctl"],
  ] as const)("%s is refused as %s", (text, logic, column, better) => {
    expect(() => read(text, logic)).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(`(--logic ${better})`),
        place: expect.objectContaining({ column }),
      }),
    );
  });
});
