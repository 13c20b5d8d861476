import type { InputError } from "../../../../bes/base/errors.js";
import { printExpression } from "../syntax/print.js";
import type { Declaration } from "../syntax/tree.js";
import type { Bounds } from "../terms/bounds.js";
import { CELL_BITS, isWord } from "../terms/domain.js";
import type { Assignment, Origin } from "../terms/system.js";
import { cellOf, INPUT, NEXT, nextSlot, type Slot } from "../terms/term.js";
import type { Elaborator } from "./elaborate.js";
import type { Instance } from "./instantiate.js";
import { errorAt, type Names, type Variable } from "./names.js";
import { namesIn, type Referent } from "./references.js";
import { areComparable, describeType } from "./types.js";

type AssignmentSyntax = Extract<Declaration, { kind: "assign" }>;

const MOMENT_NAMES = { init: "in the assignment of an initial value", always: "in the assignment of a current value" };

/** What the ASSIGN sections give each cell. */
export class Assigned {
  /** The cells, in the order in which they are first assigned anything. */
  private readonly order: number[] = [];
  /** By cell. `next` has the first that was written, and `laterNext` those of other processes. */
  private readonly byMoment: Record<AssignmentSyntax["moment"], (Written | undefined)[]>;
  private readonly laterNext = new Map<number, Written[]>();

  constructor(private readonly elaborator: Elaborator) {
    const byCell = (): (Written | undefined)[] => new Array<Written | undefined>(elaborator.names.cells.length);
    this.byMoment = { init: byCell(), next: byCell(), always: byCell() };
  }

  get initial(): Assignment[] {
    const { init, always } = this.byMoment;
    return this.order.map((cell) => init[cell] ?? always[cell]).filter((assignment) => assignment !== undefined);
  }

  inStep(slot: Slot, process: string): Assignment | undefined {
    const cell = cellOf(slot);
    const first = this.byMoment.next[cell];
    if (!first) return this.byMoment.always[cell];
    if (first.origin.scope.process === process) return first;
    return this.laterNext.get(cell)?.find(({ origin }) => origin.scope.process === process);
  }

  /** True if some process assigns its next value. */
  hasNext(slot: Slot): boolean {
    return this.byMoment.next[cellOf(slot)] !== undefined;
  }

  add(syntax: AssignmentSyntax, scope: Instance): void {
    this.assign(this.elaborator.references.target(syntax.target, scope, true), undefined, syntax, scope);
  }

  /** `source` is the element of an array that stands in for the body. */
  private assign(name: string, source: Referent | undefined, syntax: AssignmentSyntax, scope: Instance): void {
    const { elaborator } = this;
    const { names, terms, references } = elaborator;
    const { moment, target, body } = syntax;
    const variable = names.entities.get(name);
    if (!variable) throw names.unknown(name, target.at, scope);
    if (variable.kind === "array")
      return this.assignArray(name, variable, source ?? references.resolveExpression(body, scope), syntax, scope);
    if (variable.kind !== "variable") {
      const written = printExpression(target, (reference) => reference.name);
      throw errorAt(`expected a variable on the left of :=, but "${written}" is none`, target.at, scope);
    }
    const origin = new WrittenAt(target.at, scope, variable, names);
    const objection = this.objection(variable, moment, scope.process);
    if (objection) throw origin.complain(objection);

    const { type, cells } = variable;
    const value = source === undefined ? elaborator.value(body, scope) : elaborator.valueOf(source, body.at, scope);
    if (!areComparable(type, value.type)) throw elaborator.checks(scope).mismatch(describeType(type), value);
    if (moment !== "next") elaborator.forbid(value.term, INPUT | NEXT, MOMENT_NAMES[moment], body.at, scope);
    const whole = moment === "next" ? value.term : terms.next(value.term);
    for (let index = 0, low = 0; index < cells.length; index++, low += CELL_BITS) {
      const { slot, domain } = cells[index];
      const term = isWord(type) ? terms.bitsAsInteger(whole, low, Math.min(CELL_BITS, whole.width - low)) : whole;
      this.record(moment, { slot: nextSlot(slot), domain, term, origin });
    }
  }

  /** An array is assigned element by element. */
  private assignArray(
    name: string,
    { low, high }: Bounds,
    source: Referent | undefined,
    syntax: AssignmentSyntax,
    scope: Instance,
  ): void {
    const { names, terms, references } = this.elaborator;
    const { at } = syntax.body;
    const isAlike = (found: string): boolean => {
      const array = names.entities.get(found);
      return array?.kind === "array" && array.low === low && array.high === high;
    };
    if (source === undefined || !namesIn(references.followed(source, "define")).every(isAlike))
      throw errorAt(`expected an array ${low}..${high}, as "${name}" is one`, at, scope);
    for (let index = low; index <= high; index++)
      this.assign(`${name}[${index}]`, references.element(source, terms.constant(index), at, scope), syntax, scope);
  }

  private objection(
    { name, role, cells }: Variable,
    moment: AssignmentSyntax["moment"],
    process: string,
  ): string | false {
    if (role === "IVAR") return `the input "${name}" cannot be assigned; expected a variable from VAR`;
    if (role === "FROZENVAR" && moment !== "init") return `"${name}" is frozen; expected only init(${name}) := …`;
    const { slot } = cells[0];
    const { init, always } = this.byMoment;
    const clashes =
      moment === "next"
        ? this.inStep(slot, process)
        : (always[cellOf(slot)] ?? init[cellOf(slot)] ?? (moment === "always" && this.hasNext(slot)));
    return (
      !!clashes && `"${name}" is assigned twice; expected either one ${name} := …, or at most one init and one next`
    );
  }

  private record(moment: AssignmentSyntax["moment"], assignment: Written): void {
    const { byMoment, laterNext } = this;
    const cell = cellOf(assignment.slot);
    if (!byMoment.init[cell] && !byMoment.next[cell]) this.order.push(cell);
    const own = byMoment[moment];
    if (!own[cell]) own[cell] = assignment;
    else if (!laterNext.get(cell)?.push(assignment)) laterNext.set(cell, [assignment]);
  }
}

type Written = Assignment & { readonly origin: WrittenAt };

class WrittenAt implements Origin {
  constructor(
    private readonly at: number,
    readonly scope: Instance,
    private readonly variable: Variable,
    private readonly names: Names,
  ) {}

  complain(message: string): InputError {
    return errorAt(message, this.at, this.scope);
  }

  reject(value: number): InputError {
    const { name, type, cells } = this.variable;
    const { symbols } = this.names;
    return this.complain(
      `cannot assign ${symbols.show(value, type)} to "${name}"; expected a value in ${cells[0].domain.describe(symbols)}`,
    );
  }
}
