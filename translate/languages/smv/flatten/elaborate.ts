import type { Budget } from "../../../../bes/base/budget.js";
import { isTemporal, type Application, type Chain, type Expression, type Reference } from "../syntax/tree.js";
import { GREATEST_INTEGER } from "../terms/domain.js";
import { INPUT, NEXT, slotsOf, type SmvTerm, type Terms } from "../terms/term.js";
import { errorAt, fullName, SELECTOR, type Macro, type Names, type Scope, type Variable } from "./names.js";
import { Operators, type Typed } from "./operators.js";

/** What a reference stands for: one full name or, after an index that is not constant, one of several. */
type Referent =
  | string
  | { readonly conditions: readonly SmvTerm[]; readonly options: readonly Referent[]; readonly otherwise: string };

/** One level of an expression makes at most about this many levels of terms. */
const TERMS_PER_LEVEL = 2;

/** Resolves names and checks types: turns expressions into terms. */
export class Elaborator {
  private readonly expansions = new Map<Macro, Typed>();
  private readonly expanding = new Set<Macro>();
  private depth = 0;

  constructor(
    readonly names: Names,
    readonly terms: Terms,
    private readonly context: { readonly budget: Budget },
  ) {}

  operators(scope: Scope): Operators {
    return new Operators(this.terms, (message, at) => errorAt(message, at, scope));
  }

  condition(expression: Expression, scope: Scope): SmvTerm {
    return this.operators(scope).single(this.value(expression, scope), "boolean");
  }

  value(expression: Expression, scope: Scope): Typed {
    return this.deeper(expression.at, scope, () => this.shallow(this.build(expression, scope), scope));
  }

  /** Throws if the term reads a slot of a kind in `forbidden`. `where` ends the sentence "… is not allowed". */
  forbid(term: SmvTerm, forbidden: number, where: string, at: number, scope: Scope): void {
    const [slot] = slotsOf(term, forbidden);
    if (slot === undefined) return;
    const { name, role } = this.names.cellAt(slot).variable;
    const what = name === SELECTOR ? '"running"' : role === "IVAR" ? `the input "${name}"` : `next(${name})`;
    throw errorAt(`${what} is not allowed ${where}`, at, scope);
  }

  /** The full name of something to be declared or assigned. */
  target(reference: Reference, scope: Scope, followAlias: boolean): string {
    const found = this.referent(reference, scope);
    const name = followAlias ? this.followAlias(found, "parameter") : found;
    if (typeof name !== "string") throw errorAt("expected constant indices on the left of :=", reference.at, scope);
    return name;
  }

  /** The scope inside the instance that a reference names. */
  scopeOf(reference: Reference, outer: Scope): Scope {
    const instance = this.followAlias(this.referent(reference, outer), "define");
    if (typeof instance === "string") {
      const entity = this.names.entities.get(instance);
      if (!entity) throw this.names.unknown(instance, reference.at, outer);
      if (entity.kind === "instance") return { ...outer, instance };
    }
    throw errorAt("expected an instance of a module after IN", reference.at, outer);
  }

  /** Checks a DEFINE that nothing may use. One that only renames an instance or an array has no value. */
  checkDefine(name: string, define: Macro): void {
    const found = this.followAlias(name, "define");
    const kind = typeof found === "string" ? this.names.entities.get(found)?.kind : undefined;
    if (kind !== "instance" && kind !== "array") this.named(name, define.body.at, define.scope);
  }

