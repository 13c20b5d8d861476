import type { InputError } from "../../../bes/base/errors.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Declarations } from "./declarations.js";
import { STANDARD_FUNCTIONS } from "./standard-types.js";
import { print } from "./syntax/print.js";
import { bodyOf, descendants, errorAt, type Syntax, type Variable } from "./syntax/tree.js";
import { ANY, BOOL, containerOf, domainOf, fits, functionOf, INT, join, NAT, POS, rangeOf } from "./types.js";
import { REAL, refined, UNDECLARED_TERM, type DataFunction, type Type } from "./types.js";

/** One way to give a node a sort. */
export interface Typing {
  readonly type: Type;
  /** What it expects of its arguments: the operands, less the name of a function that it applies. */
  readonly parameters: readonly Type[];
  /** The overload that a name, or the application of a name, means. Absent for a standard function. */
  readonly applies?: DataFunction;
}

const SHOWN_LENGTH = 80;
/** Without `--data`, `round(2)` is taken for a constructor: these are standard only on a real or a container. */
const EVERYDAY_WORDS = ["floor", "ceil", "round", "count", "pick"];

export const listTypes = (types: readonly Type[]): string => types.map(({ name }) => name).join(" # ");

/**
 * Checks data expressions and resolves overloads in two passes, as Ada's compilers do (Baker, 1982): upwards it finds
 * every sort that a node can have, and downwards the context picks one.
 */
export class TypeChecker {
  private readonly possible = new Map<Syntax, readonly Typing[]>();
  private readonly chosen = new Map<Syntax, Typing>();
  private readonly variables = new Map<Variable, Type>();

  constructor(private readonly declarations: Declarations) {}

  /** Of a node that has been checked. */
  typingOf(syntax: Syntax): Typing | undefined {
    return this.chosen.get(syntax);
  }

  typeOfVariable(variable: Variable): Type {
    let type = this.variables.get(variable);
    if (!type) this.variables.set(variable, (type = variable.sort ? this.declarations.typeOf(variable.sort) : ANY));
    return type;
  }

  /** Throws unless the expression has a sort that fits `expected`, and returns that sort. */
  check(syntax: Syntax, expected: Type = ANY): Type {
    const typings = this.typings(syntax).filter(({ type }) => fits(type, expected));
    if (typings.length === 0) throw this.mismatch(`the sort ${expected.name}`, [syntax]);
    return this.choose(syntax, typings, expected);
  }

  /** Checks both sides, and returns the sort of the left one. As in mCRL2, the right one may be a wider number. */
  checkEquation(left: Syntax, right: Syntax): Type {
    const all = this.typings(left);
    const fitting = all.filter(({ type }) => this.canHave(right, type));
    if (fitting.length === 0 && !(fits(all[0].type, INT) && this.canHave(right, INT)))
      throw this.mismatch(`the sort ${all[0].type.name}`, [right]);
    const type = this.choose(left, fitting.length > 0 ? fitting : all, ANY);
    this.check(right, fitting.length > 0 ? type : INT);
    return type;
  }

  canHave(syntax: Syntax, expected: Type): boolean {
    return this.typings(syntax).some(({ type }) => fits(type, expected));
  }

  canTake(parameters: readonly Type[], args: readonly Syntax[]): boolean {
    return parameters.length === args.length && args.every((arg, index) => this.canHave(arg, parameters[index]));
  }

  /** The error for expressions that are not what was expected. A name that is not declared is the likelier cause. */
  mismatch(expected: string, found: readonly Syntax[], where = found[0]): InputError {
    for (const each of found) {
      const [{ applies, type }] = this.typings(each);
      if (applies && type === UNDECLARED_TERM) return this.undeclared(applies.name, each);
    }
    const sorts = found.map((each) => [...new Set(this.typings(each).map(({ type }) => type.name))].join(" or "));
    const text = found.map((each) => print(each, { limit: SHOWN_LENGTH })).join(", ");
    const hint = sorts.includes("Int") && /\b(Nat|Pos)\b/.test(expected) ? "; Int2Nat and Int2Pos convert" : "";
    const actual = found.length === 0 ? "found no argument" : `found ${text}, of the sort ${sorts.join(" # ")}`;
    return errorAt(where, `expected ${expected}, but ${actual}${hint}`);
  }

  private undeclared(name: string, where: Syntax): InputError {
    const { functions, isComplete } = this.declarations;
    const advice = isComplete ? "" : "; declare it, or name the specification with --data";
    return errorAt(where, `${name} is not declared${nearestHint(name, functions.keys()) || advice}`);
  }

