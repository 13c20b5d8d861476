import { applyBuiltin, isBuiltin } from "./builtins.js";
import { Cases } from "./cases.js";
import { conforms, equal, needsShape } from "./compare.js";
import type { Sort } from "./sorts.js";
import type { Meaning, Rule, SortTable, Specification } from "./specification.js";
import { print } from "./syntax/print.js";
import { bodyOf, errorAt, type Syntax, type Variable } from "./syntax/tree.js";
import { combine, CONS, extend, Generic, isEmptyList, keyOf, morePromising, newestIn, not } from "./values.js";
import { show, Term, Unknown, unroll, type Environment, type Truth, type Value, type ValueTable } from "./values.js";

type Groups = readonly (readonly Value[])[];

const REMEMBERED_CALLS = 1 << 18;
const UPDATE = "update";

/** Evaluates data expressions. Functions are given by equations, of which the first that applies is taken. */
export class Evaluator {
  private readonly calls = new Map<string, Value>();
  private readonly closures = new Map<Syntax, string>();

  constructor(
    readonly specification: Specification,
    readonly sorts: SortTable,
    readonly table: ValueTable,
  ) {}

  get orders(): Specification["orders"] {
    return this.specification.orders;
  }

  sortOf({ sort, name }: Variable): Sort {
    return sort ? this.sorts.resolve(sort) : { kind: "opaque", name };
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

  private readonly test = (syntax: Syntax, environment: Environment): Truth =>
    asTruth(this.evaluate(syntax, environment), syntax);

  private evaluate(syntax: Syntax, environment: Environment): Value {
    this.table.budget.spend(4);
    const value = this.compute(syntax, environment);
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
        if (!variable) return this.apply(text, []);
        return environment.get(variable) ?? new Unknown(`the left side of the equation gives ${text} no value`);
      case "operator":
        return this.apply(text, [all(operands)]);
      case "apply": {
        const [callee, ...args] = operands;
        if (callee.kind !== "name" || callee.variable) return call(this.evaluate(callee, environment), all(args));
        if (callee.text !== "if" || args.length !== 3) return this.apply(callee.text, [all(args)]);
        const condition = this.logical(args[0], environment, this.test);
        return condition instanceof Unknown ? condition : this.evaluate(args[condition ? 1 : 2], environment);
      }
      case "list": {
        const items = all(operands);
        return unknownAmong(items) ?? this.table.list(items);
      }
      case "set": {
        const items = all(operands);
        if (items.some((item) => item instanceof Term && item.call)) return new Unknown("a set cannot hold functions");
        return unknownAmong(items) ?? (newestIn(items) > 0 ? needsShape(items) : this.table.set(items));
      }
      case "bag":
        return new Unknown("bags cannot be evaluated");
      case "whr":
        return this.evaluate(bodyOf(syntax), extend(environment, variables, all(operands.slice(0, -1))));
      case "update": {
        const values = all(operands);
        return unknownAmong(values) ?? this.update(values[0], values[1], values[2]);
      }
      case "lambda":
      case "comprehension":
        return this.closure(syntax, environment);
      default:
        return this.logical(syntax, environment, this.test);
    }
  }

  private closure(syntax: Syntax, environment: Environment): Value {
    const captured = syntax.free.map(
      (variable) => environment.get(variable) ?? new Unknown(`${variable.name} has no value`),
    );
    let name = this.closures.get(syntax);
    // Trailing spaces keep apart closures that are written alike but capture different variables.
    if (!name) this.closures.set(syntax, (name = `(${print(syntax)})${" ".repeat(this.closures.size)}`));
    return (
      unknownAmong(captured) ??
      this.table.term(name, captured, (args) =>
        args.length === syntax.variables.length
          ? this.evaluate(bodyOf(syntax), extend(environment, syntax.variables, args))
          : new Unknown(`this function takes ${syntax.variables.length} arguments`),
      )
    );
  }

