import { InputError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import type { Formula } from "../../../translate/formula/formula.js";
import type { NetDescription } from "../../../translate/languages/petri/description.js";
import { isEnabled } from "../../../translate/languages/petri/net.js";
import { BoundSearch, reaching } from "../../../translate/languages/petri/upper-bound.js";
import { isPast, isQuantifier, subformulas } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { Atom } from "../../../translate/model/model.js";
import type { Run } from "../../pipeline/run.js";
import { Refusal, type Attempt, type Engine, type Question, type Verdict, type Witness } from "../engine.js";
import { Planner } from "./planner.js";
import { rootOperands, unfoldedSize, type Deadlocks } from "./query.js";
import { plainRules, Rewriter } from "./rewriter.js";
import type { Inquiry } from "./round.js";
import { laterShare } from "./share.js";
import type { Firings } from "./traces.js";
import { Workspace } from "./workspace.js";

/** The work of each search in the planner's first round: under a millisecond's. */
const FIRST_SLICE = 1 << 13;
/** The most work for a trace that the verdict did not bring along: a few seconds. */
const TRACE_WORK = 1 << 25;
/** Queries are trees, and nested `<->` would make them grow exponentially. */
const MAX_QUERY_SIZE = 50_000;

/** Decides queries on a Petri net by rewriting, walks, linear programs, and searches of reduced nets and state spaces. */
export function netsEngine(run: Run): Engine {
  let workspace: Workspace | undefined;
  return {
    attempt: (question, stats) => ({
      ...attemptOn((workspace ??= new Workspace(question.file.symbolic as NetDescription)), question, run, stats),
      share: laterShare(question.file),
    }),
  };
}

export function attemptOn(
  workspace: Workspace,
  { formula, wantsEvidence }: Omit<Question, "file">,
  run: Run,
  stats: Stats,
  { firstSlice = FIRST_SLICE, without = new Set() }: Partial<Pick<Inquiry, "firstSlice" | "without">> = {},
): Attempt {
  const deadlocks = acceptedDeadlocks(formula, workspace.description, run);
  const inquiry = {
    run,
    stats,
    deadlocks,
    keepsTraces: wantsEvidence,
    firstSlice,
    without,
    techniques: new Set(["rewriting"]),
  };
  workspace.makeRoom();
  if (formula.maximum) return boundAttempt(formula.maximum, workspace, inquiry);
  const tree = formula.path?.tree as PathFormula;
  const planner = new Planner((rewriter) => rewriter.fromTree(tree), workspace, inquiry);
  return {
    async resume() {
      const holds = await planner.decide();
      const trace = async (): Promise<Firings | undefined> =>
        restsOnOnePart(tree, holds) ? traceOf(tree, holds, planner, workspace, inquiry) : undefined;
      return verdictOf(holds, trace, workspace, inquiry);
    },
  };
}

/** The greatest value of a sum, by a series of reachability queries. */
function boundAttempt(sum: Atom, workspace: Workspace, inquiry: Inquiry): Attempt {
  const search = new BoundSearch();
  const treeFor = (count: number): PathFormula => ({
    kind: "E",
    operand: { kind: "F", operand: { kind: "atom", ...reaching(sum, count) } },
  });
  let planner: Planner | undefined;
  let successful: Planner | undefined;
  return {
    async resume() {
      for (let count = search.next; count !== undefined; count = search.next) {
        const tree = treeFor(count);
        planner ??= new Planner((rewriter) => rewriter.fromTree(tree), workspace, inquiry);
        const isReached = await planner.decide();
        search.learn(count, isReached);
        if (isReached) successful = planner;
        planner = undefined;
      }
      const trace = (): Promise<Firings | undefined> =>
        traceOf(treeFor(search.reached), true, successful, workspace, inquiry);
      return { ...verdictOf(true, trace, workspace, inquiry), value: search.reached };
    },
  };
}

function verdictOf(
  holds: boolean,
  trace: () => Promise<Firings | undefined>,
  { description }: Workspace,
  inquiry: Inquiry,
): Verdict {
  const means = (inquiry.stats.reduction = [...inquiry.techniques].join(", "));
  const witness = async (): Promise<Witness> => {
    const found = await trace();
    if (found) return { kind: "path", path: description.replay(found.fired, found.loop) };
    return { kind: "none", reason: `the nets engine decided it by ${means}, and found no single path` };
  };
  return { holds, witness, unchecked: "the reduction of a query on a net; --no-reduction turns that off" };
}

/**
 * The planner's own trace. Invariants can show that a path exists without finding one, and a lasso of a reduced net may
 * be none in the whole; a search without those means then looks for one.
 */
async function traceOf(
  tree: PathFormula,
  holds: boolean,
  planner: Planner | undefined,
  workspace: Workspace,
  inquiry: Inquiry,
): Promise<Firings | undefined> {
  const own = await planner?.traceFor(holds)?.();
  if (own) return own;
  const laws = new Rewriter(plainRules(workspace.description));
  if (!rootOperands(laws.fromTree(tree, holds)).some(({ kind }) => kind === "E")) return undefined;
  const without = new Set([...inquiry.without, "state equation", "structural reduction"] as const);
  const searcher = new Planner((rewriter) => rewriter.fromTree(tree), workspace, { ...inquiry, without, stats: {} });
  await inquiry.run.budget.sliceAsync({ work: TRACE_WORK }, () => searcher.decide());
  return searcher.traceFor(holds)?.();
}

/** The formula's reading of deadlocks. Throws a Refusal if the formula is not for this engine. */
function acceptedDeadlocks(formula: Formula, description: NetDescription, { options }: Run): Deadlocks {
  const { initial, transitions } = description.net;
  const deadlocks = (options.deadlocks ?? formula.deadlocks) === "finite" ? "finite" : "loop";
  if (!formula.path) return deadlocks;
  const { tree } = formula.path;
  if (unfoldedSize(tree) > MAX_QUERY_SIZE) throw new Refusal("nets", "a formula this large");
  const parts = [...subformulas(tree)];
  if (parts.some(isPast)) throw new Refusal("nets", "past operators");
  if (deadlocks === "finite" && parts.some(({ kind }) => kind === "X")) {
    // On finite paths, X has a dual only in CTL, and there an outermost X may still be that of LTL.
    if (formula.logic !== "ctl" || !transitions.some((transition) => isEnabled(transition, initial)))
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
