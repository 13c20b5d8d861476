// The two questions that clingo is asked: is there a path, and does induction fail?
import type { ModelPath } from "../../../translate/model/path.js";
import { not, type Literal } from "../../../translate/symbolic/circuit.js";
import { stepsAfter, type Goal } from "./goal.js";
import { Lassos } from "./lasso.js";
import type { CircuitProblem } from "./program.js";
import type { Task } from "./task.js";
import { Paths, type Unrolling } from "./unrolling.js";

type Values = (literal: Literal) => boolean;

export interface PathProblem extends CircuitProblem {
  readonly paths: Paths;
  /** Empty where only finite paths are sought. */
  readonly loopsTo: readonly Literal[];
}

/** A path of `least` to `most` steps that ends in `target` or, without one, that satisfies the task. */
export function pathProblem(
  unrolling: Unrolling,
  [least, most]: readonly [number, number],
  sought: { readonly target: Goal } | { readonly task: Task },
  hazards: "sought" | "avoided",
): PathProblem {
  const { circuit } = unrolling;
  const paths = new Paths(unrolling, least, most);
  const lassos = "task" in sought ? new Lassos(paths, sought.task) : undefined;
  let found = "target" in sought ? paths.endsIn(sought.target) : (lassos as Lassos).found;
  if (hazards === "sought")
    found = circuit.or(
      found,
      paths.atEnd((position) => unrolling.hazard(position)),
    );
  found = circuit.and(unrolling.start, found);
  if (hazards === "sought" && least === 0)
    found = circuit.or(
      found,
      unrolling.hazard(0, ({ isInitial }) => isInitial === true),
    );
  const required = [...paths.required, ...(lassos?.required ?? []), found];
  return { circuit, required, rules: lassos?.rules, paths, loopsTo: lassos?.loopsTo ?? [] };
}

/** The replayed path, or undefined if it overflows the machine. Throws the error of any other hazard on it. */
export function pathIn({ paths, loopsTo }: PathProblem, valueOf: Values): ModelPath | undefined {
  const { unrolling } = paths;
  const snapshots = paths.reaches.filter(valueOf).map((_, position) => unrolling.snapshot(position, valueOf));
  const { hazards } = unrolling.machine;
  for (const hazard of hazards) {
    const snapshot = snapshots[hazard.isInitial ? 0 : snapshots.length - 1];
    if (!snapshot(hazard.when)) continue;
    const error = hazard.error(snapshot);
    if (error) throw error;
    return undefined;
  }
  const loop = loopsTo.findIndex(valueOf);
  return unrolling.machine.replay(snapshots, loop < 0 ? undefined : loop);
}

/**
 * The step of k-induction (Sheeran, Singh and Stålmarck, 2000): a path from any state, on which the target or a hazard
 * first occurs after k steps. If there is none, and neither is reachable within k steps, neither is reachable at all.
 * A shortest path has no state twice, so `isLoopFree` may be asked for; its size is quadratic in k.
 */
export function inductionProblem(unrolling: Unrolling, target: Goal, k: number, isLoopFree: boolean): CircuitProblem {
  const { circuit, machine } = unrolling;
  const required = [unrolling.start];
  for (let position = 0; position < k; position++) {
    required.push(unrolling.at(position, machine.step), not(unrolling.holds(target, position)));
    for (let later = position + 1; isLoopFree && later <= k; later++) {
      required.push(not(unrolling.equal(unrolling.state(position), unrolling.state(later))));
    }
  }
  const reached = [unrolling.holds(target, k), ...(stepsAfter(target) > 0 ? [unrolling.at(k, machine.step)] : [])];
  return { circuit, required: [...required, circuit.or(circuit.all(reached), unrolling.hazard(k))] };
}

export function hasLoop(unrolling: Unrolling, k: number, valueOf: Values): boolean {
  const states = Array.from({ length: k + 1 }, (_, position) =>
    unrolling.state(position).map(valueOf).map(Number).join(""),
  );
  return new Set(states).size <= k;
}
