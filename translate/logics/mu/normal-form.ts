import { AND, OR, type Operator } from "../../../bes/system.js";
import { print } from "../data/syntax/print.js";
import { union, type Syntax, type Variable } from "../data/syntax/tree.js";

interface Common {
  /** Larger than the id of every operand. */
  readonly id: number;
  /** The data variables that are written in it and not bound. */
  readonly free: readonly Variable[];
  /** The fixpoints round it that it calls. */
  readonly open: readonly Fixpoint[];
}

/** `[regular]next` or `<regular>next`, from which a subformula was made. */
export interface Modality {
  readonly operator: Operator;
  readonly regular: Syntax;
  readonly next: Normal;
}

/** Its parameters count as free in it. All but its names are final only once it has its body. */
export interface Fixpoint {
  readonly kind: "fixpoint";
  id: number;
  free: readonly Variable[];
  open: readonly Fixpoint[];
  readonly name: string;
  readonly isGreatest: boolean;
  readonly parameters: readonly Variable[];
  readonly origin?: Modality;
  body: Normal;
  /** The least of its parity that is no lower than that of any inner fixpoint that calls it. */
  priority: number;
  /** As `priority`, counting alternations from 1: Niwiński's depth. */
  alternations: number;
}

type NormalOperator =
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "proposition" | "val"; readonly syntax: Syntax; readonly negated: boolean }
  | {
      readonly kind: "junction";
      readonly operator: Operator;
      readonly operands: readonly Normal[];
      readonly origin?: Modality;
    }
  /** A box under AND, a diamond under OR. Its `variables` are quantified likewise, and get their values from the label. */
  | {
      readonly kind: "step";
      readonly operator: Operator;
      readonly variables: readonly Variable[];
      readonly action: Syntax;
      readonly next: Normal;
    }
  | {
      readonly kind: "quantifier";
      readonly operator: Operator;
      readonly variables: readonly Variable[];
      readonly body: Normal;
    }
  /** With `enters`, the place where the fixpoint is written; otherwise an occurrence of its variable. */
  | { readonly kind: "call"; readonly fixpoint: Fixpoint; readonly args: readonly Syntax[]; readonly enters: boolean };

/** A formula without negation or regular operators. Equal subformulas are one object. */
export type Normal = (Common & NormalOperator) | Fixpoint;

export function operandsOf(formula: Normal): readonly Normal[] {
  if (formula.kind === "junction") return formula.operands;
  if (formula.kind === "step") return [formula.next];
  if (formula.kind === "quantifier" || formula.kind === "fixpoint") return [formula.body];
  return formula.kind === "call" && formula.enters ? [formula.fixpoint] : [];
}

/** A subformula that is no fixpoint lies on cycles only through those that it calls, and takes the innermost's. */
export function priorityOf(formula: Normal): number {
  if (formula.kind === "fixpoint") return formula.priority;
  return formula.open.length === 0 ? 0 : Math.min(...formula.open.map(({ priority }) => priority));
}

const without = <Item>(items: readonly Item[], removed: readonly Item[]): readonly Item[] =>
  removed.length === 0 ? items : items.filter((item) => !removed.includes(item));

/** Whether a label that matches the action gives the variable a value. */
function determines(action: Syntax, variable: Variable): boolean {
  if (action.kind === "multi-action") return action.free.includes(variable);
  if (action.kind === "||") return action.operands.every((operand) => determines(operand, variable));
  return (
    (action.kind === "&&" || action.kind === "exists") &&
    action.operands.some((operand) => determines(operand, variable))
  );
}

/** How far a quantifier is moved inwards. */
const PUSHED_DEPTH = 50;

/** Simplifying constructors. */
export class NormalForms {
  private readonly interned = new Map<string, Normal>();
  private readonly numbers = new Map<object, number>();
  private count = 0;

  /** A key that tells apart variables of one name. */
  keyOf(syntax: Syntax): string {
    return print(syntax, {
      substitute: (variable) => (syntax.free.includes(variable) ? `$${this.numberOf(variable)}` : undefined),
    });
  }

  remember(key: string, make: () => Normal): Normal {
    let formula = this.interned.get(key);
    if (!formula) this.interned.set(key, (formula = make()));
    return formula;
  }

  private numberOf(item: object): number {
    if (!this.numbers.has(item)) this.numbers.set(item, this.numbers.size);
    return this.numbers.get(item) as number;
  }

  private make(
    key: string,
    shape: NormalOperator,
    free: readonly Variable[] = [],
    open: readonly Fixpoint[] = [],
  ): Normal {
    return this.remember(`${shape.kind} ${key}`, () => ({ ...shape, id: this.count++, free, open }));
  }

  constant(value: boolean): Normal {
    return this.make(String(value), { kind: "constant", value });
  }

