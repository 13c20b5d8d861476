import { expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import { defineModel } from "../../translate/languages/defined.js";

const statesOf = async (...initial: unknown[]) =>
  (await check(defineModel({ initial, successors: () => [] }), ["true"], { states: true })).results[0].states;

class Idle {
  since = 0;
}
class Busy {
  since = 0;
}
class Secret {
  #count = 0;
  readonly shown = 1;
  next() {
    return this.#count + 1;
  }
}

test("plain data is named by its JSON", async () => {
  const state = { a: [1, "x", null], b: { c: true }, when: new Date(0), no: undefined };
  expect(await statesOf(state, "text", 3)).toEqual([JSON.stringify(state), "text", "3"]);
});

test("states that JSON would merge are told apart, and equal sets and maps are one", async () => {
  const different = [
    new Set([1, 2]),
    new Set([1]),
    new Map([
      [1, 2],
      [3, 4],
    ]),
    new Map(),
    1n,
    1,
    NaN,
    null,
    Infinity,
  ];
  const states = [
    ...different,
    new Idle(),
    new Busy(),
    new Set([2, 1]),
    new Map([
      [3, 4],
      [1, 2],
    ]),
  ];
  expect(await statesOf(...states.map((value) => ({ value })))).toHaveLength(different.length + 2);
});

const cyclic: unknown[] = [];
cyclic.push(cyclic);

test.each([[[new Secret()]], [[new WeakMap()]], [[{ next: () => 1 }]], [[cyclic]], [["1", 1]]])(
  "asks for a key for %#",
  (states) => expect(statesOf(...states)).rejects.toThrow(/give defineModel a key/),
);
