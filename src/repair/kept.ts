import { InputError } from "../../bes/base/errors.js";
import { printable } from "../../bes/base/printable.js";
import { nearestHint } from "../../bes/base/suggest.js";
import { canonicalAction, silenceTest } from "../../translate/model/actions.js";
import type { Label, LabelId } from "../../translate/model/model.js";

/** The labels that `--keep` names: each text is a whole action or, if there is none such, a name that takes arguments. */
export function keptLabels(labels: readonly Label[], keep: readonly string[], tau?: readonly string[]): Set<LabelId> {
  const actions = labels.map(({ action }) => canonicalAction(action));
  const names = actions.map((action) => /^([^(|]+)\([^|]*$/.exec(action)?.[1]);
  const kept = new Set<LabelId>();
  for (const text of keep) {
    const wanted = canonicalAction(text);
    const isWanted = wanted === "tau" ? silenceTest(tau) : (action: string): boolean => action === wanted;
    const whole = [...actions.keys()].filter((label) => isWanted(actions[label]));
    const named = whole.length > 0 ? whole : [...names.keys()].filter((label) => names[label] === wanted);
    if (named.length === 0) {
      // To go on would remove the very steps that the user meant to protect.
      const hint = nearestHint(
        text,
        new Set([...labels.map(({ action }) => action), ...names.map((name) => name ?? "")]),
      );
      throw new InputError(`--keep: the model has no action "${printable(text)}"${hint}`);
    }
    for (const label of named) kept.add(label);
  }
  return kept;
}
