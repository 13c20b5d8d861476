import fc from "fast-check";
import { expect, test } from "vitest";
import { components, hasCycle } from "../../bes/analysis/components.js";
import { predecessors } from "../../bes/analysis/predecessors.js";
import { summarise } from "../../bes/analysis/summary.js";
import { Budget } from "../../bes/base/budget.js";
import { OR } from "../../bes/system.js";
import { arbitrarySystem } from "../support/systems.js";
import { runs } from "../support/runs.js";
import { reachable, systemOf, targetsOf } from "./support.js";

test("components are the classes of mutual reachability, bottom-up", () => {
  fc.assert(
    fc.property(arbitrarySystem(), (system) => {
      const found = components(system, new Budget());
      const nodes = [...system.operators.keys()];
      const reach = nodes.map((node) => reachable(node, (from) => targetsOf(system, from)));
      for (const node of nodes) {
        const component = found.componentOf[node];
        const expected = nodes.filter((other) => other === node || (reach[node].has(other) && reach[other].has(node)));
        expect([...found.members.slice(found.start[component], found.start[component + 1]).sort()]).toEqual(expected);
        expect([...reach[node]].every((other) => found.componentOf[other] <= component)).toBe(true);
        expect(hasCycle(system, found, component)).toBe(reach[node].has(node));
      }
    }),
    runs(100),
  );
});

test("reversing twice sorts each row", () => {
  fc.assert(
    fc.property(arbitrarySystem(), (system) => {
      const reversed = predecessors(system, new Budget());
      const twice = predecessors(reversed, new Budget());
      for (let node = 0; node < system.size; node++) {
        expect(targetsOf(twice, node)).toEqual(targetsOf(system, node).sort((a, b) => a - b));
        expect(targetsOf(system, node).every((target) => targetsOf(reversed, target).includes(node))).toBe(true);
      }
    }),
    runs(50),
  );
});

test("predecessors are right across buckets", () => {
  const size = 3 * 2 ** 13;
  const system = systemOf(size, (node) => [OR, 0, [(node * 7919) % size, node >> 1]]);
  const expected = Array.from({ length: size }, (): number[] => []);
  for (let node = 0; node < size; node++) for (const target of targetsOf(system, node)) expected[target].push(node);
  const reversed = predecessors(system, new Budget());
  expect(expected.map((_, node) => targetsOf(reversed, node)).join(";")).toBe(expected.join(";"));
});

test("the summary counts alternation as given and within components", () => {
  const priorities = [7, 4, 2, 1, 0];
  const targets = [[1], [2], [3], [1, 4], []];
  const system = systemOf(5, (variable) => [OR, priorities[variable], targets[variable]]);
  expect(summarise(system, new Budget())).toEqual({
    variables: 5,
    edges: 5,
    components: 3,
    largestComponent: 3,
    alternationDepth: 4,
    componentAlternationDepth: 2,
  });
});
