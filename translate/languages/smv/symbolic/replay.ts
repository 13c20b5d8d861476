import type { ModelPath } from "../../../model/path.js";
import { StoredModel, type StepTable } from "../../../model/stored.js";
import type { Machine } from "../flatten/machine.js";
import { SELECTOR, type Cell, type Variable } from "../flatten/names.js";
import type { ConstraintSystem } from "../terms/system.js";
import { nextSlot } from "../terms/term.js";
import { ValuationSpace, type Semantics } from "../valuations.js";

export type CellValues = (cell: Cell) => number;

/** A path that gives values to the variables of a cone. */
interface CellPath {
  readonly states: readonly CellValues[];
  readonly inputs: readonly CellValues[];
  readonly loop: number | undefined;
}

/**
 * Checks a path of the cone on the whole machine's terms. A variable outside the cone keeps its value where it may.
 * If such variables do not return with the lasso, the result shows only those of the cone.
 */
export function replay(whole: Machine, cone: Machine, path: CellPath, semantics: Semantics): ModelPath {
  const valuations = completed(whole, cone, path, semantics);
  for (const { variables } of [whole, cone]) {
    const found = numbered(variables, valuations, semantics);
    if (path.loop === undefined) return found;
    if (path.loop < found.labels.length && found.states[path.loop] === found.states.at(-1)) return found;
  }
  throw new Error("the lasso does not close");
}

/** For each position, all slots: the state as next values, and the inputs of the step that leads to it. */
function completed(whole: Machine, cone: Machine, path: CellPath, semantics: Semantics): Int32Array[] {
  const { compiler, names, context } = semantics;
  const { values } = compiler;
  const given = new Set(cone.variables);
  const selector = cone.variables.find(({ name }) => name === SELECTOR)?.cells[0];
  const complete = ({ assignments }: ConstraintSystem): void => {
    for (const { slot, term } of assignments) {
      if (given.has(names.cellAt(slot).variable)) continue;
      compiler.stateChanged();
      const offers = compiler.offers(term);
      if (!offers.some(([low, high]) => low <= values[slot] && values[slot] <= high)) values[slot] = offers[0][0];
    }
  };

  for (const { slot, domain } of names.cells) values[slot] = values[nextSlot(slot)] = domain.low;
  return path.states.map((state, position) => {
    context.budget.spend(16 * names.cells.length);
    for (const cell of names.cells) {
      const { slot, variable } = cell;
      if (variable.role !== "IVAR") values[slot] = values[nextSlot(slot)];
      if (!given.has(variable)) continue;
      if (variable.role !== "IVAR") values[nextSlot(slot)] = state(cell);
      else if (position > 0) values[slot] = path.inputs[position - 1](cell);
    }
    const system = position === 0 ? whole.initial : whole.steps[selector?.domain.indexOf(values[selector.slot]) ?? 0];
    complete(system);
    compiler.stateChanged();
    if (compiler.admits(system)) return values.slice();
    throw new Error(position === 0 ? "the path starts in no initial state" : `step ${position} of the path is no step`);
  });
}

/** The path, in a model that has only its states and steps. */
function numbered(variables: readonly Variable[], valuations: readonly Int32Array[], semantics: Semantics): ModelPath {
  const space = new ValuationSpace(variables, semantics);
  const labels: number[] = [];
  const states = valuations.map((values, position) => {
    semantics.compiler.values.set(values);
    if (position > 0) labels.push(space.label());
    return space.states.intern();
  });
  space.initial.push(states[0]);
  return { model: new StoredModel(stepTable(states, labels, space.states.store.count), space), states, labels };
}

function stepTable(states: readonly number[], labels: readonly number[], stateCount: number): StepTable {
  const distinct = new Map(labels.map((label, at) => [`${states[at]} ${label} ${states[at + 1]}`, at]));
  const steps = Int32Array.from(distinct.values()).sort((left, right) => states[left] - states[right]);
  const start = new Int32Array(stateCount + 1);
  for (const at of steps) start[states[at] + 1]++;
  for (let state = 0; state < stateCount; state++) start[state + 1] += start[state];
  return { start, labels: steps.map((at) => labels[at]), targets: steps.map((at) => states[at + 1]) };
}
