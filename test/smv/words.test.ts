import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom, type Random } from "../../bes/base/random.js";
import type { CircuitDescription } from "../../translate/symbolic/model.js";
import { runs } from "../support/runs.js";
import { checked, circuitOf, fileOf, leavesOf, verdicts } from "./support.js";

/** An expression with its value, which is negative for a negative signed word. */
interface Word {
  text: string;
  width: number;
  signed: boolean;
  value: bigint;
}

const word = (text: string, width: number, signed: boolean, value: bigint): Word => ({
  text,
  width,
  signed,
  value: signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value),
});
const bitsOf = ({ width, value }: Word) => BigInt.asUintN(width, value);
const constant = (of: Word) => `0${of.signed ? "s" : "u"}h${of.width}_${bitsOf(of).toString(16)}`;
const typeOf = ({ signed, width }: Word) => `${signed ? "signed" : "unsigned"} word[${width}]`;

const BINARY: Record<string, (left: bigint, right: bigint) => bigint> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  mod: (left, right) => left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  xor: (left, right) => left ^ right,
  xnor: (left, right) => ~(left ^ right),
  "->": (left, right) => ~left | right,
};
const RELATIONS: Record<string, (left: bigint, right: bigint) => boolean> = {
  "=": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

function randomWord(below: Random, variables: Word[], width: number, signed: boolean, depth: number): Word {
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const anyWidth = () => pick([1, 2, 3, 8, 30, 31, 32, 33, 64, 70]);
  const part = (bits = width, sign = signed) => randomWord(below, variables, bits, sign, depth - 1);
  const result = (text: string, value: bigint, sign = signed) =>
    word(sign === signed ? `(${text})` : `${signed ? "signed" : "unsigned"}(${text})`, width, signed, value);
  const leaf = (made: Word) =>
    below(4) === 0 ? { ...made, text: constant(made) } : variables[variables.push(made) - 1];
  const fresh = (bits: number, sign: boolean, value: bigint) => leaf(word(`v${variables.length}`, bits, sign, value));
  switch (depth === 0 ? -1 : below(12)) {
    case -1: {
      const digits = BigInt(`0x${Array.from({ length: 20 }, () => below(16).toString(16)).join("")}`);
      return fresh(width, signed, pick([digits, digits, BigInt(below(5) - 2), 1n << BigInt(width - 1)]));
    }
    case 0: {
      const operand = part();
      return below(2) ? result(`!${operand.text}`, ~operand.value) : result(`- ${operand.text}`, -operand.value);
    }
    case 1: {
      const [operand, amount] = [part(), BigInt(below(width + 1))];
      const { text } = fresh(pick([8, 40]), false, amount);
      const by = below(2) ? text : `toint(${text})`;
      return below(2)
        ? result(`${operand.text} << ${by}`, operand.value << amount)
        : result(`${operand.text} >> ${by}`, operand.value >> amount);
    }
    case 2: {
      const low = below(40);
      const operand = part(low + width + below(3), below(2) === 0);
      return result(`${operand.text}[${low + width - 1}:${low}]`, operand.value >> BigInt(low), false);
    }
    case 3: {
      if (width === 1) return part();
      const low = part(1 + below(width - 1), below(2) === 0);
      const high = part(width - low.width, below(2) === 0);
      return result(`${high.text} :: ${low.text}`, (bitsOf(high) << BigInt(low.width)) | bitsOf(low), false);
    }
    case 4: {
      const { text, value, width: old } = part(anyWidth());
      if (old <= width)
        return result(below(2) ? `extend(${text}, ${width - old})` : `resize(${text}, ${width})`, value);
      const top = 1n << BigInt(width - 1);
      return result(`resize(${text}, ${width})`, signed ? (value & (top - 1n)) | (value < 0n ? top : 0n) : value);
    }
    case 5:
    case 6: {
      const [symbol, left] = [pick(Object.keys(RELATIONS)), part(anyWidth(), below(2) === 0)];
      const right = below(4) ? part(left.width, left.signed) : left;
      const isSmall = [left, right].every(({ value }) => value > -2_000_000_000n && value < 2_000_000_000n) && below(2);
      const condition = isSmall
        ? `toint(${left.text}) ${symbol} toint(${right.text})`
        : `${left.text} ${symbol} ${right.text}`;
      const [then, otherwise] = [part(), part()];
      const { value } = RELATIONS[symbol](left.value, right.value) ? then : otherwise;
      return result(`bool(word1(${condition})) ? ${then.text} : ${otherwise.text}`, value);
    }
    default: {
      const [left, right] = [part(), part()];
      const symbol = pick(Object.keys(BINARY).filter((name) => right.value !== 0n || (name !== "/" && name !== "mod")));
      return result(`${left.text} ${symbol} ${right.text}`, BINARY[symbol](left.value, right.value));
    }
  }
}

test("words of any width have BigInt's values, explicitly and in the circuit", async () => {
  const property = fc.asyncProperty(
    fc.noBias(fc.nat()),
    fc.constantFrom(1, 2, 7, 30, 31, 32, 61, 64, 70),
    fc.boolean(),
    async (seed, width, signed) => {
      const variables: Word[] = [];
      const root = randomWord(seededRandom(seed), variables, width, signed, 1 + (seed % 3));
      const declared = variables.map(
        (variable) => `VAR ${variable.text} : ${typeOf(variable)}; ASSIGN ${variable.text} := ${constant(variable)};`,
      );
      const text = `MODULE main ${declared.join("\n")}\nDEFINE root := ${root.text};`;
      const other = word("", width, signed, root.value ^ (1n << BigInt(seed % width)));
      const atoms = [root, other].map((expected) => ({ text: `root = ${constant(expected)}` }));
      const file = await fileOf(text);
      expect(
        atoms.map((atom) => file.model.proposition(atom)!.holds(0, 0)),
        text,
      ).toEqual([true, false]);

      const symbolic = await (file.symbolic as CircuitDescription).load();
      const leaves = leavesOf(new Map(symbolic.variables.map((variable, at) => [variable, bitsOf(variables[at])])));
      const propositions = atoms.map((atom) => symbolic.proposition(atom));
      const fails = symbolic.circuit.any(propositions[0].failures.map(({ when }) => when));
      const values = symbolic.circuit.evaluate([...propositions.map(({ literal }) => literal), fails], (bit) =>
        leaves.get(bit)!,
      );
      expect(values, text).toEqual([true, false, false]);
    },
  );
  await fc.assert(property, { ...runs(100), endOnFailure: true });
}, 0);

test.each([
  "!0b_1 :: 0b_1 = 0b_01 & -0ub2_01 :: 0ub1_1 = 0ub3_111 & -0ub2_01[1:1] = 0ub1_0 & (-0ub2_01)[1:1] = 0ub1_1",
  "0ub2_01 :: 0ub2_01 * 0ud4_2 = 0ud4_10 & 0ud4_1 << 1 + 1 = 0ud4_4 & 0ud4_9 - 0ud4_2 - 0ud4_1 = 0ud4_6",
  "(0b_0 -> 0b_0 -> 0b_0) = 0b_1 & (0b_01 <-> 0b_11) = 0b_01",
  "0o_7 = 0ub3_111 & 0h_f_f = 0ud8_255 & 0sh4_f = -0sd4_1 & 0sd4_8 = -0sd4_8",
  "swconst(-3, 70) = -0sd70_3 & uwconst(15, 4) = 0uB4_1111 & sizeof(0h_00) = 8 & toint(0sb1_1) = -1",
])("%s", async (text) => {
  expect(await verdicts(`MODULE main INVARSPEC ${text} INVARSPEC !(${text})`)).toEqual([true, false]);
});

const WIDE = `MODULE main IVAR up : signed word[1]; VAR w : signed word[64];
  INIT w = -0sd64_1 TRANS next(w) = (w >= 0sd64_0 ? w : w - extend(up, 63) * 0sd64_5000000000)`;

test("wide words are found without trying their values, and are shown as NuSMV shows them", async () => {
  const { results } = await checked(WIDE, ["INVARSPEC w < 0sd64_0"], { explain: true, engine: "explicit" });
  expect(JSON.stringify(results[0])).toMatch(/w = -0sd64_1.*w = 0sd64_4999999999.*up\(-0sd1_1\)/s);
});

test("a replay splits a wide word into its cells", async () => {
  const symbolic = await circuitOf(WIDE);
  const [up, w] = symbolic.variables;
  const states = [2n ** 64n - 1n, 4999999999n].map((code) => new Map([[w, code]]));
  const { model, labels } = symbolic.replay(symbolic.whole(), { states, inputs: [new Map([[up, 1n]])] });
  expect([model.labels[labels[0]].action, ...model.facts(1)]).toEqual(["up(-0sd1_1)", "w = 0sd64_4999999999"]);
  expect(symbolic.action("up(-0sd1_1)")).toBe(up.bits[0]);
});
