import { describe, expect, test } from "vitest";
import type { InputError } from "../../src/index.js";
import { checked, fileOf, verdicts } from "./support.js";

const COUNTER = "MODULE main VAR x : 0..3; ASSIGN init(x) := 0; next(x) := (x + 1) mod 4;\n";

describe("expressions", () => {
  test.each([
    "1 + 2 * 3 = 7 & 7 - 2 - 1 = 4 & 1 + 7 mod 4 = 4 & 2 * 7 / 4 = 3",
    "-7 / 5 = -1 & -7 mod 5 = -2 & 7 mod -5 = 2",
    "FALSE -> FALSE -> FALSE",
    "FALSE -> TRUE <-> FALSE",
    "TRUE | FALSE & FALSE",
    "!(TRUE | TRUE xor TRUE) & (TRUE xnor TRUE xnor TRUE)",
    "(FALSE ? 1 : TRUE ? 2 : 3) = 2",
    "x in 0..1 union {2, 3} & {1, 2} in 0..3 & !(0..2 in {0, 2})",
    "count(x = 0, x < 4, x > 3) = 1 + toint(!bool(x))",
    "abs(x - 2) <= 2 & min(x, 1) <= 1 & max(x, 1) >= 1",
    "case x = 0 : 0; TRUE : 6 / x; esac <= 6",
  ])("%s", async (text) => {
    expect(await verdicts(`${COUNTER} INVARSPEC ${text} INVARSPEC !(${text})`)).toEqual([true, false]);
  });

  test("arrays take computed indices, and hold instances", async () => {
    const text = `${COUNTER} DEFINE size := 3; table := [[1, 2], [3, 4]];
      VAR cells : array 0..size of cell(x); grid : array -1..0 of array 0..1 of boolean;
      ASSIGN grid[-1][1] := TRUE; grid[-1][0] := FALSE;
      INVARSPEC table[x / 2][x mod 2] = x + 1 INVARSPEC cells[size - x].twice = 2 * x INVARSPEC grid[-1][x mod 2] = bool(x mod 2)
      INVARSPEC grid[0][0]
      MODULE cell(n) DEFINE twice := n + n;`;
    expect(await verdicts(text)).toEqual([true, true, true, false]);
  });

  test("an enumeration may mix numbers and names, and any name is just a name", async () => {
    const text = `MODULE main VAR __proto__ : {0, 7, constructor}; a-b$#1 : boolean; "a; throw 1" : boolean;
      ASSIGN init(__proto__) := constructor; next(__proto__) := __proto__ = constructor ? {0, 7} : constructor;
      "a; throw 1" := a-b$#1;`;
    const formulas = [
      "EX __proto__ = 7",
      "AX AX __proto__ = constructor",
      "AX __proto__ = 0",
      'AG (a-b$#1 = "a; throw 1")',
    ];
    expect(await verdicts(text, formulas)).toEqual([true, true, false, true]);
  });

  test.each([
    "INIT y != 0 & z = 40 / y",
    "INIT z = 40 / y INVAR y != 0",
    "INIT y != 0 -> z = 40 / y INIT y = 0 -> z = 2",
    "DEFINE table := [2, 3]; INIT y < 2 & z = table[y]",
  ])("a failure that a constraint rules out is none: %s", async (constraints) => {
    const text = `MODULE main FROZENVAR y : 0..20; z : 0..40; ${constraints} INVARSPEC z >= 2 INVARSPEC z > 2`;
    expect(await verdicts(text)).toEqual([true, false]);
  });

  test("a set of one is its member, and an array may be chosen, assigned whole, or stand under next", async () => {
    const text = `${COUNTER} VAR a : array 0..1 of boolean; b : array 0..1 of boolean; old : array 0..1 of boolean;
      DEFINE row := x = {1} ? a : b; ASSIGN next(old) := row; TRANS next(a)[0] = a[1]
      INVARSPEC x = 1 -> row[x] = a[1] INVARSPEC row[0] = a[0] SPEC AG (a[1] -> AX a[0]) SPEC AG (x = 0 & b[1] -> AX old[1])`;
    expect(await verdicts(text)).toEqual([true, false, true, true]);
  });

  test.each([true, false])("a long chain of definitions is no nesting, in either order", async (isReversed) => {
    const links = Array.from(
      { length: 3000 },
      (_, at) => `d${at + 1} := ${at % 2 ? `case x < 4 : d${at} + 1; esac` : `d${at} mod 9999`};`,
    );
    const text = `${COUNTER} DEFINE d0 := x; ${(isReversed ? links.toReversed() : links).join(" ")} TRANS next(d3000) != d3000`;
    expect(await verdicts(text, ["INVARSPEC d3000 = x + 1500", "INVARSPEC d3000 < 1503"])).toEqual([true, false]);
  });

  test("long flat chains are no nesting", async () => {
    const chain = (operator: string, text: (index: number) => string) =>
      Array.from({ length: 5000 }, (_, index) => text(index)).join(operator);
    const text = `${COUNTER} INVARSPEC ${chain(" & ", (index) => `x != ${index + 4}`)} INVARSPEC ${chain(" + ", () => "x")} = 5000 * x
      INVARSPEC case ${chain(" ", (index) => `x = ${4999 - index} : ${index};`)} esac > 4995`;
    expect(await verdicts(text)).toEqual([true, true, true]);
  });
});

