import type { Formula, LogicName } from "../formula.js";
import type { DeadlockMode } from "../model/model.js";
import type { PathFormula } from "./tree.js";

export interface PathSettings {
  readonly name?: string;
  /** The fragment that the tree must lie in. Without it, the tree decides. */
  readonly logic?: Exclude<LogicName, "mu">;
  /** What the formula's own language prescribes. It yields to `--deadlocks`, and overrides the model's rule. */
  readonly deadlocks?: DeadlockMode;
}

export interface PathLogicFormula extends Formula {
  /** A state formula: a path formula has been put under `A`. */
  readonly tree: PathFormula;
  readonly settings: PathSettings;
}

export function pathFormula(tree: PathFormula, settings: PathSettings = {}): PathLogicFormula {
  throw new Error(`${settings.name ?? tree.kind}: path logics are not written yet`);
}
