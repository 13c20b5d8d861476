import { InputError } from "../../../../bes/base/errors.js";
import { nearestHint } from "../../../../bes/base/suggest.js";
import type { Expression, Locator, Reference, VariableRole } from "../syntax/tree.js";
import { CELL_BITS, isSigned, isWord, Symbols, type Domain, type ValueType } from "../terms/domain.js";
import { cellOf, type Slot, type SmvTerm } from "../terms/term.js";
import { showWord } from "../terms/words.js";
import type { Typed } from "./types.js";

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

/** A DEFINE, or a parameter with its actual expression. */
export interface Macro {
  readonly kind: "define" | "parameter";
  readonly body: Expression;
  readonly scope: Scope;
  /** Set by its first use. */
  value: Typed | undefined;
  /** True while it is being expanded. */
  isOpen: boolean;
}

export function macro(kind: Macro["kind"], body: Expression, scope: Scope): Macro {
  return { kind, body, scope, value: undefined, isOpen: false };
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

export function errorAt(message: string, at: number, scope: Scope): InputError {
  return new InputError(message, scope.locate(at));
}

/** Everything that a model declares, by full name, such as `cells[2].state`. */
export class Names {
  readonly symbols = new Symbols();
  readonly variables: Variable[] = [];
  readonly cells: Cell[] = [];
  readonly entities = new Map<string, Entity>([["", { kind: "instance" }]]);

  declare(name: string, entity: Entity, at: number, scope: Scope): void {
    if (this.entities.has(name)) throw errorAt(`"${name}" is declared twice; expected a new name`, at, scope);
    this.entities.set(name, entity);
    if (entity.kind !== "variable") return;
    this.variables.push(entity);
    for (const cell of entity.cells) this.cells.push(cell);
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
  constantOf({ name, selectors, at }: Reference, scope: Scope): number | undefined {
    if (this.symbols.names.length === 0 || selectors.some((selector) => typeof selector !== "string")) return undefined;
    const written = selectors.length === 0 ? name : [name, ...selectors].join(".");
    const symbol = this.symbols.find(written);
    const kind = symbol === undefined ? undefined : this.entities.get(fullName(scope.instance, written))?.kind;
    if (kind === undefined || kind === "instance") return symbol;
    if (this.symbols.yielding.has(written)) return undefined;
    throw errorAt(
      `"${written}" is ambiguous: it is also a symbolic constant; expected another name for one`,
      at,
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
    const visible = [...this.entities.keys()].flatMap((known) =>
      !isLocal ? known : known.startsWith(prefix) ? known.slice(prefix.length) : [],
    );
    const where = isLocal && prefix ? ` in ${scope.instance}` : "";
    return errorAt(`unknown name "${written}"${where}${this.hint(written, visible)}`, at, scope);
  }

  private hint(written: string, visible: readonly string[]): string {
    if (written.split(".").at(-1) === "running") return '; expected it in an instance declared with "process"';
    const [beforeDash] = written.split("-");
    if (beforeDash !== written && visible.includes(beforeDash))
      return `; "-" continues a name, so put a space after "${beforeDash}"`;
    return nearestHint(written, [...visible, ...this.symbols.names, "TRUE", "FALSE"]);
  }
}
