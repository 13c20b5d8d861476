import type { Notes } from "../../bes/base/errors.js";
import type { Atom, Signature } from "../model/model.js";
import type { Condition } from "./condition.js";

/** A state's name as an atom that holds in that state alone. For a name that is no proposition or action. */
export function stateCondition(signature: Signature, { text, place }: Atom): Condition | undefined {
  return signature.stateNamed?.(text) && { kind: "atom", atom: { text, place, namesState: true }, about: "state" };
}

/** For a name that is read as an action where the user may have meant a state. */
export function warnOfStateClash(signature: Signature, { text, place }: Atom, notes: Notes): void {
  if (!signature.stateNamed?.(text)) return;
  notes.warn(
    `"${text}" names both an action and a state, and is read as the action; give the state a proposition`,
    place,
  );
}
