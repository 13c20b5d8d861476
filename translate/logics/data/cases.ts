import { setOf } from "./collections.js";
import { sizeOf } from "./sorts.js";
import type { Variable } from "./syntax/tree.js";
import {
  ENUMERATING,
  Generic,
  betterSplit,
  DataTerm,
  Unknown,
  type Region,
  type Sort,
  type Split,
  type Value,
  type ValueTable,
} from "./values.js";

/** A range of numbers no larger than this is listed value by value. */
const SMALL_RANGE = 16n;
/** Sets are enumerated up to this many. */
const MOST_SETS = 1 << 16;
/** How many numbers are tried one by one, in the hope of a value that decides the quantifier. */
const ENUMERATING_SPLITS = 128;
/** How many other splits of infinite regions are made. */
const OTHER_SPLITS = 1000;
/** Both numbers halve after this many searches in vain for a variable, or nested quantifiers would multiply them. */
const FAILURES_PER_HALVING = 2;
const FEWEST_SPLITS = 4;
/** Enumerating lists or trees by constructor stops at this length or depth. */
const LARGEST_ENUMERATED = 100;

const NOTHING: ReadonlySet<Value> = new Set();

export interface CaseSearch<Result> {
  /** The body of the quantifier, with these values for its variables. */
  attempt(values: readonly Value[]): Result | Unknown;
  /** Splits that subformulas of the latest result ask for. They must be made now, while the variable is in hand. */
  laterSplits?(): readonly Unknown[];
  /** Gets each final case. True ends the search. */
  accept(result: Result | Unknown): boolean;
  /** How many splits by value to expect; these do not count towards giving up. */
  readonly expectedValues?: number;
  /** If there are at most this many tuples of values, each is a case of its own. */
  readonly listUpTo?: number;
}

/**
 * Covers all values of some variables with finitely many non-empty cases, within each of which the body behaves alike.
 * It starts from one Generic per variable and splits on demand (narrowing). Cases may overlap, which is harmless under
 * a quantifier. Where splitting does not end, the last cases stay Unknown, so no result is ever a guess.
 */
export class Cases {
  private readonly owned = new Set<Generic>();
  private readonly abandoned = new Set<Variable>();
  private enumeratingSplits = 0;
  private valueSplits = 0;
  private otherSplits = 0;

  constructor(private readonly table: ValueTable) {}

  search<Result>(variables: readonly Variable[], sorts: readonly Sort[], search: CaseSearch<Result>): void {
    const listAll = sorts.reduce((product, sort) => product * sizeOf(sort), 1) <= (search.listUpTo ?? 0);
    // First in, first out: a witness is found even if another branch splits for ever.
    const queue: (readonly Value[])[] = [variables.map((variable, index) => this.any(variable, sorts[index]))];
    let isUndecided = false;
    for (const values of queue) {
      this.table.budget.spend(50);
      this.table.budget.enforce("maxInstances", queue.length);
      const open = listAll ? firstGeneric(values) : undefined;
      if (open && this.divide(values, [{ generic: open, by: "shape" }], queue)) continue;
      const result = search.attempt(values);
      const requests = result instanceof Unknown ? [result] : (search.laterSplits?.() ?? []);
      const own = requests.filter(({ split }) => split && this.owned.has(split.generic));
      if (own.length > 0) {
        const splits = this.choose(own, values, search.expectedValues ?? 0);
        if (splits.length > 0 && this.divide(values, splits, queue)) continue;
      }
      const stuck = result instanceof Unknown && own.length > 0;
      if (search.accept(stuck ? new Unknown(result.reason, result.where) : result)) return;
      isUndecided ||= stuck;
    }
    const { failedSearches } = this.table;
    if (isUndecided) for (const each of this.abandoned) failedSearches.set(each, (failedSearches.get(each) ?? 0) + 1);
  }

