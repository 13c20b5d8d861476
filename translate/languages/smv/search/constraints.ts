import { NONE } from "../../../../bes/base/int-list.js";
import type { Compiler } from "../terms/compile.js";
import type { Domain } from "../terms/domain.js";
import { CURRENT, INPUT, NEXT, slotsOf, type Slot, type SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";
import { flatten } from "../terms/logic.js";
import { BranchKeys } from "./branch-keys.js";
import { orderConjuncts, type Conjunct } from "./conjuncts.js";
import { makeGoal, type Branch, type Condition, type Goal, type Limits } from "./goal.js";
import { isolate, type Isolated } from "./isolate.js";

export interface Unknowns {
  /** False for a slot that has its value before the constraints are met. */
  mayBeOpen(slot: Slot): boolean;
  /** True if no assignment gives its value, so that a constraint may. */
  isFree(slot: Slot): boolean;
  domainOf(slot: Slot): Domain;
}

/** Trying this many valuations is as quick as taking a constraint apart. */
const FEW_VALUATIONS = 4;
/** Later branches of a disjunction exclude this many earlier ones, of at most so many valuations each. */
const EXCLUDED = { branches: 8, valuations: 16 };

/** Makes the result on first use. If that throws, the next use tries again. */
function once<Result>(make: () => Result): () => Result {
  let made: { readonly result: Result } | undefined;
  return () => (made ??= { result: make() }).result;
}

/** As `once`, for each index below `count`. */
function eachOnce<Result>(count: number, make: (index: number) => Result): (index: number) => Result {
  const made = new Array<{ readonly result: Result } | undefined>(count);
  return (index) => (made[index] ??= { result: make(index) }).result;
}

/**
 * Turns constraints into goals. A disjunction or case becomes a choice of branches, and a comparison gives or limits the
 * value of its last open slot. The goals of a branch are made when a search first enters it.
 */
export class ConstraintPlanner {
  private readonly supports = new Map<SmvTerm, Slot[]>();
  private readonly conditions = new Map<SmvTerm, Condition>();

  constructor(
    private readonly terms: Terms,
    private readonly compiler: Compiler,
    private readonly unknowns: Unknowns,
  ) {}

  /** Goals that meet all the constraints, and then go on to `next`. */
  goals(constraints: readonly SmvTerm[], next?: Goal): Goal | undefined {
    const { guard, open } = this.split(constraints);
    const copies: number[] = [];
    const conjuncts = orderConjuncts(
      open.map((term) => ({ term, slots: this.support(term), effect: this.effect(term) })),
    );
    const others = conjuncts.filter(({ term, slots, effect }) => {
      const source = effect === "value" ? this.isolated(term, slots[0])?.low : undefined;
      if (source?.kind === "slot") copies.push(slots[0], source.value, 0);
      else if (source?.kind === "constant" && source.value === (source.value | 0))
        copies.push(slots[0], NONE, source.value);
      else return true;
      return false;
    });
    let first = others.reduceRight((after: Goal | undefined, { term }) => this.goal(term, after), next);
    if (copies.length > 0) first = makeGoal("copy", Int32Array.from(copies), first);
    return guard ? makeGoal("run", guard, first) : first;
  }

  private split(constraints: readonly SmvTerm[]): { guard: Branch["guard"]; open: SmvTerm[] } {
    const conjuncts = flatten("and", constraints, this.terms);
    const closed = this.terms.make(
      "and",
      conjuncts.filter((part) => this.isClosed(part)),
    );
    const open = conjuncts.filter((part) => !this.isClosed(part));
    return { guard: closed === this.terms.true ? undefined : this.compiler.evaluator(closed), open };
  }

  private support(term: SmvTerm): Slot[] {
    let slots = this.supports.get(term);
    if (!slots) this.supports.set(term, (slots = this.openSlots(term)));
    return slots;
  }

  private openSlots(term: SmvTerm): Slot[] {
    return slotsOf(term, INPUT | NEXT).filter(this.unknowns.mayBeOpen);
  }

  private isClosed(term: SmvTerm): boolean {
    return (term.reads & (INPUT | NEXT)) === 0 || this.support(term).length === 0;
  }

  private valuations(slots: readonly Slot[]): number {
    return slots.reduce((product, slot) => product * this.unknowns.domainOf(slot).size, 1);
  }

  private isolated(term: SmvTerm, slot: Slot): Isolated | undefined {
    if (!this.unknowns.isFree(slot)) return undefined;
    return isolate(term, slot, this.unknowns.domainOf(slot).type === "boolean", this.terms);
  }

  /** Last comes the slot whose value the condition is likeliest to give: one side of an equation, or a large one. */
  private slotOrder(term: SmvTerm): Slot[] {
    const { isFree, domainOf } = this.unknowns;
    const sides =
      term.kind === "equal" ? term.operands.filter(({ kind }) => kind === "slot").map(({ value }) => value) : [];
    const weight = (slot: Slot): number =>
      isFree(slot) ? domainOf(slot).size * (sides.includes(slot) ? 2 ** 32 : 1) : 0;
    return this.support(term).toSorted((left, right) => weight(left) - weight(right));
  }

  private condition(term: SmvTerm): Condition {
    let condition = this.conditions.get(term);
    if (condition) return condition;
    const { compiler } = this;
    const slots = this.slotOrder(term);
    const known: (Limits | null | undefined)[] = slots.map(() => undefined);
    const compile = (slot: Slot): Limits | null => {
      const { low, high } = this.isolated(term, slot) ?? {};
      return low || high ? { low: low && compiler.evaluator(low), high: high && compiler.evaluator(high) } : null;
    };
    let evaluate: (() => number) | undefined;
    condition = {
      term,
      slots,
      holds: () => (evaluate ??= compiler.evaluator(term))(),
      limits: (index) => (known[index] === undefined ? (known[index] = compile(slots[index])) : known[index]),
    };
    this.conditions.set(term, condition);
    return condition;
  }

  /** The disjuncts of a conjunct, or its operands as a case; undefined if it is not taken apart. */
  private parts(term: SmvTerm): { readonly kind: "or" | "case"; readonly operands: readonly SmvTerm[] } | undefined {
    const { terms } = this;
    const core = term.kind === "not" ? term.operands[0] : term;
    if (core.kind === "and" || core.kind === "or") return { kind: "or", operands: flatten("or", [term], terms) };
    if (core.kind !== "case") return undefined;
    return {
      kind: "case",
      operands: (core === term ? term : terms.mapValues(core, (value) => terms.not(value))).operands,
    };
  }

  private effect(term: SmvTerm): Conjunct["effect"] {
    const { length } = this.support(term);
    const { kind } = term.kind === "not" ? term.operands[0] : term;
    if (kind === "and" || kind === "or" || kind === "case") {
      const coversAll = (part: SmvTerm): boolean => this.support(part).length === length;
      return term.reads & (CURRENT | INPUT) || this.parts(term)?.operands.every(coversAll) ? "command" : "test";
    }
    const limits = this.isolated(term, this.slotOrder(term)[length - 1]);
    if (limits && limits.low === limits.high) return length === 1 ? "value" : "equation";
    return limits && length === 1 ? "limit" : "test";
  }

  private goal(term: SmvTerm, next: Goal | undefined): Goal {
    const { terms } = this;
    const isSmall = (term.reads & CURRENT) === 0 && this.valuations(this.support(term)) <= FEW_VALUATIONS;
    const parts = isSmall ? undefined : this.parts(term);
    if (!parts) return makeGoal("meet", this.condition(term), next);
    const { kind, operands } = parts;
    if (kind === "case") return this.caseGoal(operands, next);
    const [closed, small, large]: SmvTerm[][] = [[], [], []];
    for (const part of operands) {
      // A table of steps has too many rows to remember the support of each.
      const slots = this.openSlots(part);
      (slots.length === 0 ? closed : this.valuations(slots) <= EXCLUDED.valuations ? small : large).push(part);
    }
    if (closed.length === 0) return this.choice(small, large, next);
    return this.caseGoal([terms.make("or", closed), terms.true, terms.make("or", small.concat(large))], next);
  }

  private caseGoal(operands: readonly SmvTerm[], next: Goal | undefined): Goal {
    const { terms } = this;
    const from = (start: number): SmvTerm => terms.make("case", operands.slice(start));
    let end = 0;
    while (end + 1 < operands.length && this.isClosed(operands[end])) end += 2;
    if (end === 0) {
      const branch = eachOnce(2, (index): Branch => {
        const [condition, value] = index === 0 ? operands : [terms.not(operands[0]), from(2)];
        const goals = once(() => this.goals([condition], this.goals([value])));
        return { guard: undefined, rest: this.condition(terms.make("and", [condition, value])), goals };
      });
      return makeGoal("fork", { keys: new BranchKeys(Int32Array.of(NONE, 0, NONE, 0)), branch }, next);
    }
    const indices = operands
      .slice(0, end + 1)
      .map((part, at) => (at % 2 === 0 && at < end ? part : terms.constant(at >> 1)));
    const values = [...operands.slice(0, end).filter((_, at) => at % 2 === 1), from(end)];
    const pick = this.compiler.evaluator(terms.make("case", indices));
    return makeGoal("select", { pick, branch: eachOnce(values.length, (index) => this.goals([values[index]])) }, next);
  }

  /** Excluding small earlier branches keeps many clauses from finding one valuation exponentially often. */
  private choice(small: readonly SmvTerm[], large: readonly SmvTerm[], next: Goal | undefined): Goal {
    const excluded = small.slice(0, EXCLUDED.branches).map((part) => this.terms.not(part));
    const ordered = small.concat(large);
    const keys = new Int32Array(2 * ordered.length);
    ordered.forEach((part, index) => ([keys[2 * index], keys[2 * index + 1]] = this.key(part)));
    const branch = eachOnce(ordered.length, (index) => this.branch(ordered[index], excluded.slice(0, index)));
    return makeGoal("fork", { keys: new BranchKeys(keys), branch }, next);
  }

  /** A current slot and the value that it must have for the term to hold; of several, that with the largest domain. */
  private key(term: SmvTerm): [Slot, number] {
    const key: [Slot, number] = [NONE, 0];
    let size = 0;
    for (const part of flatten("and", [term], this.terms)) {
      if (part.reads !== CURRENT || part.kind !== "equal") continue;
      const [left, right] = part.operands;
      const [slot, constant] = left.kind === "slot" ? [left, right] : [right, left];
      if (slot.kind !== "slot" || constant.kind !== "constant") continue;
      const values = this.unknowns.domainOf(slot.value).size;
      if (values > size) [key[0], key[1], size] = [slot.value, constant.value, values];
    }
    return key;
  }

  private branch(term: SmvTerm, further: readonly SmvTerm[]): Branch {
    const { guard, open } = this.split([term]);
    const rest = this.condition(this.terms.make("and", open));
    return { guard, rest, goals: once(() => this.goals([...open, ...further])) };
  }
}
