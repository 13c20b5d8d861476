import { nearestHint } from "../../../bes/base/suggest.js";
import { STANDARD_SORTS } from "./sorts.js";
import { bind } from "./syntax/bind.js";
import { printSort } from "./syntax/print.js";
import { errorAt, type Declaration, type SortSyntax, type Syntax } from "./syntax/tree.js";
import { CONS, EMPTY, type Constructor, type Sort, type Value } from "./values.js";

/** `condition -> f(a, b)(c) = right` has the pattern groups [a, b] and [c]. */
export interface Rule {
  readonly groups: readonly (readonly Syntax[])[];
  readonly condition?: Syntax;
  readonly right: Syntax;
}

/** All that one name means. Names may be overloaded, and are told apart by their arguments. */
export class Meaning {
  readonly constructorArities = new Set<number>();
  readonly mapArities: number[] = [];
  readonly projections: { readonly of: string; readonly arity: number; readonly field: number }[] = [];
  readonly recognises: { readonly name: string; readonly arity: number }[] = [];
  readonly rules: Rule[] = [];
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

const domainOf = (sort: SortSyntax): readonly SortSyntax[] => (sort.kind === "function" ? sort.domain : []);

/** The declarations of a formula's file and of `--data`, indexed by name. */
export class Specification {
  readonly meanings = new Map<string, Meaning>();
  readonly actions = new Map<string, (readonly SortSyntax[])[]>();
  /** Each structured sort's constructors, in the order that `<` follows. */
  readonly orders: (readonly string[])[] = [];
  readonly sorts = new Map<string, SortSyntax | null>();
  /** From `cons` sections, by the name of their sort. */
  readonly constructors = new Map<string, { readonly name: string; readonly fields: readonly SortSyntax[] }[]>();

  constructor(
    declarations: readonly Declaration[],
    /** True with `--data`: nothing is then inferred from the labels. */
    readonly isComplete: boolean,
    private readonly maxNesting: number,
  ) {
    for (const declaration of declarations) this.declare(declaration);
  }

  private meaning(name: string): Meaning {
    let meaning = this.meanings.get(name);
    if (!meaning) this.meanings.set(name, (meaning = new Meaning()));
    return meaning;
  }

  private declare(declaration: Declaration): void {
    if (declaration.kind === "eqn") {
      const bound = (syntax: Syntax): Syntax => bind(syntax, { maxNesting: this.maxNesting }, declaration.variables);
      for (const { condition, left, right } of declaration.equations) {
        this.addRule(bound(left), bound(right), condition ? bound(condition) : undefined);
      }
      return;
    }
    const { name } = declaration;
    if (declaration.kind === "act") {
      append(this.actions, name, declaration.sorts);
      for (const sort of declaration.sorts) this.declareStructures(sort);
      return;
    }
    if (declaration.sort) this.declareStructures(declaration.sort);
    if (declaration.kind === "sort") {
      const earlier = this.sorts.get(name);
      if (
        STANDARD_SORTS.has(name) ||
        (earlier && declaration.sort && printSort(earlier) !== printSort(declaration.sort))
      ) {
        throw errorAt(declaration, `the sort ${name} is already declared`);
      }
      this.sorts.set(name, earlier ?? declaration.sort);
    } else if (declaration.kind === "map") {
      this.meaning(name).mapArities.push(domainOf(declaration.sort).length);
    } else {
      const { sort } = declaration;
      this.meaning(name).constructorArities.add(domainOf(sort).length);
      append(this.constructors, printSort(sort.kind === "function" ? sort.range : sort), {
        name,
        fields: domainOf(sort),
      });
    }
  }

  /** A `struct` declares its functions wherever it is written. */
  declareStructures(sort: SortSyntax): void {
    if (sort.kind === "container") this.declareStructures(sort.element);
    if (sort.kind === "function") for (const each of [...sort.domain, sort.range]) this.declareStructures(each);
    if (sort.kind !== "struct") return;
    this.orders.push(sort.constructors.map(({ name, fields }) => `${name}/${fields.length}`));
    for (const { name, fields, recogniser } of sort.constructors) {
      const arity = fields.length;
      this.meaning(name).constructorArities.add(arity);
      if (recogniser) this.meaning(recogniser).recognises.push({ name, arity });
      fields.forEach(({ projection, sort: inner }, field) => {
        if (projection) this.meaning(projection).projections.push({ of: name, arity, field });
        this.declareStructures(inner);
      });
    }
  }

