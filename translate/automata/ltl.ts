import { ALWAYS, NEVER, type Guard, type Guards } from "./guards.js";

/** An LTL formula in negation normal form. Equal formulas of one factory are the same object. */
export interface Ltl {
  readonly id: number;
  readonly kind: "guard" | "and" | "or" | "X" | "U" | "R";
  readonly guard: Guard;
  readonly operands: readonly Ltl[];
  /** Equivalent to F of itself. */
  readonly eventual: boolean;
  /** Equivalent to G of itself. */
  readonly universal: boolean;
}

type Junction = "and" | "or";

/** Longer chains are not searched for operands that imply each other, which takes quadratic time. */
const LONGEST_COMPARED = 24;

export const conjunctsOf = (formula: Ltl): readonly Ltl[] => (formula.kind === "and" ? formula.operands : [formula]);

/** Shared subformulas could make the whole text exponentially long. */
const MOST_PRINTED = 40;

/** A conjunction, for people to read. The deepest parts of a large one are left out. */
export function printLtl(conjuncts: readonly Ltl[], printGuard: (guard: Guard) => string): string {
  let room = MOST_PRINTED;
  const print = (formula: Ltl): string => {
    const { kind, operands } = formula;
    if (kind === "guard") return printGuard(formula.guard);
    if (room-- <= 0) return "…";
    if (kind === "X") return `X ${tight(operands[0])}`;
    if (kind === "and" || kind === "or") return operands.map(tight).join(kind === "and" ? " & " : " | ");
    return `${isPrefixed(formula) ? (kind === "U" ? "F" : "G") : `${tight(operands[0])} ${kind}`} ${tight(operands[1])}`;
  };
  const tight = (formula: Ltl): string => {
    const text = print(formula);
    return text.includes(" ") && !(formula.kind !== "guard" && isPrefixed(formula)) ? `(${text})` : text;
  };
  const isPrefixed = ({ kind, operands: [first] }: Ltl): boolean =>
    kind === "X" || (first.kind === "guard" && first.guard <= ALWAYS);
  return conjuncts.map(conjuncts.length > 1 ? tight : print).join(" & ") || "true";
}

/** Constructors that intern and simplify, by rules of Etessami and Holzmann and of Somenzi and Bloem. */
export class LtlFactory {
  private readonly interned = new Map<string, Ltl>();
  private readonly implications = new Map<number, boolean>();
  private readonly negations = new Map<Ltl, Ltl>();
  readonly true = this.guard(ALWAYS);
  readonly false = this.guard(NEVER);

  constructor(readonly guards: Guards) {}

  guard(guard: Guard): Ltl {
    return this.intern("guard", [], guard);
  }

  next(operand: Ltl): Ltl {
    return operand.eventual && operand.universal ? operand : this.intern("X", [operand]);
  }

  until(left: Ltl, right: Ltl): Ltl {
    if (right.eventual || this.implies(left, right)) return right;
    if (right.kind === "U" && this.implies(right.operands[0], left)) return this.until(left, right.operands[1]);
    if (right.kind === "U" && this.implies(left, right.operands[0])) return right;
    if (left === this.true && right.kind === "X") return this.next(this.until(left, right.operands[0]));
    return this.pulledOut(right, "or", (rest) => this.until(left, rest)) ?? this.intern("U", [left, right]);
  }

  release(left: Ltl, right: Ltl): Ltl {
    if (right.universal || this.implies(right, left)) return right;
    if (right.kind === "R" && this.implies(left, right.operands[0])) return this.release(left, right.operands[1]);
    if (right.kind === "R" && this.implies(right.operands[0], left)) return right;
    if (left === this.false && right.kind === "X") return this.next(this.release(left, right.operands[0]));
    return this.pulledOut(right, "and", (rest) => this.release(left, rest)) ?? this.intern("R", [left, right]);
  }

  negation(formula: Ltl): Ltl {
    let result = this.negations.get(formula);
    if (result === undefined) {
      const { kind } = formula;
      const operands = formula.operands.map((operand) => this.negation(operand));
      if (kind === "guard") result = this.guard(this.guards.not(formula.guard));
      else if (kind === "X") result = this.next(operands[0]);
      else if (kind === "and" || kind === "or") result = this.junction(kind === "and" ? "or" : "and", operands);
      else result = this[kind === "U" ? "release" : "until"](operands[0], operands[1]);
      this.negations.set(formula, result);
    }
    return result;
  }

  junction(kind: Junction, parts: readonly Ltl[]): Ltl {
    const [neutral, absorbing] = kind === "and" ? [this.true, this.false] : [this.false, this.true];
    const flat = [...new Set(parts.flatMap((part) => (part.kind === kind ? part.operands : [part])))];
    let operands = this.gather(kind, flat).filter((operand) => operand !== neutral);
    if (operands.includes(absorbing)) return absorbing;
    if (operands.length <= LONGEST_COMPARED) {
      const covers = (other: Ltl, operand: Ltl): boolean =>
        other !== operand && (kind === "and" ? this.implies(other, operand) : this.implies(operand, other));
      for (const operand of operands) {
        if (operands.some((other) => covers(other, operand))) operands = operands.filter((other) => other !== operand);
      }
    }
    if (operands.length <= 1) return operands[0] ?? neutral;
    return this.intern(
      kind,
      operands.sort((a, b) => a.id - b.id),
    );
  }

