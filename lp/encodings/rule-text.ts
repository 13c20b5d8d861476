import { printable } from "../../bes/base/printable.js";
import type { EquationSystem, Naming, Variable } from "../../bes/system.js";
import { hasOneRule, isLeast, isNegated } from "../rules.js";

/** The system's program in clingo's language. Users' text goes only into `% ` comments, kept to one line. */
export class RuleText {
  constructor(
    private readonly system: EquationSystem,
    private readonly naming: Naming,
  ) {}

  /** `p_X` or `q_X`, and `p_X(1)` for the auxiliary X#1. Any other name gives way to the variable's number: `p(7)`. */
  atom(variable: Variable): string {
    const letter = isLeast(this.system, variable) ? "p" : "q";
    const [, name, part] = /^([\w']+)(?:#([1-9]\d{0,8}))?$/.exec(this.naming.name(variable)) ?? [];
    if (name === undefined) return `${letter}(${variable})`;
    return part === undefined ? `${letter}_${name}` : `${letter}_${name}(${part})`;
  }

  /** The literal that holds if the variable has this value. */
  literal(variable: Variable, value: boolean): string {
    return isLeast(this.system, variable) === value ? this.atom(variable) : `not ${this.atom(variable)}`;
  }

  /** What the variable's atom means, and its rules. `negation` may give a literal to stand for an operand's `not`. */
  definition(variable: Variable, negation?: (operand: Variable) => string | undefined): string {
    const { system, naming } = this;
    const atom = this.atom(variable);
    const meaning = naming.meaning?.(variable);
    const claim = `${naming.name(variable)} is ${isLeast(system, variable)}${meaning ? ` (${meaning})` : ""}`;
    const operands = new Set(system.targets.subarray(system.start[variable], system.start[variable + 1]));
    const literals = Array.from(operands, (operand) =>
      isNegated(system, variable, operand) ? (negation?.(operand) ?? `not ${this.atom(operand)}`) : this.atom(operand),
    );
    let rules: string;
    if (literals.length === 0) rules = hasOneRule(system, variable) ? `${atom}.\n` : `${atom} :- #false.\n`;
    else if (hasOneRule(system, variable)) rules = `${atom} :- ${literals.join(", ")}.\n`;
    else rules = literals.map((literal) => `${atom} :- ${literal}.\n`).join("");
    return `% ${atom}: ${printable(claim)}\n${rules}`;
  }
}
