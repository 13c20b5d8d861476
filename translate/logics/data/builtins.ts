import { LimitError } from "../../../bes/base/errors.js";
import { add, atMost, equal, floorDivide, isNumeric, multiply, needsShape, ordered } from "./compare.js";
import { BOOL, REAL } from "./sorts.js";
import { combine, CONS, Generic, isEmptyList, newestIn, not, SET, show, DataTerm, Unknown, unroll } from "./values.js";
import type { Truth, Value, ValueTable } from "./values.js";

export interface BuiltinContext {
  readonly table: ValueTable;
  readonly orders: readonly (readonly string[])[];
}

/** Gives undefined for arguments that are outside its domain, or not yet known well enough. */
type Builtin = (args: readonly Value[], context: BuiltinContext) => Value | undefined;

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
  if (collection instanceof DataTerm && collection.call) return collection.call([item]);
  if (isSet(collection)) return combine(true, collection.args, (each) => equal(item, each));
  const [items, rest] = unroll(collection);
  const found = combine(true, items, (each) => equal(item, each));
  return found !== false || isEmptyList(rest) ? found : newestIn([rest]) > 0 ? needsShape([rest]) : undefined;
}

/** Undefined where it could be any: an inferred sort may hold numbers, and so may Real. */
function familyOf(value: Value): "number" | "Boolean" | "term" | undefined {
  if (isNumeric(value)) return "number";
  if (!(value instanceof Generic)) return typeof value === "boolean" ? "Boolean" : "term";
  const { sort } = value.region;
  return sort === BOOL ? "Boolean" : sort.kind === "listed" || sort === REAL ? undefined : "term";
}

/** Numbers, Booleans and terms are never of one sort, so comparing them is a mistake in the formula. */
function same([left, right]: readonly Value[]): Truth {
  const [one, other] = [familyOf(left), familyOf(right)];
  return one && other && one !== other
    ? new Unknown(`the ${one} ${show(left)} cannot be compared with the ${other} ${show(right)}`)
    : equal(left, right);
}

const below = (left: Value, right: Value, { orders }: BuiltinContext): Truth =>
  isSet(left) ? left !== right && ordered(left, right, orders) : not(ordered(right, left, orders));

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
    "!=/2": (args) => not(same(args)),
    "<=/2": ([left, right], { orders }) => ordered(left, right, orders),
    ">=/2": ([left, right], { orders }) => ordered(right, left, orders),
    "</2": ([left, right], context) => below(left, right, context),
    ">/2": ([left, right], context) => below(right, left, context),
    "min/2": ([left, right], { orders }) => choose(ordered(left, right, orders), left, right),
    "max/2": ([left, right], { orders }) => choose(ordered(left, right, orders), right, left),
    "+/2": ([left, right], { table }) => {
      if (isSet(left) && isSet(right)) return table.set([...left.args, ...right.args]);
      return isNumeric(left) && isNumeric(right) ? add(left, right) : undefined;
    },
    "-/2": ([left, right], { table }) => {
      if (isSet(left) && isSet(right)) return table.set(left.args.filter((item) => !right.args.includes(item)));
      return isNumeric(left) && isNumeric(right) ? add(left, multiply(right, -1n)) : undefined;
    },
    "*/2": ([left, right], { table }) => {
      if (isSet(left) && isSet(right)) return table.set(left.args.filter((item) => right.args.includes(item)));
      if (typeof left === "bigint" && isNumeric(right)) return multiply(right, left);
      return isNumeric(left) && typeof right === "bigint" ? multiply(left, right) : undefined;
    },
    "-/1": ([value]) => (isNumeric(value) ? multiply(value, -1n) : undefined),
    "abs/1": ([value]) => (isNumeric(value) ? choose(atMost(0n, value), value, multiply(value, -1n)) : undefined),
    "succ/1": ([value]) => (isNumeric(value) ? add(value, 1n) : undefined),
    "pred/1": ([value]) => (isNumeric(value) ? add(value, -1n) : undefined),
    "div/2": onIntegers((left, right) => (right > 0n ? floorDivide(left, right) : undefined)),
    "mod/2": onIntegers((left, right) => (right > 0n ? left - right * floorDivide(left, right) : undefined)),
    "exp/2": onIntegers(power),
    "sqrt/1": onIntegers((value) => (value < 0n ? undefined : squareRoot(value))),
    "//2": () => new Unknown("real numbers cannot be evaluated"),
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
    "#/1": (args, context) =>
      isSet(args[0]) ? BigInt(args[0].args.length) : onList((items) => BigInt(items.length))(args, context),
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

/** Standard in mCRL2, but not evaluated here. They are no builtins, as users also give these names to constructors. */
export const UNSUPPORTED_FUNCTIONS: ReadonlySet<string> = new Set([
  "floor",
  "ceil",
  "round",
  "count",
  "pick",
  "Set2Bag",
  "Bag2Set",
]);

export const isBuiltin = (name: string, arity: number): boolean =>
  BUILTINS.has(`${name}/${arity}`) || (name === "if" && arity === 3);

/** Undefined if the function is not defined for these arguments. */
export function applyBuiltin(name: string, args: readonly Value[], context: BuiltinContext): Value | undefined {
  if (args.some((arg) => arg instanceof Unknown)) return needsShape(args.filter((arg) => arg instanceof Unknown));
  const result = BUILTINS.get(`${name}/${args.length}`)?.(args, context);
  if (typeof result === "bigint" && (result > LARGEST || result < -LARGEST)) tooLarge();
  return result ?? (newestIn(args) > 0 ? needsShape(args) : undefined);
}
