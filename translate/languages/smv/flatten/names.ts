import { InputError } from "../../../../bes/base/errors.js";
import { nearestHint } from "../../../../bes/base/suggest.js";
import { NameMap } from "../../names.js";
import type { PackedTrees } from "../syntax/packed.js";
import type { Expression, Locator, Reference, Selector, VariableRole } from "../syntax/tree.js";
import { CELL_BITS, isSigned, isWord, Symbols, type Domain, type ValueType } from "../terms/domain.js";
import { cellOf, type Slot, type SmvTerm } from "../terms/term.js";
import { showWord } from "../terms/words.js";

/** Where an expression was written: in which instance ("" for main), and in which text. */
export interface Scope {
  readonly instance: string;
  readonly locate: Locator;
}

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly role: VariableRole;
  readonly type: ValueType;
  readonly cells: readonly Cell[];
  readonly term: SmvTerm;
}

/** What a valuation stores of a variable in one 32-bit integer. Only a wide word has several. */
export interface Cell {
  readonly variable: Variable;
  readonly domain: Domain;
  readonly slot: Slot;
  readonly term: SmvTerm;
}

/** A DEFINE, or a parameter with its actual expression. A netlist has millions, so it points to no object of its own. */
export interface Macro {
  readonly kind: "define" | "parameter";
  /** For `Names.nameOf` and `Names.bodyOf`. */
  readonly number: number;
  readonly node: number;
  readonly scope: Scope;
  /** Its value, from its first use on. */
  term: SmvTerm | undefined;
  type: ValueType;
  isSet: boolean;
  /** True while it is being expanded. */
  isOpen: boolean;
}

export type Entity =
  | Variable
  | Macro
  | { readonly kind: "instance" }
  /** `process` is the value of the process selector that makes it true. */
  | { readonly kind: "running"; readonly process: number }
  | { readonly kind: "array"; readonly low: number; readonly high: number };

export const SELECTOR = "_process_selector_";

export function fullName(instance: string, name: string): string {
  return instance === "" ? name : `${instance}.${name}`;
}

const isIndex = (selector: Selector): boolean => typeof selector !== "string";

/** Of a reference without indices. */
export function dottedName({ name, selectors }: Reference): string {
  return selectors.length === 0 ? name : [name, ...selectors].join(".");
}

export function errorAt(message: string, at: number, scope: Scope): InputError {
  return new InputError(message, scope.locate(at));
}

/** Everything that a model declares, by full name, such as `cells[2].state`. */
export class Names {
  readonly symbols = new Symbols();
  readonly variables: Variable[] = [];
  readonly cells: Cell[] = [];
  readonly entities = new NameMap<Entity>();

  /** `trees` holds the expressions of the model. */
  constructor(private readonly trees: PackedTrees) {
    this.entities.add("", { kind: "instance" });
  }

  declare(name: string, entity: Entity, at: number, scope: Scope): void {
    if (!this.entities.add(name, entity)) throw errorAt(`"${name}" is declared twice; expected a new name`, at, scope);
    if (entity.kind !== "variable") return;
    this.variables.push(entity);
    for (const cell of entity.cells) this.cells.push(cell);
  }

  /** The macro that is declared next. */
  macro(kind: Macro["kind"], { node }: Expression, scope: Scope): Macro {
    const number = this.entities.values.length;
    return { kind, number, node, scope, term: undefined, type: "boolean", isSet: false, isOpen: false };
  }

  nameOf(macro: Macro): string {
    return this.entities.names.text(macro.number);
  }

  bodyOf(macro: Macro): Expression {
    return this.trees.expression(macro.node);
  }

  cellAt(slot: Slot): Cell {
    return this.cells[cellOf(slot)];
  }

  /** The variable's value, where `valueOf` gives those of its cells. */
  show({ type, cells, term }: Variable, valueOf: (cell: Cell) => number): string {
    if (!isWord(type)) return this.symbols.show(valueOf(cells[0]), type);
    const word = cells.reduceRight((high, cell) => (high << BigInt(CELL_BITS)) | BigInt(valueOf(cell)), 0n);
    return showWord(word, term.width, isSigned(type));
  }

  /** The index among the variable's values of the one that `show` writes so. */
  codeOf(variable: Variable, text: string): bigint | undefined {
    const { type, term } = variable;
    if (isWord(type)) {
      const [, sign = "", digits = "0"] = /^(-?)0[su]d\d+_(\d+)$/.exec(text) ?? [];
      const word = BigInt.asUintN(term.width, BigInt(sign + digits));
      return showWord(word, term.width, isSigned(type)) === text ? word : undefined;
    }
    const [{ domain }] = variable.cells;
    const value = variable.type === "boolean" ? Number(text === "TRUE") : (this.symbols.find(text) ?? Number(text));
    const index = Number.isInteger(value) ? domain.indexOf(value) : -1;
    return index >= 0 && this.show(variable, () => value) === text ? BigInt(index) : undefined;
  }

  /** The symbolic constant that a reference stands for, if any. */
  constantOf(reference: Reference, scope: Scope): number | undefined {
    if (this.symbols.names.size === 0 || reference.selectors.some(isIndex)) return undefined;
    const written = dottedName(reference);
    const symbol = this.symbols.find(written);
    const kind = symbol === undefined ? undefined : this.entities.get(fullName(scope.instance, written))?.kind;
    if (kind === undefined || kind === "instance") return symbol;
    if (this.symbols.yielding.has(written)) return undefined;
    throw errorAt(
      `"${written}" is ambiguous: it is also a symbolic constant; expected another name for one`,
      reference.at,
      scope,
    );
  }

  /** The name by which main knows the first part of a reference. */
  qualify(reference: Reference, scope: Scope): string {
    const { name } = reference;
    if (name === "self") return scope.instance || name;
    return this.constantOf(reference, scope) === undefined ? fullName(scope.instance, name) : name;
  }

  unknown(name: string, at: number, scope: Scope): InputError {
    const prefix = fullName(scope.instance, "");
    const isLocal = name.startsWith(prefix);
    const written = isLocal ? name.slice(prefix.length) : name;
    const where = isLocal && prefix ? ` in ${scope.instance}` : "";
    return errorAt(`unknown name "${written}"${where}${this.hint(written, isLocal ? prefix : "")}`, at, scope);
  }

  /** Formulas of other logics meet this too, as they are first read as NuSMV's. So it never lists all names. */
  private hint(written: string, prefix: string): string {
    if (written.split(".").at(-1) === "running") return '; expected it in an instance declared with "process"';
    const [beforeDash] = written.split("-");
    if (beforeDash !== written && this.entities.get(prefix + beforeDash))
      return `; "-" continues a name, so put a space after "${beforeDash}"`;
    return nearestHint(written, /^(true|false)$/i.test(written) ? ["TRUE", "FALSE"] : this.visible(prefix));
  }

  private *visible(prefix: string): Generator<string> {
    for (const known of this.entities.names.texts()) if (known.startsWith(prefix)) yield known.slice(prefix.length);
    yield* this.symbols.names.texts();
    yield* ["TRUE", "FALSE"];
  }
}
