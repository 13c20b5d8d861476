import { LimitError } from "../../../bes/base/errors.js";
import { bagOf, countIn, elementsOfBag, isBag, isMember, merge, setOf, sizeOfBag } from "./collections.js";
import { add, atMost, equal, floorDivide, isNumeric, multiply, needsShape } from "./compare.js";
import { isBelow, type OrderContext } from "./order.js";
import { applyToReals } from "./reals.js";
import { BOOLEANS } from "./sorts.js";
import { combine, CONS, DataTerm, Generic, isEmptyList, newestIn, not, SET, show } from "./values.js";
import { fractionOf, Undefined, Unknown, unroll, type Truth, type Value, type ValueTable } from "./values.js";

/** Gives undefined for arguments that are outside its domain, or not yet known well enough. */
type Builtin = (args: readonly Value[], context: OrderContext) => Value | undefined;

const MOST_BITS = 8192n;
const LARGEST = 1n << MOST_BITS;

function tooLarge(): never {
  throw new LimitError(`a number in the formula grew past ${MOST_BITS} bits`);
}

const onIntegers =
  (compute: (...args: bigint[]) => Value | undefined): Builtin =>
  (args) =>
    args.every((arg) => typeof arg === "bigint") ? compute(...args) : undefined;

const choose = (truth: Truth, yes: Value, no: Value | undefined): Value | undefined =>
  truth === true ? yes : truth === false ? no : truth;

const atLeast =
  (low?: bigint): Builtin =>
  ([value]) =>
    isNumeric(value) ? choose(low === undefined || atMost(low, value), value, undefined) : undefined;

const isSet = (value: Value): value is DataTerm => value instanceof DataTerm && value.name === SET;

function onList(compute: (items: Value[], table: ValueTable, other: Value) => Value | undefined): Builtin {
  return ([list, other], { table }) => {
    const [items, rest] = unroll(list);
    table.budget.spend(items.length);
    return isEmptyList(rest) ? compute(items, table, other) : newestIn([rest]) > 0 ? needsShape([rest]) : undefined;
  };
}

function member(item: Value, collection: Value): Value | undefined {
  const inSet = isMember(item, collection);
  if (inSet !== undefined) return inSet;
  const [items, rest] = unroll(collection);
  const found = combine(true, items, (each) => equal(item, each));
  return found !== false || isEmptyList(rest) ? found : newestIn([rest]) > 0 ? needsShape([rest]) : undefined;
}

/** Undefined where it could be any. */
function kindOf(value: Value): "number" | "Boolean" | "term" | undefined {
  if (isNumeric(value) || fractionOf(value)) return "number";
  if (!(value instanceof Generic)) return typeof value === "boolean" ? "Boolean" : "term";
  return value.region.sort === BOOLEANS ? "Boolean" : undefined;
}

/** The type checker cannot tell whether an undeclared sort holds numbers, Booleans or terms. Its values do. */
function same([left, right]: readonly Value[]): Truth {
  const [one, other] = [kindOf(left), kindOf(right)];
  return one && other && one !== other
    ? new Unknown(`the ${one} ${show(left)} cannot be compared with the ${other} ${show(right)}`)
    : equal(left, right);
}

function squareRoot(value: bigint): bigint {
  let root = value;
  for (let next = (root + 1n) / 2n; next < root; next = (root + value / root) / 2n) root = next;
  return root;
}

function power(base: bigint, exponent: bigint): bigint | undefined {
  if (exponent < 0n) return undefined;
  if (base >= -1n && base <= 1n) return exponent === 0n ? 1n : base ** (2n - (exponent % 2n));
  return BigInt(base.toString(2).length - 2) * exponent > MOST_BITS || exponent > MOST_BITS
    ? tooLarge()
    : base ** exponent;
}

