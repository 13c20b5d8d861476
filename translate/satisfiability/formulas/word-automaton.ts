import type { Budget } from "../../../bes/base/budget.js";
import { product } from "../../../bes/bdd/relational.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import { Tableau } from "../tableau/tableau.js";
import type { Variables } from "../tableau/variables.js";
import type { FormulaGraph, GraphNode } from "./graph.js";

export interface WordEdge {
  readonly guard: Bdd;
  readonly target: number;
  /** 2 on an accepting edge, and otherwise 1. */
  readonly priority: number;
}

/** A Büchi automaton that starts in state 0. */
export interface WordAutomaton {
  /** By state. */
  readonly edges: readonly (readonly WordEdge[])[];
  /** The guards are diagrams over its letters. */
  readonly variables: Variables;
}

/**
 * The tableau of an LTL formula with its letters left in. An edge gives way to a better one only where letters that are
 * not `isCostly` allow that one, so a guard never asks for more of a costly letter than the formula does.
 */
export function wordAutomaton(
  graph: FormulaGraph,
  root: GraphNode,
  isCostly: (letter: number) => boolean,
  budget: Budget,
): WordAutomaton {
  const tableau = new Tableau(graph, root, "linear", budget);
  const { variables } = tableau;
  const { diagrams } = variables;
  const past = variables.truths(({ kind }) => kind === "previous");
  const letters = variables.truths(({ kind }) => kind === "letter");
  const costly = variables.truths(({ kind, letter }) => kind === "letter" && isCostly(letter));
  const states: { options: Bdd; tree: number }[] = [];
  const numbers = new Map<string, number>();
  const stateOf = (position: number): number => {
    const [options, tree] = [tableau.options(position, past), tableau.treeOf(position)];
    const key = `${options} ${tree}`;
    if (!numbers.has(key)) numbers.set(key, states.push({ options, tree }) - 1);
    budget.enforce("maxAutomaton", states.length);
    return numbers.get(key) as number;
  };
  stateOf(tableau.initial);
  const edges: WordEdge[][] = [];
  for (const { options, tree } of states) {
    const merged = new Map<string, WordEdge>();
    for (let rest = options; rest !== FALSE;) {
      const moves = variables.cheapest(product(diagrams, rest, TRUE, letters));
      const uncovered = product(diagrams, variables.given(rest, moves), TRUE, costly);
      const allowed = variables.given(options, moves);
      rest = diagrams.and(rest, diagrams.and(allowed, variables.including(moves)) ^ 1);
      const [[{ position, priority }]] = tableau.successors(tree, moves);
      const target = stateOf(position);
      const key = `${target} ${priority}`;
      const guard = diagrams.or(merged.get(key)?.guard ?? FALSE, diagrams.and(allowed, uncovered));
      merged.set(key, { guard, target, priority });
    }
    edges.push([...merged.values()]);
  }
  return { edges, variables };
}
