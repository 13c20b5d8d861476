import type { Constructor, Sort } from "./values.js";

export const BOOL: Sort = { kind: "listed", name: "Bool", values: [false, true] };

/** Reals are only ever compared for equality. */
export const REAL: Sort = { kind: "opaque", name: "Real" };

export const STANDARD_SORTS: ReadonlyMap<string, Sort> = new Map<string, Sort>([
  ["Bool", BOOL],
  ["Pos", { kind: "number", name: "Pos", low: 1n }],
  ["Nat", { kind: "number", name: "Nat", low: 0n }],
  ["Int", { kind: "number", name: "Int" }],
  ["Real", REAL],
]);

/** The number of values, or a lower bound where an opaque sort is involved. */
export function sizeOf(sort: Sort): number {
  if (sort.kind === "number" || sort === REAL) return Infinity;
  if (sort.kind === "listed") return sort.values.length;
  if (sort.kind === "opaque") return 1;
  if (sort.size !== undefined) return sort.size;
  // A sort that is met again while it is being measured is recursive.
  sort.size = Infinity;
  if (sort.kind === "set") return (sort.size = 2 ** sizeOf(sort.element));
  const count = ({ fields }: Constructor): number => fields.reduce((product, field) => product * sizeOf(field), 1);
  return (sort.size = sort.constructors.reduce((sum, constructor) => sum + count(constructor), 0));
}
