// Narayan Kumar, Ramakrishnan and Smolka's definitions, written out for tiny systems. A model is a list of 0 and 1 by
// variable, saying whether its atom holds.
import { AND } from "../../bes/system.js";
import { operandsOf } from "./systems.js";

const isMu = (system, variable) => system.priorities[variable] % 2 === 1;

/** The variables, outermost first. */
const sequenceOf = (system) =>
  [...system.priorities.keys()].sort((a, b) => system.priorities[b] - system.priorities[a]);

export const valuesOf = (system, model) => model.map((atom, variable) => (isMu(system, variable) ? atom : 1 - atom));

/** Is the model the least one of the Gelfond-Lifschitz reduct of the rules for `heads`, with the other atoms as facts? */
function isStable(system, model, heads) {
  const derived = model.map((atom, variable) => (heads.includes(variable) ? 0 : atom));
  for (let grew = true; grew;) {
    grew = false;
    for (const head of heads.filter((variable) => !derived[variable])) {
      const holds = (operand) => (isMu(system, operand) === isMu(system, head) ? derived[operand] : !model[operand]);
      const operands = operandsOf(system, head);
      const needsAll = (system.operators[head] === AND) === isMu(system, head);
      if (needsAll ? operands.every(holds) : operands.some(holds)) [derived[head], grew] = [1, true];
    }
  }
  return derived.every((atom, variable) => atom === model[variable]);
}

/** For each value of the outermost atom, false first: the preferred model of the rest, if it is stable for the whole. */
export function preferredModel(system, heads = sequenceOf(system), given = Array(system.size).fill(0)) {
  if (heads.length === 0) return given;
  return [0, 1]
    .map((atom) => preferredModel(system, heads.slice(1), given.with(heads[0], atom)))
    .find((model) => isStable(system, model, heads));
}

/** All stable models, in the order in which optimisation would rank them. */
export function rankedStableModels(system) {
  const sequence = sequenceOf(system);
  return Array.from({ length: 2 ** system.size }, (_, bits) =>
    Array.from(system.priorities, (_, variable) => (bits >> (system.size - 1 - sequence.indexOf(variable))) & 1),
  ).filter((model) => isStable(system, model, sequence));
}

/** The innermost variable at which the induction drops the model. */
export function rejectingVariable(system, model) {
  const sequence = sequenceOf(system);
  return sequence.findLast((_, index) => `${preferredModel(system, sequence.slice(index), model)}` !== `${model}`);
}
