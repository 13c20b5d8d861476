import type { Budget } from "../../../bes/base/budget.js";
import { NONE } from "../../../bes/base/int-list.js";
import { SystemBuilder } from "../../../bes/build.js";
import { TRUE } from "../../../bes/solver.js";
import { portfolio } from "../../../bes/solvers/auto.js";
import { AND, OR, type Edges, type Operator } from "../../../bes/system.js";
import {
  FALSE_FORMULA,
  GREATEST,
  isNegated,
  LEAST,
  NO_PRIORITY,
  not,
  TRUE_FORMULA,
  type FormulaGraph,
  type GraphNode,
  type LabelSet,
} from "../formulas/graph.js";

/** The models that count: single infinite paths, models without deadlocks, or all. */
export type ModelClass = "linear" | "serial" | "any";

/** A subformula in negation normal form. It is known by its index in the closure, where the whole formula is 0. */
export interface Subformula {
  /** A constant is an empty junction, and a fixpoint a junction of its body. */
  readonly kind: "letter" | "junction" | "step" | "previous";
  /** AND marks the dual: a negated letter, a conjunction, a box, or a `previous` that holds at the root. */
  readonly operator: Operator;
  readonly operands: readonly number[];
  readonly priority: number;
  /** NONE unless this is a letter. */
  readonly letter: number;
  readonly labels: LabelSet;
  /** The index of its negation, or NONE. */
  readonly negation: number;
}

export type Closure = readonly Subformula[];

/** The subformulas of `root`. Those that are true or false by their shape alone become constants. */
export function closureOf(graph: FormulaGraph, root: GraphNode, models: ModelClass, budget: Budget): Closure {
  const { nodes, closure } = collect(graph, root, new Map(), budget);
  const isCertain = (labels: LabelSet): boolean => models !== "any" && labels === graph.allLabels;
  const [atBest, atWorst] = ([OR, AND] as const).map((favoured) => estimate(closure, favoured, isCertain, budget));
  const constants = new Map<GraphNode, GraphNode>();
  nodes.forEach((node, index) => {
    if (atBest[index] === atWorst[index]) constants.set(node, atBest[index] === TRUE ? TRUE_FORMULA : FALSE_FORMULA);
  });
  return collect(graph, root, constants, budget).closure;
}

function collect(
  graph: FormulaGraph,
  root: GraphNode,
  replaced: ReadonlyMap<GraphNode, GraphNode>,
  budget: Budget,
): { nodes: GraphNode[]; closure: Closure } {
  const indices = new Map<GraphNode, number>();
  const indexOf = (given: GraphNode): number => {
    const node = replaced.get(given) ?? given;
    if (!indices.has(node)) indices.set(node, indices.size);
    return indices.get(node) as number;
  };
  indexOf(root);
  const operands: number[][] = [];
  for (const node of indices.keys()) {
    const definition = graph.definition(node);
    const plain = "operands" in definition ? definition.operands : "operand" in definition ? [definition.operand] : [];
    operands.push(plain.map((operand) => indexOf(isNegated(node) ? not(operand) : operand)));
    budget.spend(16 * (plain.length + 1));
  }
  const nodes = [...indices.keys()];
  const closure = nodes.map((node, index): Subformula => {
    const definition = graph.definition(node);
    const { kind } = definition;
    const priority = kind === "fixpoint" ? definition.priority : NO_PRIORITY;
    return {
      kind: kind === "diamond" ? "step" : kind === "or" || kind === "fixpoint" ? "junction" : kind,
      operator: isNegated(node) ? AND : OR,
      operands: operands[index],
      priority: priority !== NO_PRIORITY && isNegated(node) ? priority + 1 : priority,
      letter: kind === "letter" ? definition.letter : NONE,
      labels: kind === "diamond" ? definition.labels : 0n,
      negation: indices.get(not(node)) ?? NONE,
    };
  });
  return { nodes, closure };
}

/**
 * Solves the closure as a Boolean equation system in which all that depends on the model goes the favoured player's
 * way. What that player loses even so is lost in every state of every model.
 */
function estimate(
  closure: Closure,
  favoured: Operator,
  isCertain: (labels: LabelSet) => boolean,
  budget: Budget,
): Uint8Array {
  const builder = new SystemBuilder(closure.length);
  const opponent = favoured === OR ? AND : OR;
  for (const { kind, operator, operands, priority, labels } of closure) {
    if (kind === "junction") builder.add(operator, priority, operands);
    else if (kind === "step" && (operator === favoured || isCertain(labels))) builder.add(OR, priority, operands);
    // The past is finite, so a cycle through it may be counted against the favoured player.
    else if (kind === "previous" && operator === favoured)
      builder.add(OR, favoured === OR ? LEAST : GREATEST, operands);
    else builder.add(opponent, priority, []);
  }
  return portfolio.solve(builder.build(), { options: {}, budget, stats: {} }).values;
}

/** The closure as a graph, with the edges of the subformulas that `keeps` accepts. */
export function edgesOf(closure: Closure, keeps: (subformula: Subformula) => boolean): Edges {
  const builder = new SystemBuilder(closure.length);
  for (const each of closure) builder.add(each.operator, each.priority, keeps(each) ? each.operands : []);
  return builder.build();
}
