import type { EquationSystem, Naming, Variable } from "../bes/system.js";
import { hasOneRule, isLeast, isNegated } from "./rules.js";

/** Users' text for a `% ` comment, which only a line break can end. */
export function commentText(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Cs}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The system's program in clingo's language. Each method returns whole lines. */
export class RuleText {
  constructor(
    private readonly system: EquationSystem,
    private readonly naming: Naming,
  ) {}

  /** `p_NAME` or `q_NAME`. A name that would not make an identifier gives way to the variable's number: `p(7)`. */
  atom(variable: Variable): string {
    const letter = isLeast(this.system, variable) ? "p" : "q";
    const name = this.naming.name(variable);
    return /^[\w']+$/.test(name) ? `${letter}_${name}` : `${letter}(${variable})`;
  }

  /** The literal that holds if the variable has this value. */
  literal(variable: Variable, value: boolean): string {
    return isLeast(this.system, variable) === value ? this.atom(variable) : `not ${this.atom(variable)}`;
  }

  /** What the variable's atom means, and its rules. */
  definition(variable: Variable): string {
    const { system, naming } = this;
    const atom = this.atom(variable);
    const meaning = naming.meaning?.(variable);
    const claim = `${naming.name(variable)} is ${isLeast(system, variable)}${meaning ? ` (${meaning})` : ""}`;
    const operands = new Set(system.targets.subarray(system.start[variable], system.start[variable + 1]));
    const literals = Array.from(operands, (operand) =>
      isNegated(system, variable, operand) ? `not ${this.atom(operand)}` : this.atom(operand),
    );
    let rules: string;
    if (literals.length === 0) rules = hasOneRule(system, variable) ? `${atom}.\n` : `${atom} :- #false.\n`;
    else if (hasOneRule(system, variable)) rules = `${atom} :- ${literals.join(", ")}.\n`;
    else rules = literals.map((literal) => `${atom} :- ${literal}.\n`).join("");
    return `% ${atom}: ${commentText(claim)}\n${rules}`;
  }
}
