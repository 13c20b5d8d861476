import type { Atom, LabelId, State } from "../model/model.js";

/**
 * A Boolean function of a state, or of a state and the step taken from it, that is known without solving. Operands may
 * be shared, so a walk over a condition remembers the objects that it has seen.
 */
export type Condition = (Leaf | Connective) & {
  /** Its text in the user's terms, or that of its negation. Without this, the text follows the structure. */
  readonly describe?: (negated: boolean) => string;
  /** True if it only serves the encoding, so that evidence leaves its text out. */
  readonly internal?: boolean;
};

type Leaf =
  | { readonly kind: "constant"; readonly value: boolean }
  /** A proposition that the model has. */
  | { readonly kind: "atom"; readonly atom: Atom; readonly about: "state" | "step" }
  /** The step's action is one that `text` names. `matches` depends on the action's text alone. */
  | { readonly kind: "action"; readonly text: string; matches(action: string): boolean }
  /** The state has no step of its own, whether or not it has been given a loop. */
  | { readonly kind: "deadlock" }
  /** Register `index` of the query's memory number `memory` is set. Of a memory built on the fly, any of `count` from there. */
  | { readonly kind: "register"; readonly memory: number; readonly index: number; readonly count?: number }
  /** The truth of a node. Only the update of a register may read it. */
  | { readonly kind: "node"; readonly node: number }
  | Computed;

/** A fact about the numbered states of one explicit model, which an earlier stage has worked out. */
export interface Computed {
  readonly kind: "computed";
  /** What it stems from, as in "this engine does not take weight bounds". */
  readonly source: string;
  readonly about: "state" | "step";
  holds(state: State, label: LabelId, target: State): boolean;
  /** A further line of evidence for its value, such as the depth at which paths meet. */
  explain?(state: State): string | undefined;
}

type Connective =
  | { readonly kind: "not"; readonly operand: Condition }
  /** Some step from the state meets the operand. */
  | { readonly kind: "enabled"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  | { readonly kind: "iff"; readonly left: Condition; readonly right: Condition }
  /** A node of an automaton's guard: `high` where the letter `test` holds, and `low` elsewhere. */
  | { readonly kind: "decision"; readonly test: Condition; readonly high: Condition; readonly low: Condition };

export const EVERYWHERE: Condition = { kind: "constant", value: true };
export const NOWHERE: Condition = { kind: "constant", value: false };
export const DEADLOCK: Condition = { kind: "deadlock" };

export const isConstant = (condition: Condition): boolean => condition.kind === "constant";

export function not(condition: Condition): Condition {
  if (condition.kind === "constant") return condition.value ? NOWHERE : EVERYWHERE;
  if (condition.kind === "not" && !condition.describe) return condition.operand;
  return { kind: "not", operand: condition, internal: condition.internal };
}

function junction(kind: "and" | "or", conditions: readonly Condition[]): Condition {
  const [absorbing, neutral] = kind === "or" ? [EVERYWHERE, NOWHERE] : [NOWHERE, EVERYWHERE];
  if (conditions.includes(absorbing)) return absorbing;
  const operands = conditions.filter((condition) => condition !== neutral);
  if (operands.length <= 1) return operands[0] ?? neutral;
  return { kind, operands, internal: operands.some(({ internal }) => internal) };
}

export const allOf = (conditions: readonly Condition[]): Condition => junction("and", conditions);
export const anyOf = (conditions: readonly Condition[]): Condition => junction("or", conditions);
export const equivalent = (left: Condition, right: Condition): Condition => ({ kind: "iff", left, right });

/** The same condition under another text. */
export function described(condition: Condition, describe: (negated: boolean) => string): Condition {
  return isConstant(condition) ? condition : { ...condition, describe };
}

export function partsOf(condition: Condition): readonly Condition[] {
  if (condition.kind === "decision") return [condition.test, condition.high, condition.low];
  if (condition.kind === "iff") return [condition.left, condition.right];
  return "operands" in condition ? condition.operands : "operand" in condition ? [condition.operand] : [];
}

/** The conditions and all their parts, each once. Passes below only where `descend` holds. */
export function subconditions(
  roots: readonly Condition[],
  descend: (condition: Condition) => boolean = () => true,
): Condition[] {
  const found = new Set(roots);
  for (const condition of found) if (descend(condition)) for (const part of partsOf(condition)) found.add(part);
  return [...found];
}

/** What a condition's value depends on. */
export function dependenceOf(condition: Condition): { state: boolean; step: boolean } {
  const reads = { state: false, step: false };
  for (const part of subconditions([condition], ({ kind }) => kind !== "enabled")) {
    if (part.kind === "action" || ("about" in part && part.about === "step")) reads.step = true;
    if (["atom", "deadlock", "register", "node", "computed", "enabled"].includes(part.kind)) reads.state = true;
  }
  return reads;
}

/** In the user's terms, such as `!p & q`. */
export function conditionText(condition: Condition, negated = false): string {
  if (condition.describe) return condition.describe(negated);
  const bracketed = (text: string): string => (text.includes(" ") ? `(${text})` : text);
  const tight = (part: Condition, flipped = false): string => bracketed(conditionText(part, flipped));
  const signed = (text: string): string => (negated ? `!${bracketed(text)}` : text);
  switch (condition.kind) {
    case "constant":
      return String(condition.value !== negated);
    case "not":
      return conditionText(condition.operand, !negated);
    case "and":
    case "or":
      return condition.operands
        .map((part) => tight(part, negated))
        .join((condition.kind === "or") === negated ? " & " : " | ");
    case "iff":
      return `${tight(condition.left)} <-> ${tight(condition.right, negated)}`;
    case "atom":
      return signed(condition.atom.text);
    case "action":
      return signed(condition.text);
    default:
      return signed(condition.kind);
  }
}

/** The further lines of evidence that its computed parts give in a state. */
export function conditionDetail(condition: Condition, state: State): string | undefined {
  const parts = subconditions([condition], ({ kind }) => kind !== "decision");
  return parts.flatMap((part) => (part.kind === "computed" && part.explain?.(state)) || []).join("; ") || undefined;
}