describe("modules", () => {
  test("parameters are passed by reference, ISA copies, and specifications come in written order", async () => {
    const { results } = await checked(`MODULE main SPEC NAME first := AG (b.got = a.bit)
      VAR a : link(b, TRUE); b : link(self, FALSE); INVARSPEC got = a.bit
      MODULE link(other, start) ISA toggle DEFINE other.got := bit; SPEC bit -- at the start
      MODULE toggle VAR bit : boolean; ASSIGN init(bit) := start; next(bit) := !bit;`);
    expect(results.map(({ name, holds }) => [name, holds])).toEqual([
      ["first", true],
      ["bit IN a", true],
      ["bit IN b", false],
      ["invariant got = a.bit", false],
    ]);
  });

  test("instances keep their atoms apart, also where only an array's elements are declared", async () => {
    const text =
      "MODULE main VAR a : m(TRUE); b : m(FALSE); MODULE m(v) VAR d[0] : boolean; ASSIGN d[0] := v; SPEC d[0]";
    expect(await verdicts(text)).toEqual([true, false]);
  });

  test("IN names the instance that a specification speaks of", async () => {
    const text = `MODULE main VAR on : boolean; a : array 0..1 of pair; SPEC on /-- always --/ IN a[1].up
      MODULE pair VAR up : bit(TRUE); down : bit(FALSE); ISA claim MODULE claim LTLSPEC G on IN down;
      MODULE bit(value) DEFINE on := value;`;
    expect((await checked(text)).results.map(({ name, holds }) => [name, holds])).toEqual([
      ["G on IN a[0].down", false],
      ["G on IN a[1].down", false],
      ["on IN a[1].up", true],
    ]);
    expect(await verdicts(text, ["AG on IN a[0].up", "AG on"])).toEqual([true, false]);
  });

  const PROCESSES = `MODULE main VAR a : process flip; b : process flip; free : boolean;
    MODULE flip VAR bit : boolean; ASSIGN init(bit) := FALSE; next(bit) := !bit;`;

  test("one process runs at a time, and main is one", async () => {
    const formulas = [
      "EX (a.bit & b.bit)",
      "EG (!a.bit & !b.bit)",
      "AF a.bit",
      "G (a.running <-> (a.bit xor X a.bit))",
    ];
    expect(await verdicts(PROCESSES, formulas)).toEqual([false, true, false, true]);
    expect(await verdicts(`${PROCESSES} FAIRNESS running`, formulas)).toEqual([false, false, true, true]);
  });

  test("processes and inputs are the mu-calculus's actions", async () => {
    expect(await verdicts(PROCESSES, ["[a]a.bit && [b]!a.bit", "<main>b.bit"])).toEqual([true, false]);
    const text = "MODULE main IVAR set : 0..2; VAR x : 0..2; ASSIGN next(x) := set;";
    expect(await verdicts(text, ["[set(2)](x = 2)", "<set(1)>(x = 2)"])).toEqual([true, false]);
  });
});

describe("NuSMV's rules for paths", () => {
  const TRAP = `MODULE main VAR s : {start, loop, stuck}; INIT s != loop
    TRANS s = start & next(s) != start | s = loop & next(s) = loop\n`;

  test("CTL and LTL see only infinite paths, and invariants every reachable state", async () => {
    const text = `${TRAP} SPEC s = start SPEC AG s != stuck LTLSPEC G s != stuck LTLSPEC s = start INVARSPEC s != stuck`;
    expect(await verdicts(text)).toEqual([true, true, true, true, false]);
  });

  test("without a fair path everything holds, with a warning, but for invariants", async () => {
    const { results, notes } = await checked(
      `${TRAP} FAIRNESS s = start SPEC EX FALSE LTLSPEC FALSE INVARSPEC s != loop`,
    );
    expect(results.map(({ holds }) => holds)).toEqual([true, true, false]);
    expect(notes.map(({ message }) => message).join()).toMatch(/vacuous/);
  });

  test("a model without initial states gets a warning", async () => {
    const { results, notes } = await checked(`${COUNTER} INIT x = 1 INVARSPEC FALSE`);
    expect(results[0].holds).toBe(true);
    expect(notes[0].message).toMatch(/no initial state/);
  });

  test("compassion is strong fairness", async () => {
    const text = "MODULE main VAR asks : boolean; gets : boolean; COMPASSION (asks, gets)";
    expect(await verdicts(text, ["G F asks -> G F gets", "G F gets"])).toEqual([true, false]);
  });

  test("an invariant may speak of the next state", async () => {
    expect(await verdicts(`${COUNTER} INVARSPEC next(x) != x INVARSPEC next(x) > x`)).toEqual([true, false]);
  });

  test("COMPUTE and PSLSPEC are left out with a warning", async () => {
    const { results, notes } = await checked(
      `${COUNTER} COMPUTE MIN[x = 0, x = 2] PSLSPEC {x = 0; [*2]} |=> eventually! x = 1; SPEC x = 1`,
    );
    expect(results.map(({ holds }) => holds)).toEqual([false]);
    expect(notes.map(({ message }) => message.split(" ")[0])).toEqual(["COMPUTE", "PSLSPEC"]);
  });
});

