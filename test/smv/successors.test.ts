import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { Steps } from "../../translate/model/model.js";
import { reachableStates } from "../../translate/model/stored.js";
import { dice, modelOf, type Dice } from "./support.js";
import { runs } from "../support/runs.js";

type Value = boolean | number | string;
type Sort = "boolean" | "integer" | "symbol";
/** By the text that reads them, such as `x` and `next(x)`. */
type Valuation = Record<string, Value>;
interface Written<Result> {
  text: string;
  value(valuation: Valuation): Result;
}
interface Variable {
  name: string;
  sort: Sort;
  values: Value[];
}

const show = (value: Value) => (typeof value === "boolean" ? String(value).toUpperCase() : String(value));
const DOMAINS: Omit<Variable, "name">[] = [
  { sort: "boolean", values: [false, true] },
  { sort: "integer", values: [-1, 0, 1, 2] },
  { sort: "integer", values: [0, 1, 2, 3, 4] },
  { sort: "integer", values: [-2, 1, 4] },
  { sort: "symbol", values: ["red", "green", "blue"] },
  { sort: "symbol", values: ["red", "blue"] },
];
const CONSTANTS = { boolean: [true, false], integer: [0, 1, 2, -1, 3], symbol: ["red", "green", "blue"] };
type Operation = [symbol: string, operands: Sort, apply: (left: never, right: never) => Value];
const OPERATIONS: Record<Sort, Operation[]> = {
  boolean: [
    ["&", "boolean", (left, right) => left && right],
    ["|", "boolean", (left, right) => left || right],
    ["|", "boolean", (left, right) => left || right],
    ["->", "boolean", (left, right) => !left || right],
    ["xor", "boolean", (left, right) => left !== right],
    ["<->", "boolean", (left, right) => left === right],
    ["=", "integer", (left, right) => left === right],
    ["=", "symbol", (left, right) => left === right],
    ["!=", "integer", (left, right) => left !== right],
    ["<", "integer", (left, right) => left < right],
    [">=", "integer", (left, right) => left >= right],
  ],
  integer: [
    ["+", "integer", (left: number, right: number) => left + right],
    ["-", "integer", (left, right) => left - right],
    ["*", "integer", (left, right) => left * right],
  ],
  symbol: [],
};

function expression(roll: Dice, sort: Sort, readable: Variable[], depth: number): Written<Value> {
  const part = (inner: Sort) => expression(roll, inner, readable, depth - 1);
  const shape = depth <= 0 ? 0 : roll.below(10);
  if (shape === 1) {
    const [first, second, values] = [part("boolean"), part("boolean"), [part(sort), part(sort), part(sort)]];
    const last = roll.pick(["TRUE", `!(${second.text})`]);
    return {
      text: `case ${first.text} : ${values[0].text}; ${second.text} : ${values[1].text}; ${last} : ${values[2].text}; esac`,
      value: (at) => values[first.value(at) ? 0 : second.value(at) ? 1 : 2].value(at),
    };
  }
  if (shape === 2 && sort === "boolean") {
    const operand = part(sort);
    return { text: `!(${operand.text})`, value: (at) => !operand.value(at) };
  }
  if (shape === 3 && sort === "boolean") {
    const [operand, member] = [part("integer"), part("integer")];
    const value = (at: Valuation) => [1, 2, member.value(at)].includes(operand.value(at));
    return { text: `((${operand.text}) in 1..2 union (${member.text}))`, value };
  }
  if (shape === 4 && sort === "boolean") {
    // A division that only its guard keeps from failing.
    const [dividend, divisor, quotient] = [part("integer"), part("integer"), part("integer")];
    const [guard, otherwise] = roll.pick<[string, boolean]>([
      ["!= 0 &", false],
      ["= 0 |", true],
      ["!= 0 ->", true],
    ]);
    return {
      text: `(${divisor.text} ${guard} ${quotient.text} = ${dividend.text} / ${divisor.text})`,
      value: (at) =>
        divisor.value(at) === 0
          ? otherwise
          : quotient.value(at) === Math.trunc(+dividend.value(at) / +divisor.value(at)),
    };
  }
  if (shape === 2 && sort === "integer") {
    const [operand, divisor, isRemainder] = [part(sort), roll.pick([2, 3, -2]), roll.below(2)];
    const apply = (left: number) => (isRemainder ? left % divisor : Math.trunc(left / divisor));
    return {
      text: `((${operand.text}) ${isRemainder ? "mod" : "/"} ${divisor})`,
      value: (at) => apply(operand.value(at) as number),
    };
  }
  if (shape === 3 && sort === "integer") {
    const operands = [part("boolean"), part("boolean"), part("boolean")];
    const value = (at: Valuation) => operands.filter((operand) => operand.value(at)).length;
    return { text: `count(${operands.map(({ text }) => text).join(", ")})`, value };
  }
  if (shape > 3 && sort !== "symbol" && (sort === "boolean" || shape > 6)) {
    const [symbol, inner, apply] = roll.pick(OPERATIONS[sort]);
    const [left, right] = [part(inner), part(inner)];
    return {
      text: `(${left.text} ${symbol} ${right.text})`,
      value: (at) => apply(left.value(at) as never, right.value(at) as never),
    };
  }
  const variables = readable.filter((variable) => variable.sort === sort);
  if (variables.length > 0 && roll.below(4) < 3) {
    const { name } = roll.pick(variables);
    return { text: name, value: (at) => at[name] };
  }
  if (sort === "boolean" && readable.length > 0 && depth >= 0) {
    const { name, values } = roll.pick(readable);
    const wanted = roll.pick(values);
    return { text: `(${name} = ${show(wanted)})`, value: (at) => at[name] === wanted };
  }
  const constant = roll.pick<Value>(CONSTANTS[sort]);
  return { text: show(constant), value: () => constant };
}

