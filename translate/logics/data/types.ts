import type { Placed } from "./syntax/tree.js";

export type ContainerName = "List" | "Set" | "FSet" | "Bag" | "FBag";

/** A sort as the type checker sees it, with aliases resolved. `Sort` adds its values in one model. */
export type Type = { readonly name: string } & (
  | { readonly kind: "standard" }
  /** One object for each sort. Its constructors come in the order that `<` follows, if it is a `struct`. */
  | { readonly kind: "declared"; readonly isStruct: boolean; readonly constructors: DataFunction[] }
  /** It may be an alias of any sort. Its values are taken from the labels. */
  | { readonly kind: "undeclared"; readonly where?: Placed }
  | { readonly kind: "container"; readonly container: ContainerName; readonly element: Type }
  | { readonly kind: "function"; readonly domain: readonly Type[]; readonly range: Type }
);

/** One overload of a name. */
export interface DataFunction {
  readonly name: string;
  readonly type: Type;
  isConstructor: boolean;
  /** For a projection: the field that it reads, of each constructor that has it. */
  readonly fields: { readonly of: DataFunction; readonly index: number }[];
  readonly recognises: DataFunction[];
}

const standard = (name: string): Type => ({ kind: "standard", name });

export const [BOOL, POS, NAT, INT, REAL] = ["Bool", "Pos", "Nat", "Int", "Real"].map(standard);
/** Each lies within the next. */
const NUMBERS = [POS, NAT, INT, REAL];
export const STANDARD_TYPES: ReadonlyMap<string, Type> = new Map([BOOL, ...NUMBERS].map((type) => [type.name, type]));

/** Of the elements of `[]`: the context decides. */
export const ANY: Type = { kind: "undeclared", name: "any sort" };
/** Of a term whose constructor is not declared. */
export const UNDECLARED_TERM: Type = {
  kind: "declared",
  name: "an undeclared sort",
  isStruct: false,
  constructors: [],
};

export function containerOf(container: ContainerName, element: Type): Type {
  return { kind: "container", name: `${container}(${element.name})`, container, element };
}

export function functionOf(domain: readonly Type[], range: Type): Type {
  const inner = (type: Type): string => (type.kind === "function" ? `(${type.name})` : type.name);
  return { kind: "function", name: `${domain.map(inner).join(" # ")} -> ${range.name}`, domain, range };
}

export const domainOf = (type: Type): readonly Type[] => (type.kind === "function" ? type.domain : []);
export const rangeOf = (type: Type): Type => (type.kind === "function" ? type.range : type);

/** "List", "Set" or "Bag": a finite set is a set. */
export const familyOf = (type: Type): string | undefined =>
  type.kind === "container" ? type.container.replace(/^F/, "") : undefined;

/** Whether a value of the sort `given` may stand where `wanted` is expected. */
export function fits(given: Type, wanted: Type): boolean {
  if (given === wanted || given.kind === "undeclared" || wanted.kind === "undeclared") return true;
  if (given.kind === "container" && wanted.kind === "container")
    return familyOf(given) === familyOf(wanted) && fits(given.element, wanted.element);
  if (given.kind === "function" && wanted.kind === "function") {
    return (
      given.domain.length === wanted.domain.length &&
      wanted.domain.every((each, index) => fits(each, given.domain[index])) &&
      fits(given.range, wanted.range)
    );
  }
  if (given === UNDECLARED_TERM) return wanted.kind === "declared" && wanted.constructors.length === 0;
  return NUMBERS.includes(given) && NUMBERS.indexOf(given) < NUMBERS.indexOf(wanted);
}

/** The narrowest sort that both fit. */
export function join(left: Type, right: Type): Type | undefined {
  if (left === ANY || right === ANY) return left === ANY ? right : left;
  if (left.kind === "undeclared" || right.kind === "undeclared") return left.kind === "undeclared" ? left : right;
  if (left.kind === "container" && right.kind === "container") {
    const element = familyOf(left) === familyOf(right) ? join(left.element, right.element) : undefined;
    return element && containerOf(left.container, element);
  }
  return fits(left, right) ? right : fits(right, left) ? left : undefined;
}

/** The type with each ANY in it replaced by what the context expects there. */
export function refined(type: Type, expected: Type): Type {
  if (type === ANY) return expected;
  if (type.kind !== "container" || expected.kind !== "container") return type;
  return containerOf(type.container, refined(type.element, expected.element));
}
