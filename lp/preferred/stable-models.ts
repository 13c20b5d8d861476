import { allNodes } from "../../bes/analysis/components.js";
import { TRUE, UNKNOWN } from "../../bes/solver.js";
import type { EquationSystem, Problem } from "../../bes/system.js";
import { groundProgram } from "../ground/program.js";
import { runClingo, type ClingoContext } from "../clingo/run.js";
import { preferenceSequence } from "./levels.js";
import { solvePreferred } from "./solver.js";
import { PartialSolution } from "./partial-solution.js";
import { RuleText } from "../encodings/rule-text.js";
import { isLeast, valuesOfModel } from "../rules.js";

export interface StableModel {
  /** The atoms that hold, outermost first, named as in `export --to lp`. */
  readonly atoms: readonly string[];
  readonly trueVariables: readonly string[];
  readonly preferred: boolean;
  /** The level that rejects the model (1 is outermost), and the atoms of that level which the model can do without. */
  readonly loses?: { readonly level: number; readonly sign: "mu" | "nu"; readonly atoms: readonly string[] };
}

/** Up to `most` stable models of the system's program, as values of its variables. */
async function enumerateModels(system: EquationSystem, most: number, context: ClingoContext): Promise<Uint8Array[]> {
  const program = groundProgram(system, context.budget).finish();
  const { answers } = await runClingo({ format: "aspif", program, models: most, flags: [] }, context);
  return answers.map((atoms) => valuesOfModel(system, atoms));
}

function compareModels(left: Uint8Array, right: Uint8Array): number {
  const first = left.findIndex((value, variable) => value !== right[variable]);
  return first < 0 ? 0 : left[first] - right[first];
}

interface Loss {
  /** An index into the preference sequence. */
  readonly level: number;
  /** The variables of that level whose atoms the model holds, and the preferred one given the outer levels does not. */
  readonly needless: Int32Array;
}

/**
 * Where the inductive definition drops a stable model: the innermost level at which it is not the preferred model of
 * the levels from there inwards, given its own outer ones. Undefined for the preferred model.
 */
async function findLoss(
  system: EquationSystem,
  sequence: readonly Int32Array[],
  model: Uint8Array,
  context: ClingoContext,
): Promise<Loss | undefined> {
  const partial = new PartialSolution(system, context.budget);
  let loss: Loss | undefined;
  // A model that is preferred from some level inwards is so from every inner one, which allows bisection.
  for (let low = 0, high = sequence.length; low < high;) {
    const level = (low + high) >> 1;
    partial.values.set(model);
    for (const inner of sequence.slice(level)) for (const variable of inner) partial.values[variable] = UNKNOWN;
    const members = partial.unknownAmong(allNodes(system.size));
    const { values } = await solvePreferred(partial.restrict(members), context);
    members.forEach((variable, local) => (partial.values[variable] = values[local]));
    const differs = (variable: number): boolean => partial.values[variable] !== model[variable];
    if (members.some(differs)) [loss, low] = [{ level, needless: sequence[level].filter(differs) }, level + 1];
    else high = level;
  }
  return loss;
}

/** The preferred model first, and at most `most` in all. */
export async function listModels(
  { system, naming, root }: Problem,
  most: number,
  context: ClingoContext,
): Promise<{ holds: boolean; models: StableModel[]; complete: boolean }> {
  const text = new RuleText(system, naming);
  const sequence = preferenceSequence(system);
  const variables = sequence.flatMap((level) => [...level]);
  const describe = (values: Uint8Array): Pick<StableModel, "atoms" | "trueVariables"> => ({
    atoms: variables.filter((each) => (values[each] === TRUE) === isLeast(system, each)).map((each) => text.atom(each)),
    trueVariables: variables
      .filter((each) => values[each] === TRUE && !naming.isAuxiliary?.(each))
      .map((each) => naming.name(each)),
  });

  const preferred = (await solvePreferred(system, context)).values;
  const found = await enumerateModels(system, most + 1, context);
  const others = found.filter((model) => compareModels(model, preferred) !== 0).sort(compareModels);
  const losers: Required<StableModel>[] = [];
  for (const model of others.slice(0, most - 1)) {
    const loss = await findLoss(system, sequence, model, context);
    if (!loss) throw new Error("two stable models are preferred");
    const sign = isLeast(system, sequence[loss.level][0]) ? "mu" : "nu";
    const atoms = Array.from(loss.needless, (variable) => text.atom(variable));
    losers.push({ ...describe(model), preferred: false, loses: { level: loss.level + 1, sign, atoms } });
  }
  losers.sort((left, right) => left.loses.level - right.loses.level);
  const models = [{ ...describe(preferred), preferred: true }, ...losers];
  return { holds: preferred[root] === TRUE, models, complete: found.length <= most };
}
