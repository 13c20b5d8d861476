import { withCapacity } from "../../../bes/base/int-list.js";
import type { Condition } from "../../modal/modal-system.js";
import type { State } from "../../model/model.js";

/** A condition whose texts are made only if evidence asks for them. */
class Fact implements Condition {
  opposite?: Condition;
  internal = false;

  constructor(
    readonly holds: (state: State) => boolean,
    readonly describe: (negated: boolean) => string,
    readonly explain?: (state: State) => string | undefined,
  ) {}

  get text(): string {
    return this.describe(false);
  }
}

const bracketed = (text: string): string => (text.includes(" ") ? `(${text})` : text);
const textOf = (condition: Condition, negated: boolean): string =>
  condition instanceof Fact ? condition.describe(negated) : negated ? `!${bracketed(condition.text)}` : condition.text;
const testOf = (condition: Condition): Fact["holds"] =>
  condition instanceof Fact ? condition.holds : (state) => condition.holds(state);

export function fact(holds: Fact["holds"], describe: Fact["describe"]): Condition {
  return new Fact(holds, describe);
}

export function internal(condition: Condition): Condition {
  return Object.assign(new Fact(testOf(condition), (negated) => textOf(condition, negated)), { internal: true });
}

export const EVERYWHERE = fact(
  () => true,
  (negated) => String(!negated),
);
export const NOWHERE = fact(
  () => false,
  (negated) => String(negated),
);

export const isConstant = (condition: Condition): boolean => condition === EVERYWHERE || condition === NOWHERE;

/** The same test under another text. */
export function renamed(condition: Condition, describe: Fact["describe"]): Condition {
  return isConstant(condition) ? condition : new Fact(testOf(condition), describe, condition.explain?.bind(condition));
}

export function not(condition: Condition): Condition {
  if (isConstant(condition)) return condition === NOWHERE ? EVERYWHERE : NOWHERE;
  if (condition instanceof Fact && condition.opposite) return condition.opposite;
  const test = testOf(condition);
  const describe = (negated: boolean): string => textOf(condition, !negated);
  const negation = new Fact((state) => !test(state), describe, condition.explain?.bind(condition));
  negation.opposite = condition;
  negation.internal = condition.internal === true;
  if (condition instanceof Fact) condition.opposite = negation;
  return negation;
}

function explanationOf(parts: readonly Condition[]): Fact["explain"] {
  if (!parts.some((part) => part.explain)) return undefined;
  return (state) => parts.flatMap((part) => part.explain?.(state) ?? []).join("; ") || undefined;
}

/** A disjunction if one true operand decides it, else a conjunction. */
function junction(conditions: readonly Condition[], deciding: boolean): Condition {
  const [absorbing, neutral] = deciding ? [EVERYWHERE, NOWHERE] : [NOWHERE, EVERYWHERE];
  if (conditions.includes(absorbing)) return absorbing;
  const parts = conditions.filter((condition) => condition !== neutral);
  if (parts.length <= 1) return parts[0] ?? neutral;
  const tests = parts.map(testOf);
  const holds = (state: State): boolean => {
    for (let index = 0; index < tests.length; index++) if (tests[index](state) === deciding) return deciding;
    return !deciding;
  };
  const describe = (negated: boolean): string =>
    parts.map((part) => bracketed(textOf(part, negated))).join(deciding === negated ? " & " : " | ");
  return Object.assign(new Fact(holds, describe, explanationOf(parts)), {
    internal: parts.some((part) => part.internal),
  });
}

export const allOf = (conditions: readonly Condition[]): Condition => junction(conditions, false);
export const anyOf = (conditions: readonly Condition[]): Condition => junction(conditions, true);

export function equivalent(left: Condition, right: Condition): Condition {
  const describe = (negated: boolean): string => `${bracketed(left.text)} <-> ${bracketed(textOf(right, negated))}`;
  return new Fact((state) => left.holds(state) === right.holds(state), describe, explanationOf([left, right]));
}

const memories = new WeakMap<Condition, Fact["holds"]>();

/** A test that asks the model once for each state, at a byte a state. An automaton reads its letters many times. */
export function remembered(condition: Condition): Fact["holds"] {
  let test = memories.get(condition);
  if (test === undefined) {
    const [UNKNOWN, FAILS, HOLDS] = [0, 1, 2];
    let known = new Uint8Array(0);
    test = (state) => {
      if (state >= known.length) known = withCapacity(known, state + 1);
      if (known[state] === UNKNOWN) known[state] = condition.holds(state) ? HOLDS : FAILS;
      return known[state] === HOLDS;
    };
    memories.set(condition, test);
  }
  return test;
}
