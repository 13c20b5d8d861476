import type { Value } from "./values.js";

export interface Constructor {
  readonly name: string;
  readonly fields: readonly Sort[];
}

/** A sort with its aliases resolved. Lists are structures. A recursive sort is a cyclic object. */
export type Sort = { readonly name: string } & (
  | { readonly kind: "number"; readonly low?: bigint }
  | { readonly kind: "listed"; readonly values: readonly Value[] }
  | { readonly kind: "structure"; readonly constructors: readonly Constructor[] }
  | { readonly kind: "set"; readonly element: Sort }
  /** Its values cannot be enumerated: reals, bags, functions, and sorts without free constructors. */
  | { readonly kind: "opaque" }
);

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

const sizes = new WeakMap<Sort, number>();

/** The number of values, or a lower bound where an opaque sort is involved. */
export function sizeOf(sort: Sort): number {
  if (sort.kind === "number" || sort === REAL) return Infinity;
  if (sort.kind === "listed") return sort.values.length;
  if (sort.kind === "opaque") return 1;
  let size = sizes.get(sort);
  if (size !== undefined) return size;
  // A sort that is met again while it is being measured is recursive.
  sizes.set(sort, Infinity);
  if (sort.kind === "set") size = 2 ** sizeOf(sort.element);
  else {
    const count = ({ fields }: Constructor): number => fields.reduce((product, field) => product * sizeOf(field), 1);
    size = sort.constructors.reduce((sum, constructor) => sum + count(constructor), 0);
  }
  sizes.set(sort, size);
  return size;
}
