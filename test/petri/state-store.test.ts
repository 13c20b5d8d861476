import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { CachedModel } from "../../translate/model/cached.js";
import { Steps, type Model } from "../../translate/model/model.js";
import { StateStore } from "../../translate/model/state-store.js";
import { runs } from "../support/runs.js";
import { arbitraryModel, modelOf } from "../support/models.js";

test("the store numbers vectors as a Map does, before and after repacking", () => {
  const word = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer());
  fc.assert(
    fc.property(fc.array(fc.tuple(word, word), { maxLength: 300, size: "max" }), (vectors) => {
      const store = new StateStore(2, () => new Budget());
      const plain = new Map<string, number>();
      const expected = vectors.map((vector) => {
        if (!plain.has(String(vector))) plain.set(String(vector), plain.size);
        return plain.get(String(vector));
      });
      expect(vectors.map((vector) => store.intern(Int32Array.from(vector)))).toEqual(expected);
      store.repack(3, (old, from, fresh, to) => fresh.set([old[from + 1], 7, old[from]], to));
      expect(vectors.map(([a, b]) => store.find(Int32Array.of(0, b, 7, a), 1))).toEqual(expected);
      expect(store.find(Int32Array.of(0, 0, 0))).toBe(-1);
    }),
    runs(20),
  );
});

test("the store goes on after a limit", () => {
  let budget = new Budget({ maxStates: 1 });
  const store = new StateStore(1, () => budget);
  store.intern(Int32Array.of(5));
  expect(() => store.intern(Int32Array.of(6))).toThrow(LimitError);
  expect(store.intern(Int32Array.of(5))).toBe(0);
  budget = new Budget();
  expect(store.intern(Int32Array.of(7))).toBe(1);
});

test("a cached model has the same steps, asked in any order", () => {
  const stepsOf = (model: Model, state: number) => {
    const window = new Steps();
    model.steps(state, window);
    return [window.labels, window.targets].map((array) => [...array.subarray(window.first, window.end)]);
  };
  fc.assert(
    fc.property(arbitraryModel({ maxStates: 50 }), fc.array(fc.nat()), (plain, asked) => {
      const model = modelOf(plain);
      const cached = new CachedModel(model);
      const states = asked.map((each) => each % model.stateCount);
      for (const state of states) expect(stepsOf(cached, state)).toEqual(stepsOf(model, state));
      expect(cached.onDemand).toBe(new Set(states).size < model.stateCount);
    }),
    runs(30),
  );
});
