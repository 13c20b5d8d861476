import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import type { Options } from "../../src/pipeline/options.js";
import { Steps } from "../../translate/model/model.js";
import { runs } from "../support/runs.js";
import { netModel, pnml, pnmlOf, successors, type PlainNet } from "./nets.js";

async function verdicts(net: string, formulas: Parameters<typeof check>[1], options: Options = {}) {
  const { results } = await check({ text: net, name: "net.pnml" }, formulas, options);
  return results.map(({ holds }) => holds);
}

const marked = (id: string, count: number | string) =>
  `<place id="${id}"><initialMarking><text>${count}</text></initialMarking></place>`;
const arc = (source: string, target: string, weight: number | string = 1) =>
  `<arc source="${source}" target="${target}"><inscription><text>${weight}</text></inscription></arc>`;

test("steps follow the firing rule, also as counts outgrow the packing", () => {
  const places = fc.array(fc.nat(5), { maxLength: 3 });
  const count = fc.constantFrom(0, 0, 1, 1, 3, 254, 2 ** 30 - 2, 2 ** 32 - 1, 2 ** 50);
  const nets = fc.record({
    initial: fc.array(count, { minLength: 6, maxLength: 6 }),
    transitions: fc
      .array(fc.record({ takes: places, gives: places }), { maxLength: 4 })
      .chain((few) => fc.constantFrom(few, Array(20).fill(few).flat())),
  });
  fc.assert(
    fc.property(nets, (net: PlainNet) => {
      const model = netModel(pnmlOf(net));
      const window = new Steps();
      const markings = [net.initial];
      const numbers = new Map([[String(net.initial), 0]]);
      for (let state = 0; state < Math.min(markings.length, 40); state++) {
        model.steps(state, window);
        const expected = successors(net, markings[state]).map(({ transition, next }) => {
          if (!numbers.has(String(next))) numbers.set(String(next), markings.push(next) - 1);
          return `${transition}>${numbers.get(String(next))}`;
        });
        expect(Array.from({ length: window.end }, (_, at) => `${window.labels[at]}>${window.targets[at]}`)).toEqual(
          expected,
        );
      }
      expect(markings.map((_, state) => [...model.markingOf(state)])).toEqual(markings);
    }),
    runs(60),
  );
});

test("a weight attribute counts beside TAPAAL's inscription of 1, and is refused beside another", async () => {
  const net = (inscription) =>
    pnml(`${marked("p", 1)}<place id="q"/><transition id="t"/>${arc("p", "t")}
      <arc source="t" target="q" inscription="${inscription}" weight="3"/>`);
  expect(await verdicts(net(1), ["EF q = 3", "EF q = 1"])).toEqual([true, false]);
  await expect(verdicts(net(2), "EF q = 3")).rejects.toThrow("both 2 and 3");
});

test("nested pages, reference nodes, weights, repeated arcs and shown names", async () => {
  const net = pnml(`${marked("a", 5)}<page id="inner"><referencePlace id="r" ref="a"/>
    <place id="b-1"><name><text>Done</text></name></place><transition id="t"/>
    ${arc("r", "t", 2)}<arc source="a" target="t"/>${arc("t", "b-1", " 7 ")}</page>
    <toolspecific tool="x"><place id="ghost"/></toolspecific>`);
  const formulas = [
    "AX (a = 2 & b-1 = 7 & Done & deadlock)",
    "[t][t]false && <t>(a-2 = 0)",
    "fireable(t)",
    "t",
    "EF a < 2",
  ];
  expect(await verdicts(net, formulas)).toEqual([true, true, true, true, false]);
});

test.each([
  ["2*(a - b) + 1 = 3", true],
  ["a*3 >= b + 7", true],
  ["-2*a <= -7", false],
  ["2*a <= 5", false],
  ["2*a < 7", true],
  ["2*a != 7", true],
  ["a-b = 1", true],
  ['"odd name" + a > 3', true],
  ['"odd name"', true],
  ["__proto__", false],
  ["1 <= 0", false],
  ["3*big - 3*near + a = 6", true],
])("the atom %s", async (atom, holds) => {
  const huge = [marked("big", "9007199254740990"), marked("near", "9007199254740989")];
  const net = pnml([marked("a", 3), marked("b", 2), marked("odd name", 1), marked("__proto__", 0), ...huge].join(""));
  for (const reduction of [true, false]) expect(await verdicts(net, `AG (${atom})`, { reduction })).toEqual([holds]);
});

test.each([
  ["EF bufer > 1", /no place "bufer"; the nearest is "buffer"/],
  ["EF (true | fireable(putt))", /no transition "putt"; the nearest is "put"/],
  ["EF put > 1", /"put" is a transition; fireable\(put\)/],
  ["EF buffer * buffer > 1", /cannot be multiplied/],
  ["EF buffer / 2 > 1", /in the atom "buffer \/ 2 > 1", expected/],
  ["EF buffer > 99999999999999999", /at most 9007199254740990/],
])("%s is refused", async (formula, message) => {
  const refusal = expect(verdicts(pnml(`<place id="buffer"/><transition id="put"/>`), formula)).rejects;
  await refusal.toMatchObject({ message: expect.stringMatching(message), place: { line: 1 } });
});

