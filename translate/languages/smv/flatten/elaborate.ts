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
  private readonly operatorsIn = new Map<Scope["locate"], Operators>();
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
    const options = found.options.map((option) => this.valueOf(option, at, scope));
    return this.operators(scope).choice(found.conditions, options, found.otherwise, at);
  }

  /** Throws if the term reads a slot of a kind in `forbidden`. `where` ends the sentence "… is not allowed". */
  forbid(term: SmvTerm, forbidden: number, where: string, at: number, scope: Scope): void {
    if ((term.reads & forbidden) === 0) return;
    const { name, role } = this.names.cellAt(slotsOf(term, forbidden)[0]).variable;
    const what = name === SELECTOR ? '"running"' : role === "IVAR" ? `the input "${name}"` : `next(${name})`;
    throw errorAt(`${what} is not allowed ${where}`, at, scope);
  }

  /** Checks a macro that nothing may use. One that stands for an instance or an array has no value. */
  checkMacro(name: string, macro: Macro): void {
    try {
      this.expand(name, macro);
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
      const kinds = namesIn(this.references.followed(name, "define")).map(
        (found) => this.names.entities.get(found)?.kind,
      );
      if (!kinds.every((kind) => kind === "instance" || kind === "array")) throw error;
    }
  }

  inside<Result>(name: string, macro: Macro, work: () => Result): Result {
    if (macro.isOpen) throw circular(name, macro);
    this.descend(macro.body.at, macro.scope);
    macro.isOpen = true;
    try {
      return work();
    } finally {
      macro.isOpen = false;
      this.depth--;
    }
  }

  private operators({ locate }: Scope): Operators {
    let operators = this.operatorsIn.get(locate);
    if (operators) return operators;
    operators = new Operators(new TypeChecks(this.terms, (message, at) => new InputError(message, locate(at))));
    this.operatorsIn.set(locate, operators);
    return operators;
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
        return this.operators(scope).set(
          expression.operands.map((member) => this.value(member, scope)),
          at,
        );
      case "case": {
        const conditions: SmvTerm[] = [];
        const values: Typed[] = [];
        expression.operands.forEach((part, index) =>
          index % 2 === 0 ? conditions.push(this.condition(part, scope)) : values.push(this.value(part, scope)),
        );
        return this.operators(scope).choice(conditions, values, missingBranch(scope), at);
      }
      case "array":
        throw errorAt("expected a value, but this is an array", at, scope);
    }
  }

  private application(expression: Application, scope: Scope): Typed {
    const { symbol, operands, at } = expression;
    refuseTemporal(symbol, at, scope);
    if (symbol === INDEXING) {
      const found = this.references.resolveExpression(expression, scope);
      if (found === undefined)
        throw errorAt("expected an array before […]; for a bit of a word, write [i:i]", at, scope);
      return this.valueOf(found, at, scope);
    }
    const values = operands.map((operand) => this.value(operand, scope));
    if (symbol !== "next") return this.operators(scope).prefix(symbol, values, at);
    this.checks(scope).expectCount(symbol, values, 1, at);
    return this.next(values[0], at, scope);
  }

  private next({ term, type, isSet }: Typed, at: number, scope: Scope): Typed {
    this.forbid(term, INPUT | NEXT, "inside next(…)", at, scope);
    return { term: this.terms.next(term), type, isSet, at };
  }

  private chain({ operands, operators }: Chain, scope: Scope): Typed {
    refuseTemporal(operators[0].symbol, operators[0].at, scope);
    const rules = this.operators(scope);
    let run = [this.value(operands[0], scope)];
    // Integers are summed all at once, with a negation for each "-".
    const isSum = !isWord(run[0].type);
    const symbols = operators.map(({ symbol }) => (isSum && symbol === "-" ? "+" : symbol));
    operators.forEach(({ symbol, at }, index) => {
      const right = this.value(operands[index + 1], scope);
      run.push(symbol === symbols[index] ? right : rules.prefix("-", [right], right.at));
      if (symbols[index + 1] !== symbols[index]) run = [rules.infix(symbols[index], run, at)];
    });
    return run[0];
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
      default: {
        const { term, type, isSet } = this.expand(name, entity);
        return { term, type, isSet, at };
      }
    }
  }

  private expand(name: string, macro: Macro): Typed {
    if (!macro.value && !macro.isOpen && this.depth >= RECURSIVE_DEPTH) this.expandUsedBy(name);
    return (macro.value ??= this.inside(name, macro, () => this.value(macro.body, macro.scope)));
  }

  /** Expands the macros that one uses, and theirs, innermost first. */
  private expandUsedBy(root: string): void {
    const { entities } = this.names;
    const open = new Set<string>();
    const done = new Set<string>();
    const pending = [root];
    for (let name = pending.at(-1); name !== undefined; name = pending.at(-1)) {
      const macro = entities.get(name) as Macro;
      if (macro.value || done.has(name)) pending.pop();
      else if (open.delete(name)) {
        done.add(name);
        if (name !== root) macro.value = this.inside(name, macro, () => this.value(macro.body, macro.scope));
      } else {
        open.add(name);
        for (const used of this.namesUsedBy(macro)) {
          const entity = entities.get(used);
          if (entity?.kind !== "define" && entity?.kind !== "parameter") continue;
          if (open.has(used)) throw circular(used, entity);
          pending.push(used);
        }
      }
    }
  }

  /** The full names whose values the body needs. */
  private namesUsedBy({ body, scope }: Macro): string[] {
    const parts = [...partsOf(body, (part) => part.kind !== "apply" || part.symbol !== INDEXING)];
    return parts.flatMap((part) =>
      part.kind === "reference" && this.names.constantOf(part, scope) === undefined
        ? namesIn(this.references.resolve(part, scope))
        : [],
    );
  }
}

function circular(name: string, { body, scope }: Macro): InputError {
  return errorAt(`the definition of "${name}" is circular`, body.at, scope);
}

function refuseTemporal(symbol: string, at: number, scope: Scope): void {
  if (!isTemporal(symbol)) return;
  throw errorAt(
    `the temporal operator ${symbol} is not allowed here; expected an expression about one state`,
    at,
    scope,
  );
}
