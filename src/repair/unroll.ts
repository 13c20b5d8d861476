// Alternating fixpoints need a proof against bad cycles, through which clingo searches slowly. Unrolling some of them a
// bounded number of times, as bounded synthesis does (Schewe and Finkbeiner, 2007), leaves equations that need none.
import type { Budget } from "../../bes/base/budget.js";
import { AND, OR } from "../../bes/system.js";
import { findLevels } from "../../lp/preferred/levels.js";
import { FALSE_NODE, TRUE_NODE, type Node } from "../../translate/modal/modal-system.js";
import { graphOf, type NodeEquation, type NodeSystem, type Reference } from "../nonground/nodes.js";

export interface Unrolling {
  /** "weaker" equations hold wherever the formula does. "stronger" ones hold only there. */
  readonly kind: "weaker" | "stronger";
  /** A play that passes an unrolled level this often, and no level further out meanwhile, counts as staying in it. */
  readonly bound: number;
}

/** The only priorities of the result. */
const [LEAST, GREATEST] = [1, 2];

interface Copy {
  readonly position: number;
  readonly isNegated: boolean;
  /** By level of its component, how often a play has passed it. */
  readonly counts: readonly number[];
}

/**
 * Equations in which every cycle of both signs has ν outermost. Each stable model of their rules then claims no more
 * than their solution, which is one of them: enough to search for a way to make the root true.
 *
 * Weaker equations unroll each ν-level but the outermost, and stronger ones each μ-level but the innermost. `isExact`
 * says that there was none. The result is undefined if its references would together cost more than `mostCost`.
 */
export function unroll(
  system: NodeSystem,
  { kind, bound }: Unrolling,
  costOf: (reference: Reference) => number,
  mostCost: number,
  budget: Budget,
): { system: NodeSystem; isExact: boolean } | undefined {
  const { graph, positionOf } = graphOf(system.equations);
  const { components, depth, level } = findLevels(graph, budget);
  const { componentOf } = components;
  const isWeaker = kind === "weaker";
  let isExact = true;

  const copies: Copy[] = [];
  const numbers = new Map<string, Node>();
  const copyOf = (node: Node, isNegated: boolean, counted?: readonly number[]): Node => {
    if (node < 0) return (node === TRUE_NODE) !== isNegated ? TRUE_NODE : FALSE_NODE;
    const position = positionOf(node);
    const counts = counted ?? Array<number>(depth[componentOf[position]]).fill(0);
    const key = `${node} ${isNegated} ${counts.join()}`;
    if (!numbers.has(key)) numbers.set(key, copies.push({ position, isNegated, counts }));
    return numbers.get(key) as Node;
  };

  const equationOf = ({ position, isNegated, counts }: Copy): Omit<NodeEquation, "node"> => {
    const { operator, priority, references } = system.equations[position];
    const own = level[position];
    const isLeast = (priority % 2 === 1) !== isNegated;
    const isSpared = own === (isWeaker ? depth[componentOf[position]] - 1 : 0);
    const isUnrolled = isLeast !== isWeaker && !isSpared;
    isExact &&= !isUnrolled;

    const unrolled = references.flatMap((reference): Reference | Reference[] => {
      const { node, isStep } = reference;
      const target = node < 0 ? undefined : positionOf(node);
      if (target === undefined || componentOf[target] !== componentOf[position]) {
        return { ...reference, node: copyOf(node, isNegated) };
      }
      const follow = (isCounted: boolean): Reference => {
        const next = counts.map((count, at) => (at < Math.max(own, level[target]) ? 0 : count));
        const isStaying = isCounted && ++next[own] === bound;
        return { ...reference, node: isStaying ? (isWeaker ? TRUE_NODE : FALSE_NODE) : copyOf(node, isNegated, next) };
      };
      if (!isUnrolled || level[target] > own) return follow(false);
      if (own > 0) return follow(true);
      // A play that stays in the innermost level goes round its cycles, so it is enough to count one edge of each.
      if (!isStep) return follow(target <= position);
      return [true, false].map((isBack) => ({ ...follow(isBack), isBack }));
    });
    return {
      operator: (operator === OR) !== isNegated ? OR : AND,
      priority: isLeast !== isUnrolled ? LEAST : GREATEST,
      references: unrolled,
    };
  };

  // Node 0 says that the root holds, or that the state does not count.
  const { root, fair } = system;
  const reasons = [copyOf(root, false), ...(fair === undefined ? [] : [copyOf(fair, true)])];
  const equations: NodeEquation[] = [
    { node: 0, operator: OR, priority: LEAST, references: reasons.map((node) => ({ node, isStep: false })) },
  ];
  let cost = 0;
  for (const copy of copies) {
    const equation = { node: equations.length, ...equationOf(copy) };
    equations.push(equation);
    for (const reference of equation.references) cost += costOf(reference);
    if (cost > mostCost && !isExact) return undefined;
    budget.spend(64 * equation.references.length);
  }
  return { system: { equations, root: 0, describe: () => ({ name: "node", text: "" }) }, isExact };
}
