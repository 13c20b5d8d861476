import { InputError } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import type { RenderContext } from "../../formula/formula.js";
import type { Atom, Signature } from "../../model/model.js";
import { nameTest } from "../../model/names.js";
import { classify } from "./fragment.js";
import { parsePath, type PathSyntax } from "./parse.js";
import { isConnective, isPast, isStateFormula, isTemporal, subformulas } from "./structure.js";
import type { PathFormula } from "./tree.js";

export interface FairnessCondition {
  readonly text: string;
  readonly tree: PathFormula;
}

/** Which paths count. The quantifiers inside a condition range over all paths. */
export interface Fairness {
  readonly justice: readonly FairnessCondition[];
  readonly compassion: readonly (readonly [FairnessCondition, FairnessCondition])[];
  /** Up to this many pairs, evidence is to be a lasso. Each doubles its cost. */
  readonly pairsInLasso?: number;
}

export const NO_FAIRNESS: Fairness = { justice: [], compassion: [] };

export const hasConditions = ({ justice, compassion }: Fairness): boolean => justice.length + compassion.length > 0;

function parseCondition(
  text: string,
  hasName: PathSyntax["hasName"],
  { budget, notes }: RenderContext,
): FairnessCondition {
  const tree = parsePath(new Source("--fair", text), { maxNesting: budget.limits.maxNesting, notes, hasName });
  const temporal = [...subformulas(tree, (part) => isConnective(part) || isPast(part))].find(isTemporal);
  if (temporal) {
    throw new InputError("expected a state formula, such as p: --fair p already stands for G F p", temporal.place);
  }
  const ahead = [...subformulas(tree)].find((part) => isPast(part) && !isStateFormula(part));
  if (ahead) throw new InputError("not supported: a future operator under a past one, in --fair", ahead.place);
  return { text, tree: classify(tree, "ctlstar").tree };
}

/** The conditions of `--fair`, and those of the model. */
export function fairnessOf(signature: Signature | undefined, context: RenderContext): Fairness {
  const rules = signature?.pathRules;
  const hasName = signature && nameTest(() => signature);
  const ofAtom = (atom: Atom): FairnessCondition => ({ text: atom.text, tree: { ...atom, kind: "atom" } });
  const given = (context.options.fair ?? []).map((text) => parseCondition(text, hasName, context));
  const justice = [...(rules?.justice ?? []).map(ofAtom), ...given];
  return {
    justice: [...new Map(justice.map((condition) => [condition.text, condition])).values()],
    compassion: (rules?.compassion ?? []).map(([premise, response]) => [ofAtom(premise), ofAtom(response)]),
  };
}
