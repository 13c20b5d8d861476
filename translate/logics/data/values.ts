import type { Budget } from "../../../bes/base/budget.js";
import type { InputError } from "../../../bes/base/errors.js";
import { shorten } from "./syntax/print.js";
import { errorAt, type Placed, type Variable } from "./syntax/tree.js";

export type Value = boolean | bigint | DataTerm | Generic | Scaled | Unknown;
export type Truth = boolean | Unknown;
export type Environment = ReadonlyMap<Variable, Value>;

export interface Constructor {
  readonly name: string;
  readonly fields: readonly Sort[];
}

/** A sort with its aliases resolved. Lists are structures. A recursive sort is a cyclic object. */
export type Sort = {
  readonly name: string;
  /** Kept by `sizeOf`. */
  size?: number;
} & (
  | { readonly kind: "number"; readonly low?: bigint }
  | { readonly kind: "listed"; readonly values: readonly Value[] }
  | { readonly kind: "structure"; readonly constructors: readonly Constructor[] }
  | { readonly kind: "set"; readonly element: Sort; readonly isFinite: boolean }
  /**
   * Its values cannot be enumerated: functions, and sorts without free constructors. Reals and bags are infinitely many,
   * and `has` tells them.
   */
  | { readonly kind: "opaque"; readonly has?: (value: Value) => boolean }
);

/** The constructors of lists, and of finite sets, whose elements are sorted. */
export const EMPTY = "[]";
export const CONS = "|>";
export const SET = "{}";
/** All of an infinite sort but the arguments. */
export const COFINITE = "!{}";
/** Its arguments are each element and then its count. */
export const BAG = "{:}";
/** A real that is not whole, in lowest terms. */
export const FRACTION = "/";

export type Fraction = readonly [numerator: bigint, denominator: bigint];

/** Applies a sort's own equations for `==`, `!=`, `<` or `<=`. Undefined if none applies. */
export type Comparison = (sign: string, left: Value, right: Value) => Truth | undefined;

/** A constructor applied to values, or a function. Terms are interned: equal terms are one object. */
export class DataTerm {
  /** The id of the newest Generic inside, or 0. */
  readonly newest: number;
  /** Its depth or its width, whichever is greater. For a list or a set, about the number of elements. */
  readonly extent: number;
  /** These two hold also if they hold of a term inside. Either way, two terms may differ and yet be equal. */
  readonly hasFunction: boolean;
  readonly hasOwnComparison: boolean;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly args: readonly Value[],
    /** Set for a function, and for a set given by a condition. */
    readonly call?: (args: readonly Value[]) => Value,
    readonly compare?: Comparison,
  ) {
    this.hasFunction = !!call || args.some((arg) => arg instanceof DataTerm && arg.hasFunction);
    this.hasOwnComparison = !!compare || args.some((arg) => arg instanceof DataTerm && arg.hasOwnComparison);
    this.newest = newestIn(args);
    this.extent = args.reduce<number>(
      (most, arg) => (arg instanceof DataTerm ? Math.max(most, arg.extent + 1) : most),
      args.length,
    );
  }
}

/** The values of a sort that lie within the bounds and are not excluded. It is never empty. */
export interface Region {
  readonly sort: Sort;
  readonly low?: bigint;
  readonly high?: bigint;
  readonly excluded: ReadonlySet<Value>;
}

/**
 * Stands for every value of a region at once. An operation on it gives the result that all those values share, or else
 * an Unknown that says how to split the region.
 */
export class Generic {
  constructor(
    readonly id: number,
    readonly variable: Variable,
    readonly region: Region,
  ) {}
}

/** factor × generic + offset, with a factor other than 0. */
export class Scaled {
  constructor(
    readonly generic: Generic,
    readonly factor: bigint,
    readonly offset: bigint,
  ) {}
}

