import type { Place } from "../../../../bes/base/errors.js";

/** Finds the place of an offset in the text that a tree was read from. */
export type Locator = (offset: number) => Place;

export interface Operator {
  readonly symbol: string;
  readonly at: number;
}

interface Part {
  /** An offset. */
  readonly at: number;
  /** Its number among the expressions of its text. */
  readonly node: number;
  /** Its first operand, and the operand after it. Unlike `operands`, these make no list. */
  readonly first: Expression | undefined;
  readonly next: Expression | undefined;
  /** In a chain, the operator after it. */
  readonly operator: Operator | undefined;
}

/** Expressions and specifications share one tree. */
export type Expression = Part &
  (
    | { readonly kind: "boolean"; readonly value: boolean }
    | { readonly kind: "number"; readonly value: number }
    /** A constant such as `0ud8_5`, as it was written. */
    | { readonly kind: "word"; readonly symbol: string }
    | { readonly kind: "reference"; readonly name: string; readonly selectors: readonly Selector[] }
    /** `!`, `-`, a function, `next`, or a temporal operator such as `AG` and `EU`. Bounded ones start with a range. */
    | { readonly kind: "apply"; readonly symbol: string; readonly operands: readonly Expression[] }
    /** Operators of one precedence; operators[i] follows operands[i]. */
    | {
        readonly kind: "chain";
        readonly operands: readonly Expression[];
        readonly operators: readonly Operator[];
        /** The chain of its first so many operands. */
        head(count: number): Expression;
      }
    /** The operands of a case are condition, value, condition, value, … */
    | { readonly kind: "case" | "set" | "array"; readonly operands: readonly Expression[]; readonly count: number }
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
    if (enters(part)) for (let operand = part.first; operand; operand = operand.next) parts.push(operand);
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
  /** Its declarations are those of the program from `first` up to, not including, `end`. */
  readonly first: number;
  readonly end: number;
  readonly at: number;
}

/** As keys of an object they are the engine's own copies, which it compares with a literal by address. */
export const words = (text: string): ReadonlySet<string> =>
  new Set(Object.keys(Object.fromEntries(text.split(" ").map((word) => [word, true]))));

export const BRANCHING_OPERATORS = words("EX AX EF AF EG AG EU AU EBF ABF EBG ABG EBU ABU");
const FUTURE_OPERATORS = words("X F G U V");
export const PAST_OPERATORS = words("Y Z H O S T");
const TEMPORAL_OPERATORS = new Set([...BRANCHING_OPERATORS, ...FUTURE_OPERATORS, ...PAST_OPERATORS]);

export function isTemporal(symbol: string): boolean {
  return TEMPORAL_OPERATORS.has(symbol);
}