describe("formulas given apart", () => {
  test.each([
    ["EBF 2..3 x = 1", false],
    ["ABF 1..3 x = 3 & !ABF 0..2 x = 3", true],
    ["ABG 1..3 x != 0 & !EBG 1..4 x != 0", true],
    ["A[x < 2 BU 2..5 x = 2] & !E[x < 1 BU 2..5 x = 2] & !E[TRUE BU 1..3 x = 0]", true],
    ["G (x = 0 -> F [1,2] x = 2) & !F [0,1] x = 2 & !F[3, 3] x = 2", true],
    ["G [1,3] x != 0 & !G [1,4] x != 0 & !G [0,3] x != 0", true],
    ["G (x = 3 -> O [1,2] x = 1 & !O [0,1] x = 1 & H [0,2] x > 0 & !H [1,3] x > 0)", true],
    ["H [1,2] FALSE & !O [1,2] TRUE", true],
    ["ABF 0..400 x = 2 & !ABG 0..400 x != 2", true],
    ["x = 2 V x < 3", true],
    ["(F x = 1) xor (G x = 1)", true],
    ["x = 1 = (G x = 1)", true],
    ["x = 0 U x = 3 U x = 1", false],
    ["x = 0 U (x = 3 U x = 1)", true],
    ["A[x < 2 & x != 1 U x = 1]", true],
    ["AG x = 0 | x = 0", true],
    ["INVARSPEC x < 3", false],
    ["AGEF x == 3 && true", true],
    ["AG(x=0->AX x=1)", true],
    ["!x = 1", true],
    ["x < 2 W x = 2", true],
    ["nu Z. <true>Z && x <= 3", true],
  ])("%s", async (formula, holds) => {
    expect(await verdicts(COUNTER, [formula])).toEqual([holds]);
  });

  test("a bare expression about inputs must hold on every first step, as in LTLSPEC", async () => {
    const text = `${COUNTER} IVAR i : boolean; TRANS i`;
    expect(await verdicts(`${COUNTER} IVAR i : boolean;`, ["i", "!i", "i | x = 0"])).toEqual([false, false, true]);
    expect(await verdicts(text, ["i", "!i"])).toEqual([true, false]);
  });
});

