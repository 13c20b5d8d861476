import type { InputError } from "../../../../bes/base/errors.js";
import type { Source } from "../../../../bes/base/source.js";

export interface Placed {
  readonly source: Source;
  readonly at: number;
}

export function errorAt({ source, at }: Placed, message: string): InputError {
  return source.error(message, at);
}

export interface ConstructorSyntax {
  readonly name: string;
  readonly fields: readonly { readonly projection: string | null; readonly sort: SortSyntax }[];
  readonly recogniser: string | null;
}

export type SortSyntax = Placed &
  (
    | { readonly kind: "name"; readonly name: string }
    | { readonly kind: "container"; readonly name: string; readonly element: SortSyntax }
    | { readonly kind: "function"; readonly domain: readonly SortSyntax[]; readonly range: SortSyntax }
    | { readonly kind: "struct"; readonly constructors: readonly ConstructorSyntax[] }
  );

/** One declaration. Each use points at this object, so shadowing needs no renaming. */
export interface Variable extends Placed {
  readonly name: string;
  readonly isFixpoint?: boolean;
  /** Absent for a fixpoint, and in a `whr` clause. */
  readonly sort?: SortSyntax;
}

type Logical = "true" | "false" | "!" | "&&" | "||" | "=>" | "forall" | "exists" | "val";
type Data = "name" | "number" | "operator" | "apply" | "update" | "list" | "set" | "bag";
type DataBinder = "lambda" | "comprehension" | "whr";
type Action = "action" | "multi-action" | "label";
type Regular = "sequence" | "choice" | "star" | "plus";
type State = "mu" | "nu" | "box" | "diamond" | "call" | "proposition";

/**
 * Data expressions and action, regular and state formulas share one tree, as they share their logical operators and
 * their rules of scope. `&&`, `||` and `=>` take any number of operands.
 */
export interface Syntax extends Placed {
  /** A "chain" is a run of operands and operators as the grammar gives it; `bind` leaves none. */
  readonly kind: Logical | Data | DataBinder | Action | Regular | State | "chain";
  /** A name, a number's digits or an operator's sign. */
  readonly text: string;
  readonly end: number;
  readonly operands: readonly Syntax[];
  /** Bound in the last operand only. A fixpoint lists itself, then its parameters, whose first values precede the body. */
  readonly variables: readonly Variable[];
  /** In a chain: set on operators, whose operands are still to be found. */
  readonly role?: "prefix" | "infix";
  /** What a "name" or a "call" refers to, if that is a variable. */
  readonly variable?: Variable;
  readonly free: readonly Variable[];
}

export const bodyOf = (syntax: Syntax): Syntax => syntax.operands[syntax.operands.length - 1];

export function union<Item>(lists: readonly (readonly Item[])[]): readonly Item[] {
  const filled = lists.filter((list) => list.length > 0);
  return filled.length === 1 ? filled[0] : [...new Set(filled.flat())];
}

/** Every node, parents first, in written order. */
export function* descendants(root: Syntax): Generator<Syntax> {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (let index = next.operands.length - 1; index >= 0; index--) pending.push(next.operands[index]);
  }
}

export interface EquationSyntax {
  readonly condition: Syntax | null;
  readonly left: Syntax;
  readonly right: Syntax;
}

export type Declaration =
  | (Placed & { readonly kind: "sort"; readonly name: string; readonly sort: SortSyntax | null })
  | { readonly kind: "cons" | "map"; readonly name: string; readonly sort: SortSyntax }
  | (Placed & { readonly kind: "act"; readonly name: string; readonly sorts: readonly SortSyntax[] })
  | { readonly kind: "eqn"; readonly variables: readonly Variable[]; readonly equations: readonly EquationSyntax[] };