  private deeper<Result>(at: number, scope: Scope, work: () => Result): Result {
    const { budget } = this.context;
    budget.spend(8);
    // A bracket may hold several levels of operators, and the parser has counted the brackets.
    if (this.depth >= 2 * budget.limits.maxNesting) throw this.tooDeep(at, scope);
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  private shallow(typed: Typed, scope: Scope): Typed {
    if (typed.term.depth > TERMS_PER_LEVEL * this.context.budget.limits.maxNesting) throw this.tooDeep(typed.at, scope);
    return typed;
  }

  private tooDeep(at: number, scope: Scope): Error {
    return errorAt("this is nested too deeply, with the definitions it uses; raise --max-nesting", at, scope);
  }

  private build(expression: Expression, scope: Scope): Typed {
    const { at } = expression;
    switch (expression.kind) {
      case "boolean":
        return { term: this.terms.constant(Number(expression.value)), type: "boolean", isSet: false, at };
      case "number":
        if (expression.value > GREATEST_INTEGER)
          throw errorAt(`expected a number up to ${GREATEST_INTEGER}`, at, scope);
        return { term: this.terms.constant(expression.value), type: "integer", isSet: false, at };
      case "reference":
        return this.reference(expression, scope);
      case "apply":
        return this.application(expression, scope);
      case "chain":
        return this.chain(expression, scope);
      case "set":
        return this.operators(scope).set(
          expression.operands.map((member) => this.value(member, scope)),
          at,
        );
      case "case": {
        const { operands } = expression;
        const conditions = operands.filter((_, index) => index % 2 === 0).map((part) => this.condition(part, scope));
        const values = operands.filter((_, index) => index % 2 === 1).map((part) => this.value(part, scope));
        const otherwise = `no condition of this case holds${scope.instance && ` in ${scope.instance}`}; expected a last branch "TRUE : …"`;
        return this.operators(scope).choice(conditions, values, otherwise, at);
      }
      case "array":
        throw errorAt("expected a value, but this is an array", at, scope);
    }
  }

  private refuseTemporal(symbol: string, at: number, scope: Scope): void {
    if (!isTemporal(symbol)) return;
    throw errorAt(
      `the temporal operator ${symbol} is not allowed here; expected an expression about one state`,
      at,
      scope,
    );
  }

  private application({ symbol, operands, at }: Application, scope: Scope): Typed {
    this.refuseTemporal(symbol, at, scope);
    const values = operands.map((operand) => this.value(operand, scope));
    if (symbol !== "next") return this.operators(scope).prefix(symbol, values, at);
    if (values.length !== 1) throw errorAt("expected one operand for next", at, scope);
    this.forbid(values[0].term, INPUT | NEXT, "inside next(…)", at, scope);
    return { ...values[0], term: this.terms.next(values[0].term), at };
  }

  private chain({ operands, operators }: Chain, scope: Scope): Typed {
    this.refuseTemporal(operators[0].symbol, operators[0].at, scope);
    const rules = this.operators(scope);
    const symbolAt = (index: number): string | undefined => operators[index]?.symbol.replace(/^-$/, "+");
    let run = [this.value(operands[0], scope)];
    operators.forEach(({ symbol, at }, index) => {
      const right = this.value(operands[index + 1], scope);
      run.push(symbol === "-" ? rules.prefix("-", [right], right.at) : right);
      if (symbolAt(index + 1) === symbolAt(index)) return;
      run = [this.shallow(rules.infix(symbolAt(index) as string, run, at), scope)];
    });
    return run[0];
  }

  private reference(reference: Reference, scope: Scope): Typed {
    const { at } = reference;
    const symbol = this.names.constantOf(reference, scope);
    if (symbol !== undefined) return { term: this.terms.constant(symbol), type: "symbolic", isSet: false, at };
    const valueOf = (found: Referent): Typed =>
      typeof found === "string"
        ? this.named(found, at, scope)
        : this.operators(scope).choice(found.conditions, found.options.map(valueOf), found.otherwise, at);
    return valueOf(this.referent(reference, scope));
  }

  private named(name: string, at: number, scope: Scope): Typed {
    const entity = this.names.entities.get(name);
    if (!entity) throw this.names.unknown(name, at, scope);
    switch (entity.kind) {
      case "variable":
        return { term: entity.term, type: entity.type, isSet: false, at };
      case "running": {
        const selector = this.names.entities.get(SELECTOR) as Variable;
        return {
          term: this.terms.equal(selector.term, this.terms.constant(entity.process)),
          type: "boolean",
          isSet: false,
          at,
        };
      }
      case "instance":
        throw errorAt(`expected a value, but "${name || "self"}" is an instance of a module`, at, scope);
      case "array":
        throw errorAt(`expected a value, such as ${name}[${entity.low}], but "${name}" is an array`, at, scope);
      default: {
        let typed = this.expansions.get(entity);
        typed ??= this.expand(name, entity, () => this.value(entity.body, entity.scope));
        this.expansions.set(entity, typed);
        return { ...typed, at };
      }
    }
  }

  private expand<Result>(name: string, macro: Macro, work: () => Result): Result {
    const { body, scope } = macro;
    if (this.expanding.has(macro)) throw errorAt(`the definition of "${name}" is circular`, body.at, scope);
    this.expanding.add(macro);
    try {
      return this.deeper(body.at, scope, work);
    } finally {
      this.expanding.delete(macro);
    }
  }

  private referent({ name, selectors, at }: Reference, scope: Scope): Referent {
    let found: Referent = name === "self" ? scope.instance : fullName(scope.instance, name);
    for (const selector of selectors) {
      const index =
        typeof selector === "string" ? selector : this.operators(scope).single(this.value(selector, scope), "integer");
      found = mapReferent(this.followAlias(found, "define"), (owner) =>
        typeof index === "string" ? fullName(owner, index) : this.element(owner, index, at, scope),
      );
    }
    return found;
  }

  private element(name: string, index: SmvTerm, at: number, scope: Scope): Referent {
    const array = this.names.entities.get(name);
    if (array?.kind !== "array") {
      // Flattened models declare `a[0]` and `a[1]` without declaring `a`.
      if (!array && index.kind === "constant") return `${name}[${index.value}]`;
      throw array
        ? errorAt(`expected an array before […], but "${name}" is none`, at, scope)
        : this.names.unknown(name, at, scope);
    }
    const otherwise = `the index is out of bounds; expected ${array.low}..${array.high} for "${name}"`;
    if (index.kind === "constant" && index.value >= array.low && index.value <= array.high)
      return `${name}[${index.value}]`;
    // An index out of bounds is an error only where it is evaluated: a case may rule it out.
    const indices = Array.from({ length: array.high - array.low + 1 }, (_, offset) => array.low + offset);
    const conditions = indices.map((value) => this.terms.equal(index, this.terms.constant(value)));
    return { conditions, options: indices.map((value) => `${name}[${value}]`), otherwise };
  }

  /** Follows parameters that are references to what they name; with "define", also such DEFINEs. */
  private followAlias(found: Referent, through: Macro["kind"]): Referent {
    return mapReferent(found, (name) => {
      const entity = this.names.entities.get(name);
      if (entity?.kind !== "parameter" && entity?.kind !== through) return name;
      const { body, scope } = entity as Macro;
      if (body.kind !== "reference") return name;
      return this.expand(name, entity as Macro, () => this.followAlias(this.referent(body, scope), through));
    });
  }
}

function mapReferent(found: Referent, change: (name: string) => Referent): Referent {
  if (typeof found === "string") return change(found);
  return { ...found, options: found.options.map((option) => mapReferent(option, change)) };
}
