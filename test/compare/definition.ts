import fc from "fast-check";
import type { Relation } from "../../translate/equivalence/joint.js";
import type { PlainModel } from "../support/models.js";

type Node = { facts: string; steps: { action: string; to: Node }[] };

function nodesOf({ states, transitions }: PlainModel, observed: boolean): Node[] {
  const nodes: Node[] = states.map((facts) => ({ facts: observed ? facts.join() : "", steps: [] }));
  for (const { from, to, action = "" } of transitions) nodes[from].steps.push({ action, to: nodes[to] });
  return nodes;
}

const after = (nodes: Node[], action: string) =>
  nodes.flatMap(({ steps }) => steps.filter((step) => step.action === action).map(({ to }) => to));

function silently(nodes: Node[], through: (node: Node) => boolean = () => true): Node[] {
  const found = new Set(nodes);
  for (const node of found) for (const next of after([node], "tau").filter(through)) found.add(next);
  return [...found];
}

/** The greatest relation, found by striking out pairs until none fails the definition. */
export function relatedByDefinition(left: PlainModel, right: PlainModel, relation: Relation): boolean {
  const observed = [left, right].every(({ states }) => states.flat().length > 0);
  const [lefts, rights] = [nodesOf(left, observed), nodesOf(right, observed)];
  const all = [...lefts, ...rights];
  const partners = new Map(all.map((node) => [node, new Set(all.filter(({ facts }) => facts === node.facts))]));
  const related = (one: Node, two: Node) => partners.get(one)!.has(two);
  const answers = (s: Node, action: string, t: Node): Node[] => {
    if (relation === "weak") return action === "tau" ? silently([t]) : silently(after(silently([t]), action));
    if (relation !== "branching") return after([t], action);
    const staying = silently([t], (node) => related(s, node));
    return [...after(staying, action), ...(action === "tau" ? staying : [])];
  };
  const follows = (s: Node, t: Node) =>
    s.steps.every(({ action, to }) => answers(s, action, t).some((end) => related(to, end)));
  for (let changed = true; changed;) {
    changed = false;
    for (const s of all) {
      for (const t of partners.get(s)!) {
        if (follows(s, t) && (relation === "simulation" || follows(t, s))) continue;
        partners.get(s)!.delete(t);
        changed = true;
      }
    }
  }
  const ones = (left.initial ?? [0]).map((state) => lefts[state]);
  const twos = (right.initial ?? [0]).map((state) => rights[state]);
  const covers = (these: Node[], those: Node[]) => these.every((s) => those.some((t) => related(s, t)));
  return covers(ones, twos) && (relation === "simulation" || covers(twos, ones));
}

const action = fc.constantFrom("a", "b", "tau", "tau");

/** A model and a changed copy. Most changes keep some of the relations, so both verdicts are common. */
export const arbitraryPair = (maxStates: number) =>
  fc.tuple(fc.integer({ min: 1, max: maxStates }), fc.boolean()).chain(([size, labelled]) => {
    const state = fc.nat(size - 1);
    const transition = fc.record({ from: state, action, to: state });
    const facts = labelled ? fc.constantFrom([], ["p"], ["p"], ["p"], ["p", "q"]) : fc.constant([]);
    const initial = fc.oneof(fc.constant([0]), fc.uniqueArray(state, { minLength: 1, maxLength: 2 }));
    const change = fc.tuple(fc.nat(5), fc.nat(), transition);
    return fc
      .tuple(
        fc.array(facts, { minLength: size, maxLength: size }),
        fc.array(transition, { minLength: size, maxLength: 2 * size + 1, size: "max" }),
        initial,
        fc.array(change, { minLength: 1, maxLength: 4 }),
        fc.boolean(),
      )
      .map(([states, transitions, initial, changes, swap]): PlainModel[] => {
        const model = { states: states.map((each) => [...each]), transitions, initial };
        const copy = structuredClone(model);
        for (const [kind, index, fresh] of changes) {
          const step = copy.transitions[index % copy.transitions.length];
          const outgoing = copy.transitions.filter(({ from }) => from === step.to);
          if (kind === 0) copy.transitions.push(fresh);
          else if (kind === 1) step.to = fresh.to;
          else if (kind === 2) {
            for (const next of outgoing) if (next.action === "tau") copy.transitions.push({ ...step, to: next.to });
          } else {
            const twin = copy.states.push(copy.states[step.to]) - 1;
            if (kind !== 3) copy.transitions.push({ from: twin, action: "tau", to: step.to });
            if (kind !== 4)
              copy.transitions.push(...outgoing.slice(kind === 5 ? 1 : 0).map((next) => ({ ...next, from: twin })));
            step.to = twin;
          }
        }
        return swap ? [copy, model] : [model, copy];
      });
  });
