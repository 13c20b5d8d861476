import fc from "fast-check";
import { expect, test } from "vitest";
import { NetModel } from "../../translate/languages/petri/model.js";
import { complement, holdsIn, join } from "../../translate/languages/petri/predicate.js";
import { Dependencies } from "../../src/engines/nets/dependencies.js";
import { node, test as testOf, type Operator, type Query } from "../../src/engines/nets/query.js";
import { demandsOf } from "../../src/engines/nets/stubborn/demands.js";
import { StubbornModel } from "../../src/engines/nets/stubborn/model.js";
import { CachedModel } from "../../translate/model/cached.js";
import { Steps, type Model } from "../../translate/model/model.js";
import { runs } from "../support/runs.js";
import { arbitraryNet, netModel, PLACES, pnmlOf } from "./nets.js";

/** The truth of an existential CTL query in each state, by name, from the fixpoints that define it. */
function truths(query: Query, model: Model, markings: NetModel) {
  const window = new Steps();
  const next: number[][] = [];
  for (let state = 0; state < model.stateCount; state++) {
    model.steps(state, window);
    next.push([...window.targets.subarray(window.first, window.end)]);
  }
  const evaluate = (part: Query): boolean[] => {
    if (part.kind === "test") return next.map((_, state) => holdsIn(part.predicate, markings.markingOf(state)));
    const { kind, operands } = part.operands[0];
    const [a, b] = operands.map(evaluate);
    const start = kind === "G" || kind === "R";
    const truth = next.map(() => start);
    for (let changed = true; changed;) {
      changed = false;
      for (const [s, targets] of next.entries()) {
        const later = targets.length === 0 ? start : targets.some((target) => truth[target]);
        const unary = kind === "F" ? a[s] || later : a[s] && later;
        const now = kind === "U" ? b[s] || (a[s] && later) : kind === "R" ? b[s] && (a[s] || later) : unary;
        changed ||= now !== truth[s];
        truth[s] = now;
      }
    }
    return truth;
  };
  return new Map(evaluate(query).map((truth, state) => [markings.stateName(state), truth]));
}

test("stubborn sets keep a query's truth in every state that they reach", () => {
  const comparison = fc
    .noBias(fc.tuple(fc.nat(PLACES - 1), fc.constantFrom("<=", ">", "="), fc.nat(1)))
    .map(([place, relation, bound]) => `p${place} ${relation} ${bound}`);
  const exists = (kind: Operator, ...operands: Query[]) => node("E", [node(kind, operands)]);
  let spared = 0;
  fc.assert(
    fc.property(arbitraryNet(), fc.tuple(comparison, comparison, comparison), (net, texts) => {
      const whole = netModel(pnmlOf(net));
      const { context } = whole;
      const [p, q, r] = texts.map((text) => context.atoms.resolve({ text }));
      const live = complement(context.atoms.deadlock());
      const [a, b] = [testOf(p), testOf(join("and", [q, r]))];
      const simple = [exists("F", b), exists("G", a), exists("U", a, b), exists("R", b, a), exists("G", testOf(live))];
      for (const query of [...simple, exists("F", exists("G", a)), exists("U", a, exists("F", b))]) {
        const markings = new NetModel(context);
        const demands = demandsOf(query, () => live)!;
        const reduced = new StubbornModel(markings, new Dependencies(context.net), demands);
        const found = truths(query, new CachedModel(reduced), markings);
        const expected = truths(query, whole, whole);
        expect(
          [...found].filter(([name, truth]) => expected.get(name) !== truth),
          query.key,
        ).toEqual([]);
        spared += expected.size - found.size;
      }
    }),
    runs(48),
  );
  expect(spared).toBeGreaterThan(0);
}, 600_000);