  private addRule(left: Syntax, right: Syntax, condition?: Syntax): void {
    const groups: (readonly Syntax[])[] = [];
    let head = left;
    for (; head.kind === "apply"; head = head.operands[0]) groups.unshift(head.operands.slice(1));
    if (head.kind === "operator") groups.unshift(head.operands);
    // Equations about `&&` and the like only help mCRL2 to simplify open terms.
    else if (head.kind !== "name" || head.variable) return;
    this.meaning(head.text).rules.push({ groups, condition, right });
  }
}

/** Resolves sorts for one model, whose labels give the values of undeclared ones. */
export class SortTable {
  private readonly named = new Map<string, Sort>(STANDARD_SORTS);
  private readonly written = new Map<SortSyntax, Sort>();

  constructor(
    private readonly specification: Specification,
    private readonly infer: (sort: SortSyntax & { kind: "name" }) => readonly Value[],
  ) {}

  resolve(syntax: SortSyntax): Sort {
    let sort = this.written.get(syntax);
    if (!sort) this.written.set(syntax, (sort = this.build(syntax)));
    return sort;
  }

  private build(written: SortSyntax): Sort {
    const { sorts, constructors, isComplete, meanings } = this.specification;
    const aliases = new Set<string>();
    let syntax = written;
    for (let next; syntax.kind === "name" && (next = sorts.get(syntax.name)); syntax = next) {
      if (aliases.has(syntax.name)) throw errorAt(written, `the sort ${syntax.name} is defined as itself`);
      aliases.add(syntax.name);
    }
    const name = (syntax.kind === "struct" && [...aliases].at(-1)) || printSort(syntax);
    const known = this.named.get(syntax.kind === "name" ? syntax.name : name);
    if (known) return known;
    const register = <Made extends Sort>(sort: Made): Made => {
      this.named.set(sort.name, sort);
      return sort;
    };
    // The sort is registered before its fields are resolved, since they may refer to it.
    const structure = (name: string, make: (self: Sort) => Constructor[]): Sort => {
      const sort = register({ kind: "structure", name, constructors: [] as Constructor[] });
      sort.constructors = make(sort);
      return sort;
    };
    const resolved = (name: string, fields: readonly SortSyntax[]): Constructor => ({
      name,
      fields: fields.map((field) => this.resolve(field)),
    });

    if (syntax.kind === "struct") {
      const listed = syntax.constructors;
      if (listed.some((each) => meanings.get(each.name)?.rules.length && !meanings.get(each.name)?.mapArities.length)) {
        return register({ kind: "opaque", name });
      }
      return structure(name, () =>
        listed.map((each) =>
          resolved(
            each.name,
            each.fields.map(({ sort }) => sort),
          ),
        ),
      );
    }
    if (syntax.kind === "container" && syntax.name === "List") {
      const { element } = syntax;
      return structure(name, (self) => [
        { name: EMPTY, fields: [] },
        { name: CONS, fields: [this.resolve(element), self] },
      ]);
    }
    if (syntax.kind === "container" && syntax.name.endsWith("Set")) {
      register({ kind: "opaque", name });
      return register({ kind: "set", name, element: this.resolve(syntax.element) });
    }
    if (syntax.kind !== "name") return register({ kind: "opaque", name });
    if (sorts.has(syntax.name)) {
      const listed = constructors.get(syntax.name) ?? [];
      const isFree = listed.length > 0 && listed.every((each) => !meanings.get(each.name)?.rules.length);
      if (!isFree) return register({ kind: "opaque", name: syntax.name });
      return structure(syntax.name, () => listed.map((each) => resolved(each.name, each.fields)));
    }
    if (!isComplete) return register({ kind: "listed", name: syntax.name, values: this.infer(syntax) });
    const hint = nearestHint(syntax.name, [...sorts.keys(), ...STANDARD_SORTS.keys()]);
    throw errorAt(syntax, `the sort ${syntax.name} is not declared${hint}`);
  }
}
