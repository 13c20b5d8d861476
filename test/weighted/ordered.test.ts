import fc from "fast-check";
import { expect, test } from "vitest";
import { heaviest, OrderedSolver, WEIGHTS, type DependencyGraph } from "../../bes/ordered/index.js";
import { runs } from "../support/runs.js";

/** By node: its hyperedges, each a list of weight and target. */
type Hyperedges = [number, number][][][];

const arbitraryEdges = fc.integer({ min: 1, max: 12 }).chain((size) => {
  const edge = fc.array(fc.tuple(fc.nat(6), fc.nat(size - 1)), { maxLength: 3 });
  return fc.array(fc.array(edge, { maxLength: 3 }), { minLength: size, maxLength: size });
});

function graphOf<Value>(edges: Hyperedges, domain, evaluate, strict: boolean): DependencyGraph<Value> {
  return {
    domain,
    strict,
    expand(node, out) {
      for (const targets of edges[node]) {
        out.edge(evaluate);
        for (const [weight, target] of targets) out.target(target, weight);
      }
    },
  };
}

function iterate(edges: Hyperedges, domain, evaluate) {
  for (let values = edges.map(() => domain.bottom); ;) {
    const valueOf = (targets) =>
      evaluate({ length: targets.length, weight: (i) => targets[i][0], value: (i) => values[targets[i][1]] });
    const next = edges.map((own) => own.map(valueOf).reduce((a, b) => domain.join(a, b), domain.bottom));
    if (next.every((value, node) => value === values[node])) return values;
    values = next;
  }
}

test("a series of bounded questions about weights agrees with plain iteration", () => {
  const questions = fc.array(fc.tuple(fc.nat(11), fc.nat(20), fc.boolean()), { maxLength: 30, size: "max" });
  fc.assert(
    fc.property(arbitraryEdges, questions, fc.boolean(), (edges, asked, strict) => {
      const expected = iterate(edges, WEIGHTS, heaviest);
      const solver = new OrderedSolver(graphOf<number>(edges, WEIGHTS, heaviest, strict));
      for (const [index, bound, exact] of asked) {
        const node = index % edges.length;
        const found = solver.solveLocally(node, (value) =>
          exact ? Math.min(value, bound + 1) : value <= bound ? 0 : bound + 1,
        );
        expect(found <= bound).toBe(expected[node] <= bound);
        if (solver.isFinal(node) || (exact && found <= bound)) expect(found).toBe(expected[node]);
      }
      expect(solver.solveGlobally(edges.keys())).toEqual(expected);
    }),
    runs(60),
  );
});

test("any domain will do: sets of numbers under union", () => {
  const sets = { bottom: 0, join: (left, right) => left | right };
  const gather = (operands) => {
    let set = 0;
    for (let index = 0; index < operands.length; index++) set |= operands.value(index) | (1 << operands.weight(index));
    return set;
  };
  fc.assert(
    fc.property(arbitraryEdges, (edges) => {
      const solver = new OrderedSolver(graphOf(edges, sets, gather, false));
      expect(edges.map((_, node) => solver.solveLocally(node))).toEqual(iterate(edges, sets, gather));
    }),
  );
});

test("a local question ends on an infinite graph, even beside an endless branch of weight 0", () => {
  const solver = new OrderedSolver<number>({
    domain: WEIGHTS,
    strict: true,
    expand(node, out) {
      out.edge(heaviest);
      if (node === 41) return;
      if (node > 0) return out.target(node + 2, 0);
      out.target(1, 0);
      out.edge(heaviest);
      out.target(2, 0);
    },
  });
  expect(solver.solveLocally(0, (value) => value)).toBe(0);
  expect(solver.size).toBeLessThan(100);
});

test("questions along a chain do not each walk it again", () => {
  const length = 20_000;
  let asked = 0;
  const solver = new OrderedSolver<number>({
    domain: WEIGHTS,
    strict: true,
    expand(node, out) {
      out.edge(heaviest);
      if (node < length) out.target(node + 1, 1);
    },
  });
  const within = (node) => solver.solveLocally(node, (value) => (asked++, value <= 5000 ? 0 : 5001)) <= 5000;
  expect(Array.from({ length }, (_, node) => within(node)).indexOf(true)).toBe(length - 5000);
  expect(asked).toBeLessThan(100 * length);
});
