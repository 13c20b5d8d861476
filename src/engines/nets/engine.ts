import { InputError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import type { NetDescription } from "../../../translate/languages/petri/description.js";
import { isEnabled } from "../../../translate/languages/petri/net.js";
import type { PathLogicFormula } from "../../../translate/logics/path/formula.js";
import { isQuantifier, subformulas } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { Run } from "../../pipeline/run.js";
import { Refusal, type Attempt, type Engine, type Question, type Witness } from "../engine.js";
import { Planner } from "./planner.js";
import { rootOperands, unfoldedSize, type Deadlocks } from "./query.js";
import { Rewriter, type RewriteRules } from "./rewriter.js";
import { Stages } from "./stages.js";
import type { LazyTrace } from "./traces.js";
import { Workspace } from "./workspace.js";

/** The work of each search in the planner's first round: about a millisecond's. */
const FIRST_SLICE = 1 << 13;
/** The most work for a trace that the verdict did not bring along: a few seconds. */
const TRACE_WORK = 1 << 25;
/** Queries are trees, and nested `<->` would make them grow exponentially. */
const MAX_QUERY_SIZE = 50_000;

/** Rewrites a query on a Petri net, and decides what is left on reduced state spaces. */
export function netsEngine(run: Run): Engine {
  let workspace: Workspace | undefined;
  return {
    attempt: (question, stats) =>
      attemptOn((workspace ??= new Workspace(question.file.symbolic as NetDescription)), question, run, stats),
  };
}

export function attemptOn(
  workspace: Workspace,
  { formula, wantsEvidence }: Omit<Question, "file">,
  run: Run,
  stats: Stats,
  firstSlice = FIRST_SLICE,
): Attempt {
  const { description, stateEquation } = workspace;
  const { tree } = (formula as PathLogicFormula).path;
  const deadlocks = acceptedDeadlocks(formula as PathLogicFormula, description, run);
  workspace.makeRoom();
  const stages = new Stages(workspace, { deadlocks, keepsTraces: wantsEvidence }, run, stats);
  const laws: RewriteRules = {
    resolve: (atom) => description.predicate(atom),
    simplify: (predicate) => predicate,
    isTransient: () => false,
    pathsEndAt: deadlocks === "finite" ? () => description.atoms.deadlock() : undefined,
  };
  const rewriter = new Rewriter({
    ...laws,
    simplify(predicate) {
      const simplified = stateEquation.simplify(predicate);
      if (simplified.key !== predicate.key) stages.techniques.add("state equation");
      return simplified;
    },
    isTransient(within, atEnd) {
      const transient = stateEquation.isTransient(within, atEnd);
      if (transient) stages.techniques.add("state equation");
      return transient;
    },
  });
  const planner = new Planner(tree, workspace, rewriter, stages, firstSlice);

  /** The state equation can prove that a path exists without finding one. A search without it then looks for one. */
  async function searchedTrace(holds: boolean): Promise<LazyTrace | undefined> {
    const plain = new Rewriter(laws);
    if (!rootOperands(plain.fromTree(tree, holds)).some(({ kind }) => kind === "E")) return undefined;
    const searcher = new Planner(tree, workspace, plain, stages, firstSlice);
    await run.budget.sliceAsync({ work: TRACE_WORK }, () => searcher.decide());
    return searcher.traceFor(holds);
  }

  return {
    async resume() {
      const holds = await planner.decide();
      const means = (stats.reduction = ["rewriting", ...stages.techniques].join(", "));
      const witness = async (): Promise<Witness> => {
        const trace = restsOnOnePart(tree, holds) && (planner.traceFor(holds) ?? (await searchedTrace(holds)));
        if (!trace) return { kind: "none", reason: `the nets engine decided it by ${means}, and found no single path` };
        const { fired, loop } = await trace();
        return { kind: "path", path: description.replay(fired, loop) };
      };
      return { holds, witness, unchecked: "the reduction of a query on a net; --no-reduction turns that off" };
    },
  };
}

/** The formula's reading of deadlocks. Throws a Refusal if the formula is not for this engine. */
function acceptedDeadlocks(formula: PathLogicFormula, description: NetDescription, { options }: Run): Deadlocks {
  const {
    path: { tree },
    logic,
  } = formula;
  const { initial, transitions } = description.net;
  const deadlocks = (options.deadlocks ?? formula.deadlocks) === "finite" ? "finite" : "loop";
  if (unfoldedSize(tree) > MAX_QUERY_SIZE) throw new Refusal("nets", "a formula this large");
  const parts = [...subformulas(tree)];
  if (deadlocks === "finite" && parts.some(({ kind }) => kind === "X")) {
    // On finite paths, X has a dual only in CTL, and there an outermost X may still be that of LTL.
    if (logic !== "ctl" || !transitions.some((transition) => isEnabled(transition, initial)))
      throw new Refusal("nets", "X on finite paths, outside CTL or from a dead marking");
  }
  for (const part of parts) {
    try {
      if (part.kind === "atom") description.predicate(part);
    } catch (error) {
      // The explicit engine knows whether the atom is an action or a mistake.
      if (error instanceof InputError)
        throw new Refusal("nets", `an atom that is no test on a marking: ${error.message}`);
      throw error;
    }
  }
  return deadlocks;
}

/** False if the verdict needs several quantified parts at once, so that the path for one would mislead. */
function restsOnOnePart(tree: PathFormula, holds: boolean): boolean {
  if (tree.kind === "not") return restsOnOnePart(tree.operand, !holds);
  if (tree.kind !== "and" && tree.kind !== "or" && tree.kind !== "implies" && tree.kind !== "iff") return true;
  const sides = [tree.left, tree.right].filter((side) => [...subformulas(side)].some(isQuantifier));
  const needsBoth = tree.kind === "iff" || (tree.kind === "and") === holds;
  if (needsBoth && sides.length === 2) return false;
  if (tree.kind === "iff") return sides.length === 0;
  return sides.every((side) => restsOnOnePart(side, tree.kind === "implies" && side === tree.left ? !holds : holds));
}
