import type { Budget } from "../../../../bes/base/budget.js";
import { Guards, type Guard } from "../../../automata/guards.js";
import { LtlFactory, type Ltl } from "../../../automata/ltl.js";
import { junction } from "../negate.js";
import { unfoldPast } from "../past.js";
import { printTight } from "../print.js";
import { isConnective, isPast, operandsOf } from "../structure.js";
import type { SubformulaTable } from "../subformula-table.js";
import type { PathFormula } from "../tree.js";

/** An atom, or a state formula that the automaton takes as one. */
export interface Letter {
  readonly tree: PathFormula;
  /** It stands in a fairness condition, so its quantifiers range over all paths. */
  readonly inFairness: boolean;
  /** Whether it occurs plain, and whether negated. */
  readonly occurs: [boolean, boolean];
}

/** The letter that holds where a finite path ends. Such a path is read as if its last state repeated. */
export const END: PathFormula = { kind: "atom", text: "deadlock" };

export interface AlphabetSettings {
  readonly table: SubformulaTable;
  readonly budget: Budget;
  readonly finite?: boolean;
  /** Makes every atom and quantifier a letter of its own, and keeps the past in the automaton, as an export should. */
  readonly atomic?: boolean;
  /** Evidence is to leave out a guard that combines letters, since the user did not write it. */
  readonly showsOnlyLetters?: boolean;
}

/** A larger propositional formula is one letter, so that no guard can blow up. */
const MOST_ATOMS_SPLIT = 6;

/** Hidden letters are numbered from here, after all others. */
const FIRST_HIDDEN = 1 << 20;

/** Reads path formulas as LTL over letters. */
export class Alphabet {
  readonly guards: Guards;
  readonly letters: Letter[] = [];
  readonly ltl: LtlFactory;
  private readonly numbers = new Map<string, number>();
  private readonly known = new Map<string, Ltl>();
  /** The letters that stand for past operators which the automaton itself keeps track of. No finished guard has them. */
  private readonly hidden: { letter: Ltl; operand: PathFormula; negated: boolean; isWeak: boolean }[] = [];

  constructor(private readonly settings: AlphabetSettings) {
    this.guards = new Guards(settings.budget);
    this.ltl = new LtlFactory(this.guards);
  }

  /** If `weakNext`, the formula is `X φ`, and holds where a finite path ends. */
  formula(tree: PathFormula, negated: boolean, weakNext = false): Ltl {
    const { ltl } = this;
    const isWeak = weakNext && tree.kind === "X";
    const parts = [
      isWeak ? this.next(this.read(tree.operand, negated, false), !negated) : this.read(tree, negated, false),
    ];
    // A hidden letter may hold only where its operand held one step earlier, or at the start if it is weak. The end of
    // a finite path is read repeatedly, and there the letter keeps its value. Reading an operand may add to the list.
    for (const { letter, operand, negated, isWeak } of this.hidden) {
      const absent = ltl.guard(this.guards.not(letter.guard));
      const held = this.read(operand, negated, false);
      const where = (isEnd: boolean, formula: Ltl): Ltl =>
        ltl.junction("and", [this.letter(END, !isEnd, false), formula]);
      const reasons = this.settings.finite ? [where(false, held), where(true, letter)] : [held];
      parts.push(
        ltl.release(ltl.false, ltl.junction("or", [ltl.next(absent), ...reasons])),
        isWeak ? ltl.true : absent,
      );
    }
    return parts.length === 1 ? parts[0] : ltl.junction("and", parts);
  }

  /** `tree` has no temporal operator outside its quantifiers. */
  fairnessGuard(tree: PathFormula): Guard {
    return this.read(tree, false, true).guard;
  }

  get showsOnlyLetters(): boolean {
    return this.settings.showsOnlyLetters === true;
  }

  get hiddenLetters(): number[] {
    return this.hidden.map((_, index) => FIRST_HIDDEN + index);
  }

  get end(): Guard {
    return this.letter(END, false, false).guard;
  }

  print(guard: Guard): string {
    return this.guards.print(guard, (letter) => printTight(this.letters[letter].tree));
  }

