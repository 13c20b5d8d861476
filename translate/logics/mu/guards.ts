import { AND, type Operator } from "../../../bes/system.js";
import { allOf, conditionText, described, not, type Condition } from "../../modal/condition.js";
import { print } from "../data/syntax/print.js";
import { Unknown } from "../data/values.js";
import { describe, negatedText } from "./describe.js";
import { Instance, type Resolved } from "./instance.js";
import type { Instances } from "./instances.js";
import type { Normal } from "./normal-form.js";

/** Turns subformulas that a look at one state decides into conditions, which cost no variable. */
export class StateGuards {
  constructor(
    private readonly propositions: ReadonlyMap<string, Condition>,
    private readonly instances: Instances,
    /** True if `<a>true` and `[a]false` count as well. */
    private readonly testsSteps: boolean,
  ) {}

  isGuard(part: Resolved): part is Instance {
    if (!(part instanceof Instance)) return false;
    const { formula } = part;
    const testsStep = formula.kind === "step" && part.isStep && formula.next.kind === "constant";
    return formula.kind === "proposition" || (testsStep && this.testsSteps);
  }

  /** Under OR, that all the guards hold; under AND, that all fail. */
  condition(guards: readonly Instance[], operator: Operator, outer?: Condition): Condition {
    const conditions = guards.map((guard): Condition => {
      const { formula } = guard;
      const isProposition = formula.kind === "proposition";
      const plain = isProposition ? (this.propositions.get(formula.syntax.text) as Condition) : this.hasStep(guard);
      const isNegated = (isProposition ? formula.negated : guard.operator === AND) !== (operator === AND);
      const text = (): string => (isProposition ? print(formula.syntax) : this.stepText(guard));
      return {
        ...(isNegated ? not(plain) : plain),
        describe: (flipped) => (flipped === isNegated ? text() : negatedText(text())),
      };
    });
    if (outer) conditions.unshift(outer);
    if (conditions.length === 1) return conditions[0];
    const text = (): string => conditions.map((each) => conditionText(each)).join(" && ");
    return described(allOf(conditions), (flipped) => (flipped ? negatedText(text()) : text()));
  }

  /** The steps that a modality speaks of. */
  actionOf(step: Instance): Condition {
    const { action } = step.formula as Normal & { kind: "step" };
    const matches = (label: string): boolean => {
      const next = this.instances.after(step, label);
      if (next instanceof Unknown) throw next.refusal(action);
      return next !== (step.operator === AND);
    };
    return { kind: "action", text: print(action), matches };
  }

  private hasStep(step: Instance): Condition {
    return { kind: "enabled", operand: this.actionOf(step) };
  }

  private stepText(step: Instance): string {
    const { text } = describe(step.formula, this.instances.environmentOf(step));
    return step.operator === AND ? `!${text}` : text;
  }
}
