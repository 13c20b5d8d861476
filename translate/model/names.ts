import { actionParts } from "./actions.js";
import { ownProposition, type Signature } from "./model.js";

/** Tells whether a word names a proposition, action or state of the model, with or without arguments or indices. */
export function nameTest(signatureOf: () => Signature): (word: string) => boolean {
  let heads: Set<string> | undefined;
  return (word) => {
    const signature = signatureOf();
    if (!heads) {
      const actions = (signature.alphabet ?? signature.labels.map(({ action }) => action)).flatMap(actionParts);
      heads = new Set([...signature.propositionNames, ...actions].map((name) => name.split(/[([]/, 1)[0]));
    }
    return heads.has(word) || (ownProposition(signature, { text: word }) ?? signature.stateNamed?.(word)) !== undefined;
  };
}
