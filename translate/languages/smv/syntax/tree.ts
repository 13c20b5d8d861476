import type { Place } from "../../../../bes/base/errors.js";

/** Finds the place of an offset in the text that a tree was read from. */
export type Locator = (offset: number) => Place;

export interface Operator {
  readonly symbol: string;
  readonly at: number;
}

/** Expressions and specifications share one tree. `at` is an offset. */
export type Expression = { readonly at: number } & (
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "number"; readonly value: number }
  /** A constant such as `0ud8_5`, as it was written. */
  | { readonly kind: "word"; readonly symbol: string }
  | { readonly kind: "reference"; readonly name: string; readonly selectors: readonly Selector[] }
  /** `!`, `-`, a function, `next`, or a temporal operator such as `AG` and `EU`. Bounded ones start with a range. */
  | { readonly kind: "apply"; readonly symbol: string; readonly operands: readonly Expression[] }
  /** Operators of one precedence; operators[i] follows operands[i]. */
  | { readonly kind: "chain"; readonly operands: readonly Expression[]; readonly operators: readonly Operator[] }
  /** The operands of a case are condition, value, condition, value, … */
  | { readonly kind: "case" | "set" | "array"; readonly operands: readonly Expression[] }
);

/** The symbols of `e[index]`, where e is no reference, and of `e[high:low]`. */
export const INDEXING = "[]";
export const BIT_SELECTION = "[:]";

/** An expression and those inside it, outermost first, without selectors. */
export function* partsOf(whole: Expression, enters: (part: Expression) => boolean = () => true): Iterable<Expression> {
  const parts = [whole];
  for (const part of parts) {
    yield part;
    if (part.kind === "boolean" || part.kind === "number" || part.kind === "word" || part.kind === "reference")
      continue;
    if (enters(part)) for (const operand of part.operands) parts.push(operand);
  }
}

/** `.name` or `[index]`. */
export type Selector = string | Expression;
export type Reference = Extract<Expression, { kind: "reference" }>;
export type Application = Extract<Expression, { kind: "apply" }>;
export type Chain = Extract<Expression, { kind: "chain" }>;

export type TypeSyntax =
  | { readonly kind: "boolean" }
  | { readonly kind: "word"; readonly isSigned: boolean; readonly width: Expression }
  /** A range or an enumeration. */
  | { readonly kind: "values"; readonly values: Expression }
  | { readonly kind: "array"; readonly range: Expression; readonly element: TypeSyntax }
  | {
      readonly kind: "instance";
      readonly module: string;
      readonly actuals: readonly Expression[];
      readonly process: boolean;
      readonly at: number;
    };

export type VariableRole = "VAR" | "IVAR" | "FROZENVAR";

export interface SpecificationSyntax {
  readonly kind: "specification";
  readonly keyword: "SPEC" | "CTLSPEC" | "LTLSPEC" | "INVARSPEC";
  readonly name: string | null;
  readonly body: Expression;
  readonly text: string;
  /** What follows `IN`: the instance whose names the body uses. */
  readonly instance: Reference | null;
}

export type Declaration =
  | { readonly kind: "variable"; readonly role: VariableRole; readonly target: Reference; readonly type: TypeSyntax }
  | { readonly kind: "define"; readonly target: Reference; readonly body: Expression }
  | {
      readonly kind: "assign";
      readonly moment: "init" | "next" | "always";
      readonly target: Reference;
      readonly body: Expression;
    }
  | { readonly kind: "INIT" | "INVAR" | "TRANS" | "justice"; readonly body: Expression }
  | { readonly kind: "compassion"; readonly pair: readonly [Expression, Expression] }
  | { readonly kind: "constants"; readonly names: readonly string[] }
  | { readonly kind: "isa"; readonly module: string; readonly at: number }
  | { readonly kind: "skipped"; readonly keyword: string; readonly at: number }
  | SpecificationSyntax;

export interface ModuleSyntax {
  readonly name: string;
  readonly parameters: readonly { readonly name: string; readonly at: number }[];
  readonly declarations: readonly Declaration[];
  readonly at: number;
}

export const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

export const BRANCHING_OPERATORS = words("EX AX EF AF EG AG EU AU EBF ABF EBG ABG EBU ABU");
const FUTURE_OPERATORS = words("X F G U V");
export const PAST_OPERATORS = words("Y Z H O S T");

export function isTemporal(symbol: string): boolean {
  return BRANCHING_OPERATORS.has(symbol) || FUTURE_OPERATORS.has(symbol) || PAST_OPERATORS.has(symbol);
}
