import { describe, expect, it } from "vitest";
import { withoutNegation } from "../../src/evidence/annotation.js";
import { check, defineModel, explanationLines, exportAs, LimitError, solve } from "../../src/index.js";

const asJson = (pieces) => ({ text: [...pieces].join(""), format: "json" });
const explained = async (model, formula, options = {}) =>
  explanationLines((await check(model, formula, { ...options, explain: true })).results[0].trace!);

const COUNTER = {
  format: "smv",
  text: "MODULE main VAR x : 0..5; b : boolean; ASSIGN init(x) := 0; next(x) := (x + 1) mod 6; init(b) := FALSE; next(b) := !b;",
};
const COMPASSIONATE = {
  format: "smv",
  text: "MODULE main VAR x : 0..2; TRANS x != 2 COMPASSION (x = 0, x = 1)",
};

const ks = (text) => ({ text, format: "ks" });
const contest = (...queries) => ({
  file: {
    name: "queries.xml",
    text: `<property-set>${queries.map((query, id) => `<property><id>${id}</id><formula>${query}</formula></property>`).join("")}</property-set>`,
  },
});
const NEVER_STUCK = "<all-paths><globally><exists-path><next><true/></next></exists-path></globally></all-paths>";

describe("saved evidence", () => {
  it.each([
    [COUNTER, "EF (x>3 & x<5 & !b)", true],
    [COUNTER, "AG (b xor x mod 2=0)", true],
    [COUNTER, "AG x!=4", false],
    [COMPASSIONATE, "AF x = 1", true],
    ["examples/mutex.smv", "AG (left.state=asking -> AF left.state=critical)", true],
    ["examples/mutex.smv", "G F left.state = critical", false],
    ["examples/diners.pnml", "EF annEats+bobEats>=1", true],
    ["examples/diners.pnml", "AG EF fireable(annTakesB)", false],
    ["examples/diners.pnml", "EF (annEats & !deadlock)", true],
    ["examples/diners.pnml", "AX deadlock", false],
    [ks("s0 -open-> s1 -go-> s2 -go-> s2; s2: open"), "EX !open & !open", true],
    [ks("a -> b -> c -> c; c: deadlock"), "EX !deadlock", true],
    [ks("a -go-> b -go-> c -deadlock-> c"), "EX !deadlock", true],
    [ks("s -a(x)-> t -a(y)-> s"), "<a(x)>true && exists m: D. [a(m)]false", true],
    [ks("s -b-> t -a(y)-> s"), "forall m: D. <a(m)>true", false],
    ["examples/microwave.ks", "AG !heat", false, { deadlocks: "error" }],
    [COUNTER, "AG x!=4", false, { deadlocks: "error" }],
    ["examples/leader-election.wccs", "AG EX true", false],
    ["examples/leader-election.wccs", "EF[<=?] leader == 1", true],
    ["examples/courier.wks", "A[loaded U[<=?] delivered]", true],
    ["examples/buffer.ccs", "[true*]<in>true", false],
    ["examples/gears.ks", "FA mark", true, { logic: "sync" }],
    ["examples/abp.aut", { file: "examples/abp-buffer.mcf" }, true],
  ])("of %j under %j gives the same answer", async (model, formula, holds, options = {}) => {
    const { results, evidence } = await check(model, formula, { ...options, evidence: "json" });
    const [again] = (await check(asJson(evidence), formula, options)).results;
    expect([results[0].holds, again.holds, again.value]).toEqual([holds, holds, results[0].value]);
  });

  it("of a WKTool property starts where the property does, and is no more than its proof", async () => {
    const definition = "P := <a>.P; Q := <b>.done:0 + <c>.P;";
    const properties = ["P", "Q"].map((state) => ({ state, formula: "EF done" }));
    const project = { format: "wkp", text: JSON.stringify({ model: { language: "WCCS", definition }, properties }) };
    const { evidence, report } = await check(project, [], { only: "2", evidence: "json", report: true });
    expect(report).toMatch(/<text[^>]*>Q</);
    expect(JSON.parse(asJson(evidence).text)).toMatchObject({ initial: ["Q"], transitions: [{ action: "b" }] });
  });

  it("of a contest query keeps its rule for deadlocks, or warns that the queries differ", async () => {
    const { results, evidence } = await check("examples/diners.pnml", contest(NEVER_STUCK), { evidence: "json" });
    const [again] = (await check(asJson(evidence), "AG EX true")).results;
    expect([results[0].holds, again.holds]).toEqual([false, false]);
    const { notes } = await check("examples/diners.pnml", [contest(NEVER_STUCK), "G F annEats"], { evidence: "json" });
    expect(notes.map(({ message }) => message)).toContainEqual(expect.stringContaining("read deadlocks differently"));
    await expect(check("examples/microwave.ks", contest(NEVER_STUCK))).rejects.toThrow("need a Petri net");
  });

  it("of a linear formula is its lasso", async () => {
    const model = { text: "s -a-> t -b-> t; s -c-> u -d-> u; u: p", format: "ks" };
    const { evidence } = await check(model, "G F p", { evidence: "aut" });
    expect([...evidence!].join("")).toBe('des (0,2,2)\n(0,"a",1)\n(1,"b",1)\n');
  });

  it("keeps the one of several parallel steps that the proof takes", async () => {
    const { evidence } = await check({ text: "s -a-> t; s -b-> t; s -c-> t; t:", format: "ks" }, "<b>true", {
      evidence: "aut",
    });
    expect([...evidence!].join("")).toBe('des (0,1,2)\n(0,"b",1)\n');
  });
});