/** The right side of an assignment, which stays in the variable's domain. */
function choices(roll: Dice, { sort, values }: Variable, readable: Variable[]): Written<Value[]> {
  const computed = expression(roll, sort, readable, 2);
  const others = Array.from({ length: 1 + roll.below(2) }, () => roll.pick(values));
  const fallback = others.length > 1 ? `{${others.map(show).join(", ")}}` : show(others[0]);
  const widened = roll.below(3) === 2 ? [roll.pick(values)] : [];
  const main = [computed.text, ...widened.map(show)].join(" union ");
  return {
    text: `(${computed.text}) in {${values.map(show).join(", ")}} ? ${main} : ${fallback}`,
    value: (at) => (values.includes(computed.value(at)) ? [computed.value(at), ...widened] : others),
  };
}

const valuations = (variables: Variable[]): Valuation[] =>
  variables.reduce<Valuation[]>(
    (all, { name, values }) => all.flatMap((at) => values.map((value) => ({ ...at, [name]: value }))),
    [{}],
  );
const primed = (variables: Variable[]) =>
  variables.map((variable) => ({ ...variable, name: `next(${variable.name})` }));

/** A random model, and its meaning as tests of whole valuations. */
function randomModel(roll: Dice) {
  const declare = (name: string): Variable => ({ name, ...roll.pick(DOMAINS) });
  const variables = ["x", "y", "z"].slice(0, 2 + roll.below(2)).map(declare);
  const inputs = ["i"].slice(0, roll.below(2)).map(declare);
  const processes = ["main", "p", "q"].slice(0, roll.pick([1, 1, 3]));
  const sections = new Map(processes.map((name) => [name, ""]));
  const write = (text: string, process = "main") => sections.set(process, `${sections.get(process)}${text}\n`);
  const [initial, always, step] = [[], [], []] as ((at: Valuation) => unknown)[][];

  variables.forEach((variable, index) => {
    const { name, values } = variable;
    const style = roll.pick(["free", "free", "free", "next", "next", "always", "frozen"]);
    write(`${style === "frozen" ? "FROZENVAR" : "VAR"} ${name} : {${values.map(show).join(", ")}};`);
    const keeps = (at: Valuation) => at[`next(${name})`] === at[name];
    if (style === "always" || roll.below(2)) {
      const right = choices(roll, variable, variables.slice(0, index));
      write(`ASSIGN ${style === "always" ? name : `init(${name})`} := ${right.text};`);
      (style === "always" ? always : initial).push((at) => right.value(at).includes(at[name]));
    }
    if (style === "frozen") step.push(keeps);
    if (style !== "next") return;
    const owners = [...new Set([roll.pick(processes), roll.pick(processes)])];
    step.push((at) => owners.includes(at.process as string) || keeps(at));
    for (const owner of owners) {
      const right = choices(roll, variable, [...variables, ...inputs, ...primed(variables.slice(0, index))]);
      write(`ASSIGN next(${name}) := ${right.text};`, owner);
      step.push((at) => at.process !== owner || right.value(at).includes(at[`next(${name})`]));
    }
  });
  for (const { name, values } of inputs) write(`IVAR ${name} : {${values.map(show).join(", ")}};`);
  for (let count = roll.below(4); count > 0; count--) {
    const keyword = roll.pick(["TRANS", "TRANS", "TRANS", "INIT", "INVAR"]);
    const readable =
      keyword === "TRANS" ? [...variables, ...inputs, ...primed(variables), ...primed(variables)] : variables;
    const { text, value } = expression(roll, "boolean", readable, 2 + roll.below(3));
    const owner = keyword === "TRANS" ? roll.pick(processes) : "main";
    write(`${keyword} ${owner === "main" ? "" : "running -> "}${text}`, owner);
    if (owner === "main") (keyword === "TRANS" ? step : keyword === "INIT" ? initial : always).push(value);
    else step.push((at) => at.process !== owner || value(at));
  }
  const shared = [...variables, ...inputs].map(({ name }) => name).join(", ");
  const modules = processes.slice(1).map((name) => {
    write(`VAR ${name} : process ${name}-body(${shared});`);
    return `MODULE ${name}-body(${shared})\n${sections.get(name)}`;
  });
  const text = `MODULE main\nCONSTANTS red, green, blue;\n${sections.get("main")}${modules.join("")}`;
  return { text, variables, inputs, processes, initial, always, step };
}

