import { equal, needsShape } from "./compare.js";
import { BAG, combine, COFINITE, DataTerm, newestIn, not, SET, Unknown, unknownAmong } from "./values.js";
import type { Truth, Value, ValueTable } from "./values.js";

export const isListedSet = (value: Value): value is DataTerm =>
  value instanceof DataTerm && (value.name === SET || value.name === COFINITE);

export const isBag = (value: Value): value is DataTerm => value instanceof DataTerm && value.name === BAG;

function entriesOf({ args }: DataTerm): [Value, bigint][] {
  return Array.from({ length: args.length / 2 }, (_, at) => [args[2 * at], args[2 * at + 1] as bigint]);
}

/** The items in the form in which they can be elements: known in full, and one object if they are equal. */
function elementsOf(items: readonly Value[], table: ValueTable): Value[] | Unknown {
  if (unknownAmong(items) || newestIn(items) > 0) return needsShape(items);
  const elements: Value[] = [];
  for (const item of items) {
    if (item instanceof DataTerm && item.hasFunction) return new Unknown("a set or a bag cannot hold functions");
    let element = item;
    if (item instanceof DataTerm && item.hasOwnComparison && !table.representatives.has(item)) {
      const isKnown = combine(true, table.representatives, (other) => equal(item, (element = other)));
      if (isKnown instanceof Unknown) return isKnown;
      if (!isKnown) table.representatives.add((element = item));
    }
    elements.push(element);
  }
  return elements;
}

function byRank(left: Value, right: Value): number {
  const rank = (value: Value): bigint => (typeof value === "object" ? BigInt((value as DataTerm).id) : BigInt(value));
  return Number(typeof left === "object") - Number(typeof right === "object") || Number(rank(left) - rank(right));
}

/** With COFINITE, the set of all other values, which must be infinitely many. */
export function setOf(items: readonly Value[], table: ValueTable, name = SET): DataTerm | Unknown {
  const elements = elementsOf(items, table);
  return elements instanceof Unknown ? elements : table.term(name, [...new Set(elements)].sort(byRank));
}

export function bagOf(entries: readonly (readonly [Value, Value])[], table: ValueTable): Value {
  const elements = elementsOf(entries.flat(), table);
  if (elements instanceof Unknown) return elements;
  const counts = new Map<Value, bigint>();
  for (let at = 0; at < elements.length; at += 2) {
    const count = elements[at + 1];
    if (typeof count !== "bigint") return new Unknown("a count in a bag must be a number");
    if (count > 0n) counts.set(elements[at], (counts.get(elements[at]) ?? 0n) + count);
  }
  return table.term(BAG, [...counts].sort(([left], [right]) => byRank(left, right)).flat());
}

export function countIn(item: Value, bag: DataTerm): Value {
  let count = 0n;
  const found = combine(true, entriesOf(bag), ([each, copies]) => ((count = copies), equal(item, each)));
  return found === true ? count : found === false ? 0n : found;
}

/** A set is listed, or else it is the function that tells its members. */
export function isMember(item: Value, set: Value): Truth | undefined {
  if (set instanceof DataTerm && set.call) return set.call([item]) as Truth;
  if (isBag(set)) return combine(true, entriesOf(set), ([each]) => equal(item, each));
  if (!isListedSet(set)) return undefined;
  const isListed = combine(true, set.args, (each) => equal(item, each));
  return set.name === SET ? isListed : not(isListed);
}

const identity = (truth: Truth): Truth => truth;
const ON_MEMBERS: Readonly<Record<string, (left: Truth, right: Truth) => Truth>> = {
  "+": (left, right) => combine(true, [left, right], identity),
  "*": (left, right) => combine(false, [left, right], identity),
  "-": (left, right) => combine(false, [left, not(right)], identity),
};

/** Union, intersection or difference. Undefined unless both are sets or both are bags. */
export function merge(sign: "+" | "*" | "-", left: Value, right: Value, table: ValueTable): Value | undefined {
  const holds = ON_MEMBERS[sign];
  if (isListedSet(left) && isListedSet(right)) {
    const [inLeft, inRight] = [left, right].map(({ name, args }) => {
      const listed = new Set<Value | undefined>(args);
      return (item?: Value): boolean => listed.has(item) === (name === SET);
    });
    // All values that neither lists are alike.
    const hasOthers = holds(inLeft(), inRight());
    const items = [...left.args, ...right.args].filter((item) => holds(inLeft(item), inRight(item)) !== hasOthers);
    table.budget.spend(items.length);
    return setOf(items, table, hasOthers ? COFINITE : SET);
  }
  if (isBag(left) && isBag(right)) {
    if (sign === "+") return bagOf([...entriesOf(left), ...entriesOf(right)], table);
    const counts = new Map(entriesOf(right));
    const rest = (own: bigint, other: bigint): bigint => (sign === "-" ? own - other : own < other ? own : other);
    return bagOf(
      entriesOf(left).map(([item, count]) => [item, rest(count, counts.get(item) ?? 0n)]),
      table,
    );
  }
  if (![left, right].every((set) => isListedSet(set) || (set instanceof DataTerm && set.call))) return undefined;
  return table.term(sign, [left, right], ([item]) =>
    holds(isMember(item, left) as Truth, isMember(item, right) as Truth),
  );
}

/** Undefined unless both are listed sets or both are bags. */
export function isIncluded(left: Value, right: Value, table: ValueTable): boolean | undefined {
  const rest = merge("-", left, right, table);
  if (!(rest instanceof DataTerm) || rest.call) return undefined;
  return rest.name !== COFINITE && rest.args.length === 0;
}

export const sizeOfBag = (bag: DataTerm): bigint => entriesOf(bag).reduce((sum, [, count]) => sum + count, 0n);

export const elementsOfBag = (bag: DataTerm): Value[] => entriesOf(bag).map(([item]) => item);