it.each([
  [ks("s0 -open-> s1 -close-> s0; s2: open"), "EF open", false],
  ["examples/diners.pnml", "EF annEats & !annEats", true],
  [COUNTER, "!b & AX b", true],
  [{ format: "wccs", text: "S := P | P; P := on:<a>.P;" }, "AG on", true],
])("keeps the propositions of %j when it is exported", async (model, formula, holds) => {
  const { results, notes } = await check(asJson(await exportAs(model, [], { to: "json" })), formula);
  expect([results[0].holds, notes.filter(({ kind }) => kind === "warning")]).toEqual([holds, []]);
});

it.each([
  [COMPASSIONATE, "AF x = 1", "mcf", "compassion"],
  ["examples/mutex.smv", "AG EF left.state = critical", "mcf", "speaks of a step"],
])("names what keeps a formula on %j from being exported", async (model, formula, to, obstacle) => {
  await expect(exportAs(model, formula, { to })).rejects.toThrow(obstacle);
});

it("keeps a model's fairness when it is exported", async () => {
  const formula = "AG (left.state = asking -> AF left.state = critical)";
  const exported = asJson(await exportAs("examples/mutex.smv", [], { to: "json" }));
  const unfair = { ...exported, text: exported.text.replace(/^.*"paths".*$/m, "") };
  expect((await check(exported, formula)).results[0].holds).toBe(true);
  expect((await check(unfair, formula)).results[0].holds).toBe(false);
});

describe("a trace", () => {
  it.each([
    ["!p", "holds: p"],
    ["!(p & q)", "holds: p & q"],
    ["!fireable(t)", "holds: fireable(t)"],
    ['!"a)"', 'holds: "a)"'],
    ["!(!p)", "fails: p"],
    ["!(p) & (q)", "fails: !(p) & (q)"],
    ['!"a" | "b"', 'fails: !"a" | "b"'],
    ["!p U q", "fails: !p U q"],
  ])("says that %s fails as %s", (given, expected) => {
    const { kind, text } = withoutNegation({ kind: "fails", text: given });
    expect(`${kind}: ${text}`).toBe(expected);
  });

  it("says what the history has done, where that changes", async () => {
    const lines = await explained("examples/courier.ks", "EF (!goal & AX !goal & A F goal)", { logic: "mctlstar" });
    expect(
      lines.filter((line) => line.includes("history") && line.endsWith(" A F goal")).map((line) => line.trim()),
    ).toEqual(["history: it has not settled A F goal", "history: it has secured A F goal"]);
  });

  it("gives a marking once", async () => {
    expect((await explained("examples/diners.pnml", "AG annWaits = 0")).slice(-2)).toEqual([
      "  --annTakesA--> {forkB=1,annWaits=1,bobThinks=1}",
      "      fails: annWaits = 0",
    ]);
  });

  it("counts the model's states, and not their copies with memory", async () => {
    const [{ trace }] = (await check("examples/mutex.smv", [], { only: "asked-first", explain: true })).results;
    expect(trace!.size).toBe(20);
  });

  it.each([
    ["pbes nu X = Y && X; mu Y = Z || Y; nu Z = false; init X;", false, ["X", "Y"]],
    ["pbes mu X = X || Y; nu Y = Y; init X;", true, ["X", "Y", "Y"]],
  ])("follows the winner in %s", async (text, holds, states) => {
    const [result] = (await solve({ text, format: "bes" }, { explain: true })).results;
    expect([result.holds, result.trace!.steps.map(({ state }) => state)]).toEqual([holds, states]);
  });
});

describe("a limit", () => {
  const numbers = defineModel({
    initial: [1],
    successors: (n: number) => [
      { to: n + 1, action: "add" },
      { to: 2 * n, action: "double" },
    ],
  });

  it("in the search for a shorter trace, or for states to draw, costs nothing", async () => {
    const { results, report } = await check(numbers, "<add><add>true", { maxStates: 4, explain: true, report: true });
    expect([results[0].stopped, results[0].trace?.steps.length]).toEqual([undefined, 3]);
    expect(report).toContain("<svg");
  });

  it("in the evidence leaves the verdict", async () => {
    const costly = () => {
      throw new LimitError("too costly");
    };
    const model = defineModel({ initial: [0], successors: () => [{ to: 0 }], propositions: { costly } });
    const { results, evidence } = await check(model, "EG true", { explain: true, evidence: "json" });
    expect([results, evidence]).toMatchObject([
      [{ holds: true, stopped: expect.stringContaining("too costly") }],
      undefined,
    ]);
  });
});
