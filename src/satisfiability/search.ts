import { addCount, TRUE, type Solved, type Stats } from "../../bes/solver.js";
import type { Formula } from "../../translate/formula/formula.js";
import { gameOf, type Goal, type GoalGame } from "../../translate/satisfiability/goal.js";
import type { Run } from "../pipeline/run.js";
import { solveSource } from "../pipeline/solving.js";

export interface WonGame extends GoalGame {
  readonly solved: Solved;
}

export function translateGoal(goal: Goal, run: Run, stats: Stats): Promise<GoalGame> {
  return run.timed(stats, "translate", "translating", () =>
    gameOf(goal, { options: run.options, budget: run.budget, notes: run }),
  );
}

/** The solved game if the goal has a model, and otherwise undefined. */
export async function search(goal: Goal, run: Run, stats: Stats): Promise<WonGame | undefined> {
  const translated = await translateGoal(goal, run, stats);
  const { game } = translated;
  try {
    const solved = await solveSource(game, [game.root], true, run, stats);
    return solved.solution.values[game.root] === TRUE ? { ...translated, solved } : undefined;
  } finally {
    addCount(stats, "positions", game.tableau.size);
  }
}

/**
 * Of formulas that have no common model, some that have none either and of which none can be left out. By QuickXplain
 * (Junker), which takes O(k log n) searches to find k among n.
 */
export async function minimalConflict({ formulas: all, isSerial }: Goal, run: Run): Promise<Formula[]> {
  const conflicts = async (formulas: readonly Formula[]): Promise<boolean> =>
    !(await search({ formulas, cases: [formulas.map((formula) => ({ formula, holds: true }))], isSerial }, run, {}));
  /** `kept` and `candidates` conflict. Unless `kept` has grown, it is known not to conflict alone. */
  const needed = async (kept: Formula[], hasGrown: boolean, candidates: Formula[]): Promise<Formula[]> => {
    if (hasGrown && (await conflicts(kept))) return [];
    if (candidates.length === 1) return candidates;
    const [early, late] = [candidates.slice(0, candidates.length >> 1), candidates.slice(candidates.length >> 1)];
    const ofLate = await needed([...kept, ...early], true, late);
    return [...(await needed([...kept, ...ofLate], ofLate.length > 0, early)), ...ofLate];
  };
  return needed([], false, [...all]);
}
