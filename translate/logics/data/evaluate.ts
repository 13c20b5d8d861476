import { applyBuiltin } from "./builtins.js";
import { Cases } from "./cases.js";
import { bagOf, isListedSet, isMember, merge, setOf } from "./collections.js";
import { equal, needsShape } from "./compare.js";
import { Rewriter, type Groups } from "./rewrite.js";
import { sizeOf, type SortTable } from "./sorts.js";
import type { Specification } from "./specification.js";
import { print } from "./syntax/print.js";
import { bodyOf, errorAt, type Syntax, type Variable } from "./syntax/tree.js";
import type { Typing } from "./typecheck.js";
import { BOOL, domainOf, familyOf, fits, type DataFunction, type Type } from "./types.js";
import { COFINITE, combine, DataTerm, extend, Generic, keyOf, newestIn, not, SET, show } from "./values.js";
import { Undefined, Unknown, unknownAmong } from "./values.js";
import type { Environment, Sort, Truth, Value, ValueTable } from "./values.js";

/** A set given by a condition is listed if it has no more elements than this. */
const LISTED_ELEMENTS = 10_000;
const UPDATE = "update";

/** Evaluates type-checked data expressions. From outside, use `value` and `truth`, which survive runaway recursion. */
export class Evaluator {
  private readonly rewriter = new Rewriter(this);
  private readonly constants = new Map<Syntax, Value>();
  private readonly functionNames = new Map<Syntax | DataFunction, string>();

  constructor(
    readonly specification: Specification,
    readonly sorts: SortTable,
    readonly table: ValueTable,
  ) {
    for (const [type, bySign] of specification.comparisons) {
      const compare = (sign: string, left: Value, right: Value): Truth | undefined => {
        const rules = bySign.get(sign);
        return rules && (this.rewriter.rewrite(rules, [[left, right]]) as Truth | undefined);
      };
      for (const name of specification.constructorNames(type)) table.comparisons.set(name, compare);
    }
  }

  sortOf(variable: Variable): Sort {
    return this.sorts.resolve(this.specification.checker.typeOfVariable(variable));
  }

  private typingOf(syntax: Syntax): Typing {
    return this.specification.checker.typingOf(syntax) as Typing;
  }

  value(syntax: Syntax, environment: Environment): Value {
    try {
      return this.evaluate(syntax, environment);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw errorAt(syntax, "not supported: the equations for this expression recurse too deeply, or without end");
    }
  }

  truth(syntax: Syntax, environment: Environment): Truth {
    return asTruth(this.value(syntax, environment), syntax);
  }

  /** The logical operators and quantifiers, over atoms that `atom` decides. */
  logical(syntax: Syntax, environment: Environment, atom: (syntax: Syntax, environment: Environment) => Truth): Truth {
    const { kind, operands, variables } = syntax;
    const inner = (operand: Syntax): Truth => this.logical(operand, environment, atom);
    switch (kind) {
      case "true":
      case "false":
        return kind === "true";
      case "!":
        return not(inner(operands[0]));
      case "&&":
      case "||":
        return combine(kind === "||", operands, inner);
      case "=>":
        return combine(true, operands, (operand, index) =>
          index < operands.length - 1 ? not(inner(operand)) : inner(operand),
        );
      case "forall":
      case "exists": {
        const results: Truth[] = [];
        const decisive = kind === "exists";
        new Cases(this.table).search<boolean>(
          variables,
          variables.map((variable) => this.sortOf(variable)),
          {
            attempt: (values) => this.logical(operands[0], extend(environment, variables, values), atom),
            accept: (result) => results.push(result) > 0 && result === decisive,
          },
        );
        return combine(decisive, results, (result) => result);
      }
      default:
        return atom(syntax, environment);
    }
  }

  readonly test = (syntax: Syntax, environment: Environment): Truth =>
    asTruth(this.evaluate(syntax, environment), syntax);

  evaluate(syntax: Syntax, environment: Environment): Value {
    this.table.budget.spend(4);
    const isConstant = syntax.free.length === 0;
    let value = isConstant ? this.constants.get(syntax) : undefined;
    if (value !== undefined) return value;
    value = this.compute(syntax, environment);
    if (isConstant) this.constants.set(syntax, value);
    if (value instanceof Unknown) value.where ??= syntax;
    return value;
  }

