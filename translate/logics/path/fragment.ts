import { InputError } from "../../../bes/base/errors.js";
import type { LogicName } from "../../formula/formula.js";
import {
  boundOf,
  childrenOf,
  isPast,
  isQuantifier,
  isStateFormula,
  isSync,
  isTemporal,
  subformulas,
} from "./structure.js";
import type { PathFormula } from "./tree.js";

export type PathLogic = Exclude<LogicName, "mu">;

const TITLES: Record<PathLogic, string> = {
  ctl: "CTL",
  ltl: "LTL",
  ctlstar: "CTL*",
  mctlstar: "mCTL*",
  wctl: "weighted CTL",
  sync: "CTL+Sync",
};

interface Offence {
  readonly at: PathFormula;
  readonly reason: string;
}

/** The first operator of a state formula that the logic does not allow. */
function offenceOf(tree: PathFormula, logic: PathLogic): Offence | undefined {
  const paired = logic === "ctl" || logic === "wctl" || logic === "sync";
  for (const at of subformulas(tree)) {
    if (at.kind === "present" && logic !== "mctlstar") return { at, reason: "has no `present`" };
    if (boundOf(at) !== undefined && logic !== "wctl") return { at, reason: "has no bounds" };
    if (isSync(at) && logic !== "sync") return { at, reason: `has no operator ${at.kind}` };
    if (logic === "ltl" && isQuantifier(at) && !(at === tree && at.kind === "A")) {
      return { at, reason: at === tree ? "has no quantifier E" : `has no inner quantifier ${at.kind}` };
    }
    if (!paired) continue;
    if (isPast(at)) return { at, reason: `has no past operator ${at.kind}` };
    const children = childrenOf(at);
    const bare = isQuantifier(at) ? undefined : children.find(isTemporal);
    if (bare) return { at: bare, reason: `needs A or E directly before ${bare.kind}` };
    if (isQuantifier(at) && isStateFormula(children[0])) {
      return { at, reason: `needs X, F, G, U, R or W directly under ${at.kind}` };
    }
  }
  return undefined;
}

export const liesIn = (tree: PathFormula, logic: PathLogic): boolean => offenceOf(tree, logic) === undefined;

/** The simplest logic that takes the formula. One written without quantifiers is LTL before it is CTL. */
function simplestLogic(tree: PathFormula, written: PathFormula): PathLogic | undefined {
  const simple: PathLogic[] = tree === written ? ["ctl", "ltl"] : ["ltl", "ctl"];
  return [...simple, ...(["ctlstar", "mctlstar", "wctl", "sync"] as const)].find((logic) => liesIn(tree, logic));
}

function fallbackLogic(tree: PathFormula): PathLogic {
  return [...subformulas(tree)].some(isSync) ? "sync" : "wctl";
}

/** Puts a path formula under `A`, and checks or chooses the logic. */
export function classify(written: PathFormula, named?: PathLogic): { tree: PathFormula; logic: PathLogic } {
  // In LTL even `p` speaks of all paths, which matters where no path is fair or p is an action.
  const quantified = isStateFormula(written) && (named !== "ltl" || [...subformulas(written)].some(isQuantifier));
  const tree: PathFormula = quantified ? written : { kind: "A", operand: written, place: written.place };
  const logic = named ?? simplestLogic(tree, written) ?? fallbackLogic(tree);
  const offence = offenceOf(tree, logic);
  if (!offence) return { tree, logic };
  const other = simplestLogic(tree, written);
  const advice = other ? `; this formula is ${TITLES[other]} (--logic ${other})` : "";
  throw new InputError(`${TITLES[logic]} ${offence.reason}${advice}`, offence.at.place);
}
