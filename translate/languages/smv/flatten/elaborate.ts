import { InputError } from "../../../../bes/base/errors.js";
import {
  INDEXING,
  isTemporal,
  partsOf,
  type Application,
  type Chain,
  type Expression,
  type Reference,
} from "../syntax/tree.js";
import { GREATEST_INTEGER, isWord } from "../terms/domain.js";
import { INPUT, NEXT, slotsOf, type SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";
import { Choice } from "./choice.js";
import { errorAt, SELECTOR, type Macro, type Names, type Scope, type Variable } from "./names.js";
import { Operators } from "./operators.js";
import { missingBranch, namesIn, References, type Evaluation, type Referent } from "./references.js";
import { TypeChecks, typed, type Typed } from "./types.js";

/** From this depth on, the macros that a macro uses are expanded before it, so that a chain of them is no nesting. */
const RECURSIVE_DEPTH = 40;

/** An instance or an array stands where a value is expected. */
class NoValue extends InputError {}

/** Resolves names and checks types: turns expressions into terms. */
export class Elaborator implements Evaluation {
  readonly references: References;
  /** Of the text whose expressions were met last. */
  private text: { readonly locate: Scope["locate"]; readonly operators: Operators } | undefined;
  private depth = 0;

  constructor(
    readonly names: Names,
    readonly terms: Terms,
  ) {
    this.references = new References(names, terms, this);
  }

  checks(scope: Scope): TypeChecks {
    return this.operators(scope).checks;
  }

  single(expression: Expression, scope: Scope, type: "boolean" | "integer"): SmvTerm {
    return this.checks(scope).single(this.value(expression, scope), type);
  }

  condition(expression: Expression, scope: Scope): SmvTerm {
    return this.single(expression, scope, "boolean");
  }

  value(expression: Expression, scope: Scope): Typed {
    this.descend(expression.at, scope);
    try {
      return this.build(expression, scope);
    } finally {
      this.depth--;
    }
  }

  valueOf(found: Referent, at: number, scope: Scope): Typed {
    if (typeof found === "string") return this.named(found, at, scope);
    if ("next" in found) return this.next(this.valueOf(found.next, at, scope), at, scope);
    const choice = new Choice(this.checks(scope), found.options.length);
    found.options.forEach((option, index) => choice.add(found.conditions[index], this.valueOf(option, at, scope)));
    return choice.end(found.otherwise, at);
  }

  /** Throws if the term reads a slot of a kind in `forbidden`. `where` ends the sentence "… is not allowed". */
  forbid(term: SmvTerm, forbidden: number, where: string, at: number, scope: Scope): void {
    if ((term.reads & forbidden) === 0) return;
    const { name, role } = this.names.cellAt(slotsOf(term, forbidden)[0]).variable;
    const what = name === SELECTOR ? '"running"' : role === "IVAR" ? `the input "${name}"` : `next(${name})`;
    throw errorAt(`${what} is not allowed ${where}`, at, scope);
  }

  /** Checks the DEFINEs, which nothing may use. */
  checkDefines(): void {
    for (const entity of this.names.entities.values)
      if (entity.kind === "define" && !entity.term) this.checkMacro(entity);
  }

  /** One that stands for an instance or an array has no value. */
  private checkMacro(macro: Macro): void {
    try {
      this.expand(macro);
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
      const kinds = namesIn(this.references.followed(this.names.nameOf(macro), "define")).map(
        (found) => this.names.entities.get(found)?.kind,
      );
      if (!kinds.every((kind) => kind === "instance" || kind === "array")) throw error;
    }
  }

  inside<Result>(macro: Macro, work: () => Result): Result {
    if (macro.isOpen) throw this.circular(macro);
    this.descend(this.names.bodyOf(macro).at, macro.scope);
    macro.isOpen = true;
    try {
      return work();
    } finally {
      macro.isOpen = false;
      this.depth--;
    }
  }

  private operators({ locate }: Scope): Operators {
    if (this.text?.locate !== locate) this.text = { locate, operators: operatorsIn(locate, this.terms) };
    return this.text.operators;
  }

  private descend(at: number, scope: Scope): void {
    const { budget } = this.terms.context;
    budget.spend(8);
    // A bracket may hold several levels of operators, and the parser has counted the brackets.
    if (this.depth >= 2 * budget.limits.maxNesting + RECURSIVE_DEPTH)
      throw errorAt("this is nested too deeply, with the definitions it uses; raise --max-nesting", at, scope);
    this.depth++;
  }

  private build(expression: Expression, scope: Scope): Typed {
    const { at } = expression;
    switch (expression.kind) {
      case "boolean":
        return typed(expression.value ? this.terms.true : this.terms.false, "boolean", at);
      case "number": {
        const { value } = expression;
        if (value > GREATEST_INTEGER) throw errorAt(`expected a number up to ${GREATEST_INTEGER}`, at, scope);
        return typed(this.terms.constant(value | 0), "integer", at);
      }
      case "word":
        return this.operators(scope).words.constant(expression.symbol, at);
      case "reference":
        return this.reference(expression, scope);
      case "apply":
        return this.application(expression, scope);
      case "chain":
        return this.chain(expression, scope);
      case "set":
        return this.operators(scope).set(this.operandsOf(expression, scope), at);
      case "case": {
        const choice = new Choice(this.checks(scope), expression.count / 2);
        for (let condition = expression.first, value; condition && (value = condition.next); condition = value.next)
          choice.add(this.condition(condition, scope), this.value(value, scope));
        return choice.end(missingBranch(scope), at);
      }
      case "array":
        throw errorAt("expected a value, but this is an array", at, scope);
    }
  }

  private operandsOf({ first }: Expression, scope: Scope): Typed[] {
    if (!first) return [];
    const values = [this.value(first, scope)];
    for (let operand = first.next; operand; operand = operand.next) values.push(this.value(operand, scope));
    return values;
  }

  private application(expression: Application, scope: Scope): Typed {
    const { symbol, at } = expression;
    refuseTemporal(symbol, at, scope);
    if (symbol === INDEXING) {
      const found = this.references.resolveExpression(expression, scope);
      if (found === undefined)
        throw errorAt("expected an array before […]; for a bit of a word, write [i:i]", at, scope);
      return this.valueOf(found, at, scope);
    }
    const values = this.operandsOf(expression, scope);
    if (symbol !== "next") return this.operators(scope).prefix(symbol, values, at);
    this.checks(scope).expectCount(symbol, values, 1, at);
    return this.next(values[0], at, scope);
  }

  private next({ term, type, isSet }: Typed, at: number, scope: Scope): Typed {
    this.forbid(term, INPUT | NEXT, "inside next(…)", at, scope);
    return { term: this.terms.next(term), type, isSet, at };
  }

  /** Each run of one operator is applied at once. */
  private chain(chain: Chain, scope: Scope): Typed {
    let operand = chain.first as Expression;
    let { operator } = operand;
    if (operator) refuseTemporal(operator.symbol, operator.at, scope);
    const rules = this.operators(scope);
    let left = this.value(operand, scope);
    const onWords = isWord(left.type);
    // Integers are summed, with a negation for each "-".
    const jointOf = (symbol: string): string => (symbol === "-" && !onWords ? "+" : symbol);
    while (operator) {
      const joint = jointOf(operator.symbol);
      // A table of steps is one long run, of which only the terms are kept.
      const junction =
        !onWords && (joint === "&" || joint === "|") ? [rules.checks.single(left, "boolean")] : undefined;
      const run = [left];
      let { at } = operator;
      for (; operator && jointOf(operator.symbol) === joint; operator = operand.operator) {
        operand = operand.next as Expression;
        const right = this.value(operand, scope);
        at = operator.at;
        if (junction) junction.push(rules.checks.single(right, "boolean"));
        else run.push(operator.symbol === joint ? right : rules.prefix("-", [right], right.at));
      }
      left = junction
        ? typed(this.terms.make(joint === "&" ? "and" : "or", junction), "boolean", left.at)
        : rules.infix(joint, run, at);
    }
    return left;
  }

  private reference(reference: Reference, scope: Scope): Typed {
    const symbol = this.names.constantOf(reference, scope);
    if (symbol !== undefined) return typed(this.terms.constant(symbol), "symbolic", reference.at);
    return this.valueOf(this.references.resolve(reference, scope), reference.at, scope);
  }

  private named(name: string, at: number, scope: Scope): Typed {
    const { names, terms } = this;
    const entity = names.entities.get(name);
    if (!entity) throw names.unknown(name, at, scope);
    switch (entity.kind) {
      case "variable":
        return typed(entity.term, entity.type, at);
      case "running": {
        const selector = names.entities.get(SELECTOR) as Variable;
        return typed(terms.equal(selector.term, terms.constant(entity.process)), "boolean", at);
      }
      case "instance":
        throw new NoValue(`expected a value, but "${name || "self"}" is an instance of a module`, scope.locate(at));
      case "array":
        throw new NoValue(
          `expected a value, such as ${name}[${entity.low}], but "${name}" is an array`,
          scope.locate(at),
        );
      default:
        return { term: this.expand(entity), type: entity.type, isSet: entity.isSet, at };
    }
  }

  private expand(macro: Macro): SmvTerm {
    if (macro.term) return macro.term;
    if (!macro.isOpen && this.depth >= RECURSIVE_DEPTH) this.expandUsedBy(macro);
    return this.evaluate(macro);
  }

  private evaluate(macro: Macro): SmvTerm {
    const { term, type, isSet } = this.inside(macro, () => this.value(this.names.bodyOf(macro), macro.scope));
    macro.type = type;
    macro.isSet = isSet;
    return (macro.term = term);
  }

  private circular(macro: Macro): InputError {
    const { names } = this;
    return errorAt(`the definition of "${names.nameOf(macro)}" is circular`, names.bodyOf(macro).at, macro.scope);
  }

  /** Expands the macros that one uses, and theirs, innermost first. */
  private expandUsedBy(root: Macro): void {
    const open = new Set<Macro>();
    const pending = [root];
    for (let macro = pending.at(-1); macro; macro = pending.at(-1)) {
      if (macro.term) pending.pop();
      else if (!open.delete(macro)) {
        open.add(macro);
        for (const name of this.namesUsedBy(macro)) {
          const used = this.names.entities.get(name);
          if (used?.kind !== "define" && used?.kind !== "parameter") continue;
          if (open.has(used)) throw this.circular(used);
          pending.push(used);
        }
      } else if (macro === root) return;
      else this.evaluate(macro);
    }
  }

  /** The full names whose values the body needs. */
  private namesUsedBy(macro: Macro): string[] {
    const [body, scope] = [this.names.bodyOf(macro), macro.scope];
    const used: string[] = [];
    for (const part of partsOf(body, (part) => part.kind !== "apply" || part.symbol !== INDEXING)) {
      if (part.kind !== "reference" || this.names.constantOf(part, scope) !== undefined) continue;
      for (const name of namesIn(this.references.resolve(part, scope))) used.push(name);
    }
    return used;
  }
}

function operatorsIn(locate: Scope["locate"], terms: Terms): Operators {
  return new Operators(new TypeChecks(terms, (message, at) => new InputError(message, locate(at))));
}

function refuseTemporal(symbol: string, at: number, scope: Scope): void {
  if (!isTemporal(symbol)) return;
  throw errorAt(
    `the temporal operator ${symbol} is not allowed here; expected an expression about one state`,
    at,
    scope,
  );
}
