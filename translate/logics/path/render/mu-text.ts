import type { Budget } from "../../../../bes/base/budget.js";

/** A formula in mCRL2's syntax. `top` is its outermost operator where that decides about brackets. */
export interface MuText {
  readonly text: string;
  readonly top?: "&&" | "||" | "binder";
}

const TRUE: MuText = { text: "true" };
const FALSE: MuText = { text: "false" };
const CHARACTERS_PER_INSTANCE = 10;

const tight = ({ text, top }: MuText): string => (top ? `(${text})` : text);

/** Writes existential forms with constants folded or, if `dual`, their negations. */
export class MuWriter {
  readonly true: MuText;
  readonly false: MuText;

  constructor(
    readonly dual: boolean,
    private readonly budget: Budget,
  ) {
    [this.true, this.false] = dual ? [FALSE, TRUE] : [TRUE, FALSE];
  }

  proposition(text: string): MuText {
    return { text: this.dual ? `!${text}` : text };
  }

  get deadlock(): MuText {
    return { text: this.dual ? "<true>true" : "[true]false" };
  }

  step(actions: string, after: MuText): MuText {
    return after === this.false ? after : { text: (this.dual ? `[${actions}]` : `<${actions}>`) + tight(after) };
  }

  some(operands: readonly MuText[]): MuText {
    return this.junction(this.dual ? "&&" : "||", operands);
  }

  every(operands: readonly MuText[]): MuText {
    return this.junction(this.dual ? "||" : "&&", operands);
  }

  fixpoint(least: boolean, variable: MuText, body: MuText): MuText {
    if (body === TRUE || body === FALSE) return body;
    return { text: `${least !== this.dual ? "mu" : "nu"} ${variable.text}. ${tight(body)}`, top: "binder" };
  }

  private junction(top: "&&" | "||", operands: readonly MuText[]): MuText {
    const [neutral, absorbing] = top === "&&" ? [TRUE, FALSE] : [FALSE, TRUE];
    if (operands.includes(absorbing)) return absorbing;
    const kept = operands.filter((operand) => operand !== neutral);
    if (kept.length <= 1) return kept[0] ?? neutral;
    // The syntax cannot share a subformula, so the text may grow exponentially.
    const length = kept.reduce((sum, { text }) => sum + text.length, 0);
    this.budget.spend(kept.length);
    this.budget.enforce("maxInstances", length / CHARACTERS_PER_INSTANCE);
    return { text: kept.map((operand) => (operand.top === top ? operand.text : tight(operand))).join(` ${top} `), top };
  }
}