  /** The best split, with all others that pick a value from the same region. None if the search should give up. */
  private choose(requests: readonly Unknown[], values: readonly Value[], expectedValues: number): Split[] {
    const best = requests.reduce(betterSplit);
    const first = best.split as Split;
    const alike = (split?: Split): split is Split & { by: "value" } =>
      split?.generic === first.generic && split.by === "value";
    const byPivot = new Map(requests.flatMap(({ split }) => (alike(split) ? [[split.pivot, split] as const] : [])));
    const splits = first.by === "value" ? [...byPivot.values()] : [first];
    const { sort, low, high } = first.generic.region;
    if (sizeOf(sort) < Infinity || (low !== undefined && high !== undefined)) return splits;
    if (first.by === "value" && (this.valueSplits += splits.length) <= expectedValues) return splits;
    const { variable } = first.generic;
    const failures = this.table.failedSearches.get(variable) ?? 0;
    const allowed = (most: number): number => Math.max(FEWEST_SPLITS, most / 2 ** (failures / FAILURES_PER_HALVING));
    const isOvergrown = (value: Value): boolean => value instanceof DataTerm && value.extent > LARGEST_ENUMERATED;
    const goesOn =
      best.rank === ENUMERATING
        ? ++this.enumeratingSplits <= allowed(ENUMERATING_SPLITS)
        : (this.otherSplits += splits.length) <= allowed(OTHER_SPLITS) &&
          !(first.by === "shape" && values.some(isOvergrown));
    if (goesOn) return splits;
    this.abandoned.add(variable);
    return [];
  }

  private divide(values: readonly Value[], splits: readonly Split[], queue: (readonly Value[])[]): boolean {
    const parts = this.parts(splits);
    for (const part of parts ?? []) queue.push(values.map((value) => this.replace(value, splits[0].generic, part)));
    return parts !== undefined;
  }

  private replace(value: Value, generic: Generic, by: Value): Value {
    if (value === generic) return by;
    if (!(value instanceof DataTerm) || value.newest < generic.id) return value;
    return this.table.term(
      value.name,
      value.args.map((arg) => this.replace(arg, generic, by)),
    );
  }

  private parts(splits: readonly Split[]): readonly Value[] | undefined {
    const [split] = splits;
    const { variable, region } = split.generic;
    const { sort, low, high } = region;
    const cut = (pivot: bigint): Value[] => [
      ...this.narrowed(variable, { ...region, high: pivot }),
      ...this.narrowed(variable, { ...region, low: pivot + 1n }),
    ];
    if (split.by === "bound") return cut(split.pivot);
    if (split.by === "value") {
      const pivots = new Set(splits.flatMap((each) => (each.by === "value" ? [each.pivot] : [])));
      const excluded = new Set([...region.excluded, ...pivots]);
      if (excluded.size < sizeOf(sort)) return [...pivots, ...this.narrowed(variable, { ...region, excluded })];
    }
    switch (sort.kind) {
      case "number":
        if (low !== undefined && high !== undefined) return cut((low + high) >> 1n);
        return cut(low ?? (high === undefined ? -1n : high - 1n));
      case "listed":
        return sort.values.filter((value) => !region.excluded.has(value));
      case "structure":
        return sort.constructors.map(({ name, fields }) =>
          this.table.term(
            name,
            fields.map((field) => this.any(variable, field)),
          ),
        );
      case "set":
        return sizeOf(sort) <= MOST_SETS ? this.subsets(variable, sort.element) : undefined;
      case "opaque":
        return undefined;
    }
  }

  private subsets(variable: Variable, element: Sort): Value[] | undefined {
    const items: Value[] = [];
    new Cases(this.table).search([variable], [element], {
      listUpTo: Infinity,
      attempt: ([value]) => value,
      accept: (value) => items.push(value) < 0,
    });
    if (firstGeneric(items)) return undefined;
    const chosen = (mask: number): Value[] => items.filter((_, index) => (mask >> index) & 1);
    return Array.from({ length: 2 ** items.length }, (_, mask) => setOf(chosen(mask), this.table));
  }

  private any(variable: Variable, sort: Sort): Value {
    return this.narrowed(variable, { sort, low: sort.kind === "number" ? sort.low : undefined, excluded: NOTHING })[0];
  }

  /** A Generic for a region that has more values than exclusions, and otherwise its values. */
  private narrowed(variable: Variable, region: Region): Value[] {
    const { low, high, excluded } = region;
    if (low !== undefined && high !== undefined && high - low < SMALL_RANGE + BigInt(excluded.size)) {
      const range = Array.from({ length: Number(high - low) + 1 }, (_, index) => low + BigInt(index));
      return range.filter((value) => !excluded.has(value));
    }
    const generic = this.table.generic(variable, region);
    this.owned.add(generic);
    return [generic];
  }
}

export function firstGeneric(values: readonly Value[]): Generic | undefined {
  for (const value of values) {
    if (value instanceof Generic) return value;
    const inner = value instanceof DataTerm && value.newest > 0 ? firstGeneric(value.args) : undefined;
    if (inner) return inner;
  }
  return undefined;
}
