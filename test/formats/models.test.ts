import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readAut } from "../../translate/languages/aut/read.js";
import { writeAut } from "../../translate/languages/aut/write.js";
import { readJson } from "../../translate/languages/kripke/json.js";
import { readKs } from "../../translate/languages/kripke/ks.js";
import { writeJson } from "../../translate/languages/kripke/write.js";
import { NameTable } from "../../translate/languages/names.js";
import { reachableStates } from "../../translate/model/stored.js";
import { arbitraryModel, modelOf } from "../support/models.js";
import { runs } from "../support/runs.js";
import { budget, notesInto, read, refusal, stepsOf, trickling } from "./support.js";

test("names are numbered as a Map would number them", () => {
  const stem = fc.constantFrom("", "s", "s1x", "t", "é", "ss", "u_", "\ud800", "\udc00", "\ufffd");
  const name = fc
    .tuple(stem, fc.constantFrom("", "0", "00", "1", "01", "17", "9999", "12345678"))
    .map((parts) => parts.join(""));
  const inOrder = fc
    .tuple(stem, fc.nat(5), fc.nat(5))
    .map(([start, first, length]) => Array.from({ length }, (_, index) => `${start}${first + index}`));
  const property = fc.property(fc.array(fc.oneof(fc.tuple(name), inOrder), { size: "medium" }), (groups) => {
    const [table, map] = [new NameTable(), new Map<string, number>()];
    for (const each of groups.flat()) {
      expect(table.numberOf(each)).toBe(map.get(each) ?? -1);
      if (!map.has(each)) map.set(each, map.size);
      expect(table.internText(`(${each})`, 1, each.length + 1)).toBe(map.get(each));
    }
    expect([...table.texts()]).toEqual([...map.keys()]);
  });
  fc.assert(property, runs(50));
});

describe(".aut", () => {
  const label = fc.string({ unit: fc.constantFrom(...'ab",() ä\t1'), maxLength: 11 });
  const state = fc.oneof(
    fc.nat(12),
    fc.nat(1e5),
    fc.nat(2e8),
    fc.maxSafeNat().map((id) => id % 9e15),
  );

  test("any order, spacing and size of numbers, wherever the chunks end", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(state, label, state, fc.constantFrom("", "", " ", "\t ")), { minLength: 1 }),
        fc.integer({ min: 1, max: 500 }),
        async (some, size) => {
          const lines = Array.from({ length: 400 }, (_, index) => some[index % some.length]);
          const states = Math.max(...some.flatMap(([from, , to]) => [from, to])) + 1;
          const body = lines.map(([from, action, to, gap]) => `(${from},${gap}"${action}",${gap}${to})\n`).join("");
          const model = await read(readAut, trickling(`des (${some[0][2]},400,${states})\n${body}`, size));
          expect(stepsOf(model)).toEqual(
            lines.toSorted((a, b) => a[0] - b[0]).map((line) => line.slice(0, 3).join(" ")),
          );
          expect(model.stateName(model.initial[0])).toBe(String(some[0][2]));
          expect(model.labels.length).toBe(new Set(some.map(([, action]) => action)).size);
        },
      ),
      runs(40),
    ));

  test("unquoted labels, and many labels", async () => {
    expect(stepsOf(await read(readAut, "des (0,2,2)\n(0, f(1, 2) ,1)\n(1,tau,0)"))).toEqual(["0 f(1, 2) 1", "1 tau 0"]);
    const steps = Array.from({ length: 6000 }, (_, index) => `a${index % 3000}`);
    const model = await read(readAut, `des (0,6000,1)\n${steps.map((action) => `(0,"${action}",0)\n`).join("")}`);
    expect(stepsOf(model)).toEqual(steps.map((action) => `0 ${action} 0`));
    expect(model.labels.length).toBe(3000);
  });

  test("a huge state count allocates nothing", async () => {
    expect((await read(readAut, "des (0,1,99999999999)\n(0,a,99999999998)")).stateCount).toBe(2);
  });

  test.each([
    ["des (0,2,2)\n(0,a,1)", /^1:1 .*2 transitions.*only 1/],
    ['des (0,1,2)\n(0,"a",1)\n(0,"a",1)\n', /^3:1 .*has more/],
    ['des (0,3,2)\n(0,"ä",1)\n(0,"ä",1)\n(0,"ä",2)\n', /^4:8 state 2 is out of range/],
    ["des (2,0,2)", /^1:6 state 2/],
    ['des (0,1,2)\n(0,"a,1)', /^2:9 .*closing quote/],
    ["des (0,1,2)\n(0,,1)", /^2:4 expected a label/],
    ['des (0,1,2)\n(0,"a",0 1/2 1)', /probabilities/],
    ["(0,a,1)", /^1:1 expected the header/],
    [`des (0,2001,2)\n${'(0,"a",1)\n'.repeat(2000)}(0,"a";1)\n`, /^2002:7 expected ","/],
  ])("refuses %#", async (text, message) => {
    expect(await refusal(read(readAut, text))).toMatch(message);
    expect(await refusal(read(readAut, trickling(text, 7)))).toMatch(message);
  });

  test("is written with what it cannot hold said", async () => {
    const plain = {
      states: [[], ["p"], []],
      transitions: [{ from: 1, to: 2, action: 'a"\nb', weight: 2 }],
      initial: [1],
    };
    const said: string[] = [];
    const text = [...writeAut(modelOf(plain), budget, notesInto(said))].join("");
    expect(stepsOf(await read(readAut, text))).toEqual(['0 a" b 1']);
    expect(said.join()).toMatch(/propositions.*weights/);
    expect(() => [...writeAut(modelOf({ ...plain, initial: [0, 1] }), budget)]).toThrow(/one initial state/);
  });
});

