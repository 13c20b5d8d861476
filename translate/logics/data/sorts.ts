import type { Specification } from "./specification.js";
import { BOOL, domainOf, familyOf, INT, NAT, POS, REAL, type Type } from "./types.js";
import { BAG, CONS, DataTerm, EMPTY, FRACTION, type Constructor, type Sort, type Value } from "./values.js";

export const BOOLEANS: Sort = { kind: "listed", name: "Bool", values: [false, true] };

const isNamed = (value: Value, name: string): value is DataTerm => value instanceof DataTerm && value.name === name;

const STANDARD_SORTS = new Map<Type, Sort>([
  [BOOL, BOOLEANS],
  [POS, { kind: "number", name: "Pos", low: 1n }],
  [NAT, { kind: "number", name: "Nat", low: 0n }],
  [INT, { kind: "number", name: "Int" }],
  [REAL, { kind: "opaque", name: "Real", has: (value) => typeof value === "bigint" || isNamed(value, FRACTION) }],
]);

/** The number of values, or a lower bound where an opaque sort is involved. */
export function sizeOf(sort: Sort): number {
  if (sort.kind === "number") return Infinity;
  if (sort.kind === "listed") return sort.values.length;
  if (sort.kind === "opaque") return sort.has ? Infinity : 1;
  if (sort.size !== undefined) return sort.size;
  // A sort that is met again while it is being measured is recursive.
  sort.size = Infinity;
  if (sort.kind === "set") return (sort.size = 2 ** sizeOf(sort.element));
  const count = ({ fields }: Constructor): number => fields.reduce((product, field) => product * sizeOf(field), 1);
  return (sort.size = sort.constructors.reduce((sum, constructor) => sum + count(constructor), 0));
}

/** Gives each type its values in one model, whose labels give those of undeclared sorts. */
export class SortTable {
  private readonly sorts = new Map<string, Sort>();

  constructor(
    private readonly specification: Specification,
    private readonly infer: (type: Type & { kind: "undeclared" }) => readonly Value[],
  ) {}

  resolve(type: Type): Sort {
    return STANDARD_SORTS.get(type) ?? this.sorts.get(type.name) ?? this.build(type);
  }

  private build(type: Type): Sort {
    const { name } = type;
    const register = <Made extends Sort>(sort: Made): Made => {
      this.sorts.set(name, sort);
      return sort;
    };
    // A sort is registered before its parts are resolved, since they may refer to it.
    const structure = (make: (self: Sort) => Constructor[]): Sort => {
      const sort = register({ kind: "structure", name, constructors: [] as Constructor[] });
      sort.constructors = make(sort);
      return sort;
    };
    if (type.kind === "undeclared" && type.where) return register({ kind: "listed", name, values: this.infer(type) });
    if (type.kind === "declared") {
      const { constructors } = type;
      if (constructors.length > 0 && !constructors.some((each) => this.specification.rules.has(each))) {
        const fieldsOf = (own: Type): Sort[] => domainOf(own).map((field) => this.resolve(field));
        return structure(() => constructors.map((each) => ({ name: each.name, fields: fieldsOf(each.type) })));
      }
    }
    if (type.kind !== "container") return register({ kind: "opaque", name });
    if (familyOf(type) === "List") {
      return structure((self) => [
        { name: EMPTY, fields: [] },
        { name: CONS, fields: [this.resolve(type.element), self] },
      ]);
    }
    if (familyOf(type) === "Bag") {
      const has = (value: Value): boolean =>
        isNamed(value, BAG) &&
        value.args.every((item, at) => at % 2 === 1 || this.specification.hasType(item, type.element));
      return register({ kind: "opaque", name, has });
    }
    const sort = register({ kind: "set", name, element: BOOLEANS, isFinite: type.container === "FSet" });
    sort.element = this.resolve(type.element);
    return sort;
  }
}
