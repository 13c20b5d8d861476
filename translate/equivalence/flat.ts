import { Runs } from "../../bes/formats/scanning/runs.js";
import { allNodes, components } from "../../bes/analysis/components.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import type { Edges } from "../../bes/system.js";
import type { State, Steps } from "../model/model.js";
import type { StepTable } from "../model/stored.js";
import { TAU, type Joint } from "./joint.js";
import { actionOf, moveOf, MoveSet, targetOf } from "./move-set.js";

/** A joint system that is stored whole. */
export class FlatJoint implements Joint {
  readonly size: number;

  constructor(
    readonly table: StepTable,
    readonly observations: Int32Array,
    readonly left: readonly State[],
    readonly right: readonly State[],
  ) {
    this.size = observations.length;
  }

  steps(state: State, window: Steps): void {
    const { start, labels, targets } = this.table;
    Object.assign(window, { labels, targets, first: start[state], end: start[state + 1] });
  }

  observation(state: State): number {
    return this.observations[state];
  }
}

/** The tau steps that `keep` accepts. */
export function silentEdges({ size, table }: FlatJoint, keep?: (from: State, to: State) => boolean): Edges {
  const start = new Int32Array(size + 1);
  const targets = new IntList();
  for (let state = 0; state < size; state++) {
    for (let step = table.start[state]; step < table.start[state + 1]; step++) {
      if (table.labels[step] === TAU && (!keep || keep(state, table.targets[step]))) targets.push(table.targets[step]);
    }
    start[state + 1] = targets.length;
  }
  return { start, targets: targets.view() };
}

function tableOf(size: number, budget: Budget, fill: (state: State, set: MoveSet) => void): StepTable {
  const start = new Int32Array(size + 1);
  const labels = new IntList();
  const targets = new IntList();
  const set = new MoveSet();
  for (let state = 0; state < size; state++) {
    set.length = 0;
    fill(state, set);
    budget.spend(4 * set.length + 1);
    set.settle();
    for (let index = 0; index < set.length; index++) {
      labels.push(actionOf(set.moves[index]));
      targets.push(targetOf(set.moves[index]));
    }
    start[state + 1] = targets.length;
  }
  return { start, labels: labels.view(), targets: targets.view() };
}

/** One state for each class. With `abstract`, tau steps within a class are dropped. */
export function quotient(
  joint: FlatJoint,
  classOf: Int32Array,
  count: number,
  abstract: boolean,
  budget: Budget,
): FlatJoint {
  const { start, labels, targets } = joint.table;
  const runs = new Runs(joint.size);
  const observations = new Int32Array(count);
  for (let state = 0; state < joint.size; state++) {
    runs.begin(classOf[state], state);
    observations[classOf[state]] = joint.observations[state];
  }
  const classes = runs.group(count, [allNodes(joint.size)]);
  const [members] = classes.columns;
  const table = tableOf(count, budget, (own, set) => {
    for (let member = classes.start[own]; member < classes.start[own + 1]; member++) {
      for (let step = start[members[member]], end = start[members[member] + 1]; step < end; step++) {
        const target = classOf[targets[step]];
        if (!abstract || target !== own || labels[step] !== TAU) set.add(moveOf(labels[step], target));
      }
    }
  });
  const [left, right] = [joint.left, joint.right].map((states) => [...new Set(states.map((state) => classOf[state]))]);
  return new FlatJoint(table, observations, left, right);
}

/** Merges cycles of tau steps. A tau step between states with the same observation then leads to a lower number. */
export function withoutSilentCycles(joint: FlatJoint, budget: Budget): FlatJoint {
  const { observations } = joint;
  const edges = silentEdges(joint, (from, to) => observations[from] === observations[to]);
  const { componentOf, count } = components(edges, budget);
  return quotient(joint, componentOf, count, true, budget);
}

/** Makes a step of each path tau* a tau*, and a tau step of each path tau*. This may square the number of steps. */
export function saturated(joint: FlatJoint, budget: Budget): FlatJoint {
  const { start, labels, targets } = joint.table;
  const silent = silentEdges(joint);
  const seenIn = new Float64Array(joint.size).fill(NONE);
  const found = new IntList();
  const visible = new MoveSet();
  let search = 0;
  let total = 0;
  const visit = (state: State): void => {
    if (seenIn[state] !== search) found.push(state);
    seenIn[state] = search;
  };
  /** Adds a move with `action` to all that the visited states silently reach, and starts the next search. */
  const finish = (action: number, set: MoveSet): void => {
    for (let next = 0; next < found.length; next++) {
      const state = found.items[next];
      for (let edge = silent.start[state]; edge < silent.start[state + 1]; edge++) visit(silent.targets[edge]);
      budget.spend(silent.start[state + 1] - silent.start[state]);
      set.add(moveOf(action, state));
    }
    found.length = 0;
    search++;
  };
  const table = tableOf(joint.size, budget, (state, set) => {
    visit(state);
    finish(TAU, set);
    visible.length = 0;
    for (let index = 0; index < set.length; index++) {
      const via = targetOf(set.moves[index]);
      for (let step = start[via]; step < start[via + 1]; step++) {
        if (labels[step] !== TAU) visible.add(moveOf(labels[step], targets[step]));
      }
    }
    budget.spend(visible.length);
    visible.settle();
    for (let index = 0; index < visible.length; index++) {
      const action = actionOf(visible.moves[index]);
      visit(targetOf(visible.moves[index]));
      if (index + 1 === visible.length || actionOf(visible.moves[index + 1]) !== action) finish(action, set);
    }
    budget.enforce("maxVariables", (total += set.length));
  });
  return new FlatJoint(table, joint.observations, joint.left, joint.right);
}
