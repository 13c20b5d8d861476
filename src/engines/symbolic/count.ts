import { TRUE } from "../../../bes/bdd/table.js";
import type { ModelFile } from "../../../translate/languages/format.js";
import type { Run } from "../../pipeline/run.js";
import type { Engine } from "../engine.js";
import { HazardCheck } from "./hazards.js";
import { diagramModelOf } from "./open.js";
import type { DiagramModel, StateSpace } from "./space.js";

type Counts<Count> = Record<
  "states" | "unreachableStates" | "initialStates" | "transitions" | "deadlocks" | "actions",
  Count
>;

/** `exact` has the digits of the counts that a number cannot hold. */
type Sizes = Counts<number> & { propositions: number; exact?: Record<string, string> };

function countsOf(space: StateSpace): Counts<bigint> {
  const { manager, stateVariables, reached, initial } = space;
  const hazards = new HazardCheck(space, space.hazards([]));
  try {
    hazards.run();
  } finally {
    hazards.close();
  }
  const { transitions, actions } = space.countSteps(reached);
  const dead = manager.without(reached, space.preimage(TRUE, TRUE, reached));
  const [states, initialStates, deadlocks] = [reached, initial, dead].map((set) => manager.count(set, stateVariables));
  return { states, unreachableStates: 0n, initialStates, transitions, deadlocks, actions };
}

/** Counts on the diagram of the whole model's reachable states. */
export function symbolicCounter(run: Run): Engine<ModelFile, Sizes> {
  let model: DiagramModel | undefined;
  const measure = async (file: ModelFile): Promise<Sizes> => {
    model ??= await diagramModelOf(file, run);
    const space = model.space(run.budget);
    const { exploration } = space;
    // Each step finds at least one state.
    exploration?.run(() => (run.budget.enforce("maxStates", exploration.stepCount), false));
    const counts = Object.entries(space.manager.scope(() => countsOf(space)));
    const large = counts
      .filter(([, count]) => count > Number.MAX_SAFE_INTEGER)
      .map(([name, count]) => [name, String(count)]);
    return {
      ...(Object.fromEntries(counts.map(([name, count]) => [name, Number(count)])) as Counts<number>),
      propositions: model.signature.propositionNames.length,
      ...(large.length > 0 && { exact: Object.fromEntries(large) }),
    };
  };
  return { attempt: (file) => ({ resume: () => measure(file) }) };
}
