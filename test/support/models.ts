import fc from "fast-check";
import { LabelTable, StoredModel } from "../../translate/model/stored.js";

/** A model as plain data, for evaluators that follow a definition. State s has the propositions states[s]. */
export interface PlainModel {
  states: string[][];
  transitions: { from: number; to: number; action?: string; weight?: number }[];
  initial?: number[];
}

export function modelOf({ states, transitions, initial = [0] }: PlainModel) {
  const table = new LabelTable();
  const sorted = transitions.toSorted((a, b) => a.from - b.from);
  const propositionNames = [...new Set(states.flat())];
  return new StoredModel(
    {
      start: Int32Array.from({ length: states.length + 1 }, (_, s) => sorted.filter(({ from }) => from < s).length),
      labels: Int32Array.from(sorted, ({ action = "", weight }) => table.intern(action, weight)),
      targets: Int32Array.from(sorted, ({ to }) => to),
    },
    {
      initial,
      labels: table.labels,
      propositionNames,
      stateName: (state) => `s${state}`,
      facts: (state) => states[state],
      proposition: ({ text }) =>
        propositionNames.includes(text)
          ? { about: "state", holds: (state) => states[state].includes(text) }
          : undefined,
    },
  );
}

/** Models over the propositions p, q, r and the actions a, b, c. With `total`, no state is a deadlock. */
export function arbitraryModel({ maxStates = 6, maxWeight = 0, total = false } = {}) {
  return fc.integer({ min: 1, max: maxStates }).chain((size) => {
    const step = fc.record({ to: fc.nat(size - 1), action: fc.constantFrom("a", "b", "c"), weight: fc.nat(maxWeight) });
    const state = fc.tuple(fc.subarray(["p", "q", "r"]), fc.array(step, { minLength: total ? 1 : 0, maxLength: 3 }));
    return fc.array(state, { minLength: size, maxLength: size }).map((states): PlainModel => ({
      states: states.map(([propositions]) => propositions),
      transitions: states.flatMap(([, steps], from) => steps.map((each) => ({ from, ...each }))),
    }));
  });
}
