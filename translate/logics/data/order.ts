import { isIncluded } from "./collections.js";
import { atMost, equal, isNumeric, needsShape } from "./compare.js";
import type { Declarations } from "./declarations.js";
import { domainOf, rangeOf } from "./types.js";
import { combine, CONS, DataTerm, EMPTY, fractionOf, not, show, Unknown } from "./values.js";
import type { Truth, Value, ValueTable } from "./values.js";

export interface OrderContext {
  readonly table: ValueTable;
  readonly specification: Declarations;
}

/** Whether the first term's constructor is declared before the second's. */
function comesFirst(one: DataTerm, other: DataTerm, { functions }: Declarations): Truth {
  if ([one, other].every(({ name }) => name === EMPTY || name === CONS)) return one.name === EMPTY;
  const answers = (functions.get(one.name) ?? []).flatMap(({ type }) => {
    const sort = rangeOf(type);
    if (sort.kind !== "declared" || !sort.isStruct) return [];
    const [first, second] = [one, other].map(({ name, args }) =>
      sort.constructors.findIndex((each) => each.name === name && domainOf(each.type).length === args.length),
    );
    return first < 0 || second < 0 ? [] : [first < second];
  });
  if (new Set(answers).size === 1) return answers[0];
  return new Unknown(`no declared sort tells the order of ${show(one)} and ${show(other)}`);
}

/** mCRL2's `<` or `<=`: numbers by size, sets and bags by inclusion, other terms by constructor and then by argument. */
export function isBelow(left: Value, right: Value, orEqual: boolean, context: OrderContext): Truth {
  for (;;) {
    if (isNumeric(left) && isNumeric(right)) return orEqual ? atMost(left, right) : not(atMost(right, left));
    if (typeof left === "boolean" && typeof right === "boolean") return left === right ? orEqual : right;
    const [a, b] = [fractionOf(left), fractionOf(right)];
    if (a && b) return left === right ? orEqual : a[0] * b[1] < b[0] * a[1];
    if (!(left instanceof DataTerm && right instanceof DataTerm) || left.call || right.call)
      return needsShape([left, right]);
    const [one, other] = [left, right];
    const own = one.compare?.(orEqual ? "<=" : "<", one, other);
    if (own !== undefined) return own;
    const strictly = orEqual ? one.compare?.("<", one, other) : undefined;
    if (strictly !== undefined) return combine(true, [strictly, equal(one, other)], (truth) => truth);
    const isWithin = isIncluded(one, other, context.table);
    if (isWithin !== undefined) return isWithin && (orEqual || one !== other);
    if (one.name !== other.name || one.args.length !== other.args.length)
      return comesFirst(one, other, context.specification);
    if (one.args.length === 0) return orEqual;
    let index = 0;
    for (; index < one.args.length - 1; index++) {
      const isSame = equal(one.args[index], other.args[index]);
      if (isSame instanceof Unknown) return isSame;
      if (!isSame) break;
    }
    orEqual &&= index === one.args.length - 1;
    [left, right] = [one.args[index], other.args[index]];
  }
}
