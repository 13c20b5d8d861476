import type { Translation, TranslationContext } from "../../formula/formula.js";
import type { Condition, Node } from "../../modal/modal-system.js";
import { CachedModel } from "../../model/cached.js";
import type { DeadlockMode, Model } from "../../model/model.js";
import { reachableStates } from "../../model/stored.js";
import { StateCompiler } from "../path/compiler.js";
import { withDeadlocks } from "../path/deadlocks.js";
import { NO_FAIRNESS } from "../path/fairness.js";
import { printPath } from "../path/print.js";
import { isConnective, subformulas } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { overAllPaths } from "../weighted/all-paths.js";
import { decidedTest, type Test } from "../weighted/tests.js";
import { not, TRUE } from "../weighted/until.js";
import { answerBackwards } from "./backwards.js";
import { answerForwards, type Answers, type Meeting, type Question } from "./meeting.js";

const some = (kind: "X" | "F" | "G", operand: PathFormula): PathFormula => ({ kind: "E", operand: { kind, operand } });

/** An operator that needs a lasso, as a question or the negation of one. */
interface Form {
  readonly kind: Question["kind"];
  readonly left: PathFormula;
  readonly right: PathFormula;
  readonly isNegated: boolean;
}

function formOf(tree: PathFormula): Form | undefined {
  switch (tree.kind) {
    case "UA":
    case "UE":
      return { kind: tree.kind, left: tree.left, right: tree.right, isNegated: false };
    case "FA":
    case "GFA":
      return { kind: tree.kind === "FA" ? "UA" : "GFA", left: TRUE, right: tree.operand, isNegated: false };
    case "GE":
    case "FGE":
      return { kind: tree.kind === "GE" ? "UA" : "GFA", left: TRUE, right: not(tree.operand), isNegated: true };
    default:
      return undefined;
  }
}

function meetingText({ kind, left, right }: Form, meeting: Meeting): string {
  const goal = printPath(right);
  if (meeting.kind === "met") {
    const again = meeting.period === undefined ? "" : `, and again every ${meeting.period} steps`;
    return `${kind === "UE" ? "the paths that it needs meet" : "all paths meet"} in ${goal} at depth ${meeting.depth}${again}`;
  }
  if (meeting.kind === "stopped") {
    const { depth } = meeting;
    if (kind === "GFA") return `a path ends at depth ${depth}`;
    const ends = left === TRUE ? "a path ends" : `a path ends or lacks ${printPath(left)}`;
    const reason = kind === "UA" ? ends : `for one of these depths no path that has ${printPath(left)} there goes on`;
    return `the paths do not meet in ${goal} up to depth ${depth}, and ${kind === "UA" ? "there " : ""}${reason}`;
  }
  const { loop } = meeting;
  const repeats = loop ? `: from depth ${loop.depth} on, the sets of states repeat every ${loop.period} steps` : "";
  return `the paths meet in ${goal} at ${kind === "GFA" ? "only finitely many depths" : "no depth"}${repeats}`;
}

/** Decides the operators that need a lasso in stages, innermost first. They then are facts to the compiler of CTL. */
export async function translateSync(
  tree: PathFormula,
  given: Model,
  deadlocks: DeadlockMode,
  context: TranslationContext,
): Promise<Translation> {
  const { budget } = context;
  const mode = overAllPaths("CTL+Sync", tree, given, deadlocks, context);
  const kept = given.onDemand && !(given instanceof CachedModel) ? new CachedModel(given) : given;
  const paths = withDeadlocks(kept, mode, context);
  const { model } = paths;
  const compiler = new StateCompiler(paths, context, { fairness: NO_FAIRNESS, extension: synchronised });
  // The compiler takes equal subformulas to be one, so they are decided together.
  const idOf = (part: PathFormula): number => compiler.shapes.of(part).id;
  const decided = new Map<number, { form: Form; answers: Answers }>();
  let reachable: Int32Array | undefined;
  const everyState = (): Int32Array => (reachable ??= reachableStates(model, budget));

  function synchronised(part: PathFormula, negated: boolean): Node | Condition | undefined {
    if (part.kind === "GFE" || part.kind === "FGA") {
      // By König's lemma, φ occurs at infinitely many depths if it stays within reach along an infinite path.
      const isDual = part.kind === "FGA";
      const inReach = some("F", isDual ? not(part.operand) : part.operand);
      const endless: PathFormula = mode === "finite" ? { kind: "and", left: inReach, right: some("X", TRUE) } : inReach;
      return compiler.node(some("G", endless), negated !== isDual);
    }
    const stage = decided.get(idOf(part));
    if (stage === undefined) return undefined;
    const { form, answers } = stage;
    return {
      text: printPath(negated ? not(part) : part),
      holds: (state) => answers.holds(state) === (form.isNegated === negated),
      explain: (state) => meetingText(form, answers.meeting(state)),
    };
  }

  const operandTest = (operand: PathFormula): Promise<Test> => decidedTest(operand, compiler, everyState);
  const outermost = new Set(context.everyState ? [] : subformulas(tree, isConnective));
  const parts = [...subformulas(tree)].filter(formOf).reverse();
  const nested = new Set(parts.filter((part) => !outermost.has(part)).map(idOf));
  for (const part of parts) {
    const form = formOf(part);
    if (form === undefined || decided.has(idOf(part))) continue;
    const question = { kind: form.kind, left: await operandTest(form.left), right: await operandTest(form.right) };
    const isNested = nested.has(idOf(part));
    const mayGoBackwards = isNested && form.kind !== "UE" && context.solver === "auto";
    const backwards = mayGoBackwards ? answerBackwards(question, model, everyState(), budget) : undefined;
    if (backwards && context.options.certify) {
      const message = "this operator is decided without equations, so --certify does not check it; name a --solver";
      context.notes.note(message, part.place);
    }
    const answers =
      backwards ?? (await answerForwards(question, model, isNested ? everyState() : model.initial, context));
    decided.set(idOf(part), { form, answers });
  }
  return compiler.translation(tree);
}
