import type { Budget } from "../../bes/base/budget.js";
import type { Stats } from "../../bes/solver.js";
import { FlatJoint } from "../../translate/equivalence/flat.js";
import type { Formula } from "../../translate/formula/formula.js";
import { KripkeBuilder } from "../../translate/languages/kripke/builder.js";
import { pathFormula } from "../../translate/logics/path/formula.js";
import { chainOperands, isQuantifier, isTemporal } from "../../translate/logics/path/structure.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import type { StoredModel } from "../../translate/model/stored.js";
import type { StrategyState } from "../../translate/satisfiability/game.js";
import type { Goal } from "../../translate/satisfiability/goal.js";
import { decide } from "../engines/explicit/decide.js";
import { minimised } from "../engines/refinement/bisimilarity.js";
import { Run } from "../pipeline/run.js";
import { withStrategy } from "../pipeline/solving.js";
import type { WonGame } from "./search.js";

export interface CheckedModel {
  readonly model: StoredModel;
  /** The goal's formulas that do not hold in it. */
  readonly failing: readonly Formula[];
}

/** The model in the winning strategy, minimised, and confirmed by the model checker. */
export async function checkedModel(goal: Goal, won: WonGame, run: Run, stats: Stats): Promise<CheckedModel> {
  const model = await run.timed(stats, "model", "cutting the model", async () => {
    const { strategy } = (await withStrategy(won.solved, run)).solution;
    return minimalModel(won.game.model(strategy), won, run.budget);
  });
  stats.states = model.stateCount;
  const failing: Formula[] = [];
  // What the checker would say of this model, such as that it lacks an action, is no news to the user.
  const quiet = new Run({ tau: run.options.tau });
  quiet.budget = run.budget;
  const isPath = model.table.start.every((first, state) => first === state);
  await run.timed(stats, "check", "checking the model", async () => {
    for (const formula of goal.formulas) {
      const { path, logic } = formula;
      const asked =
        isPath && path && logic !== "mctlstar" ? pathFormula(onOnePath(path.tree), { maxNesting: Infinity }) : formula;
      const purpose = { everyState: false, inspected: false, exported: false };
      if (!(await decide(asked, model, purpose, quiet, {})).holds) failing.push(formula);
    }
  });
  if (!goal.cases.some((claims) => claims.every(({ formula, holds }) => failing.includes(formula) !== holds))) {
    throw new Error("the model that the tableau gave fails its check");
  }
  return { model, failing };
}

/** The quotient by strong bisimilarity, which none of the logics can tell from the whole. */
function minimalModel(
  states: readonly StrategyState[],
  { propositions, alphabet }: WonGame,
  budget: Budget,
): StoredModel {
  const valuations = new Map<string, number>();
  const lettersOf: (readonly number[])[] = [];
  const start = new Int32Array(states.length + 1);
  const observations = Int32Array.from(states, ({ letters, steps }, state) => {
    start[state + 1] = start[state] + steps.length;
    if (!valuations.has(letters.join())) valuations.set(letters.join(), lettersOf.push(letters) - 1);
    return valuations.get(letters.join()) as number;
  });
  const steps = states.flatMap((state) => state.steps);
  const [labels, targets] = (["label", "target"] as const).map((key) => Int32Array.from(steps, (step) => step[key]));
  const quotient = minimised(new FlatJoint({ start, labels, targets }, observations, [0], [0]), budget);

  const builder = new KripkeBuilder();
  for (const name of propositions) builder.propositions.internText(name);
  const numbers = new Map<number, number>();
  const numberOf = (block: number): number => {
    if (!numbers.has(block)) numbers.set(block, builder.states.internText(`s${numbers.size}`));
    return numbers.get(block) as number;
  };
  builder.initial.add(numberOf(quotient.left[0]));
  const { table } = quotient;
  for (const [block, state] of numbers) {
    const letters = lettersOf[quotient.observation(block)].toSorted((a, b) => a - b);
    for (const letter of letters) builder.addProposition(state, builder.propositions.internText(propositions[letter]));
    for (let step = table.start[block]; step < table.start[block + 1]; step++) {
      const label = builder.label(builder.actions.internText(alphabet[table.labels[step]]), 0);
      builder.addStep(state, numberOf(table.targets[step]), label);
    }
  }
  return builder.build();
}

/** Where each state has one step, `A` may stand before every operator. That makes CTL, which needs no automaton. */
function onOnePath(tree: PathFormula): PathFormula {
  if (tree.kind === "and" || tree.kind === "or") {
    return chainOperands(tree)
      .map(onOnePath)
      .reduce((left, right) => ({ kind: tree.kind, left, right }));
  }
  if ("operand" in tree && isQuantifier(tree)) return onOnePath(tree.operand);
  const rewritten =
    "left" in tree
      ? { ...tree, left: onOnePath(tree.left), right: onOnePath(tree.right) }
      : "operand" in tree
        ? { ...tree, operand: onOnePath(tree.operand) }
        : tree;
  return isTemporal(tree) ? { kind: "A", operand: rewritten } : rewritten;
}