  private letter(tree: PathFormula, negated: boolean, inFairness: boolean): Ltl {
    const traits = tree === END ? undefined : this.settings.table.of(tree);
    const key = `${traits?.id} ${inFairness && traits?.quantified === true}`;
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.letters.push({ tree, inFairness, occurs: [false, false] }) - 1));
    }
    this.letters[number].occurs[Number(negated)] = true;
    const guard = this.guards.variable(number);
    return this.ltl.guard(negated ? this.guards.not(guard) : guard);
  }

  /** A Y or Z formula, or its negation, as a letter that occurs only plain. */
  private hiddenLetter(tree: PathFormula & { operand: PathFormula }, negated: boolean): Ltl {
    const letter = this.ltl.guard(this.guards.variable(FIRST_HIDDEN + this.hidden.length));
    this.hidden.push({ letter, operand: tree.operand, negated, isWeak: (tree.kind === "Z") !== negated });
    return letter;
  }

  private next(operand: Ltl, weak: boolean): Ltl {
    const next = this.ltl.next(operand);
    return this.settings.finite ? this.ltl.junction(weak ? "or" : "and", [this.letter(END, !weak, false), next]) : next;
  }

  private read(tree: PathFormula, negated: boolean, inFairness: boolean): Ltl {
    if (tree.kind === "not") return this.read(tree.operand, !negated, inFairness);
    const key = `${this.settings.table.of(tree).id} ${negated} ${inFairness}`;
    let formula = this.known.get(key);
    if (formula === undefined) this.known.set(key, (formula = this.convert(tree, negated, inFairness)));
    return formula;
  }

  /** The operands of a chain, with those about the state alone joined into one. */
  private grouped(tree: PathFormula, kind: "and" | "or"): PathFormula[] {
    const operands = operandsOf(tree);
    const ofState = operands.filter((operand) => !this.settings.table.of(operand).aboutPath);
    if (this.settings.atomic || ofState.length < 2 || ofState.length === operands.length) return operands;
    return [junction(kind, ofState), ...operands.filter((operand) => this.settings.table.of(operand).aboutPath)];
  }

  private convert(tree: PathFormula, negated: boolean, inFairness: boolean): Ltl {
    const { ltl } = this;
    const { aboutPath, looksAhead, quantified, atomCount } = this.settings.table.of(tree);
    const whole = !aboutPath && !this.settings.atomic && (quantified || atomCount > MOST_ATOMS_SPLIT);
    if (whole && (isConnective(tree) || isPast(tree))) return this.letter(tree, negated, inFairness);
    // The cases below are written for the plain formula; these names give the duals for its negation.
    const same = (operand: PathFormula): Ltl => this.read(operand, negated, inFairness);
    const flipped = (operand: PathFormula): Ltl => this.read(operand, !negated, inFairness);
    const [and, or, until, release] = negated
      ? (["or", "and", "release", "until"] as const)
      : (["and", "or", "until", "release"] as const);
    const [truth, falsity] = negated ? [ltl.false, ltl.true] : [ltl.true, ltl.false];
    switch (tree.kind) {
      case "constant":
        return tree.value ? truth : falsity;
      case "and":
      case "or":
        return ltl.junction(tree.kind === "and" ? and : or, this.grouped(tree, tree.kind).map(same));
      case "implies":
        return ltl.junction(or, [flipped(tree.left), same(tree.right)]);
      case "iff": {
        const side = (value: boolean): Ltl =>
          ltl.junction("and", [
            this.read(tree.left, !value, inFairness),
            value ? same(tree.right) : flipped(tree.right),
          ]);
        return ltl.junction("or", [side(true), side(false)]);
      }
      case "X":
        return this.next(same(tree.operand), negated);
      case "F":
        return ltl[until](truth, same(tree.operand));
      case "G":
        return ltl[release](falsity, same(tree.operand));
      case "U":
      case "R":
        return ltl[tree.kind === "U" ? until : release](same(tree.left), same(tree.right));
      case "W": {
        const either = ltl.junction(or, [same(tree.left), same(tree.right)]);
        return ltl[release](same(tree.right), either);
      }
      case "Y":
      case "Z":
        return looksAhead || this.settings.atomic
          ? this.hiddenLetter(tree, negated)
          : this.letter(tree, negated, inFairness);
      default:
        return isPast(tree) ? same(unfoldPast(tree)) : this.letter(tree, negated, inFairness);
    }
  }
}