  /**
   * Takes out of the right side of U or R the operands that it leaves as they are: `a U (b | F c)` is `(a U b) | F c`,
   * and `a U (b & G F c)` is `(a U b) & G F c` (Babiak, Křetínský, Řehák and Strejček).
   */
  private pulledOut(right: Ltl, distributing: Junction, rebuild: (rest: Ltl) => Ltl): Ltl | undefined {
    const { kind, operands } = right;
    if (kind !== "and" && kind !== "or") return undefined;
    const isFixed = ({ eventual, universal }: Ltl): boolean =>
      kind !== distributing ? eventual && universal : kind === "or" ? eventual : universal;
    if (!operands.some(isFixed)) return undefined;
    const rest = operands.filter((operand) => !isFixed(operand));
    return this.junction(kind, [rebuild(this.junction(kind, rest)), ...operands.filter(isFixed)]);
  }

  /** Joins the operands over which the junction distributes: guards, X, G and FG under and, F and GF under or. */
  private gather(kind: Junction, operands: readonly Ltl[]): Ltl[] {
    const isF = (formula: Ltl): boolean => formula.kind === "U" && formula.operands[0] === this.true;
    const isG = (formula: Ltl): boolean => formula.kind === "R" && formula.operands[0] === this.false;
    const makeF = (formula: Ltl): Ltl => this.until(this.true, formula);
    const makeG = (formula: Ltl): Ltl => this.release(this.false, formula);
    const [isInner, inner, isOuter, outer] = kind === "and" ? [isG, makeG, isF, makeF] : [isF, makeF, isG, makeG];
    const [guards, nexts, singles, doubles, rest]: Ltl[][] = [[], [], [], [], []];
    for (const operand of operands) {
      if (operand.kind === "guard") guards.push(operand);
      else if (operand.kind === "X") nexts.push(operand.operands[0]);
      else if (isInner(operand)) singles.push(operand.operands[1]);
      else if (isOuter(operand) && isInner(operand.operands[1])) doubles.push(operand.operands[1].operands[1]);
      else rest.push(operand);
    }
    if (guards.length > 0) {
      // From the right, later letters go below earlier ones at a constant cost each.
      const joined = guards.map(({ guard }) => guard).reduceRight((sum, guard) => this.guards[kind](sum, guard));
      rest.push(this.guard(joined));
    }
    const join = (group: Ltl[]): Ltl => (group.length === 1 ? group[0] : this.junction(kind, group));
    if (nexts.length > 0) rest.push(this.next(join(nexts)));
    if (singles.length > 0) rest.push(inner(join(singles)));
    if (doubles.length > 0) rest.push(outer(inner(join(doubles))));
    return [...new Set(rest)];
  }

  /** Sound but not complete. Each pair is decided once. */
  implies(left: Ltl, right: Ltl): boolean {
    if (left === right || left === this.false || right === this.true) return true;
    const key = left.id * 2 ** 26 + right.id;
    let result = this.implications.get(key);
    if (result === undefined) {
      this.guards.budget.spend(8);
      this.implications.set(key, (result = this.follows(left, right)));
    }
    return result;
  }

  private follows(left: Ltl, right: Ltl): boolean {
    const from = (operand: Ltl): boolean => this.implies(operand, right);
    const to = (operand: Ltl): boolean => this.implies(left, operand);
    if (left.kind === "guard" && right.kind === "guard") return this.guards.implies(left.guard, right.guard);
    if (right.kind === "and") return right.operands.every(to);
    if (left.kind === "or") return left.operands.every(from);
    if (left.kind === "and" && left.operands.some(from)) return true;
    if (right.kind === "or" && right.operands.some(to)) return true;
    if (right.kind === "U" && to(right.operands[1])) return true;
    if (left.kind === "R" && from(left.operands[1])) return true;
    if (left.kind === "U" && from(left.operands[1]) && (right.eventual || from(left.operands[0]))) return true;
    if (right.kind === "R" && to(right.operands[1]) && (left.universal || to(right.operands[0]))) return true;
    if (left.kind === "X" && right.eventual && from(left.operands[0])) return true;
    if (right.kind === "X" && left.universal && to(right.operands[0])) return true;
    const alike = left.kind === right.kind && ["X", "U", "R"].includes(left.kind);
    return alike && left.operands.every((operand, index) => this.implies(operand, right.operands[index]));
  }

  private intern(kind: Ltl["kind"], operands: readonly Ltl[], guard = NEVER): Ltl {
    const key = `${kind} ${guard} ${operands.map(({ id }) => id).join()}`;
    let formula = this.interned.get(key);
    if (formula === undefined) {
      const all = (property: "eventual" | "universal"): boolean =>
        kind === "guard" ? guard <= ALWAYS : operands.every((operand) => operand[property]);
      const eventual = all("eventual") || (kind === "U" && operands[0] === this.true);
      const universal = all("universal") || (kind === "R" && operands[0] === this.false);
      this.interned.set(key, (formula = { id: this.interned.size, kind, guard, operands, eventual, universal }));
    }
    return formula;
  }
}
