import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import { runs } from "../support/runs.js";
import { loopsOf, verdict } from "./support.js";

const DECLARATIONS = `
  sort Key = struct gold | iron | tin;
       Door = struct door(key: Key) | gap;
  map  twice: Nat -> Nat; twice: Key -> List(Key);
  var  n: Nat; k: Key;
  eqn  twice(n) = 2 * n; twice(k) = [k, k];`;

/** By sort: different values, each with several spellings. No sort fits another. */
const VALUES: Record<string, string[][]> = {
  Bool: [
    ["true", "1 < 2", "gold in !{iron}"],
    ["false", "!true", "gap == door(tin)"],
  ],
  Real: [
    ["2", "1 + 1", "twice(1)", "4 / 2"],
    ["1 / 2", "2/4", "1 - 1 / 2"],
    ["-1 / 2", "1 / -2"],
  ],
  Key: [
    ["gold", "key(door(gold))", "head(twice(gold))"],
    ["iron", "if(false, gold, iron)"],
  ],
  Door: [
    ["gap", "[gap] . 0"],
    ["door(tin)", "door( max(gold, tin) )"],
  ],
  "List(Key)": [
    ["[gold, gold]", "twice(gold)", "gold |> [gold]"],
    ["[gold, iron]", "[gold] ++ [iron]", "[gold] <| iron"],
  ],
  "Set(Key)": [
    ["{gold, iron}", "{iron,gold,iron}", "!{tin}", "{gold} + {iron}", "{ k: Key | k != tin }"],
    ["{tin}", "!{gold} * !{iron}"],
    ["{gold, iron, tin}", "!({tin} - {tin})"],
  ],
  "Set(Nat)": [
    ["{0, 1}", "{ n: Nat | n < 2 }"],
    ["!{0, 1}", "{ n: Nat | n > 1 }", "!{0} - {1}"],
  ],
  "Bag(Key)": [
    ["{gold: 2}", "{gold: 1} + {gold: 1}", "{iron: 0, gold: 2}"],
    ["{gold: 1}", "Set2Bag({gold})"],
  ],
};
const SORTS = Object.keys(VALUES);

const pick = <Item>(items: Item[], index: number) => items[index % items.length];
const argument = fc.record({
  sort: fc.constantFrom(...SORTS),
  value: fc.nat(99),
  spelling: fc.nat(99),
  other: fc.nat(99),
});
const actionArguments = fc.array(argument, { minLength: 1, maxLength: 3 });
const spelt = (sort: string, value: number, spelling: number) => pick(pick(VALUES[sort], value), spelling);
const dataFor = (sorts: string[]) => ({ text: `${DECLARATIONS} act a: ${sorts.join(" # ")};`, name: "model.mcrl2" });

test("a well-typed formula with one argument's sort changed is refused, and so is such a label", () =>
  fc.assert(
    fc.asyncProperty(actionArguments, fc.nat(), fc.nat(), fc.boolean(), async (args, at, other, isVariable) => {
      const sorts = args.map(({ sort }) => sort);
      const index = at % args.length;
      const changed = sorts.with(
        index,
        pick(
          SORTS.filter((sort) => sort !== sorts[index]),
          other,
        ),
      );
      const texts = (own: string[]) => args.map(({ value, spelling }, each) => spelt(own[each], value, spelling));
      const formula = (own: string[]) =>
        `exists x: ${own[index]}. <a(${(isVariable ? texts(own).with(index, "x") : texts(own)).join(", ")})>true`;
      const model = (own: string[]) => loopsOf(`a(${texts(own).join(", ")})`);
      const options = { data: dataFor(sorts) };
      expect(await verdict(model(sorts), formula(sorts), options)).toBe(true);
      await expect(verdict(model(sorts), formula(changed), options)).rejects.toMatchObject({
        message: expect.stringMatching(/for the action a, but found/),
        place: { file: "formula" },
      });
      await expect(verdict(model(changed), "true", options)).rejects.toMatchObject({
        message: expect.stringMatching(/does not fit this action/),
        place: { file: "model.mcrl2" },
      });
    }),
    runs(40),
  ));

test("a label and its re-spelt equal match the same formulas: those with its values", () =>
  fc.assert(
    fc.asyncProperty(actionArguments, fc.nat(99), fc.nat(99), async (args, asked, written) => {
      const [{ sort, value }] = args;
      const rest = args
        .slice(1)
        .map((each) => `, ${spelt(each.sort, each.value, written)}`)
        .join("");
      const text = spelt(sort, asked, written);
      const formulas = [`<a(${text}${rest})>true`, `forall x: ${sort}. [a(x${rest})]val(x == (${text}))`];
      const isSame = pick(VALUES[sort], asked) === pick(VALUES[sort], value);
      for (const key of ["spelling", "other"] as const) {
        const model = loopsOf(`a(${args.map((each) => spelt(each.sort, each.value, each[key])).join(", ")})`);
        const { results } = await check(model, formulas, { logic: "mu", data: dataFor(args.map((each) => each.sort)) });
        expect(results.map(({ holds }) => holds)).toEqual([isSame, isSame]);
      }
    }),
    runs(50),
  ));

test.each([
  ["[a]false", /expected Nat # Key for the action a, but found no argument/],
  ["[a(1)]false", /expected Nat # Key/],
  ["forall i: Int. [a(i, gold)]false", /Int # Key; Int2Nat/],
  ["[aa(1, gold)]false", /the action aa is not declared/],
  ["forall k: Key. val(k != gap)", /Key # Door/],
  ["val(twice(gap) == 1)", /arguments that fit twice/],
  ["nu X(k: Key = 1). true", /expected the sort Key, but found 1/],
  ["forall k: Key. k", /expected the sort Bool/],
  ["val([1, gold] == [])", /elements of the one sort/],
  ["map f: Nat; eqn f = gold; form true;", /expected the sort Nat, but found gold/],
  ["map f: Nat; eqn f = 1 - 2; form val(f == 0);", /must be of the sort Nat, but is -1/],
  ["forall n: Nat. [a(n, iron)]false", /label "a\(Int2Nat\(-1\), iron\)" cannot be evaluated/],
])("%s is refused", async (text, message) => {
  const model = loopsOf("a(1, gold)", "a(Int2Nat(-1), iron)");
  await expect(verdict(model, text, { data: dataFor(["Nat", "Key"]) })).rejects.toMatchObject({
    message: expect.stringMatching(message),
    place: { file: "formula" },
  });
});

test("a label that cannot be evaluated does no harm where the formula cannot match it", async () => {
  const model = loopsOf("a(1, gold)", "a(Int2Nat(-1), iron)", "Terminate");
  const text = "<Terminate>true && forall n: Nat. [a(n, gold)]val(n == 1)";
  expect(await verdict(model, text, { data: dataFor(["Nat", "Key"]) })).toBe(true);
});

test("the complement of the empty set takes its sort from the action", async () =>
  expect(await verdict(loopsOf("a(!{})"), "<a({gold, iron, tin})>true", { data: dataFor(["Set(Key)"]) })).toBe(true));
