import type { TranslationContext } from "../../formula/formula.js";
import { MemoryModel } from "../../modal/memory-model.js";
import type { Node } from "../../modal/modal-system.js";
import { nodesReadBy, type ModalQuery } from "../../modal/query.js";
import { stateTestOf, type StateTest } from "../../modal/tests.js";
import { cached } from "../../model/cached.js";
import type { Model, State } from "../../model/model.js";
import { reachableStates } from "../../model/stored.js";
import { withGuesses } from "./guessing.js";

/**
 * The model times a query's memories. A memory is updated as the model is explored, so the nodes that it reads are
 * solved beforehand, in a stage, on all reachable states. Where none reads a node, nothing is explored here.
 */
export async function withMemories(
  base: Model,
  query: ModalQuery,
  context: TranslationContext,
): Promise<ReturnType<typeof withGuesses>> {
  const { equations, memories } = query;
  const { budget } = context;
  const layers: MemoryModel[] = [];
  const entry = (state: State): State => layers.reduce((inner, layer) => layer.entry(inner), state);
  const reads = memories.map(nodesReadBy);
  if (context.exported && reads.some(({ length }) => length > 0)) return withGuesses(base, query, budget);
  let model = base;
  for (let first = 0, end = 1; first < memories.length; first = end++) {
    while (end < memories.length && reads[end].length === 0) end++;
    const truths = new Map<Node, StateTest>();
    if (reads[first].length > 0) {
      const roots = context.everyState
        ? reachableStates(base, budget, context.initial)
        : (context.initial ?? base.initial);
      const states = reachableStates(model, budget, Array.from(roots, entry));
      for (const root of reads[first]) {
        truths.set(root, stateTestOf(states, await context.decide({ model, equations, root }, states), model));
      }
    }
    const nodeTest = (node: Node): StateTest => truths.get(node) as StateTest;
    layers.push(new MemoryModel(model, memories.slice(first, end), first, nodeTest, budget));
    model = cached(layers[layers.length - 1]);
  }
  return { model, entry, equations, rootOf: (node) => node };
}