  /** Keeps one entry per key, in a fixed order, so that updating in a loop gives finitely many functions. */
  private update(base: Value, key: Value, value: Value): Value {
    if (newestIn([key]) > 0) return needsShape([key]);
    const entries = new Map([[key, value]]);
    for (; base instanceof Term && base.call && base.name === UPDATE; base = base.args[0]) {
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

  /** A named function on zero or more groups of arguments, as in `f(a, b)(c)`. */
  private apply(name: string, groups: Groups): Value {
    const meaning = this.specification.meanings.get(name);
    const args = groups[0] ?? [];
    let result = meaning?.rules.length ? this.rewrite(name, meaning, groups) : undefined;
    if (result === undefined && groups.length <= 1) result = this.applyStandard(name, meaning, args);
    if (result !== undefined) return result;
    const awaitsMore =
      meaning?.rules.some((rule) => rule.groups.length > groups.length) ||
      (groups.length === 0 && meaning && !meaning.mapArities.includes(0));
    if (awaitsMore)
      return (
        unknownAmong(groups.flat()) ??
        this.table.term(name, groups.flat(), (more) => this.apply(name, [...groups, more]))
      );
    if (groups.length > 0 && meaning?.mapArities.includes(0)) return groups.reduce(call, this.apply(name, []));
    const shown = groups.map((group) => group.map((value) => show(value)));
    const isInfix = !/^\w\w\w\w|^[a-z]/i.test(name) || ["div", "mod", "in"].includes(name);
    const text =
      isInfix && args.length === 2
        ? shown[0].join(` ${name} `)
        : name + shown.map((group) => `(${group.join(", ")})`).join("");
    return unknownAmong(groups.flat()) ?? new Unknown(`${text} has no value`);
  }

  private applyStandard(name: string, meaning: Meaning | undefined, args: readonly Value[]): Value | undefined {
    const builtin = isBuiltin(name, args.length);
    // An undeclared name is a constructor: the formula's names have been checked against the labels.
    const isUndeclared = !meaning && !builtin && !this.specification.isComplete;
    if (isUndeclared || meaning?.constructorArities.has(args.length))
      return unknownAmong(args) ?? this.table.term(name, args);
    if (meaning && args.length === 1 && meaning.projections.length + meaning.recognises.length > 0) {
      const [term] = args;
      if (term instanceof Generic || term instanceof Unknown) return needsShape(args);
      if (term instanceof Term) {
        const projection = meaning.projections.find(({ of, arity }) => of === term.name && arity === term.args.length);
        if (projection) return term.args[projection.field];
        if (meaning.recognises.length > 0)
          return meaning.recognises.some((each) => each.name === term.name && each.arity === term.args.length);
      }
    }
    return builtin ? applyBuiltin(name, args, this) : undefined;
  }

  private rewrite(name: string, meaning: Meaning, groups: Groups): Value | undefined {
    const arity = groups[0]?.length ?? 0;
    const key = unknownAmong(groups.flat())
      ? undefined
      : `${groups.map((group) => group.map(keyOf).join()).join(";")} ${name}`;
    let result = key === undefined ? undefined : this.calls.get(key);
    if (result !== undefined) return result;
    // Sorts are not inferred, so where overloads cannot be told apart by their arguments, they must agree.
    const isOverloaded = meaning.mapArities.filter((each) => each === arity).length > 1;
    const ambiguity = (): Unknown => new Unknown(`${name} is overloaded, and its arguments do not tell which is meant`);
    for (const rule of meaning.rules) {
      const next = this.tryRule(rule, groups);
      if (next === undefined) continue;
      if (next instanceof Unknown) return next;
      if (result !== undefined && keyOf(result) !== keyOf(next)) return ambiguity();
      result = next;
      if (!isOverloaded) break;
    }
    if (result !== undefined && arity === 0 && meaning.constructorArities.has(0) && meaning.mapArities.includes(0))
      return ambiguity();
    if (this.calls.size >= REMEMBERED_CALLS) this.calls.clear();
    if (key !== undefined && result !== undefined) this.calls.set(key, result);
    return result;
  }

  private tryRule({ groups: patterns, condition, right }: Rule, groups: Groups): Value | undefined {
    if (patterns.length !== groups.length || patterns.some((group, index) => group.length !== groups[index].length))
      return undefined;
    const bindings = new Map<Variable, Value>();
    let applies = this.matchAll(patterns.flat(), groups.flat(), bindings);
    if (applies === true && condition) applies = this.test(condition, bindings);
    return applies === true ? this.evaluate(right, bindings) : applies === false ? undefined : applies;
  }

  private matchAll(patterns: readonly Syntax[], values: readonly Value[], bindings: Map<Variable, Value>): Truth {
    return combine(false, patterns, (pattern, index) => this.match(pattern, values[index], bindings));
  }

  private match(pattern: Syntax, value: Value, bindings: Map<Variable, Value>): Truth {
    const { kind, text, operands, variable } = pattern;
    if (variable) {
      const earlier = bindings.get(variable);
      if (earlier !== undefined) return equal(earlier, value);
      bindings.set(variable, value);
      return conforms(value, this.sortOf(variable));
    }
    if (pattern.free.length === 0) return equal(this.evaluate(pattern, bindings), value);
    if (value instanceof Unknown) return value;
    const [name, parts] = kind === "apply" ? [operands[0].text, operands.slice(1)] : [text, operands];
    if (name === CONS || this.specification.meanings.get(name)?.constructorArities.has(parts.length)) {
      if (value instanceof Generic) return needsShape([value]);
      return (
        value instanceof Term &&
        value.name === name &&
        value.args.length === parts.length &&
        this.matchAll(parts, value.args, bindings)
      );
    }
    if (kind !== "list" && name !== "<|")
      return new Unknown("only constructors can be matched on the left of an equation", pattern);
    const [items, rest] = unroll(value);
    if (!isEmptyList(rest)) return rest instanceof Generic && needsShape([rest]);
    if (kind === "list") return items.length === parts.length && this.matchAll(parts, items, bindings);
    return (
      items.length > 0 && this.matchAll(parts, [this.table.list(items.slice(0, -1)), items[items.length - 1]], bindings)
    );
  }
}

function unknownAmong(values: readonly Value[]): Unknown | undefined {
  return values.reduce<Unknown | undefined>(
    (best, value) => (value instanceof Unknown ? morePromising(best, value) : best),
    undefined,
  );
}

function call(callee: Value, args: readonly Value[]): Value {
  if (callee instanceof Term && callee.call) return callee.call(args);
  return callee instanceof Unknown || callee instanceof Generic
    ? needsShape([callee])
    : new Unknown(`${show(callee)} is not a function`);
}

function asTruth(value: Value, where: Syntax): Truth {
  if (typeof value === "boolean" || value instanceof Unknown) return value;
  if (value instanceof Generic && value.region.sort.kind === "listed") return needsShape([value]);
  return new Unknown(`expected a Boolean, but this is ${show(value)}`, where);
}