describe(".json", () => {
  test("what is written reads back", () =>
    fc.assert(
      fc.asyncProperty(arbitraryModel({ maxWeight: 2 }), fc.string({ unit: "binary-ascii" }), async (plain, odd) => {
        const transitions = plain.transitions.map((step) => ({ ...step, action: step.action + odd }));
        const model = modelOf({ states: plain.states.map((facts) => facts.map((fact) => fact + odd)), transitions });
        const text = [...writeJson(model, budget)].join("");
        const copy = await read(readJson, text);
        const reached = [...reachableStates(model, budget).sort()];
        expect(Object.keys(JSON.parse(text).states)).toEqual(reached.map((state) => `s${state}`));
        expect(stepsOf(copy)).toEqual(stepsOf(model).filter((step) => reached.includes(Number(step[1]))));
        expect(reached.map((_, state) => copy.facts(state))).toEqual(reached.map((state) => model.facts(state)));
      }),
      runs(40),
    ));

  test("any key order and name; unknown keys get a warning", async () => {
    const said: string[] = [];
    const text = `{"transitions": [{"to": "__proto__", "from": 1, "acton": {"x": [null]}}],
      "states": {"__proto__": ["p"], "1": []}, "initial": "1"}`;
    const model = await read(readJson, text, said);
    expect(stepsOf(model)).toEqual(["1  __proto__"]);
    expect(said).toEqual(['the key "acton" is ignored; the nearest is "action"']);
    expect([0, 1].map((state) => model.proposition({ text: "p" })!.holds(state, 0))).toEqual([true, false]);
    expect(model.proposition({ text: "constructor" })).toBeUndefined();
  });

  test("wherever the chunks end", async () => {
    const names = Array.from({ length: 600 }, (_, index) => `s${index}${["", "ä", '"', "\\", "\ud800"][index % 5]}`);
    const transitions = names.map((from, at) => ({
      note: [{}],
      from,
      to: names[(7 * at) % 600],
      weight: at,
      action: `a${at % 3}`,
    }));
    const states = Object.fromEntries(names.map((name) => [name, [name, "p"]]));
    for (const size of [1, 97, 1000]) {
      const model = await read(
        readJson,
        trickling(JSON.stringify({ states, initial: names, transitions }, null, size % 3), size),
      );
      expect(stepsOf(model)).toEqual(
        transitions.map((step) => `${step.from} ${step.action}${step.weight ? `/${step.weight}` : ""} ${step.to}`),
      );
      expect(names.map((_, state) => model.facts(state))).toEqual(Object.values(states));
      expect(model.initial.length).toBe(600);
    }
  });

  const withStep = (step: string) => `{"initial": ["s0"], "states": {"s0": []}, "transitions": [\n${step}]}`;
  test.each([
    [withStep('{"from": "s0", "to": "so"}'), /^2:22 unknown state "so".*nearest is "s0"/],
    [withStep('{"from": "s0"}'), /^2:1 "to" is missing/],
    [withStep('{"from": "s0", "from": "s0"}'), /^2:16 .*twice/],
    [withStep('{"to": "s0", "from": "s0", "to": "s0"}'), /^2:28 .*twice/],
    [withStep('{"weight": -1}'), /^2:12 expected a weight/],
    [withStep('{"weight": null}'), /^2:12 expected a weight/],
    [withStep('{"weight": 0.5}'), /^2:12 expected a weight/],
    [withStep('{"from": "s0", "to": "s0"},'), /^2:28 expected a transition/],
    ['{"states": {"a": [], "a": []}}', /^1:22 .*twice/],
    ['{"states": ["a"]}', /^1:12 expected an object/],
    ['{"initial": []}', /^1:13 .*at least one/],
    ['{"initial": ["\\q"]}', /^1:14 .*escape/],
    [`{"x": ${"[".repeat(50_000)}`, /nested.*--max-nesting/],
  ])("refuses %#", async (text, message) => expect(await refusal(read(readJson, text))).toMatch(message));
});