  private compute(syntax: Syntax, environment: Environment): Value {
    const { kind, text, operands, variables, variable } = syntax;
    const all = (items: readonly Syntax[]): Value[] => items.map((item) => this.evaluate(item, environment));
    switch (kind) {
      case "number":
        return BigInt(text);
      case "name":
      case "call":
        if (variable) {
          return environment.get(variable) ?? new Unknown(`the left side of the equation gives ${text} no value`);
        }
        return this.applyNamed(text, [], this.typingOf(syntax));
      case "!": {
        const { type } = this.typingOf(syntax);
        if (fits(type, BOOL)) return not(this.test(operands[0], environment));
        return this.complement(this.evaluate(operands[0], environment), syntax, type);
      }
      case "operator":
        return this.applyNamed(text, [all(operands)], this.typingOf(syntax));
      case "apply": {
        const [callee, ...args] = operands;
        const typing = this.typingOf(syntax);
        if (typing.parameters.length > args.length) return call(this.evaluate(callee, environment), all(args));
        if (callee.text !== "if" || typing.applies) return this.applyNamed(callee.text, [all(args)], typing);
        const condition = this.test(args[0], environment);
        if (!(condition instanceof Unknown)) return this.evaluate(args[condition ? 1 : 2], environment);
        // mCRL2 rewrites `if(c, x, x)` to x even where c has no value.
        return condition instanceof Undefined ? new Unknown(condition.reason, condition.where) : condition;
      }
      case "list": {
        const items = all(operands);
        return unknownAmong(items) ?? this.table.list(items);
      }
      case "set":
        return setOf(all(operands), this.table);
      case "bag": {
        const values = all(operands);
        return bagOf(
          values.flatMap((item, at) => (at % 2 === 0 ? [[item, values[at + 1]] as const] : [])),
          this.table,
        );
      }
      case "whr":
        return this.evaluate(bodyOf(syntax), extend(environment, variables, all(operands.slice(0, -1))));
      case "update": {
        const values = all(operands);
        return unknownAmong(values) ?? this.update(values[0], values[1], values[2]);
      }
      case "lambda":
        return this.closure(syntax, environment);
      case "comprehension":
        return this.comprehension(syntax, environment);
      default:
        return this.logical(syntax, environment, this.test);
    }
  }

  /** Listed if it or its complement is small, so that equal sets are one term. */
  private comprehension(syntax: Syntax, environment: Environment): Value {
    if (familyOf(this.typingOf(syntax).type) === "Bag") return new Unknown("a bag must list its elements");
    const [variable] = syntax.variables;
    const sort = this.sortOf(variable);
    const holds = (value: Value): Truth => this.test(syntax.operands[0], extend(environment, [variable], [value]));
    const members = this.listed(variable, sort, holds);
    const others =
      members || sizeOf(sort) < Infinity ? undefined : this.listed(variable, sort, (each) => not(holds(each)));
    const items = members ?? others;
    return items ? setOf(items, this.table, members ? SET : COFINITE) : this.closure(syntax, environment);
  }

  private complement(set: Value, where: Syntax, type: Type): Value {
    if (set instanceof Unknown || set instanceof Generic) return needsShape([set]);
    // An undeclared sort may have more values than the labels show.
    if (isListedSet(set) && type.kind === "container" && type.element.kind !== "undeclared") {
      const sort = this.sorts.resolve(type.element);
      const variable = { ...where, name: "an element" };
      const values = sizeOf(sort) <= LISTED_ELEMENTS ? this.listed(variable, sort, () => true) : undefined;
      const whole = values ? setOf(values, this.table) : sizeOf(sort) === Infinity && setOf([], this.table, COFINITE);
      if (whole) return merge("-", whole, set, this.table) ?? whole;
    }
    return this.table.term("!", [set], ([item]) => not(isMember(item, set) as Truth));
  }

  /** The values of a sort that pass a test. Undefined if they are too many, or not all known. */
  private listed(variable: Variable, sort: Sort, holds: (value: Value) => Truth): Value[] | undefined {
    const items: Value[] = [];
    let isListed = true;
    new Cases(this.table).search<Value[]>([variable], [sort], {
      attempt: (values) => {
        const truth = holds(values[0]);
        if (truth !== true) return truth === false ? [] : truth;
        return newestIn(values) > 0 ? needsShape(values) : [...values];
      },
      accept: (result) => !(isListed = !(result instanceof Unknown) && items.push(...result) <= LISTED_ELEMENTS),
    });
    return isListed ? items : undefined;
  }

  /** Trailing spaces keep apart overloads, and closures that are written alike but capture different variables. */
  private functionName(of: Syntax | DataFunction): string {
    let name = this.functionNames.get(of);
    if (!name) {
      name = ("kind" in of ? `(${print(of)})` : of.name) + " ".repeat(this.functionNames.size);
      this.functionNames.set(of, name);
    }
    return name;
  }

