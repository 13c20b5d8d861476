import { nearestHint } from "../../../bes/base/suggest.js";
import { printSort } from "./syntax/print.js";
import { errorAt, type Declaration, type Placed, type SortSyntax } from "./syntax/tree.js";
import { ANY, BOOL, containerOf, domainOf, familyOf, fits, functionOf, INT, NAT, POS, rangeOf, REAL } from "./types.js";
import { STANDARD_TYPES, UNDECLARED_TERM, type ContainerName, type DataFunction, type Type } from "./types.js";
import { BAG, COFINITE, CONS, DataTerm, EMPTY, fractionOf, SET, type Value } from "./values.js";

const FAMILIES = new Map(
  Object.entries({ [EMPTY]: "List", [CONS]: "List", [SET]: "Set", [COFINITE]: "Set", [BAG]: "Bag" }),
);

export interface DeclaredAction extends Placed {
  readonly parameters: readonly Type[];
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The sorts, functions and actions of a formula's file and of `--data`. Functions and actions may be overloaded. */
export class Declarations {
  readonly functions = new Map<string, DataFunction[]>();
  readonly actions = new Map<string, DeclaredAction[]>();
  private readonly definitions = new Map<string, SortSyntax | null>();
  /** By name and, for a `struct`, also by its text. */
  private readonly types = new Map<string, Type>(STANDARD_TYPES);
  private readonly resolving = new Set<string>();
  private readonly undeclared = new Map<string, DataFunction>();
  /** Work that waits until the sort in hand is known, since the fields of a `struct` may refer to it. */
  private readonly pending: (() => void)[] = [];

  constructor(
    declarations: readonly Declaration[],
    /** True with `--data`: nothing is then inferred from the labels. */
    readonly isComplete: boolean,
  ) {
    const sorts = declarations.filter((declaration) => declaration.kind === "sort");
    for (const { name, sort, source, at } of sorts) {
      const earlier = this.definitions.get(name);
      if (STANDARD_TYPES.has(name) || (earlier && sort && printSort(earlier) !== printSort(sort)))
        throw source.error(`the sort ${name} is already declared`, at);
      this.definitions.set(name, earlier ?? sort);
    }
    for (const { name, source, at } of sorts) this.typeOf({ kind: "name", name, source, at });
    for (const declaration of declarations) {
      if (declaration.kind === "map") this.declare(declaration.name, this.typeOf(declaration.sort));
      else if (declaration.kind === "cons") this.declareConstructor(declaration.name, this.typeOf(declaration.sort));
      else if (declaration.kind === "act") {
        const { name, source, at } = declaration;
        append(this.actions, name, { source, at, parameters: declaration.sorts.map((sort) => this.typeOf(sort)) });
      }
    }
  }

  /** A `struct` declares its functions wherever it is written. */
  typeOf(sort: SortSyntax): Type {
    const type = this.resolve(sort);
    for (let work; (work = this.pending.pop());) work();
    return type;
  }

  /** Without `--data`, a name that nothing declares is taken for a constructor. */
  undeclaredConstructor(name: string, arity: number): DataFunction {
    const key = `${name}/${arity}`;
    let made = this.undeclared.get(key);
    if (!made) {
      const type = arity === 0 ? UNDECLARED_TERM : functionOf(Array<Type>(arity).fill(ANY), UNDECLARED_TERM);
      this.undeclared.set(key, (made = { name, type, isConstructor: true, fields: [], recognises: [] }));
    }
    return made;
  }

  /** Of a sort that lists none, these are the undeclared names met so far. */
  constructorNames(type: Type): string[] {
    const own = type.kind === "declared" ? type.constructors : [];
    return (own.length > 0 ? own : [...this.undeclared.values()]).map(({ name }) => name);
  }

  /** For a value that holds only numbers, Booleans, containers and constructors. False if in doubt. */
  hasType(root: Value, rootType: Type): boolean {
    const pending: [Value, Type][] = [[root, rootType]];
    for (const [value, type] of pending) {
      if (type.kind === "undeclared") continue;
      if (typeof value === "boolean" || fractionOf(value)) {
        const whole = typeof value !== "bigint" ? REAL : value > 0n ? POS : value === 0n ? NAT : INT;
        if (!fits(typeof value === "boolean" ? BOOL : whole, type)) return false;
      } else if (!(value instanceof DataTerm)) return false;
      else if (type.kind === "container") {
        const { name, args } = value;
        if (familyOf(type) !== FAMILIES.get(name)) return false;
        args.forEach((arg, at) =>
          pending.push([arg, at % 2 === 0 ? type.element : name === CONS ? type : name === BAG ? NAT : type.element]),
        );
      } else {
        const takes = ({ isConstructor, type: own }: DataFunction): boolean =>
          isConstructor && rangeOf(own) === type && domainOf(own).length === value.args.length;
        const match = this.functions.get(value.name)?.find(takes);
        if (!match) return false;
        value.args.forEach((arg, at) => pending.push([arg, domainOf(match.type)[at]]));
      }
    }
    return true;
  }

  private resolve(sort: SortSyntax, alias?: string): Type {
    if (sort.kind === "container") return containerOf(sort.name as ContainerName, this.resolve(sort.element));
    if (sort.kind === "function") {
      const domain = sort.domain.map((each) => this.resolve(each));
      return functionOf(domain, this.resolve(sort.range));
    }
    const key = printSort(sort);
    let type = this.types.get(key);
    if (!type) this.types.set(key, (type = sort.kind === "name" ? this.named(sort) : this.struct(sort, alias ?? key)));
    return type;
  }

  private named(sort: SortSyntax & { kind: "name" }): Type {
    const { name } = sort;
    const definition = this.definitions.get(name);
    if (definition === null) return { kind: "declared", name, isStruct: false, constructors: [] };
    if (definition) {
      if (this.resolving.has(name)) throw errorAt(sort, `the sort ${name} is defined as itself`);
      this.resolving.add(name);
      return this.resolve(definition, name);
    }
    if (!this.isComplete) return { kind: "undeclared", name, where: sort };
    const hint = nearestHint(name, [...this.definitions.keys(), ...STANDARD_TYPES.keys()]);
    throw errorAt(sort, `the sort ${name} is not declared${hint}`);
  }

  private struct({ constructors }: SortSyntax & { kind: "struct" }, name: string): Type {
    const type: Type = { kind: "declared", name, isStruct: true, constructors: [] };
    this.pending.push(() => {
      for (const { name, fields, recogniser } of constructors) {
        const domain = fields.map(({ sort }) => this.resolve(sort));
        const of = this.declareConstructor(name, domain.length > 0 ? functionOf(domain, type) : type);
        if (recogniser) this.declare(recogniser, functionOf([type], BOOL)).recognises.push(of);
        fields.forEach(({ projection }, index) => {
          if (projection) this.declare(projection, functionOf([type], domain[index])).fields.push({ of, index });
        });
      }
    });
    return type;
  }

  private declareConstructor(name: string, type: Type): DataFunction {
    const declared = this.declare(name, type);
    const range = rangeOf(type);
    if (!declared.isConstructor && range.kind === "declared") range.constructors.push(declared);
    declared.isConstructor = true;
    return declared;
  }

  /** Declaring a name again with the same sort gives the same function. */
  private declare(name: string, type: Type): DataFunction {
    let declared = this.functions.get(name)?.find((each) => each.type.name === type.name);
    if (!declared)
      append(this.functions, name, (declared = { name, type, isConstructor: false, fields: [], recognises: [] }));
    return declared;
  }
}
