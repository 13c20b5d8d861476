import { InputError, type Notes } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Atom, Proposition, State } from "../../model/model.js";
import { parseWith } from "../../formula/parse.js";
import { parse } from "./syntax/formula.parser.js";

/** Arithmetic over the counts of propositions. Each operator of a chain takes all that follows as its right side. */
export type Count =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "minus"; readonly operand: Count }
  | { readonly kind: "chain"; readonly operands: readonly Count[]; readonly operators: readonly string[] };

export type Counter = (state: State) => number;

export interface Counted {
  readonly propositionNames: readonly string[];
  /** How many times the proposition holds in a state. Undefined for an unknown name. */
  counter(name: string): Counter | undefined;
}

const OPERATORS: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "^": (left, right) => left ** right,
  "<": (left, right) => Number(left < right),
  "<=": (left, right) => Number(left <= right),
  "==": (left, right) => Number(left === right),
  "!=": (left, right) => Number(left !== right),
  ">=": (left, right) => Number(left >= right),
  ">": (left, right) => Number(left > right),
};

/** A name holds where it is counted at least once. Any other atom compares counts, as in `done == 2`. */
export function countedProposition(atom: Atom, model: Counted, notes: Notes): Proposition | undefined {
  function compile(count: Count): Counter {
    if (count.kind === "number") return () => count.value;
    if (count.kind === "minus") {
      const operand = compile(count.operand);
      return (state) => -operand(state);
    }
    if (count.kind === "name") {
      const counter = model.counter(count.name);
      if (counter) return counter;
      const hint = nearestHint(count.name, model.propositionNames);
      notes.warn(`the model never uses the proposition "${count.name}", so it counts 0${hint}`, atom.place);
      return () => 0;
    }
    const early = count.operators.slice(0, -1).find((sign) => sign === "-" || sign === "/");
    if (early) notes.warn(`as in WKTool, "${early}" takes all that follows it: a ${early} (b ${early} c)`, atom.place);
    const operands = count.operands.map(compile);
    const operators = count.operators.map((sign) => OPERATORS[sign]);
    return (state) => {
      let value = operands[operators.length](state);
      for (let at = operators.length - 1; at >= 0; at--) value = operators[at](operands[at](state), value);
      return value;
    };
  }

  const counter = /[<>=]/.test(atom.text) ? compile(parseComparison(atom)) : model.counter(atom.text);
  return counter && { about: "state", holds: (state) => counter(state) > 0 };
}

function parseComparison({ text, place }: Atom): Count {
  try {
    return parseWith<Count>(parse, new Source("", text), { startRule: "Test" });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`in the comparison "${text.slice(0, 80)}": ${error.message}`, place);
  }
}