/** Divides a region into one value and the rest; into the numbers up to a bound and those above; or by constructor. */
export type Split = { readonly generic: Generic } & (
  | { readonly by: "value"; readonly pivot: Value }
  | { readonly by: "bound"; readonly pivot: bigint }
  | { readonly by: "shape" }
);

/** Splits, from the least likely to give a result: none; trying numbers one by one; by constructor; at a given pivot. */
export const [NO_SPLIT, ENUMERATING, BY_SHAPE, BY_PIVOT] = [0, 1, 2, 3];
const UNDEFINED = -1;

/** The third value of Kleene's logic: an error only if the verdict depends on it, so `false && unknown` is false. */
export class Unknown {
  constructor(
    readonly reason: string,
    public where?: Placed,
    /** A split after which there may be a result. */
    readonly split?: Split,
  ) {}

  static until(split: Split): Unknown {
    const { variable, region } = split.generic;
    const reason =
      region.sort.kind === "opaque"
        ? `${variable.name} ranges over the sort ${region.sort.name}, whose values cannot be enumerated`
        : `${variable.name} is unbounded: neither the labels nor a bound in a val leave finitely many cases for it`;
    return new Unknown(reason, variable, split);
  }

  get rank(): number {
    if (!this.split) return NO_SPLIT;
    if (this.split.by !== "shape") return BY_PIVOT;
    const { sort, low, high } = this.split.generic.region;
    return sort.kind === "opaque" || (sort.kind === "number" && (low === undefined || high === undefined))
      ? ENUMERATING
      : BY_SHAPE;
  }

  refusal(otherwise: Placed): InputError {
    return errorAt(this.where ?? otherwise, `not supported: ${this.reason}`);
  }
}

/** The specification gives the term no value, as with `head([])`. With any other Unknown, there may be one. */
export class Undefined extends Unknown {
  override get rank(): number {
    return UNDEFINED;
  }
}

export function fractionOf(value: Value): Fraction | undefined {
  if (typeof value === "bigint") return [value, 1n];
  return value instanceof DataTerm && value.name === FRACTION && value.args.length === 2 && !value.call
    ? [value.args[0] as bigint, value.args[1] as bigint]
    : undefined;
}

export function betterSplit(known: Unknown | undefined, next: Unknown): Unknown {
  return known && known.rank >= next.rank ? known : next;
}

export function unknownAmong(values: readonly Value[]): Unknown | undefined {
  let best: Unknown | undefined;
  for (const value of values) if (value instanceof Unknown) best = betterSplit(best, value);
  return best;
}

/** Kleene's disjunction if `decisive` is true, and conjunction if it is false. */
export function combine<Item>(
  decisive: boolean,
  items: Iterable<Item>,
  test: (item: Item, index: number) => Truth,
): Truth {
  let unknown: Unknown | undefined;
  let index = 0;
  for (const item of items) {
    const truth = test(item, index++);
    if (truth === decisive) return decisive;
    if (truth instanceof Unknown) unknown = betterSplit(unknown, truth);
  }
  return unknown ?? !decisive;
}

export const not = (truth: Truth): Truth => (truth instanceof Unknown ? truth : !truth);

export function newestIn(values: readonly Value[]): number {
  let newest = 0;
  for (const value of values) {
    if (value instanceof DataTerm) newest = Math.max(newest, value.newest);
    else if (value instanceof Generic) newest = Math.max(newest, value.id);
    else if (value instanceof Scaled) newest = Math.max(newest, value.generic.id);
  }
  return newest;
}

export function keyOf(value: Value): string {
  if (value instanceof DataTerm) return `#${value.id}`;
  if (value instanceof Generic) return `?${value.id}`;
  if (value instanceof Scaled) return `${value.factor}?${value.generic.id}+${value.offset}`;
  if (value instanceof Unknown) return `!${value.where?.at}`;
  return String(value);
}

export function extend(
  environment: Environment,
  variables: readonly Variable[],
  values: readonly Value[],
): Environment {
  const extended = new Map(environment);
  variables.forEach((variable, index) => extended.set(variable, values[index]));
  return extended;
}

