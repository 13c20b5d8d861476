import fc from "fast-check";
import type { PlainModel } from "../support/models.js";

/** A formula's text, with its meaning on a model: the truth in each state. */
export interface Sample {
  text: string;
  truths(graph: Graph): boolean[];
}

export type Graph = { propositions: string[]; steps: { to: number; weight: number }[] }[];

export function graphOf({ states, transitions }: PlainModel, deadlocks: "loop" | "finite"): Graph {
  return states.map((propositions, state) => {
    const steps = transitions.filter(({ from }) => from === state).map(({ to, weight = 0 }) => ({ to, weight }));
    return { propositions, steps: steps.length === 0 && deadlocks === "loop" ? [{ to: state, weight: 0 }] : steps };
  });
}

export function sample(text: string, operands: Sample[], holds): Sample {
  return {
    text: `(${text})`,
    truths(graph) {
      const inner = operands.map((operand) => operand.truths(graph));
      return graph.map((_, state) => holds(graph, state, ...inner));
    },
  };
}

export const TRUE = sample("true", [], () => true);
export const not = (a: Sample) => sample(`!${a.text}`, [a], (_, state, truths) => !truths[state]);
export const and = (a: Sample, b: Sample) => sample(`${a.text} & ${b.text}`, [a, b], (_, s, x, y) => x[s] && y[s]);
export const spelled = (text: string, meaning: Sample): Sample => ({ ...meaning, text: `(${text})` });

/** Boolean combinations of propositions and of what `temporal` makes from smaller formulas. */
export function arbitrarySample(depth: number, temporal: (operand: fc.Arbitrary<Sample>) => fc.Arbitrary<Sample>) {
  const atom = fc
    .constantFrom("p", "q", "r")
    .map((p) => sample(p, [], (graph, s) => graph[s].propositions.includes(p)));
  if (depth === 0) return fc.oneof(atom, atom.map(not));
  const operand = fc.oneof(arbitrarySample(0, temporal), arbitrarySample(depth - 1, temporal));
  const pair = fc.tuple(operand, operand);
  return fc.oneof(
    { weight: 8, arbitrary: temporal(operand) },
    temporal(operand).map(not),
    pair.map(([a, b]) => and(a, b)),
    pair.map(([a, b]) => sample(`${a.text} <-> ${b.text}`, [a, b], (_, s, x, y) => x[s] === y[s])),
  );
}

/** The names of the reachable states in which the sample holds. */
export function satisfying(graph: Graph, formula: Sample): string[] {
  const reached = new Set([0]);
  for (const state of reached) for (const { to } of graph[state].steps) reached.add(to);
  return formula.truths(graph).flatMap((holds, state) => (holds && reached.has(state) ? `s${state}` : []));
}
