import { InputError } from "../../../bes/base/errors.js";
import type { Formula } from "../../../translate/formula/formula.js";
import type { ModelFile } from "../../../translate/languages/format.js";
import { ownProposition, type Atom, type Model, type Signature } from "../../../translate/model/model.js";
import type { Run } from "../../pipeline/run.js";

/** The translation proper gives the same notes later. */
const UNHEARD = { warn: (): void => undefined, note: (): void => undefined };

/** The part of the file's model that the formula depends on. Undefined where the whole model is to be searched. */
export async function coneModel(file: ModelFile, formula: Formula, run: Run): Promise<Model | undefined> {
  const { signature } = file;
  if (!file.cone || !signature || run.options.states || run.options.reduction === false) return undefined;
  const atoms = await atomsOf(formula, signature, run);
  if (!atoms) return undefined;
  // Saved evidence carries the model's fairness, also for a formula that ignores it.
  const { justice = [], compassion = [] } = signature.pathRules ?? {};
  if ("evidence" in run.options && run.options.evidence) atoms.push(...justice, ...compassion.flat());
  // Any other atom may name an action.
  const propositions = atoms.filter((atom) => ownProposition(signature, atom));
  return file.cone(propositions, !formula.path || propositions.length < atoms.length);
}

/** With those of fairness. Undefined for a formula that cannot be compiled before the model is explored. */
async function atomsOf(formula: Formula, signature: Signature, { options, budget }: Run): Promise<Atom[] | undefined> {
  const context = { options, budget, notes: UNHEARD, stats: {}, inspected: false };
  if (formula.path) {
    const { pathSemantics } = await import("../../../translate/logics/path/semantics.js");
    const { subformulas } = await import("../../../translate/logics/path/structure.js");
    const { justice, compassion } = pathSemantics(formula, signature, context).fairness;
    const trees = [formula.path, ...justice, ...compassion.flat()].map(({ tree }) => tree);
    return trees.flatMap((tree) => [...subformulas(tree)].filter((part) => part.kind === "atom"));
  }
  const atoms: Atom[] = [];
  const listening: Signature = { ...signature, proposition: (atom) => (atoms.push(atom), signature.proposition(atom)) };
  try {
    return (await formula.compile?.(listening, context)) && atoms;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
