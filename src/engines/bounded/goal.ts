import type { Atoms } from "../../../translate/logics/path/atoms.js";
import { operandsOf } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { Refusal } from "../engine.js";

/** What a path must satisfy: LTL with past, with negation only at the atoms. */
export type Goal = {
  readonly operands: readonly Goal[];
  /** The nesting of past operators. On a lasso, the truth repeats from that many turns of the loop on. */
  readonly pastDepth: number;
} & (
  | { readonly kind: "atom"; readonly atom: Condition; readonly negated: boolean }
  /** Z is the weak Y; R and T are the duals of U and S. An empty "and" is true. */
  | { readonly kind: "and" | "or" | "X" | "U" | "R" | "Y" | "Z" | "S" | "T" }
);

type Operator = Exclude<Goal["kind"], "atom">;

const DUALS = { and: "or", or: "and", X: "X", U: "R", R: "U", Y: "Z", Z: "Y", S: "T", T: "S" } as const;
/** Each is a binary operator whose left operand is constant. */
const ABBREVIATIONS = { F: ["U", true], G: ["R", false], O: ["S", true], H: ["T", false] } as const;

function made(kind: Operator, operands: readonly Goal[]): Goal {
  const inner = operands.reduce((most, { pastDepth }) => Math.max(most, pastDepth), 0);
  return { kind, operands, pastDepth: inner + Number("YZST".includes(kind)) };
}

const constant = (value: boolean): Goal => made(value ? "and" : "or", []);

export const isAboutStep = (atom: Condition): boolean =>
  atom.kind === "action" || (atom.kind === "atom" && atom.about === "step");

/** The goals and their parts, each once. */
export function partsOf(...goals: readonly Goal[]): Goal[] {
  const found = new Set(goals);
  for (const goal of found) for (const operand of goal.operands) found.add(operand);
  return [...found];
}

/** 1 if the goal speaks of the step from its position, so that the path must be that much longer. */
export function stepsAfter(goal: Goal): number {
  return Number(partsOf(goal).some((part) => part.kind === "atom" && isAboutStep(part.atom)));
}

export const isPropositional = (goal: Goal): boolean =>
  partsOf(goal).every(({ kind }) => kind === "atom" || kind === "and" || kind === "or");

/** The p of a goal `F p`, if p has no temporal operator. */
export function targetOf({ kind, operands: [left, right] }: Goal): Goal | undefined {
  return kind === "U" && left.kind === "and" && left.operands.length === 0 && isPropositional(right)
    ? right
    : undefined;
}

export class GoalBuilder {
  /** True once an inner quantifier has been dropped. A path then still proves the claim, but having none does not refute it. */
  isStrengthened = false;
  private readonly known = [new Map<PathFormula, Goal>(), new Map<PathFormula, Goal>()];

  constructor(private readonly atoms: Atoms) {}

  goal(tree: PathFormula, negated: boolean): Goal {
    const known = this.known[Number(negated)];
    let goal = known.get(tree);
    if (!goal) known.set(tree, (goal = this.convert(tree, negated)));
    return goal;
  }

  private convert(tree: PathFormula, negated: boolean): Goal {
    const signed = (kind: Operator, operands: readonly Goal[]): Goal => made(negated ? DUALS[kind] : kind, operands);
    const [left, right] = operandsOf(tree);
    const same = (operand: PathFormula): Goal => this.goal(operand, negated);
    const opposite = (operand: PathFormula): Goal => this.goal(operand, !negated);
    switch (tree.kind) {
      case "constant":
        return constant(tree.value !== negated);
      case "atom": {
        const atom = this.atoms.meaning(tree);
        if (atom.kind === "constant") return constant(atom.value !== negated);
        return { kind: "atom", atom, negated, operands: [], pastDepth: 0 };
      }
      case "not":
        return opposite(left);
      case "implies":
        return signed("or", [opposite(left), same(right)]);
      case "iff":
        return signed("or", [
          signed("and", [same(left), same(right)]),
          signed("and", [opposite(left), opposite(right)]),
        ]);
      case "W":
        return signed("R", [same(right), signed("or", [same(left), same(right)])]);
      case "F":
      case "G":
      case "O":
      case "H": {
        const [kind, value] = ABBREVIATIONS[tree.kind];
        return signed(kind, [constant(value !== negated), same(left)]);
      }
      case "A":
      case "E":
        // If the rest of this very path satisfies ψ, then E ψ holds here.
        if ((tree.kind === "A") !== negated) throw new Refusal("bounded", "a formula that no single path can decide");
        this.isStrengthened = true;
        return same(left);
      default:
        if (!(tree.kind in DUALS)) throw new Refusal("bounded", `the operator ${tree.kind}`);
        return signed(tree.kind as Operator, operandsOf(tree).map(same));
    }
  }
}
