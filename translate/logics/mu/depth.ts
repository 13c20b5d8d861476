import type { FormulaDepth } from "../../formula/formula.js";
import { operandsOf, type Normal } from "./normal-form.js";

interface Measures extends FormulaDepth {
  /** The greatest Emerson-Lei depth of a least and of a greatest fixpoint inside, closed subformulas apart. */
  readonly least: number;
  readonly greatest: number;
}

/** Each repetition in a regular formula counts as the fixpoint that it stands for. */
export function depthOf(root: Normal): FormulaDepth {
  const all = new Set([root]);
  for (const formula of all) for (const operand of operandsOf(formula)) all.add(operand);
  const measured = new Map<Normal, Measures>();
  for (const formula of [...all].sort((left, right) => left.id - right.id)) {
    const operands = operandsOf(formula).map((operand) => measured.get(operand) as Measures);
    const most = (name: keyof Measures): number => operands.reduce((best, each) => Math.max(best, each[name]), 0);
    const own = {
      nesting: most("nesting"),
      emersonLei: most("emersonLei"),
      niwinski: most("niwinski"),
      least: most("least"),
      greatest: most("greatest"),
    };
    if (formula.kind === "fixpoint") {
      const [same, opposite] = formula.isGreatest ? (["greatest", "least"] as const) : (["least", "greatest"] as const);
      own[same] = Math.max(own[same], own[opposite] + 1);
      own.nesting++;
      own.emersonLei = Math.max(own.emersonLei, own[same]);
      own.niwinski = Math.max(own.niwinski, formula.alternations);
    }
    measured.set(formula, formula.open.length === 0 ? { ...own, least: 0, greatest: 0 } : own);
  }
  const { nesting, emersonLei, niwinski } = measured.get(root) as Measures;
  return { nesting, emersonLei, niwinski };
}
