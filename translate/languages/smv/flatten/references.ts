import { INDEXING, type Expression, type Reference } from "../syntax/tree.js";
import type { SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";
import { errorAt, fullName, type Macro, type Names, type Scope } from "./names.js";

/** What a reference stands for: a full name, one of several after an index that is not constant, or a next value. */
export type Referent =
  | string
  | { readonly conditions: readonly SmvTerm[]; readonly options: readonly Referent[]; readonly otherwise: string }
  | { readonly next: Referent };

/** What resolving a reference needs of the expressions inside it. */
export interface Evaluation {
  single(expression: Expression, scope: Scope, type: "boolean" | "integer"): SmvTerm;
  /** Does work inside a macro, which must not come round to it again. */
  inside<Result>(macro: Macro, work: () => Result): Result;
}

export function missingBranch({ instance }: Scope): string {
  return `no condition of this case holds${instance && ` in ${instance}`}; expected a last branch "TRUE : …"`;
}

export function namesIn(found: Referent): string[] {
  return typeof found === "string" ? [found] : "next" in found ? namesIn(found.next) : found.options.flatMap(namesIn);
}

function mapReferent(found: Referent, change: (name: string) => Referent): Referent {
  if (typeof found === "string") return change(found);
  if ("next" in found) return { next: mapReferent(found.next, change) };
  return { ...found, options: found.options.map((option) => mapReferent(option, change)) };
}

/** Resolves references, through parameters, instances and arrays. */
export class References {
  constructor(
    private readonly names: Names,
    private readonly terms: Terms,
    private readonly evaluation: Evaluation,
  ) {}

  resolve({ name, selectors, at }: Reference, scope: Scope): Referent {
    let found: Referent = name === "self" ? scope.instance : fullName(scope.instance, name);
    for (const selector of selectors) {
      found =
        typeof selector === "string"
          ? mapReferent(this.followed(found, "define"), (owner) => fullName(owner, selector))
          : this.element(found, this.evaluation.single(selector, scope, "integer"), at, scope);
    }
    return found;
  }

  /** An array may also be chosen by a case, or stand under `next`. Undefined if the expression has another form. */
  resolveExpression(expression: Expression, scope: Scope): Referent | undefined {
    if (expression.kind === "reference") return this.resolve(expression, scope);
    if (expression.kind === "case") {
      const { operands } = expression;
      const options = operands.filter((_, at) => at % 2 === 1).map((value) => this.resolveExpression(value, scope));
      if (!options.every((option) => option !== undefined)) return undefined;
      const conditions = operands
        .filter((_, at) => at % 2 === 0)
        .map((part) => this.evaluation.single(part, scope, "boolean"));
      return { conditions, options, otherwise: missingBranch(scope) };
    }
    if (expression.kind !== "apply") return undefined;
    const { symbol, operands, at } = expression;
    if (symbol !== INDEXING && (symbol !== "next" || operands.length !== 1)) return undefined;
    const inner = this.resolveExpression(operands[0], scope);
    if (inner === undefined) return undefined;
    return symbol === "next"
      ? { next: inner }
      : this.element(inner, this.evaluation.single(operands[1], scope, "integer"), at, scope);
  }

  /** The full name of something to be declared or assigned. */
  target(reference: Reference, scope: Scope, followsParameters: boolean): string {
    const found = this.resolve(reference, scope);
    const name = followsParameters ? this.followed(found, "parameter") : found;
    if (typeof name !== "string") throw errorAt("expected constant indices on the left of :=", reference.at, scope);
    return name;
  }

  /** The scope inside the instance that a reference names. */
  scopeOf(reference: Reference, outer: Scope): Scope {
    const instance = this.followed(this.resolve(reference, outer), "define");
    if (typeof instance === "string") {
      const entity = this.names.entities.get(instance);
      if (!entity) throw this.names.unknown(instance, reference.at, outer);
      if (entity.kind === "instance") return { ...outer, instance };
    }
    throw errorAt("expected an instance of a module after IN", reference.at, outer);
  }

  element(array: Referent, index: SmvTerm, at: number, scope: Scope): Referent {
    return mapReferent(this.followed(array, "define"), (name) => this.elementOf(name, index, at, scope));
  }

  /** Follows parameters that are references to what they name; with "define", also DEFINEs and the forms of arrays. */
  followed(found: Referent, through: Macro["kind"]): Referent {
    return mapReferent(found, (name) => {
      const entity = this.names.entities.get(name);
      if (entity?.kind !== "parameter" && entity?.kind !== through) return name;
      const macro = entity as Macro;
      const body = this.names.bodyOf(macro);
      if (through === "parameter" && body.kind !== "reference") return name;
      return this.evaluation.inside(macro, () => {
        const inner = this.resolveExpression(body, macro.scope);
        return inner === undefined ? name : this.followed(inner, through);
      });
    });
  }

  private elementOf(name: string, index: SmvTerm, at: number, scope: Scope): Referent {
    const { names, terms } = this;
    const array = names.entities.get(name);
    if (array?.kind !== "array") {
      // Flattened models declare `a[0]` and `a[1]` without declaring `a`.
      if (!array && index.kind === "constant") return `${name}[${index.value}]`;
      throw array
        ? errorAt(`expected an array before […], but "${name}" is none`, at, scope)
        : names.unknown(name, at, scope);
    }
    if (index.kind === "constant" && index.value >= array.low && index.value <= array.high)
      return `${name}[${index.value}]`;
    // An index out of bounds is an error only where it is evaluated: a case may rule it out.
    const otherwise = `the index is out of bounds; expected ${array.low}..${array.high} for "${name}"`;
    terms.context.budget.spend(16 * (array.high - array.low));
    const indices = Array.from({ length: array.high - array.low + 1 }, (_, offset) => array.low + offset);
    const conditions = indices.map((value) => terms.equal(index, terms.constant(value)));
    if (index.low >= array.low && index.high <= array.high && indices.length > 1)
      conditions[indices.length - 1] = terms.true;
    return { conditions, options: indices.map((value) => `${name}[${value}]`), otherwise };
  }
}