  private closure(syntax: Syntax, environment: Environment): Value {
    const captured = syntax.free.map(
      (variable) => environment.get(variable) ?? new Unknown(`${variable.name} has no value`),
    );
    return (
      unknownAmong(captured) ??
      this.table.term(this.functionName(syntax), captured, (args) =>
        args.length === syntax.variables.length
          ? this.evaluate(bodyOf(syntax), extend(environment, syntax.variables, args))
          : new Unknown(`this function takes ${syntax.variables.length} arguments`),
      )
    );
  }

  /** Keeps one entry per key, in a fixed order, so that updating in a loop gives finitely many functions. */
  private update(base: Value, key: Value, value: Value): Value {
    const keys = setOf([key], this.table);
    if (keys instanceof Unknown) return keys;
    const entries = new Map([[keys.args[0], value]]);
    for (; base instanceof DataTerm && base.call && base.name === UPDATE; base = base.args[0]) {
      if (!entries.has(base.args[1])) entries.set(base.args[1], base.args[2]);
    }
    const changes = [...entries].filter(([at, to]) => call(base, [at]) !== to);
    return changes
      .sort(([left], [right]) => (keyOf(left) < keyOf(right) ? -1 : 1))
      .reduce<Value>(
        (inner, [at, to]) =>
          this.table.term(UPDATE, [inner, at, to], (args) => {
            const isChanged = equal(args[0], at);
            return isChanged === true ? to : isChanged === false ? call(inner, args) : isChanged;
          }),
        base,
      );
  }

  private applyNamed(name: string, groups: Groups, { applies, type }: Typing): Value {
    if (applies) return this.apply(applies, groups);
    if (groups.length === 0) return new Unknown(`the standard function ${name} must be applied to its arguments`);
    const result = applyBuiltin(name, groups[0], this);
    if (result !== undefined) return result;
    // Equations may extend a standard function, as `head([]) = 0` does.
    const rules = this.specification.rules.get(name)?.filter((rule) => fits(rule.type, type));
    return (rules && new Rewriter(this).rewrite(rules, groups)) ?? withoutValue(name, groups);
  }

  /** A declared function on zero or more groups of arguments, as in `f(a, b)(c)`. */
  private apply(applied: DataFunction, groups: Groups): Value {
    const rules = this.specification.rules.get(applied);
    const result = rules && this.rewriter.rewrite(rules, groups);
    if (result !== undefined) return result;
    const awaitsMore =
      groups.length === 0
        ? applied.type.kind === "function"
        : rules?.some((rule) => rule.groups.length > groups.length);
    if (awaitsMore) {
      const later = (more: readonly Value[]): Value => this.apply(applied, [...groups, more]);
      return unknownAmong(groups.flat()) ?? this.table.term(this.functionName(applied), groups.flat(), later);
    }
    const [args = []] = groups;
    if (applied.isConstructor) return unknownAmong(args) ?? this.table.term(applied.name, args);
    if (applied.fields.length + applied.recognises.length > 0) {
      const [term] = args;
      if (!(term instanceof DataTerm)) return needsShape(args);
      const builds = ({ name, type }: DataFunction): boolean =>
        name === term.name && domainOf(type).length === term.args.length;
      if (applied.recognises.length > 0) return applied.recognises.some(builds);
      const field = applied.fields.find(({ of }) => builds(of));
      if (field) return term.args[field.index];
    }
    // An equation may give the function itself, as `f = lambda n: Nat. n` does.
    for (let length = groups.length - 1; rules && length >= 0; length--) {
      const inner = this.rewriter.rewrite(rules, groups.slice(0, length));
      if (inner !== undefined) return groups.slice(length).reduce(call, inner);
    }
    return withoutValue(applied.name, groups);
  }
}

function withoutValue(name: string, groups: Groups): Unknown {
  const shown = groups.map((group) => group.map((value) => show(value)));
  const isInfix = /^(\W+|div|mod|in)$/.test(name) && shown[0].length === 2;
  const text = isInfix ? shown[0].join(` ${name} `) : name + shown.map((group) => `(${group.join(", ")})`).join("");
  return unknownAmong(groups.flat()) ?? new Undefined(`${text} has no value`);
}

function call(callee: Value, args: readonly Value[]): Value {
  if (callee instanceof DataTerm && callee.call) return callee.call(args);
  return callee instanceof Unknown || callee instanceof Generic
    ? needsShape([callee])
    : new Unknown(`${show(callee)} is not a function`);
}

function asTruth(value: Value, where: Syntax): Truth {
  if (typeof value === "boolean" || value instanceof Unknown) return value;
  if (value instanceof Generic && value.region.sort.kind === "listed") return needsShape([value]);
  return new Unknown(`expected a Boolean, but this is ${show(value)}`, where);
}
