import fc from "fast-check";
import { expect, test } from "vitest";
import { checked, dice, verdicts, type Dice } from "./support.js";
import { runs } from "../support/runs.js";

/** Truth at each position of a lasso that is unrolled until every subformula repeats with its loop. */
interface Meaning {
  text: string;
  truth: boolean[];
}

const DEPTH = 3;

function randomFormula(roll: Dice, atoms: Meaning[], loop: number, depth: number): Meaning {
  if (depth === 0) return roll.pick(atoms);
  const operand = () => randomFormula(roll, atoms, loop, depth - 1 - Number(depth > 1 && roll.below(3) === 0));
  const symbol = roll.pick("Y Z O H S T Y O S ! & | xor X F G U V".split(" "));
  const isUnary = "YZOH!XFG".includes(symbol);
  const [left, right] = [operand(), operand()];
  const { length } = left.truth;
  const after = (at: number) => (at + 1 < length ? at + 1 : length - loop);
  const future = (at: number) =>
    Array.from({ length: length + loop }, (_, index) => (index === 0 ? at : (at = after(at))));
  const past = (at: number) => Array.from({ length: at + 1 }, (_, index) => at - index);
  const [p, q] = [(at: number) => left.truth[at], (at: number) => right.truth[at]];
  const until = (positions: number[]) => positions.some((at, index) => q(at) && positions.slice(0, index).every(p));
  const release = (positions: number[]) => positions.every((at, index) => q(at) || positions.slice(0, index).some(p));
  const meanings: Record<string, (at: number) => boolean> = {
    "!": (at) => !p(at),
    "&": (at) => p(at) && q(at),
    "|": (at) => p(at) || q(at),
    xor: (at) => p(at) !== q(at),
    X: (at) => p(after(at)),
    F: (at) => future(at).some(p),
    G: (at) => future(at).every(p),
    U: (at) => until(future(at)),
    V: (at) => release(future(at)),
    Y: (at) => at > 0 && p(at - 1),
    Z: (at) => at === 0 || p(at - 1),
    O: (at) => past(at).some(p),
    H: (at) => past(at).every(p),
    S: (at) => until(past(at)),
    T: (at) => release(past(at)),
  };
  const text = isUnary ? `(${symbol} ${left.text})` : `(${left.text} ${symbol} ${right.text})`;
  return { text, truth: left.truth.map((_, at) => meanings[symbol](at)) };
}

test("past and future operators agree with direct evaluation on a lasso", async () => {
  const property = fc.asyncProperty(dice, async (start) => {
    const roll = start();
    const [stem, loop] = [roll.below(3), 1 + roll.below(3)];
    const positions = Array.from({ length: stem + loop * (DEPTH + 2) }, (_, at) =>
      at < stem ? at : stem + ((at - stem) % loop),
    );
    const [p, q] = [0, 1].map(() => Array.from({ length: stem + loop }, () => roll.below(2) === 1));
    const where = (truth: boolean[]) =>
      ["FALSE", ...truth.flatMap((holds, at) => (holds ? `at = ${at}` : []))].join(" | ");
    const atoms = Object.entries({ p, q }).map(([text, truth]) => ({ text, truth: positions.map((at) => truth[at]) }));
    const formula = randomFormula(roll, atoms, loop, DEPTH);
    const asked = Array.from({ length: 2 }, () => roll.below(stem + loop + 2));
    const text = `MODULE main VAR at : 0..${stem + loop - 1}; IVAR q : boolean; DEFINE p := ${where(p)};
      ASSIGN init(at) := 0; next(at) := at = ${stem + loop - 1} ? ${stem} : at + 1; TRANS q <-> ${where(q)}
      ${asked.map((at) => `LTLSPEC ${"X ".repeat(at)}${formula.text}`).join("\n")}`;
    expect(await verdicts(text), text).toEqual(asked.map((at) => formula.truth[at]));
  });
  await fc.assert(property, { ...runs(25), endOnFailure: true });
}, 0);

const BRANCHING = `MODULE main VAR s : {start, left, right, end};
  ASSIGN init(s) := start; next(s) := case s = start : {start, left, right}; TRUE : end; esac;`;

test("paths that meet keep their own histories, under the model's fairness", async () => {
  const formulas = ["G (s = end -> O s = left)", "G (s = end -> O s in {left, right})", "F O s in {left, right}"];
  expect(await verdicts(BRANCHING, formulas)).toEqual([false, true, false]);
  expect(await verdicts(`${BRANCHING} FAIRNESS s != start`, formulas)).toEqual([false, true, true]);
});

test("with --states, each state is the start of its paths", async () => {
  const { results } = await checked(BRANCHING, ["G H s != start", "Y TRUE"], { states: true });
  expect(results.map(({ states }) => states!.length)).toEqual([3, 0]);
});
