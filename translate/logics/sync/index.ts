import type { PathLogicFormula, Translation, TranslationContext } from "../../formula/formula.js";
import type { Condition } from "../../modal/condition.js";
import type { Node } from "../../modal/modal-system.js";
import type { Model } from "../../model/model.js";
import { printPath } from "../path/print.js";
import { StagedCompiler } from "../path/staged.js";
import { isConnective, subformulas } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { not, TRUE } from "../weighted/until.js";
import { answerForwards, syncFact, type Answers, type Meeting, type SyncQuestion } from "./meeting.js";

const some = (kind: "X" | "F" | "G", operand: PathFormula): PathFormula => ({ kind: "E", operand: { kind, operand } });

/** An operator that needs a lasso, as a question or the negation of one. */
interface Form {
  readonly kind: SyncQuestion["kind"];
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
  formula: PathLogicFormula,
  given: Model,
  context: TranslationContext,
  /** Is offered each operator that is asked in every state, before a lasso is followed from each. */
  answerEverywhere?: (question: SyncQuestion, staged: StagedCompiler, tree: PathFormula) => Answers | undefined,
): Promise<Translation> {
  const { tree } = formula.path;
  const staged = new StagedCompiler("CTL+Sync", formula, given, context, synchronised);
  const { model, compiler } = staged;
  // The compiler takes equal subformulas to be one, so they are decided together.
  const idOf = (part: PathFormula): number => compiler.table.of(part).id;
  const decided = new Map<number, { form: Form; answers: Answers }>();

  function synchronised(part: PathFormula, negated: boolean): Node | Condition | undefined {
    if (part.kind === "GFE" || part.kind === "FGA") {
      // By König's lemma, φ occurs at infinitely many depths if it stays within reach along an infinite path.
      const isDual = part.kind === "FGA";
      const inReach = some("F", isDual ? not(part.operand) : part.operand);
      const endless: PathFormula =
        compiler.ends === "finite" ? { kind: "and", left: inReach, right: some("X", TRUE) } : inReach;
      return compiler.node(some("G", endless), negated !== isDual);
    }
    const stage = decided.get(idOf(part));
    if (stage === undefined) return undefined;
    const { form, answers } = stage;
    return {
      ...syncFact((state) => answers.holds(state) === (form.isNegated === negated)),
      describe: (flipped) => printPath(negated !== flipped ? not(part) : part),
      explain: (state) => meetingText(form, answers.meeting(state)),
    };
  }

  const outermost = new Set(context.everyState ? [] : subformulas(tree, isConnective));
  const parts = [...subformulas(tree)].filter(formOf).reverse();
  const nested = new Set(parts.filter((part) => !outermost.has(part)).map(idOf));
  for (const part of parts) {
    const form = formOf(part);
    if (form === undefined || decided.has(idOf(part))) continue;
    const question = {
      kind: form.kind,
      left: await staged.decided(form.left),
      right: await staged.decided(form.right),
    };
    const isNested = nested.has(idOf(part));
    const answers =
      (isNested ? answerEverywhere?.(question, staged, part) : undefined) ??
      (await answerForwards(question, model, isNested ? staged.everyState : model.initial, context));
    decided.set(idOf(part), { form, answers });
  }
  return { ...staged.translation(tree), precomputed: decided.size > 0 ? "where the paths meet" : undefined };
}
