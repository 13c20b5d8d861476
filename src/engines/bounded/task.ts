import { Atoms } from "../../../translate/logics/path/atoms.js";
import type { FairnessCondition } from "../../../translate/logics/path/fairness.js";
import { printPath } from "../../../translate/logics/path/print.js";
import { pathSemantics, type PathSemantics } from "../../../translate/logics/path/semantics.js";
import { isQuantifier, subformulas } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { Condition } from "../../../translate/modal/condition.js";
import type { Signature } from "../../../translate/model/model.js";
import type { Claim } from "../../../translate/model/path.js";
import type { Run } from "../../pipeline/run.js";
import { Refusal, type Question } from "../engine.js";
import { GoalBuilder, isAboutStep, isPropositional, partsOf, stepsAfter, targetOf, type Goal } from "./goal.js";
import type { Machine } from "./machine.js";
import { NetMachine } from "./net-machine.js";
import { SmvMachine } from "./smv-machine.js";

/** A question, put as the search for one path. */
export interface Task {
  /** The verdict if there is such a path: true under `E`, and false under `A`. */
  readonly verdictIfFound: boolean;
  readonly goal: Goal;
  /** For a goal `F p`, where showing that p cannot be reached gives the other verdict. */
  readonly target?: Goal;
  readonly justice: readonly Goal[];
  readonly compassion: readonly (readonly [Goal, Goal])[];
  /** True if every finite path goes on to one that counts, so that a lasso is not always needed. */
  readonly prefixesCount: boolean;
  /** What a path of this many steps shows. */
  claims(steps: number): Claim[];
  /** For a net, with at least `width` bits for each place. */
  machine(width: number): Machine;
}

function refuse(what: string): never {
  throw new Refusal("bounded", what);
}

/** A model, before it is known which part of it matters. */
interface Subject {
  readonly signature: Signature;
  open(atoms: readonly Condition[], parts: readonly Goal[], isReachability: boolean): Opened;
}

interface Opened extends Pick<Task, "machine"> {
  readonly mayDeadlock: boolean;
  /** True if the machine can tell a deadlock, and repeats it. In SMV that would need a quantifier over the inputs. */
  readonly loopsDeadlocks: boolean;
}

async function subjectOf({ file }: Question, run: Run): Promise<Subject> {
  const { symbolic } = file;
  if (!symbolic) refuse("models other than SMV files and Petri nets");
  if (symbolic.kind === "net") {
    return {
      signature: file.model,
      open(atoms, parts, isReachability) {
        const countsSteps =
          atoms.some(isAboutStep) || parts.some(({ kind, pastDepth }) => kind === "X" || pastDepth > 0);
        const concurrency = countsSteps ? "none" : isReachability ? "any" : "invisible";
        const machine = (width: number): Machine => new NetMachine(symbolic, atoms, concurrency, width, run.budget);
        return { machine, mayDeadlock: true, loopsDeadlocks: true };
      },
    };
  }
  const model = await symbolic.load();
  const { propositionNames, alphabet, pathRules } = model;
  const proposition: Signature["proposition"] = (atom) => ({ about: model.proposition(atom).about });
  return {
    signature: { onDemand: true, labels: [], proposition, propositionNames, alphabet, pathRules },
    open(atoms) {
      const actions = atoms.filter((atom) => atom.kind === "action");
      if (actions.some(({ text }) => text === "tau")) refuse("the action tau in SMV models");
      const system = model.cone(
        atoms.flatMap((atom) => (atom.kind === "atom" ? atom.atom : [])),
        actions.length > 0,
      );
      const machine = (): Machine => new SmvMachine(model, system, atoms, run.budget);
      return { machine, mayDeadlock: system.mayDeadlock, loopsDeadlocks: false };
    },
  };
}

/** The outermost quantifier, seen through negations. */
function quantifierOf(tree: PathFormula): { path: PathFormula; isExistential: boolean; isNegated: boolean } {
  let isNegated = false;
  for (; tree.kind === "not"; isNegated = !isNegated) tree = tree.operand;
  if (tree.kind !== "A" && tree.kind !== "E") refuse("a formula that does not begin with one quantifier, A or E");
  return { path: tree.operand, isExistential: (tree.kind === "E") !== isNegated, isNegated: tree.kind === "A" };
}

function checkDeadlocks(
  model: Opened,
  { deadlocks }: PathSemantics,
  parts: readonly Goal[],
  isInvariant: boolean,
): void {
  if (!model.mayDeadlock) return;
  if (deadlocks === "error") refuse("--deadlocks error, on a model that may have deadlocks");
  if (model.loopsDeadlocks) {
    // Nothing else tells a path that ends from one that repeats its last state.
    if (deadlocks === "finite" && parts.some(({ kind, pastDepth }) => kind === "X" || pastDepth > 0))
      refuse("X or past operators on paths that may end");
    return;
  }
  if (parts.some((part) => part.kind === "atom" && part.atom.kind === "deadlock")) refuse("the atom deadlock in SMV");
  if (deadlocks !== "ignore" && !isInvariant)
    refuse(`--deadlocks ${deadlocks}, on an SMV model that may have deadlocks`);
}

/** Throws a Refusal for a question that one path cannot decide. */
export async function taskOf(question: Question, run: Run): Promise<Task> {
  const { formula } = question;
  const { tree, invariant } = formula.path ?? refuse("the mu-calculus");
  const { path, isExistential, isNegated } = quantifierOf(tree);
  const subject = await subjectOf(question, run);
  const semantics = pathSemantics(formula, subject.signature, run);
  const builder = new GoalBuilder(new Atoms(subject.signature, run));
  const goal = builder.goal(path, isNegated);
  if (builder.isStrengthened && goal.pastDepth > 0) refuse("past operators beside inner quantifiers");
  const condition = ({ tree }: FairnessCondition): Goal => {
    const made = [...subformulas(tree)].some(isQuantifier) ? undefined : builder.goal(tree, false);
    return made && isPropositional(made) ? made : refuse("a fairness condition with a quantifier or a past operator");
  };
  const justice = semantics.fairness.justice.map(condition);
  const compassion = semantics.fairness.compassion.map(([p, q]) => [condition(p), condition(q)] as const);
  const isFair = justice.length + compassion.length > 0;
  const parts = partsOf(goal, ...justice, ...compassion.flat());
  const atoms = [...new Set(parts.flatMap((part) => (part.kind === "atom" ? part.atom : [])))];
  const target = builder.isStrengthened ? undefined : targetOf(goal);

  const model = subject.open(atoms, parts, target !== undefined && !isFair);
  checkDeadlocks(model, semantics, parts, invariant);
  const prefixesCount = !isFair && (!model.mayDeadlock || model.loopsDeadlocks || invariant);
  // Where E formulas hold vacuously without a fair path, being unreachable refutes nothing.
  const mayProve = !isExistential || prefixesCount;
  const kind = isNegated ? "fails" : "holds";
  const claims = (steps: number): Claim[] => [
    { position: 0, kind: isExistential ? "holds" : "fails", text: printPath(tree) },
    ...(target && prefixesCount && (path.kind === "F" || path.kind === "G")
      ? [{ position: steps - stepsAfter(target), kind, text: printPath(path.operand) } as const]
      : []),
  ];
  const { machine } = model;
  return {
    verdictIfFound: isExistential,
    goal,
    target: mayProve ? target : undefined,
    justice,
    compassion,
    prefixesCount,
    claims,
    machine,
  };
}