  /** Takes the overload with the narrowest parameters, and among those the one with just the expected sort. */
  private choose(syntax: Syntax, typings: readonly Typing[], expected: Type): Type {
    const within = (one: Typing, other: Typing): boolean =>
      one.parameters.every((each, index) => fits(each, other.parameters[index]));
    let best = typings.filter((one) => !typings.some((other) => within(other, one) && !within(one, other)));
    const exact = best.filter(({ type }) => type.name === expected.name);
    if (exact.length > 0) best = exact;
    const narrowest = best.filter((one) => best.every((other) => fits(one.type, other.type)));
    if (narrowest.length > 0) best = narrowest;
    if (best.length > 1 && this.dependsOnOverloads(syntax)) {
      const sorts = best.map(({ type, parameters }) => (parameters.length > 0 ? listTypes(parameters) : type.name));
      const text = print(syntax, { limit: SHOWN_LENGTH });
      throw errorAt(syntax, `${text} is overloaded, and nothing tells whether ${sorts.join(" or ")} is meant`);
    }
    const [typing] = best;
    const type = refined(typing.type, expected);
    const element = (each: Type): Type | undefined => (each.kind === "container" ? each.element : undefined);
    const parameters = typing.parameters.map((each) =>
      each === typing.type ? type : ((each === element(typing.type) ? element(type) : undefined) ?? each),
    );
    this.chosen.set(syntax, { ...typing, type, parameters });
    const args = syntax.operands.slice(syntax.operands.length - parameters.length);
    args.forEach((arg, index) => this.check(arg, parameters[index]));
    return type;
  }

  /** Constructors of one name give one value, so it does not matter which of them is meant. */
  private dependsOnOverloads(syntax: Syntax): boolean {
    return [...descendants(syntax)].some(({ kind, text, variable }) => {
      const overloads = kind === "name" && !variable ? (this.declarations.functions.get(text) ?? []) : [];
      return overloads.length > 1 && overloads.some(({ isConstructor }) => !isConstructor);
    });
  }

  /** Never empty. */
  private typings(syntax: Syntax): readonly Typing[] {
    let typings = this.possible.get(syntax);
    if (!typings) {
      const key = ({ type, parameters, applies }: Typing): string => `${listTypes([type, ...parameters])} ${!applies}`;
      typings = [...new Map(this.find(syntax).map((typing) => [key(typing), typing])).values()];
      this.possible.set(syntax, typings);
    }
    return typings;
  }

  private typesOf(syntax: Syntax): Type[] {
    return [...new Map(this.typings(syntax).map(({ type }) => [type.name, type])).values()];
  }

  private find(syntax: Syntax): readonly Typing[] {
    const { kind, text, operands, variables, variable } = syntax;
    const body = bodyOf(syntax);
    const declared = kind === "whr" ? [] : variables.map((each) => this.typeOfVariable(each));
    switch (kind) {
      case "number":
        return [{ type: text === "0" ? NAT : POS, parameters: [] }];
      case "name":
      case "call":
        return variable ? [{ type: this.typeOfVariable(variable), parameters: [] }] : this.constant(syntax);
      case "!":
      case "operator":
        return this.orMismatch(
          this.standard(text || kind, operands),
          `operands whose sorts fit "${text || kind}"`,
          syntax,
        );
      case "apply":
        return this.application(syntax);
      case "list":
      case "set":
        return this.common(operands, syntax).map((element) => ({
          type: containerOf(kind === "list" ? "List" : "Set", element),
          parameters: operands.map(() => element),
        }));
      case "bag":
        return this.common(
          operands.filter((_, index) => index % 2 === 0),
          syntax,
        ).map((element) => ({
          type: containerOf("Bag", element),
          parameters: operands.map((_, index) => (index % 2 === 0 ? element : NAT)),
        }));
      case "comprehension": {
        const isBag = !this.canHave(body, BOOL) && this.canHave(body, NAT);
        return [{ type: containerOf(isBag ? "Bag" : "Set", declared[0]), parameters: [isBag ? NAT : BOOL] }];
      }
      case "lambda":
        return this.typesOf(body).map((range) => ({ type: functionOf(declared, range), parameters: [range] }));
      case "whr":
        variables.forEach((each, index) => this.variables.set(each, this.check(operands[index])));
        return this.typesOf(body).map((type) => ({ type, parameters: [type] }));
      case "update":
        return this.orMismatch(this.updates(syntax), "a function, one of its arguments and a result", syntax);
      default:
        return [{ type: BOOL, parameters: operands.map(() => BOOL) }];
    }
  }

