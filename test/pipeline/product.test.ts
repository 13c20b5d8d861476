import fc from "fast-check";
import { expect, it } from "vitest";
import { materialise, SystemBuilder } from "../../bes/build.js";
import { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import { AND, OR } from "../../bes/system.js";
import { check } from "../../src/index.js";
import { FALSE_NODE, TRUE_NODE } from "../../translate/modal/modal-system.js";
import { Product } from "../../translate/modal/product.js";
import { RisingQueue } from "../../bes/base/rising-queue.js";
import { arbitraryModel, modelOf } from "../support/models.js";
import { solveByDefinition } from "../support/systems.js";
import { runs } from "../support/runs.js";

const arbitraryEquations = fc.integer({ min: 1, max: 5 }).chain((size) => {
  const node = fc.oneof(fc.nat(size - 1), fc.nat(size - 1), fc.constantFrom(TRUE_NODE, FALSE_NODE));
  const term = fc.record({
    node,
    action: fc.constantFrom(undefined, "a", "b"),
    guard: fc.constantFrom(undefined, undefined, "p"),
  });
  const equation = fc.record({
    operator: fc.constantFrom(OR, AND),
    priority: fc.nat(3),
    terms: fc.array(term, { maxLength: 3 }),
  });
  return fc.array(equation, { minLength: size, maxLength: size });
});

/** One variable for every pair, and two for the constants. */
function plainProduct({ states, transitions }, equations) {
  const pairs = states.length * equations.length;
  const variable = (state, node) =>
    node === TRUE_NODE ? pairs : node === FALSE_NODE ? pairs + 1 : state * equations.length + node;
  const builder = new SystemBuilder();
  states.forEach((propositions, state) => {
    for (const { operator, priority, terms } of equations) {
      const operands = terms
        .filter(({ guard }) => !guard || propositions.includes(guard))
        .flatMap(({ node, action }) =>
          action
            ? transitions
                .filter((step) => step.from === state && step.action === action)
                .map(({ to }) => variable(to, node))
            : variable(state, node),
        );
      builder.add(operator, priority, operands);
    }
  });
  builder.add(AND, 0, []);
  builder.add(OR, 0, []);
  return builder.build();
}

it("gives every reached pair the value that it has in the unfolded product", () => {
  const property = fc.property(arbitraryModel(), arbitraryEquations, (model, equations) => {
    const termOf = ({ node, action, guard }) => ({
      ...(action ? { after: (label) => (label.action === action ? node : NONE) } : { node }),
      when: guard && { kind: "computed", about: "state", holds: (state) => model.states[state].includes(guard) },
    });
    const product = new Product(modelOf(model), {
      equation: (node) => ({ ...equations[node], terms: equations[node].terms.map(termOf) }),
      describe: () => ({ name: "X", text: "" }),
    });
    product.variable(0, 0);
    const values = solveByDefinition(materialise(product, new Budget()));
    const expected = solveByDefinition(plainProduct(model, equations));
    values.forEach((value, variable) => {
      const [state, node] = [product.stateOf(variable), product.nodeOf(variable)];
      expect([product.find(state, node), value]).toEqual([variable, expected[state * equations.length + node]]);
    });
  });
  fc.assert(property, runs(500));
});

it("gives the same values where a node is made for all states at once", async () => {
  // Two rings with chords, of which only the first is reachable.
  const size = 1 << 16;
  const within = (from, to) => (from & -(size / 2)) + (to % (size / 2));
  const actionOf = (from) => (from % 7 === 0 && from < size / 2 ? "p" : "a");
  const steps = Array.from({ length: size }, (_, from) =>
    [1 + from, 3 * from].map((to) => `(${from},${actionOf(from)},${within(from, to)})`),
  );
  const model = { format: "aut", text: [`des (0,${2 * size},${size})`, ...steps.flat()].join("\n") };
  const outcome = async (solver) => (await check(model, ["AG EF p", "AG AF p"], { solver })).results;
  const [filled, plain] = [await outcome("auto"), await outcome("zielonka")];
  expect(filled.map(({ holds }) => holds)).toEqual(plain.map(({ holds }) => holds));
  expect([plain[0].holds, filled[0].stats.variables > plain[0].stats.variables]).toEqual([true, true]);
});

it("numbers each pair once, whether its node has a row of its own or not", () => {
  const pairs = fc.array(fc.tuple(fc.nat(99), fc.nat(39)), { minLength: 600, maxLength: 600 });
  const property = fc.property(pairs, (asked) => {
    const product = new Product(modelOf({ states: Array(100).fill([]), transitions: [] }), undefined);
    const numbers = new Map();
    for (const [state, node] of [...asked, ...asked]) {
      if (!numbers.has(`${state} ${node}`)) numbers.set(`${state} ${node}`, numbers.size);
      expect(product.variable(state, node)).toBe(numbers.get(`${state} ${node}`));
    }
  });
  fc.assert(property, runs(10));
});

it("queues states in rising order from the last one taken", () => {
  const operations = fc.array(fc.option(fc.nat(40_000), { freq: 2 }), { maxLength: 200, size: "max" });
  const property = fc.property(fc.constantFrom(1, 32, 33, 1024, 1025, 32_768), operations, (size, states) => {
    const queue = new RisingQueue(size);
    const plain = new Set<number>();
    let cursor = 0;
    for (const state of states) {
      if (state !== null) {
        queue.add(state % size);
        plain.add(state % size);
        continue;
      }
      const sorted = [...plain].sort((a, b) => a - b);
      const next = sorted.find((each) => each >= cursor) ?? sorted[0] ?? NONE;
      expect(queue.take()).toBe(next);
      if (plain.delete(next)) cursor = next;
    }
  });
  fc.assert(property);
});