test.each([
  [`<pnml>\n<net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet"/></pnml>`, /coloured/],
  [pnml(`<place id="p"><hlinitialMarking/></place>`), /coloured/],
  [pnml(`<place id="p"/><transition id="t"/><arc source="p" target="t" type="reset"/>`), /reset arcs/],
  [pnml(`<transition id="t"><delay><interval/></delay></transition>`), /time intervals/],
  [pnml(`<nodes><places><place id="p"/></places></nodes>`), /expected <place> inside <net> or <page>, not <places>/],
  [`\n<graphics/>`, /expected <pnml> but found <graphics>/],
  [pnml(`<place id="p"/><place id="p"/>`), /already taken/],
  [pnml(`<place id="p"/><place id="q"/>${arc("p", "q")}`), /two places/],
  [pnml(`<place id="p"/>${arc("p", "pp")}`), /"pp"; the nearest is "p"/],
  [pnml(`<referencePlace id="r" ref="r"/><transition id="t"/>${arc("r", "t")}`), /circle/],
  [pnml(marked("p", -1)), /whole number/],
  [pnml(marked("p", "1e3")), /whole number/],
  [pnml(marked("p", "9007199254740993")), /whole number/],
  [pnml(`<place id="p"></transition>`), /well-formed/],
  [`<!DOCTYPE pnml [<!ENTITY e SYSTEM "other.txt">]>${pnml(marked("p", "&e;"))}`, /entities .* not expanded/],
])("bad net %#", async (net, message) => {
  await expect(verdicts(net, "true")).rejects.toMatchObject({
    message: expect.stringMatching(message),
    place: { line: 2 },
  });
});

test("an unbounded net gives early answers, and a limit loses no other", async () => {
  const net = pnmlOf({ initial: [0, 0], transitions: [0, 1].map((place) => ({ takes: [], gives: [place] })) });
  const formulas = ["EF p0 = 9", "AG (p0 > p1 -> EX p0 > p1)", "nu X. [true]X && <true>true", "<t1*>(p1 = 45)"];
  expect(await verdicts(net, formulas, { maxStates: 300 })).toEqual([true, null, null, true]);
});

test("counts pass 2^32, and stop the run before they turn inexact", async () => {
  const net = (weight: number) => pnml(`<place id="p"/><transition id="t"/>${arc("t", "p", weight)}`);
  expect(await verdicts(net(2 ** 31), ["AX AX p = 4294967296", "AX AX p = 0"])).toEqual([true, false]);
  expect(await verdicts(net(2 ** 52), "[true*]<true>true")).toEqual([null]);
});

const wrap = (tags: string, inside: string) =>
  tags.split(" ").reduceRight((text, tag) => `<${tag}>${text}</${tag}>`, inside);
const queries = (...properties: [string, string][]) => ({
  file: {
    name: "queries.xml",
    text: wrap(
      "property-set",
      properties.map(([id, body]) => wrap("property", wrap("id", id) + wrap("formula", body))).join("\n"),
    ),
  },
});
const oneStep = pnmlOf({ initial: [1, 0], transitions: [{ takes: [0], gives: [1] }] });
const tokens = wrap("tokens-count place", "p1");
const done = wrap("integer-le", wrap("integer-constant", "1") + wrap("tokens-count place", "p1"));

test("in the contest's queries, CTL paths end at a deadlock and LTL repeats it", async () => {
  const file = queries(
    ["ctl", wrap("exists-path next exists-path next", done)],
    ["ltl", wrap("all-paths next next", done)],
    ["until", wrap("all-paths until", wrap("before is-fireable transition", "t0") + wrap("reach", done))],
    [
      "arithmetic",
      wrap(
        "exists-path finally integer-eq",
        wrap("integer-difference", wrap("integer-constant", "5") + tokens + tokens) +
          wrap("integer-product", wrap("integer-constant", "3") + tokens),
      ),
    ],
    ["deadlock", wrap("exists-path finally conjunction", `<deadlock/><true/>${done}`)],
  );
  for (const reduction of [true, false])
    expect(await verdicts(oneStep, file, { reduction })).toEqual([false, true, true, true, true]);
  expect(await verdicts(oneStep, file, { deadlocks: "loop" })).toEqual([true, true, true, true, true]);
  const dead = pnmlOf({ initial: [0, 0], transitions: [] });
  const both = queries(
    ...["CTL", "LTL"].map((logic): [string, string] => [`N-${logic}Cardinality-00`, wrap("all-paths next", done)]),
  );
  expect(await verdicts(dead, both)).toEqual([true, false]);
});

test.each([
  [wrap("negation place-bound place", "p0"), /<place-bound> is not supported/],
  [wrap("integer-le", wrap("integer-product", tokens + tokens) + tokens), /cannot be multiplied/],
  [wrap("deadlock", done), /expected no element/],
  [`${done}</formula><formula>${done}`, /a second/],
  [wrap("is-fireable transition", "t1"), /no transition "t1"/],
  [wrap("negation", done + done), /expected one element inside <negation>/],
  [wrap(Array(500).fill("negation").join(" "), done), /nested/],
])("bad query %#", async (body, message) => {
  await expect(verdicts(oneStep, queries(["q", body]))).rejects.toThrow(message);
});

test("a chain of 5,000 conjuncts", async () => {
  const chain = Array.from({ length: 5000 }, (_, bound) => `p0 + 2*p1 != ${bound + 3}`).join(" & ");
  expect(await verdicts(oneStep, `AG (${chain})`)).toEqual([true]);
});
