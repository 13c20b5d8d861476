import { InputError } from "../../bes/base/errors.js";
import { materialise } from "../../bes/build.js";
import { AND, OR, type EquationSystem, type Problem } from "../../bes/system.js";
import type { Formula } from "../../translate/formula/formula.js";
import { isQuantifier, subformulas } from "../../translate/logics/path/structure.js";
import { checkDecidable, type Claim, type Goal } from "../../translate/satisfiability/goal.js";
import type { FormulaSpec } from "../pipeline/formulas.js";
import { hasModelExtension } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import type { Run } from "../pipeline/run.js";
import { loadFormulas, type FormulaSpecs } from "../pipeline/subject.js";
import { translateGoal } from "./search.js";

/** What is asked of formulas that come without a model. By default: does each have a model? */
export interface QuestionOptions extends Options {
  /** Does the formula hold in every model? */
  readonly valid?: boolean;
  /** Do the two formulas hold in the same models? */
  readonly equivalent?: boolean;
  /** Ask once, of the conjunction of all formulas. */
  readonly together?: boolean;
}

export interface GameOptions extends QuestionOptions {
  /** Take the game that `sat` solves. There is then no model. */
  readonly sat?: boolean;
}

export interface SatQuestion {
  readonly name: string;
  readonly goal: Goal;
  /** True if a model of the goal makes the answer false. */
  readonly seeksCountermodel: boolean;
}

/** One question for each result. A `model` is refused. */
export async function loadQuestions(specs: FormulaSpecs, run: Run, model?: unknown): Promise<SatQuestion[]> {
  const { valid, equivalent, together, fair, deadlocks }: QuestionOptions = run.options;
  const isModel = (spec: FormulaSpec): boolean => typeof spec !== "string" && hasModelExtension(spec.file);
  if (model !== undefined || [specs].flat().some(isModel)) {
    throw new InputError("satisfiability takes formulas and no model; `mubes check` decides them on a model");
  }
  if (equivalent && (valid || together)) throw new InputError("--equivalent goes with neither --valid nor --together");
  if (fair?.length) throw new InputError("--fair does not apply to satisfiability: write fairness into the formula");
  if (deadlocks === "finite")
    throw new InputError("for satisfiability, path logics range over models without deadlocks");
  const formulas = await loadFormulas(specs, run);
  if (formulas.length === 0) throw new InputError("expected a formula; give a formula file or -e TEXT");
  formulas.forEach(checkDecidable);

  const ask = (about: readonly Formula[], cases: Claim[][]): SatQuestion => {
    // A text such as `p & q` is read as a path logic's, but says nothing of paths.
    const hasMu = about.some(({ mu }) => mu);
    const isSerial = !hasMu || about.some(({ path }) => path && [...subformulas(path.tree)].some(isQuantifier));
    if (isSerial && hasMu) {
      run.note("beside a path logic, the mu-calculus too ranges over models without deadlocks");
    }
    const names = about.map(({ name }) => (about.length > 1 && /\s/.test(name) ? `(${name})` : name));
    const name = names.join(equivalent ? " <-> " : " & ");
    return { name, goal: { formulas: about, cases, isSerial }, seeksCountermodel: Boolean(valid || equivalent) };
  };
  if (equivalent) {
    if (formulas.length !== 2) throw new InputError(`--equivalent takes two formulas, not ${formulas.length}`);
    const onlyIn = (one: Formula): Claim[] => formulas.map((formula) => ({ formula, holds: formula === one }));
    return [ask(formulas, formulas.map(onlyIn))];
  }
  return (together ? [formulas] : formulas.map((formula) => [formula])).map((group) => {
    const claims = group.map((formula) => ({ formula, holds: !valid }));
    return ask(group, valid ? claims.map((claim) => [claim]) : [claims]);
  });
}

/** The question's whole game, unsolved. Its root is true if the answer is. */
export async function problemOfQuestion({ goal, seeksCountermodel }: SatQuestion, run: Run): Promise<Problem> {
  const { game } = await translateGoal(goal, run, {});
  const system = await run.timed({}, "translate", "making equations", () => materialise(game, run.budget));
  if (!seeksCountermodel) return { system, root: game.root, naming: game };
  const naming = { name: (each: number) => game.name(each), meaning: (each: number) => `not: ${game.meaning(each)}` };
  return { system: dual(system), root: game.root, naming };
}

function dual(system: EquationSystem): EquationSystem {
  const operators = system.operators.map((operator) => (operator === OR ? AND : OR));
  return { ...system, operators, priorities: system.priorities.map((priority) => priority - 1) };
}
