import type { Operator } from "../../../bes/system.js";
import type { Truth, Value } from "../data/values.js";
import type { Normal } from "./normal-form.js";

/** A subformula with values for the data variables that it depends on. */
export class Instance {
  /** The operands of a junction, the cases of a quantifier, or the body of a fixpoint once it has been asked for. */
  parts?: readonly Resolved[];

  constructor(
    readonly formula: Normal,
    readonly values: readonly Value[],
  ) {}

  /** Undefined for a fixpoint or a proposition, which fit under either. */
  get operator(): Operator | undefined {
    return "operator" in this.formula ? this.formula.operator : undefined;
  }

  /** True for a step itself, false for the cases that follow one label. */
  get isStep(): boolean {
    return this.formula.kind === "step" && !this.parts;
  }
}

/** What is left of a subformula once its data is known. */
export type Resolved = Instance | Truth;