/** An instance of a subformula may hold several terms, each far smaller than it. */
const TERMS_PER_INSTANCE = 2;

export class ValueTable {
  private readonly terms = new Map<string, DataTerm>();
  /** The id of the newest Generic. */
  generics = 0;
  /** How many searches for each variable's cases have given up. */
  readonly failedSearches = new Map<Variable, number>();
  /** By the name of a constructor, where its sort has equations for comparisons. */
  readonly comparisons = new Map<string, Comparison>();
  /** Of terms that such equations make equal, sets and bags hold only the one that is in here. */
  readonly representatives = new Set<Value>();

  constructor(readonly budget: Budget) {}

  term(name: string, args: readonly Value[] = [], call?: DataTerm["call"]): DataTerm {
    const key = `${call ? "λ" : ""}${args.map(keyOf).join()} ${name}`;
    let term = this.terms.get(key);
    if (!term) {
      this.budget.enforce("maxInstances", this.terms.size / TERMS_PER_INSTANCE);
      this.terms.set(key, (term = new DataTerm(this.terms.size, name, args, call, this.comparisons.get(name))));
    }
    this.budget.spend(10);
    return term;
  }

  list(items: readonly Value[], tail: Value = this.term(EMPTY)): Value {
    return items.reduceRight((rest, item) => this.term(CONS, [item, rest]), tail);
  }

  generic(variable: Variable, region: Region): Generic {
    return new Generic(++this.generics, variable, region);
  }
}

/** The leading elements of a list, and what follows them: the empty list, unless the list is not known to its end. */
export function unroll(list: Value): [Value[], Value] {
  const items: Value[] = [];
  for (; list instanceof DataTerm && list.name === CONS; list = list.args[1]) items.push(list.args[0]);
  return [items, list];
}

export const isEmptyList = (value: Value): boolean => value instanceof DataTerm && value.name === EMPTY;

const SHOWN_LENGTH = 200;
const SHOWN_DEPTH = 12;

/** As mCRL2 writes it. A Generic shows as its variable; `showRegion` says what that ranges over. */
export function show(value: Value, depth = 0): string {
  if (typeof value !== "object") return String(value);
  if (value instanceof Unknown) return "undefined";
  if (value instanceof Generic) return value.variable.name;
  if (value instanceof Scaled) return `(${value.factor} * ${show(value.generic)} + ${value.offset})`;
  if (depth > SHOWN_DEPTH) return "…";
  const all = (items: readonly Value[]): string => {
    let text = "";
    for (let index = 0; index < items.length && text.length <= SHOWN_LENGTH; index++) {
      text += (index > 0 ? ", " : "") + show(items[index], depth + 1);
    }
    return shorten(text, SHOWN_LENGTH);
  };
  const { name, args } = value;
  if (name === SET || name === COFINITE) return `${name === SET ? "" : "!"}{${all(args)}}`;
  if (fractionOf(value)) return args.join(" / ");
  if (name === BAG) {
    const entries = args.map((each, at) => (at % 2 ? ": " : at ? ", " : "") + show(each, depth + 1));
    return `{${shorten(entries.join(""), SHOWN_LENGTH) || ":"}}`;
  }
  if (value.name !== CONS) return value.args.length > 0 ? `${value.name}(${all(value.args)})` : value.name;
  const [items, rest] = unroll(value);
  return `[${all(items)}]${isEmptyList(rest) ? "" : ` ++ ${show(rest)}`}`;
}

export function showRegion({ variable, region: { sort, low, high, excluded } }: Generic): string {
  const from = low === undefined || (sort.kind === "number" && low === sort.low) ? "" : ` from ${low}`;
  const but = excluded.size > 0 ? ` but ${[...excluded].map((value) => show(value)).join(", ")}` : "";
  return shorten(
    `${variable.name} is any ${sort.name}${from}${high === undefined ? "" : ` up to ${high}`}${but}`,
    SHOWN_LENGTH,
  );
}