describe("faults", () => {
  /** `§` marks the place. */
  test.each([
    ["VAR y : 0..3; ASSIGN §y := x + 1;", /cannot assign 4 to "y"; expected a value in 0..3/],
    ["VAR y : {1, 3}; ASSIGN next(§y) := 1..3;", /cannot assign 2 to "y"; expected a value in \{1, 3\}/],
    ["VAR y : boolean; ASSIGN y := §case x < 3 : TRUE; esac;", /no condition of this case holds/],
    ["VAR y : 0..3; TRANS §case next(y) < 2 : TRUE; next(y) = 3 : FALSE; esac", /no condition/],
    ["INVARSPEC 6 §/ (3 - x) > 0", /division by zero/],
    ["VAR y : 0..3; INIT y < 3 & x = 6 §/ y", /division by zero/],
    ["SPEC TRUE IN §x", /expected an instance of a module after IN/],
    ["FAIRNESS §running", /instance declared with "process"/],
    ["INVARSPEC §x * 2000000000 >= 0", /overflow/],
    ["VAR a : array 0..2 of boolean; INVARSPEC §a[x] | x < 4", /out of bounds; expected 0..2/],
    ["ASSIGN next(§x) := 0;", /"x" is assigned twice/],
    ["ASSIGN §x := 0;", /assigned twice/],
    ["VAR a : boolean; b : boolean; ASSIGN §a := b; b := !a;", /circular: a needs b needs a/],
    ["DEFINE a := §b; b := a;", /definition of "a" is circular/],
    ["VAR m : loop; MODULE loop VAR again : §loop;", /module "loop" is circular/],
    ["VAR §T : boolean;", /"T" is a reserved word/],
    ["VAR s : {P, §S};", /"S" is a reserved word/],
    ["VAR §x : boolean;", /"x" is declared twice/],
    ["VAR ready : boolean; SPEC AG §raedy", /unknown name "raedy"; the nearest is "ready"/],
    ["INVARSPEC §x-1 < 3", /put a space after "x"/],
    ["VAR c : §cel; MODULE cell", /unknown module "cel"; the nearest is "cell"/],
    ["VAR c : §cell(1); MODULE cell", /expected 0 parameters/],
    ["VAR s : {on, y}; y : boolean; INVARSPEC s = §y", /ambiguous/],
    ["INVARSPEC §x", /expected a Boolean, but this is an integer/],
    ["DEFINE d := case §1 : x; esac;", /write TRUE and FALSE for 1 and 0/],
    ["VAR s : {on}; INVARSPEC s = §1", /expected a symbolic constant/],
    ["INVARSPEC x = §{1, 2}", /set of integers/],
    ["INIT §next(x) = 1", /next\(x\) is not allowed in INIT/],
    ["IVAR i : boolean; SPEC AG §i", /input "i" is not allowed in a CTL/],
    ["IVAR i : boolean; TRANS §next(i)", /not allowed inside next/],
    ["FROZENVAR f : boolean; ASSIGN next(§f) := f;", /frozen/],
    ["SPEC AG §F x = 1", /F is not allowed in SPEC/],
    ["INVAR §AG x = 1", /temporal operator AG is not allowed/],
    ["VAR w : §array word[2] of word[4];", /word as index are not supported/],
    ["VAR w : word[§0];", /expected a constant from 1/],
    ["DEFINE w := §0ub2_1010;", /does not fit its width/],
    ["DEFINE w := §0ub4_102;", /expected digits/],
    ["DEFINE w := §0d_5;", /expected a width/],
    ["DEFINE w := 0ub2_10 + §0sb2_10;", /expected an unsigned word\[2\], but this is a signed word\[2\]/],
    ["DEFINE w := 0ub2_10[§2:0];", /constant from 0 to 1/],
    ["DEFINE w := §{0ub2_10, 0ub2_11};", /sets of words/],
    ["INVARSPEC 0ub2_10 §<< x != 0ub2_11", /shift is out of range; expected 0..2/],
    ["INVARSPEC §toint(0ud40_4000000000) > x", /overflow/],
    ["VAR a : array 0..1 of boolean; b : array 0..2 of boolean; ASSIGN a := §b;", /expected an array 0..1/],
    ["VAR a : array 0..1 of boolean; DEFINE d := x = 0 ? §a : TRUE;", /"a" is an array/],
    ["§/-- INVARSPEC FALSE", /comment has no end/],
    ["DEFINE r := §1e3;", /real numbers/],
    ["VAR n : §integer;", /type integer is not supported/],
    ["DEFINE w := §floor(x);", /function floor is not supported/],
    ['§#include "other.smv"', /preprocessor directives/],
    ["VAR y : boolean §z : boolean;", /expected ";"/],
    ["INVARSPEC x = §;", /expected an expression/],
    [`INVARSPEC ${"(".repeat(400)}§${"(".repeat(5000)}x`, /nested.*--max-nesting/],
    [`INVARSPEC ${"!".repeat(400)}§${"!".repeat(5000)}x`, /nested.*--max-nesting/],
  ])("fault %#", async (marked, message) => {
    const text = `${COUNTER}${marked.replace("§", "")}\nINVARSPEC x < 4`;
    const error = (await checked(text).catch((thrown) => thrown)) as InputError;
    expect(error.message).toMatch(message);
    expect(error.place).toMatchObject({ line: 2, column: marked.indexOf("§") + 1 });
  });

  test.each([
    ["G (x = 1 -> O xx = 0)", /unknown name "xx"/, 15],
    ["AGEF x = yy", /unknown name "yy"/, 10],
    ["CTLSPEC AG O x = 1", /expected it in LTLSPEC/, 12],
    ["G next(x) = 1", /expected the operator X/, 3],
  ])("%s", async (formula, message, column) => {
    await expect(checked(COUNTER, [formula])).rejects.toMatchObject({
      message: expect.stringMatching(message),
      place: { column },
    });
  });

  test("limits hold while a file is being parsed", async () => {
    const text = `${COUNTER} ${"INVAR x < 4 ".repeat(20_000)} no section`;
    await expect(fileOf(text)).rejects.toThrow(/expected a section/);
    await expect(fileOf(text, { timeout: 0 })).rejects.toThrow(/--timeout/);
  });

  test("a limit leaves the model fit for the next formula", async () => {
    expect(await verdicts(COUNTER, ["AG x < 4", "AX x = 1"], { maxStates: 3, engine: "explicit" })).toEqual([
      null,
      true,
    ]);
  });
});