  atom(kind: "proposition" | "val", syntax: Syntax, negated: boolean): Normal {
    return this.make(`${negated} ${this.keyOf(syntax)}`, { kind, syntax, negated }, syntax.free);
  }

  junction(operator: Operator, given: readonly Normal[], origin?: Modality): Normal {
    const decisive = this.constant(operator === OR);
    if (given.includes(decisive)) return decisive;
    const operands = [...new Set(given)].filter(({ kind }) => kind !== "constant");
    if (operands.length <= 1) return operands[0] ?? this.constant(operator === AND);
    const key = `${operator} ${operands.map(({ id }) => id).join()}`;
    const shape = { kind: "junction", operator, operands, origin } as const;
    return this.make(key, shape, union(operands.map(({ free }) => free)), union(operands.map(({ open }) => open)));
  }

  step(operator: Operator, action: Syntax, next: Normal, variables: readonly Variable[] = []): Normal {
    const neutral = this.constant(operator === AND);
    if (next === neutral || action.kind === "false") return neutral;
    const key = `${operator} ${next.id} ${variables.map((each) => this.numberOf(each)).join()} ${this.keyOf(action)}`;
    const free = without(union([action.free, next.free]), variables);
    return this.make(key, { kind: "step", operator, variables, action, next }, free, next.open);
  }

  /** Moves the quantifier inwards, if possible into steps whose labels give its variables their values. */
  quantifier(operator: Operator, given: readonly Variable[], body: Normal, depth = 0): Normal {
    const variables = given.filter((variable) => body.free.includes(variable));
    if (variables.length === 0) return body;
    const key = `${operator} ${body.id} ${variables.map((each) => this.numberOf(each)).join()}`;
    return this.remember(
      `pushed ${key}`,
      () =>
        (depth < PUSHED_DEPTH ? this.push(operator, variables, body, depth + 1) : undefined) ??
        this.make(key, { kind: "quantifier", operator, variables, body }, without(body.free, variables), body.open),
    );
  }

  private push(operator: Operator, variables: readonly Variable[], body: Normal, depth: number): Normal | undefined {
    const over = (inner: Normal, bound = variables): Normal => this.quantifier(operator, bound, inner, depth);
    if (body.kind === "quantifier" && body.operator === operator)
      return over(body.body, [...variables, ...body.variables]);
    if (body.kind === "step" && body.operator === operator) {
      const matched = variables.filter((variable) => body.action.free.includes(variable));
      if (!matched.every((variable) => determines(body.action, variable))) return undefined;
      return this.step(operator, body.action, over(body.next, without(variables, matched)), [
        ...matched,
        ...body.variables,
      ]);
    }
    if (body.kind !== "junction") return undefined;
    if (body.operator === operator)
      return this.junction(
        operator,
        body.operands.map((operand) => over(operand)),
      );
    // A condition on data means the same after a step: `val(c) => [a]f` is `[a](val(c) => f)`.
    const [step, ...others] = body.operands.filter(({ kind }) => kind !== "val");
    if (others.length > 0 || step?.kind !== "step" || step.operator !== operator) return undefined;
    const next = this.junction(
      body.operator,
      body.operands.map((operand) => (operand === step ? step.next : operand)),
    );
    return this.push(operator, variables, this.step(operator, step.action, next, step.variables), depth);
  }

  call(fixpoint: Fixpoint, args: readonly Syntax[]): Normal {
    const key = `${this.numberOf(fixpoint)} ${args.map((arg) => this.keyOf(arg)).join()}`;
    return this.make(key, { kind: "call", fixpoint, args, enters: false }, union(args.map(({ free }) => free)), [
      fixpoint,
    ]);
  }

  fixpoint(
    head: Pick<Fixpoint, "name" | "isGreatest" | "parameters" | "origin">,
    args: readonly Syntax[],
    makeBody: (self: Fixpoint) => Normal,
  ): Normal {
    const priority = head.isGreatest ? 0 : 1;
    const self: Fixpoint = {
      ...head,
      kind: "fixpoint",
      id: -1,
      free: [],
      open: [],
      body: this.constant(false),
      priority,
      alternations: 1,
    };
    const body = makeBody(self);
    if (body.kind === "constant") return body;
    Object.assign(self, { id: this.count++, body, free: body.free, open: without(body.open, [self]) });
    for (const outer of self.open) {
      const change = Number(outer.isGreatest !== self.isGreatest);
      outer.priority = Math.max(outer.priority, self.priority + change);
      outer.alternations = Math.max(outer.alternations, self.alternations + change);
    }
    const free = union([without(self.free, self.parameters), ...args.map((arg) => arg.free)]);
    return this.make(`enter ${self.id}`, { kind: "call", fixpoint: self, args, enters: true }, free, self.open);
  }
}
