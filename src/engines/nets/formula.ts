import { InputError } from "../../../bes/base/errors.js";
import type { Formula, Translation, TranslationContext } from "../../../translate/formula/formula.js";
import type { Model } from "../../../translate/model/model.js";
import { pathFormula, type PathLogicFormula } from "../../../translate/logics/path/formula.js";
import { subformulas } from "../../../translate/logics/path/structure.js";
import type { NetContext } from "../../../translate/languages/petri/model.js";
import { isEnabled } from "../../../translate/languages/petri/net.js";
import { Attempts } from "./attempts.js";
import { Planner } from "./planner.js";
import { unfoldedSize } from "./query.js";
import { Rewriter } from "./rewriter.js";
import type { Workspace } from "./workspace.js";

/** The work of each attempt in the planner's first round. */
const FIRST_RATION = 1 << 13;
/** A formula that grows beyond this when written out is checked as it stands. */
const MAX_SIZE = 50_000;

/** The same formula, which on the workspace's net uses the shared exploration and, where it may, reduction. */
export function onNet(formula: Formula, workspace: Workspace, firstRation = FIRST_RATION): Formula {
  return {
    ...formula,
    name: formula.name,
    text: formula.text,
    logic: formula.logic,
    depth: formula.depth?.bind(formula),
    render: formula.render?.bind(formula),
    translate(model: Model, context: TranslationContext): Promise<Translation> {
      if (model !== workspace.given.markings) return formula.translate(model, context);
      if (context.everyState || context.inspected) return formula.translate(workspace.given.graph, context);
      workspace.makeRoom();
      const deadlocks = isCtlStar(formula) && reducibleUnder(formula, workspace.context, context);
      return deadlocks
        ? reduce(formula, deadlocks, workspace, context, firstRation)
        : formula.translate(workspace.exploration.graph, context);
    },
  };
}

function isCtlStar(formula: Formula): formula is PathLogicFormula {
  return "tree" in formula && ["ctl", "ltl", "ctlstar"].includes(formula.logic);
}

/** The formula's reading of deadlocks, or undefined if reduction does not apply. */
function reducibleUnder(
  { tree, deadlocks: prescribed, logic }: PathLogicFormula,
  { net, atoms }: NetContext,
  { options }: TranslationContext,
): "loop" | "finite" | undefined {
  if (options.reduction === false || options.fair?.length || options.automaton !== undefined) return undefined;
  const deadlocks = options.deadlocks ?? prescribed ?? "loop";
  if ((deadlocks !== "loop" && deadlocks !== "finite") || unfoldedSize(tree) > MAX_SIZE) return undefined;
  const parts = [...subformulas(tree)];
  if (deadlocks === "finite" && parts.some(({ kind }) => kind === "X")) {
    // On finite paths, X has a dual only in CTL, and there an outermost X may still be that of LTL.
    if (logic !== "ctl" || !net.transitions.some((transition) => isEnabled(transition, net.initial))) return undefined;
  }
  try {
    for (const part of parts) if (part.kind === "atom") atoms.resolve(part);
  } catch (error) {
    // The plain translation knows whether that atom is an action or a mistake.
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return deadlocks;
}

async function reduce(
  formula: PathLogicFormula,
  deadlocks: "loop" | "finite",
  workspace: Workspace,
  context: TranslationContext,
  firstRation: number,
): Promise<Translation> {
  const { net, atoms } = workspace.context;
  const { stateEquation } = workspace;
  const attempts = new Attempts(workspace, deadlocks, context);
  const rewriter = new Rewriter({
    resolve: (atom) => atoms.resolve(atom),
    simplify(predicate) {
      const simplified = stateEquation.simplify(predicate);
      if (simplified.key !== predicate.key) attempts.techniques.add("state equation");
      return simplified;
    },
    isTransient(within, atEnd) {
      const transient = stateEquation.isTransient(within, atEnd);
      if (transient) attempts.techniques.add("state equation");
      return transient;
    },
    pathsEndAt: deadlocks === "finite" ? () => atoms.deadlock() : undefined,
  });
  const value = await new Planner(net.initial, rewriter, stateEquation, attempts).decide(formula.tree, firstRation);
  context.stats.reduction = ["rewriting", ...attempts.techniques].join(", ");
  if (context.options.certify) {
    context.notes.note("--certify does not check the reduction of a query on a net; --no-reduction turns that off");
  }
  const model = attempts.decisive ?? workspace.exploration.markings;
  return pathFormula({ kind: "constant", value }).translate(model, context);
}
