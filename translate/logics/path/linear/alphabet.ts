import type { Budget } from "../../../../bes/base/budget.js";
import { Guards, type Guard } from "../../../automata/guards.js";
import { LtlFactory, type Ltl } from "../../../automata/ltl.js";
import { junction } from "../negate.js";
import { printTight } from "../print.js";
import type { Shapes } from "../shapes.js";
import { isConnective, operandsOf } from "../structure.js";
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
  readonly shapes: Shapes;
  readonly budget: Budget;
  readonly finite?: boolean;
  /** Makes every atom and quantifier a letter of its own, as an exported automaton should. */
  readonly atomic?: boolean;
}

/** A larger propositional formula is one letter, so that no guard can blow up. */
const MOST_ATOMS_SPLIT = 6;

/** Reads path formulas as LTL over letters. */
export class Alphabet {
  readonly guards: Guards;
  readonly letters: Letter[] = [];
  private readonly ltl: LtlFactory;
  private readonly numbers = new Map<string, number>();
  private readonly known = new Map<string, Ltl>();

  constructor(private readonly settings: AlphabetSettings) {
    this.guards = new Guards(settings.budget);
    this.ltl = new LtlFactory(this.guards);
  }

  /** If `weakNext`, the formula is `X φ`, and holds where a finite path ends. */
  formula(tree: PathFormula, negated: boolean, weakNext = false): Ltl {
    if (weakNext && tree.kind === "X") return this.next(this.read(tree.operand, negated, false), !negated);
    return this.read(tree, negated, false);
  }

  /** `tree` has no temporal operator outside its quantifiers. */
  fairnessGuard(tree: PathFormula): Guard {
    return this.read(tree, false, true).guard;
  }

  get end(): Guard {
    return this.letter(END, false, false).guard;
  }

  print(guard: Guard): string {
    return this.guards.print(guard, (letter) => printTight(this.letters[letter].tree));
  }

  private letter(tree: PathFormula, negated: boolean, inFairness: boolean): Ltl {
    const shape = tree === END ? undefined : this.settings.shapes.of(tree);
    const key = `${shape?.id} ${inFairness && shape?.quantified === true}`;
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.letters.push({ tree, inFairness, occurs: [false, false] }) - 1));
    }
    this.letters[number].occurs[Number(negated)] = true;
    const guard = this.guards.letter(number);
    return this.ltl.guard(negated ? this.guards.not(guard) : guard);
  }

  private next(operand: Ltl, weak: boolean): Ltl {
    const next = this.ltl.next(operand);
    return this.settings.finite ? this.ltl.junction(weak ? "or" : "and", [this.letter(END, !weak, false), next]) : next;
  }

  private read(tree: PathFormula, negated: boolean, inFairness: boolean): Ltl {
    if (tree.kind === "not") return this.read(tree.operand, !negated, inFairness);
    const key = `${this.settings.shapes.of(tree).id} ${negated} ${inFairness}`;
    let formula = this.known.get(key);
    if (formula === undefined) this.known.set(key, (formula = this.convert(tree, negated, inFairness)));
    return formula;
  }

  /** The operands of a chain, with those about the state alone joined into one. */
  private grouped(tree: PathFormula, kind: "and" | "or"): PathFormula[] {
    const operands = operandsOf(tree);
    const ofState = operands.filter((operand) => !this.settings.shapes.of(operand).aboutPath);
    if (this.settings.atomic || ofState.length < 2 || ofState.length === operands.length) return operands;
    return [junction(kind, ofState), ...operands.filter((operand) => this.settings.shapes.of(operand).aboutPath)];
  }

  private convert(tree: PathFormula, negated: boolean, inFairness: boolean): Ltl {
    const { ltl } = this;
    const { aboutPath, quantified, atomCount } = this.settings.shapes.of(tree);
    const whole = !aboutPath && !this.settings.atomic && (quantified || atomCount > MOST_ATOMS_SPLIT);
    if (whole && isConnective(tree)) return this.letter(tree, negated, inFairness);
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
      default:
        return this.letter(tree, negated, inFairness);
    }
  }
}
