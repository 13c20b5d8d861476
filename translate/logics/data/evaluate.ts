import { applyBuiltin, isBuiltin } from "./builtins.js";
import { Cases } from "./cases.js";
import { equal, needsShape } from "./compare.js";
import { Rewriter, type Groups } from "./rewrite.js";
import type { Meaning, SortTable, Specification } from "./specification.js";
import { print } from "./syntax/print.js";
import { bodyOf, errorAt, type Syntax, type Variable } from "./syntax/tree.js";
import { combine, extend, Generic, keyOf, newestIn, not, show, DataTerm, Unknown, unknownAmong } from "./values.js";
import type { Environment, Sort, Truth, Value, ValueTable } from "./values.js";

/** A set given by a condition is listed if it has no more elements than this. */
const LISTED_ELEMENTS = 10_000;
const UPDATE = "update";
const DERIVED_FROM = new Map([
  ["!=", "=="],
  [">", "<"],
  [">=", "<="],
]);

/** Evaluates data expressions. From outside, use `value` and `truth`, which survive runaway recursion. */
export class Evaluator {
  private readonly rewriter = new Rewriter(this);
  private readonly constants = new Map<Syntax, Value>();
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
        if (!variable) return this.apply(text, []);
        return environment.get(variable) ?? new Unknown(`the left side of the equation gives ${text} no value`);
      case "operator":
        return this.operate(text, all(operands), syntax);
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
        if (items.some((item) => item instanceof DataTerm && item.call))
          return new Unknown("a set cannot hold functions");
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
        return this.closure(syntax, environment);
      case "comprehension":
        return this.listed(syntax, environment) ?? this.closure(syntax, environment);
      default:
        return this.logical(syntax, environment, this.test);
    }
  }

  /** `{ n: Nat | n < 3 }` as a finite set, if it is one. */
  private listed({ variables, operands }: Syntax, environment: Environment): Value | undefined {
    const items: Value[] = [];
    let obstacle: Unknown | undefined;
    new Cases(this.table).search<Value[]>(variables, [this.sortOf(variables[0])], {
      attempt: (values) => {
        const isMember = this.test(operands[0], extend(environment, variables, values));
        if (isMember !== true) return isMember === false ? [] : isMember;
        return newestIn(values) > 0 ? needsShape(values) : [...values];
      },
      accept: (result) => {
        if (result instanceof Unknown) obstacle = result;
        else if (items.push(...result) > LISTED_ELEMENTS) obstacle = new Unknown("the set is too large");
        return obstacle !== undefined;
      },
    });
    return obstacle ? undefined : this.table.set(items);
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

  /** Where equations define `==`, `<` or `<=`, the operator that mCRL2 derives from it follows them. */
  private operate(sign: string, args: readonly Value[], where: Syntax): Value {
    const { meanings } = this.specification;
    const base = DERIVED_FROM.get(sign);
    if (!base || !meanings.has(base) || meanings.has(sign)) return this.apply(sign, [args]);
    return sign === "!=" ? not(asTruth(this.apply(base, [args]), where)) : this.apply(base, [args.toReversed()]);
  }

  /** A named function on zero or more groups of arguments, as in `f(a, b)(c)`. */
  private apply(name: string, groups: Groups): Value {
    const meaning = this.specification.meanings.get(name);
    const args = groups[0] ?? [];
    let result = meaning?.rules.length ? this.rewriter.rewrite(name, meaning, groups) : undefined;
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
    const isInfix = /^(\W+|div|mod|in)$/.test(name);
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
      if (term instanceof DataTerm) {
        const projection = meaning.projections.find(({ of, arity }) => of === term.name && arity === term.args.length);
        if (projection) return term.args[projection.field];
        if (meaning.recognises.length > 0)
          return meaning.recognises.some((each) => each.name === term.name && each.arity === term.args.length);
      }
    }
    return builtin ? applyBuiltin(name, args, this) : undefined;
  }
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
