import { AND, type Operator } from "../../../bes/system.js";
import { print } from "../data/syntax/print.js";
import { Unknown } from "../data/values.js";
import type { Condition } from "../../modal/modal-system.js";
import { Steps, type Model } from "../../model/model.js";
import { describe, negatedText } from "./describe.js";
import { Instance, type Instances, type Resolved } from "./instances.js";
import type { Normal } from "./normal-form.js";

const [UNASKED, MATCHES, DIFFERS] = [0, 1, 2];

/** Turns subformulas that a look at one state decides into conditions, which cost no variable. */
export class Guards {
  private readonly window = new Steps();

  constructor(
    private readonly propositions: ReadonlyMap<string, Condition["holds"]>,
    private readonly instances: Instances,
    /** Given if `<a>true` and `[a]false` count as well. It must be stored, so that a test disturbs no window. */
    private readonly model?: Model,
  ) {}

  isGuard(part: Resolved): part is Instance {
    if (!(part instanceof Instance)) return false;
    const { formula } = part;
    const testsStep = formula.kind === "step" && part.isStep && formula.next.kind === "constant";
    return formula.kind === "proposition" || (testsStep && this.model !== undefined);
  }

  /** Under OR, that all the guards hold; under AND, that all fail. */
  condition(guards: readonly Instance[], operator: Operator, outer?: Condition): Condition {
    const conditions = guards.map((guard): Condition => {
      const { formula } = guard;
      const [{ text, holds }, isNegated] =
        formula.kind === "proposition"
          ? [
              { text: print(formula.syntax), holds: this.propositions.get(formula.syntax.text) as Condition["holds"] },
              formula.negated,
            ]
          : [this.hasStep(guard), guard.operator === AND];
      return isNegated === (operator === AND)
        ? { text, holds }
        : { text: negatedText(text), holds: (state) => !holds(state) };
    });
    if (outer) conditions.unshift(outer);
    if (conditions.length === 1) return conditions[0];
    return {
      text: conditions.map(({ text }) => text).join(" && "),
      holds: (state) => conditions.every((each) => each.holds(state)),
    };
  }

  private hasStep(step: Instance): Condition {
    const { window, instances } = this;
    const model = this.model as Model;
    const isBox = step.operator === AND;
    const known = new Uint8Array(model.labels.length);
    const ask = (label: number): number => {
      const next = instances.after(step, model.labels[label].action);
      if (next instanceof Unknown) throw next.refusal((step.formula as Normal & { kind: "step" }).action);
      return next === isBox ? DIFFERS : MATCHES;
    };
    const { text } = describe(step.formula, instances.environmentOf(step));
    return {
      text: isBox ? `!${text}` : text,
      holds(state) {
        model.steps(state, window);
        for (let at = window.first; at < window.end; at++) {
          const label = window.labels[at];
          if (known[label] === UNASKED) known[label] = ask(label);
          if (known[label] === MATCHES) return true;
        }
        return false;
      },
    };
  }
}