test("initial states and steps are those found by trying every valuation", async () => {
  let stepsSeen = 0;
  const property = fc.asyncProperty(dice, async (start) => {
    const { text, variables, inputs, processes, initial, always, step } = randomModel(start());
    const model = await modelOf(text);
    const nameOf = (at: Valuation) => variables.map(({ name }) => `${name} = ${show(at[name])}`).join();
    const states = valuations(variables).filter((at) => always.every((holds) => holds(at)));
    const expected = states.filter((at) => initial.every((holds) => holds(at))).map(nameOf);
    expect(model.initial.map((state) => model.facts(state).join()).sort(), text).toEqual(expected.sort());

    const window = new Steps();
    for (const state of reachableStates(model, new Budget()).slice(-4)) {
      const source = states.find((at) => nameOf(at) === model.facts(state).join())!;
      const steps: string[] = [];
      for (const label of valuations([...inputs, { name: "process", sort: "symbol", values: processes }])) {
        const action = [
          ...(processes.length > 1 ? [label.process] : []),
          ...inputs.map(({ name }) => `${name}(${show(label[name])})`),
        ];
        const at = { ...source, ...label };
        for (const target of states) {
          for (const { name } of variables) at[`next(${name})`] = target[name];
          if (step.every((holds) => holds(at))) steps.push(`${action.join("|")} ${nameOf(target)}`);
        }
      }
      model.steps(state, window);
      const found = Array.from(window.targets.slice(window.first, window.end), (target, index) =>
        [model.labels[window.labels[window.first + index]].action, model.facts(target).join()].join(" "),
      );
      expect(found.sort(), `from ${nameOf(source)} in\n${text}`).toEqual(steps.sort());
      stepsSeen += steps.length;
    }
  });
  await fc.assert(property, { ...runs(40), endOnFailure: true });
  expect(stepsSeen).toBeGreaterThan(300);
}, 0);

/** Trying every valuation of these would not end; the limit counts polls, which is work and not time. */
async function searched(text: string, polls = 40) {
  const watch = () => expect(--polls).toBeGreaterThan(0);
  const model = await modelOf(`MODULE main ${text}`, { watch });
  return { initial: model.initial.length, states: reachableStates(model, new Budget()).length };
}
const each = (count: number, text: (index: number) => string, separator = " ") =>
  Array.from({ length: count }, (_, index) => text(index)).join(separator);

test("equations and bounds give values from large ranges", async () => {
  const text = `VAR x : 0..1000000000; y : -1000000000..1000000000;
    INIT y + x = 7 & x > 4 & x <= 6  TRANS next(y) + next(x) = 7 & (next(x) - x = 1 | next(x) in 5..6) INVAR x < 20`;
  expect(await searched(text)).toEqual({ initial: 2, states: 15 });
});

test("a count prunes before all its operands are known", async () => {
  const text = `VAR b : array 0..39 of boolean; INVAR count(${each(40, (i) => `b[${i}]`, ", ")}) = 1
    ASSIGN ${each(40, (i) => `next(b[${i}]) := b[${(i + 1) % 40}];`)}`;
  expect(await searched(text)).toEqual({ initial: 40, states: 40 });
});

test("constraints are tested as soon as their variables are known", async () => {
  const apart = (i: number, j: number) =>
    `INIT q[${i}] != q[${j}] & q[${i}] - q[${j}] != ${j - i} & q[${j}] - q[${i}] != ${j - i}`;
  const text = `FROZENVAR q : array 0..7 of 0..7; ${each(8, (i) => each(7 - i, (j) => apart(i, i + j + 1)))}`;
  expect(await searched(text)).toEqual({ initial: 92, states: 92 });
});

test("guarded commands come before the invariants that they meet", async () => {
  const command = (i: number) =>
    each(30, (j) => `next(c[${j}]) = ${j === i ? "1" : j === (i + 29) % 30 ? "0" : `c[${j}]`}`, " & ");
  const text = `VAR c : array 0..29 of 0..9; ${each(29, (i) => `INVAR !(c[${i}] = 1 & c[${i + 1}] = 1)`)}
    INIT ${each(30, (i) => `c[${i}] = ${Number(i === 0)}`, " & ")}
    TRANS ${each(30, (i) => `c[${(i + 29) % 30}] = 1 & ${command(i)}`, " | ")}`;
  expect(await searched(text)).toEqual({ initial: 1, states: 30 });
});

test("definitions that share their parts are evaluated once", async () => {
  const text = `VAR x : 0..3; DEFINE d0 := x; ${each(60, (i) => `d${i + 1} := (d${i} + d${i} * 2) mod 4;`)}
    ASSIGN init(x) := 0; next(x) := (d60 + 1) mod 4;`;
  expect(await searched(text)).toEqual({ initial: 1, states: 4 });
});