const BUILTINS = new Map<string, Builtin>(
  Object.entries({
    "==/2": same,
    "!=/2": ([left, right]) =>
      (left instanceof DataTerm ? left.compare?.("!=", left, right) : undefined) ?? not(same([left, right])),
    "<=/2": ([left, right], context) => isBelow(left, right, true, context),
    ">=/2": ([left, right], context) => isBelow(right, left, true, context),
    "</2": ([left, right], context) => isBelow(left, right, false, context),
    ">/2": ([left, right], context) => isBelow(right, left, false, context),
    "min/2": ([left, right], context) => choose(isBelow(left, right, true, context), left, right),
    "max/2": ([left, right], context) => choose(isBelow(left, right, true, context), right, left),
    "+/2": ([left, right], { table }) =>
      isNumeric(left) && isNumeric(right) ? add(left, right) : merge("+", left, right, table),
    "-/2": ([left, right], { table }) =>
      isNumeric(left) && isNumeric(right) ? add(left, multiply(right, -1n)) : merge("-", left, right, table),
    "*/2": ([left, right], { table }) => {
      if (typeof left === "bigint" && isNumeric(right)) return multiply(right, left);
      return isNumeric(left) && typeof right === "bigint" ? multiply(left, right) : merge("*", left, right, table);
    },
    "-/1": ([value]) => (isNumeric(value) ? multiply(value, -1n) : undefined),
    "abs/1": ([value]) => (isNumeric(value) ? choose(atMost(0n, value), value, multiply(value, -1n)) : undefined),
    "succ/1": ([value]) => (isNumeric(value) ? add(value, 1n) : undefined),
    "pred/1": ([value]) => (isNumeric(value) ? add(value, -1n) : undefined),
    "div/2": onIntegers((left, right) => (right > 0n ? floorDivide(left, right) : undefined)),
    "mod/2": onIntegers((left, right) => (right > 0n ? left - right * floorDivide(left, right) : undefined)),
    "exp/2": onIntegers(power),
    "sqrt/1": onIntegers((value) => (value < 0n ? undefined : squareRoot(value))),
    "Pos2Nat/1": atLeast(1n),
    "Pos2Int/1": atLeast(1n),
    "Nat2Pos/1": atLeast(1n),
    "Int2Pos/1": atLeast(1n),
    "Nat2Int/1": atLeast(0n),
    "Int2Nat/1": atLeast(0n),
    "Pos2Real/1": atLeast(1n),
    "Real2Pos/1": atLeast(1n),
    "Nat2Real/1": atLeast(0n),
    "Real2Nat/1": atLeast(0n),
    "Int2Real/1": atLeast(),
    "Real2Int/1": atLeast(),
    "in/2": ([item, collection]) => member(item, collection),
    "#/1": (args, context) => {
      const [all] = args;
      if (all instanceof DataTerm && all.call) return new Unknown("a set given by a condition cannot be counted");
      if (isBag(all)) return sizeOfBag(all);
      return isSet(all) ? BigInt(all.args.length) : onList((items) => BigInt(items.length))(args, context);
    },
    "count/2": ([item, bag]) => (isBag(bag) ? countIn(item, bag) : undefined),
    "Bag2Set/1": ([bag], { table }) => (isBag(bag) ? setOf(elementsOfBag(bag), table) : undefined),
    "Set2Bag/1": ([set], { table }) => {
      const entries = isSet(set) ? set.args.map((item) => [item, 1n] as const) : undefined;
      return entries ? bagOf(entries, table) : newestIn([set]) > 0 ? undefined : new Unknown("a bag must be finite");
    },
    "pick/1": () => new Unknown("mCRL2's function pick cannot be evaluated"),
    "|>/2": (args, { table }) => (typeof args[1] === "object" ? table.term(CONS, args) : undefined),
    "<|/2": onList((items, table, last) => table.list([...items, last])),
    "++/2": onList((items, table, tail) => table.list(items, tail)),
    "./2": ([list, index]) =>
      typeof index === "bigint" && index >= 0n ? unroll(list)[0].at(Number(index)) : undefined,
    "head/1": ([list]) => (list instanceof DataTerm && list.name === CONS ? list.args[0] : undefined),
    "tail/1": ([list]) => (list instanceof DataTerm && list.name === CONS ? list.args[1] : undefined),
    "rhead/1": onList((items) => items.at(-1)),
    "rtail/1": onList((items, table) => (items.length > 0 ? table.list(items.slice(0, -1)) : undefined)),
  } satisfies Record<string, Builtin>),
);

/** Undefined if the function is not defined for these arguments. */
export function applyBuiltin(name: string, args: readonly Value[], context: OrderContext): Value | undefined {
  const unknowns = args.filter((arg) => arg instanceof Unknown);
  if (unknowns.length > 0) {
    const unknown = needsShape(unknowns);
    // mCRL2 decides `x == x` and `0 <= n` even where x and n have no value.
    const isAtLeastZero = args[name === "<=" || name === ">" ? 0 : 1] === 0n && /^[<>]=?$/.test(name);
    const mayHaveValue = unknown instanceof Undefined && (unknowns.length > 1 || isAtLeastZero);
    return mayHaveValue ? new Unknown(unknown.reason, unknown.where) : unknown;
  }
  const key = `${name}/${args.length}`;
  const result = BUILTINS.get(key)?.(args, context) ?? applyToReals(key, args, context.table);
  for (const part of (result !== undefined && fractionOf(result)) || [])
    if (part > LARGEST || part < -LARGEST) tooLarge();
  return result ?? (newestIn(args) > 0 ? needsShape(args) : undefined);
}