  private orMismatch(typings: Typing[], expected: string, where: Syntax, found = where.operands): Typing[] {
    if (typings.length === 0) throw this.mismatch(expected, found, where);
    return typings;
  }

  private constant(syntax: Syntax): Typing[] {
    const { declarations } = this;
    let overloads = declarations.functions.get(syntax.text);
    if (!overloads && declarations.isComplete) {
      if (![1, 2].some((arity) => STANDARD_FUNCTIONS.has(`${syntax.text}/${arity}`)))
        throw this.undeclared(syntax.text, syntax);
      return [{ type: ANY, parameters: [] }];
    }
    overloads ??= [declarations.undeclaredConstructor(syntax.text, 0)];
    return overloads.map((applies) => ({ type: applies.type, parameters: [], applies }));
  }

  private standard(name: string, args: readonly Syntax[]): Typing[] {
    const rule = STANDARD_FUNCTIONS.get(`${name}/${args.length}`);
    if (!rule) return [];
    let tuples: Type[][] = [[]];
    for (const arg of args) tuples = tuples.flatMap((tuple) => this.typesOf(arg).map((type) => [...tuple, type]));
    const isTelling = (type: Type): boolean => type === REAL || type.kind === "container";
    if (!this.declarations.isComplete && EVERYDAY_WORDS.includes(name))
      tuples = tuples.filter((each) => each.some(isTelling));
    return tuples.flatMap((tuple) => {
      const types = rule(...tuple);
      return types ? [{ type: types[args.length], parameters: types.slice(0, -1) }] : [];
    });
  }

  private application(syntax: Syntax): Typing[] {
    const [callee, ...args] = syntax.operands;
    const { functions, isComplete } = this.declarations;
    const isCallable = (type: Type): boolean => type.kind === "undeclared" || this.canTake(domainOf(type), args);
    const callees = callee.kind !== "name" || callee.variable ? this.typesOf(callee) : [];
    const computed = callees.filter(isCallable).map((type) => ({
      type: type.kind === "function" ? type.range : ANY,
      parameters: [type, ...(type.kind === "function" ? type.domain : args.map(() => ANY))],
    }));
    if (computed.length > 0) return computed;
    // A variable hides a function of its name only where it takes the arguments itself.
    const name = callee.kind === "name" ? callee.text : "";
    const overloads = functions.get(name) ?? [];
    const typingOf = (applies: DataFunction): Typing => ({
      type: rangeOf(applies.type),
      parameters: domainOf(applies.type),
      applies,
    });
    const own = overloads.filter(({ type }) => this.canTake(domainOf(type), args)).map(typingOf);
    const hides = ({ parameters }: Typing, standard: Typing): boolean =>
      standard.parameters.every((each, index) => fits(each, parameters[index]));
    const typings = [...own, ...this.standard(name, args).filter((each) => !own.some((one) => hides(one, each)))];
    if (typings.length > 0) return typings;
    const known = [...callees, ...overloads.map(({ type }) => type)];
    if (known.length === 0 && !isComplete)
      return [typingOf(this.declarations.undeclaredConstructor(name, args.length))];
    if (known.length === 0 && !STANDARD_FUNCTIONS.has(`${name}/${args.length}`)) throw this.undeclared(name, syntax);
    const sorts = known.length > 0 ? `: ${known.map((type) => type.name).join(" or ")}` : "";
    throw this.mismatch(`arguments that fit ${print(callee, { limit: SHOWN_LENGTH })}${sorts}`, args, syntax);
  }

  private updates({ operands: [base, key, value] }: Syntax): Typing[] {
    return this.typesOf(base).flatMap((type) => {
      if (type.kind === "undeclared") return [{ type, parameters: [type, ANY, ANY] }];
      if (type.kind !== "function" || !this.canTake(type.domain, [key])) return [];
      const ranges = this.typesOf(value).flatMap((each) => join(type.range, each) ?? []);
      return ranges.map((range) => ({
        type: functionOf(type.domain, range),
        parameters: [type, ...type.domain, range],
      }));
    });
  }

  /** The sorts that all the items fit. */
  private common(items: readonly Syntax[], where: Syntax): Type[] {
    let common = [ANY];
    for (const item of items) {
      const joined = common.flatMap((one) => this.typesOf(item).flatMap((other) => join(one, other) ?? []));
      if (joined.length === 0) throw this.mismatch(`elements of the one sort ${common[0].name}`, [item], where);
      common = [...new Map(joined.map((type) => [type.name, type])).values()];
    }
    return common;
  }
}
