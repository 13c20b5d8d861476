import type { Atom } from "../../model/model.js";
import { boundOf, isConnective, isPast, isTemporal, operandsOf } from "./structure.js";
import type { PathFormula } from "./tree.js";

export interface Traits {
  /** The same for equal subformulas, wherever they stand. */
  readonly id: number;
  /** Outside its quantifiers, it has an operator about the future, or `present`. */
  readonly looksAhead: boolean;
  /** It looks ahead, or reads the step that the path takes now. */
  readonly aboutPath: boolean;
  readonly quantified: boolean;
  /** The occurrences of atoms outside its quantifiers. */
  readonly atomCount: number;
}

/** Classifies each subformula once. */
export class SubformulaTable {
  private readonly byTree = new Map<PathFormula, Traits>();
  private readonly ids = new Map<string, number>();

  constructor(private readonly isAboutStep: (atom: Atom) => boolean) {}

  of(tree: PathFormula): Traits {
    let traits = this.byTree.get(tree);
    if (traits === undefined) this.byTree.set(tree, (traits = this.classify(tree)));
    return traits;
  }

  private classify(tree: PathFormula): Traits {
    const operands = operandsOf(tree).map((operand) => this.of(operand));
    const detail = tree.kind === "atom" ? tree.text : tree.kind === "constant" ? tree.value : boundOf(tree);
    const key = `${tree.kind} ${operands.map(({ id }) => id).join()} ${detail}`;
    const id = this.ids.get(key) ?? this.ids.size;
    this.ids.set(key, id);
    if (tree.kind === "atom")
      return { id, looksAhead: false, aboutPath: this.isAboutStep(tree), quantified: false, atomCount: 1 };
    if (!isConnective(tree) && !isTemporal(tree) && !isPast(tree)) {
      const isPresent = tree.kind === "present";
      return { id, looksAhead: isPresent, aboutPath: isPresent, quantified: operands.length > 0, atomCount: 0 };
    }
    const looksAhead = isTemporal(tree) || operands.some((operand) => operand.looksAhead);
    const isEarlier = tree.kind === "Y" || tree.kind === "Z";
    return {
      id,
      looksAhead,
      aboutPath: looksAhead || (!isEarlier && operands.some(({ aboutPath }) => aboutPath)),
      quantified: operands.some(({ quantified }) => quantified),
      atomCount: operands.reduce((sum, { atomCount }) => sum + atomCount, 0),
    };
  }
}
