import fc from "fast-check";
import { expect, it } from "vitest";
import { materialise, SystemBuilder } from "../../bes/build.js";
import { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import { AND, OR } from "../../bes/system.js";
import { check } from "../../src/index.js";
import { FALSE_NODE, TRUE_NODE } from "../../translate/modal/modal-system.js";
import { labelStates } from "../../translate/modal/labelling.js";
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
    form: fc.nat(2),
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

/** An action is tested by a label term, by a guard on the label, or by a guard that also reads the state. */
function modalSystemOf(model, equations) {
  const stepTerms = (node, action) => {
    const carries = (label) => modelOf(model).labels[label].action === action;
    return [
      { after: (label) => (label.action === action ? node : NONE) },
      { next: node, along: { kind: "action", text: action, matches: (text) => text === action } },
      { next: node, along: { kind: "computed", about: "step", holds: (_, label) => carries(label) } },
    ];
  };
  const termOf = ({ node, action, guard, form }) => ({
    ...(action ? stepTerms(node, action)[form] : { node }),
    when: guard && { kind: "computed", about: "state", holds: (state) => model.states[state].includes(guard) },
  });
  return {
    equation: (node) => ({ ...equations[node], terms: equations[node].terms.map(termOf) }),
    describe: () => ({ name: "X", text: "" }),
  };
}

it("labels every state with the value that it has in the unfolded product", () => {
  let labelled = 0;
  const property = fc.property(arbitraryModel(), arbitraryEquations, (model, equations) => {
    const context = { budget: new Budget(), stats: {} };
    const truths = labelStates(modelOf(model), modalSystemOf(model, equations), 0, context, Infinity);
    if (!truths) return;
    labelled++;
    const expected = solveByDefinition(plainProduct(model, equations));
    expect([...truths]).toEqual(model.states.map((_, state) => expected[state * equations.length]));
  });
  fc.assert(property, runs(2000));
  expect(labelled).toBeGreaterThan(500);
});

it("gives every reached pair the value that it has in the unfolded product", () => {
  const property = fc.property(arbitraryModel(), arbitraryEquations, (model, equations) => {
    const product = new Product(modelOf(model), modalSystemOf(model, equations));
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

it("gives the same values by labelling, and where a node is made for all states at once", async () => {
  // Two rings with chords, of which only the first is reachable.
  const size = 1 << 16;
  const within = (from, to) => (from & -(size / 2)) + (to % (size / 2));
  const actionOf = (from) => (from % 7 === 0 && from < size / 2 ? "p" : "a");
  const steps = Array.from({ length: size }, (_, from) =>
    [1 + from, 3 * from].map((to) => `(${from},${actionOf(from)},${within(from, to)})`),
  );
  const model = { format: "aut", text: [`des (0,${2 * size},${size})`, ...steps.flat()].join("\n") };
  const outcome = async (options) =>
    (await check(model, ["AG EF p", "AG AF p", "E[!p U EG a]"], { states: true, ...options })).results;
  const [labelled, filled] = [await outcome({}), await outcome({ certify: true })];
  const plain = await outcome({ solver: "zielonka" });
  const answers = (results) => results.map(({ holds, states }) => [holds, states.join()]);
  expect(answers(labelled)).toEqual(answers(plain));
  expect(answers(filled)).toEqual(answers(plain));
  expect([plain[0].holds, filled[0].stats.variables > plain[0].stats.variables]).toEqual([true, true]);
  expect([labelled, filled].map(([{ stats }]) => stats.edges > 0)).toEqual([false, true]);
});

it("leaves a deep fixpoint to the product", async () => {
  // The path to p goes up and down the states' numbers, so each sweep gains one step.
  const size = 1 << 17;
  const stateAt = (index) => (index % 2 === 0 ? index / 2 : size - (index + 1) / 2);
  const steps = Array.from(
    { length: size },
    (_, index) => `(${stateAt(index)},${index === size - 1 ? "p" : "a"},${stateAt(Math.min(index + 1, size - 1))})`,
  );
  const model = { format: "aut", text: [`des (0,${size},${size})`, ...steps].join("\n") };
  const [{ holds, stats }] = (await check(model, "<true*.p>true")).results;
  expect([holds, stats.sweeps > 0, stats.sweeps < 10, stats.edges > 0]).toEqual([true, true, true, true]);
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
