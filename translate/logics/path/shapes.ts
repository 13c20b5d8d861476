import type { Atom } from "../../model/model.js";
import { boundOf, isConnective, isTemporal, operandsOf } from "./structure.js";
import type { PathFormula } from "./tree.js";

export interface Shape {
  /** The same for equal subformulas, wherever they stand. */
  readonly id: number;
  /** Outside its quantifiers, it has a temporal operator, `present` or an atom about a step. */
  readonly aboutPath: boolean;
  readonly quantified: boolean;
  /** The occurrences of atoms outside its quantifiers. */
  readonly atomCount: number;
}

/** Classifies each subformula once. */
export class Shapes {
  private readonly byTree = new Map<PathFormula, Shape>();
  private readonly ids = new Map<string, number>();

  constructor(private readonly isAboutStep: (atom: Atom) => boolean) {}

  of(tree: PathFormula): Shape {
    let shape = this.byTree.get(tree);
    if (shape === undefined) this.byTree.set(tree, (shape = this.classify(tree)));
    return shape;
  }

  private classify(tree: PathFormula): Shape {
    const operands = operandsOf(tree).map((operand) => this.of(operand));
    const detail = tree.kind === "atom" ? tree.text : tree.kind === "constant" ? tree.value : boundOf(tree);
    const key = `${tree.kind} ${operands.map(({ id }) => id).join()} ${detail}`;
    const id = this.ids.get(key) ?? this.ids.size;
    this.ids.set(key, id);
    if (tree.kind === "atom") return { id, aboutPath: this.isAboutStep(tree), quantified: false, atomCount: 1 };
    if (!isConnective(tree) && !isTemporal(tree)) {
      return { id, aboutPath: tree.kind === "present", quantified: operands.length > 0, atomCount: 0 };
    }
    return {
      id,
      aboutPath: isTemporal(tree) || operands.some(({ aboutPath }) => aboutPath),
      quantified: operands.some(({ quantified }) => quantified),
      atomCount: operands.reduce((sum, { atomCount }) => sum + atomCount, 0),
    };
  }
}