describe(".ks", () => {
  test("steps, chains, lists, weights and comments", async () => {
    const model = await read(
      readKs,
      `# a comment
       a, b: p, q r   // another
       init b, "c d"
       a -> b, "c d" --send(1, f(x))|go [2]--> a; init -[3]-> a -"x-y"-> init`,
    );
    expect(stepsOf(model)).toEqual([
      "a  b",
      "a  c d",
      "a x-y init",
      "b send(1, f(x))|go/2 a",
      "c d send(1, f(x))|go/2 a",
      "init /3 a",
    ]);
    expect(model.initial).toEqual([1, 2]);
    expect(model.facts(1)).toEqual(["p", "q", "r"]);
  });

  test("hyphens in actions, other scripts, and a state called init", async () => {
    const model = await read(readKs, 'init: ready\ninit -turn-on-> été→"a\\"b"-x->init');
    expect(stepsOf(model)).toEqual(["init turn-on été", 'été  a"b', 'a"b x init']);
  });

  test.each([
    ["props: p, q\na -> a", /initial state is "props"/],
    ["a -5-> a -[2]-> a", /this number is an action/],
  ])("warns of %j", async (text, message) => {
    const said: string[] = [];
    await read(readKs, text, said);
    expect(said).toEqual([expect.stringMatching(message)]);
  });

  test("starts in the first state, and warns of a state that may be misspelt", async () => {
    const said: string[] = [];
    expect((await read(readKs, "idle -> done, idel\ndone:", said)).initial).toEqual([0]);
    expect(said).toEqual(['the state "idel" has no steps and no line of its own; the nearest is "idle"']);
  });

  test.each([
    ["a -> b\na -go> b", /^2:6 expected "->"/],
    ["a ->", /^1:5 expected .*a state/],
    ["# nothing", /expected a state or a step/],
    ["a -> b\ninit: b", /^2:1 expected "init b"/],
    ["Start: a\na -> a", /^1:1 expected "init a"/],
    ["not-ready -> ready", /^1:4 expected quotes/],
    ["a: not p", /^1:4 expected only/],
    ['a -> "b', /closing quote/],
    ["a -f(x-> b", /expected "\)"/],
  ])("refuses %#", async (text, message) => expect(await refusal(read(readKs, text))).toMatch(message));
});
