import { UNKNOWN } from "../../../bes/solver.js";
import { InputError, LimitError } from "../../../bes/base/errors.js";
import { NONE } from "../../../bes/base/int-list.js";
import { conditionText, type Condition } from "../../../translate/modal/condition.js";
import type { Node } from "../../../translate/modal/modal-system.js";
import type { Product } from "../../../translate/modal/product.js";
import type { State } from "../../../translate/model/model.js";
import type { Decision } from "../../engines/explicit/decide.js";
import { withoutNegation } from "../../evidence/annotation.js";
import { optionally } from "../../evidence/optional.js";
import type { Run } from "../../pipeline/run.js";
import { solveSource } from "../../pipeline/solving.js";
import { sideRun } from "../section.js";

const MAX_SUBFORMULAS = 40;
const MAX_NODES = 400;
const MAX_SCANNED_VARIABLES = 100_000;
const MAX_EXTRA_VARIABLES = 200_000;

export interface Subformula {
  readonly text: string;
  readonly parts: Subformula[];
  /** What has its truth, or the opposite. */
  readonly source: Node | Condition;
  readonly isNegated?: boolean;
}

/** Which subformulas hold where. */
export interface Truths {
  readonly tree: readonly Subformula[];
  /** One of FALSE, TRUE and UNKNOWN for each subformula, in preorder. */
  at(state: State): number[];
}

/** For each node, those that follow it. A step's node may depend on the label, so the system's edges tell. */
function nodeGraph({ product, solved: { system } }: Decision): Map<Node, Set<Node>> {
  const graph = new Map<Node, Set<Node>>();
  for (let variable = 0; variable < Math.min(system.size, MAX_SCANNED_VARIABLES); variable++) {
    const node = product.nodeOf(variable);
    const next = graph.get(node) ?? new Set();
    graph.set(node, next);
    for (let edge = system.start[variable]; edge < system.start[variable + 1]; edge++)
      next.add(product.nodeOf(system.targets[edge]));
  }
  return graph;
}

/** Breadth first, so that a shared subformula hangs below the nearest that uses it. Internal nodes are passed through. */
function subformulaTree(decision: Decision): Subformula[] {
  const { product, translation } = decision;
  const graph = nodeGraph(decision);
  const roots: Subformula[] = [];
  const placed = new Set<string>();
  let count = 0;
  const place = (siblings: Subformula[], subformula: Subformula): Subformula[] => {
    const { text, source } = subformula;
    if (count === MAX_SUBFORMULAS || placed.has(text) || siblings.some((each) => each.text === text)) return siblings;
    // A condition is short, and so is repeated wherever it is used.
    if (typeof source === "number") placed.add(text);
    count++;
    siblings.push(subformula);
    return subformula.parts;
  };
  const waiting = new Map([[translation.root, roots]]);
  for (const [node, siblings] of waiting) {
    if (node < 0 || waiting.size > MAX_NODES) continue;
    const { text, internal } = product.describe(node);
    const parts = internal ? siblings : place(siblings, { text, parts: [], source: node });
    const next = new Set<Node>();
    for (const term of product.equation(node).terms) {
      if (term.when && !term.when.internal) {
        const { kind, text } = withoutNegation({ kind: "holds", text: conditionText(term.when) });
        place(parts, { text, parts: [], source: term.when, isNegated: kind === "fails" });
      }
      if ("node" in term) next.add(term.node);
    }
    for (const each of [...next, ...(graph.get(node) ?? [])]) if (!waiting.has(each)) waiting.set(each, parts);
  }
  return roots;
}

function preorder(tree: readonly Subformula[]): Subformula[] {
  return tree.flatMap((subformula) => [subformula, ...preorder(subformula.parts)]);
}

/** With `complete`, the values in `states` that the verdict did not need are worked out too. */
export async function truthsOf(
  decision: Decision,
  states: readonly State[],
  complete: boolean,
  run: Run,
): Promise<Truths> {
  const { product } = decision;
  const tree = subformulaTree(decision);
  const subformulas = preorder(tree);
  const nodes = subformulas.flatMap(({ source }) => (typeof source === "number" ? [source] : []));
  const values = (complete && (await solveFurther(product, states, nodes, run))) || decision.solved.solution.values;
  const valueOf = ({ source, isNegated }: Subformula, state: State): number | undefined => {
    if (typeof source !== "number") return Number(product.holds(source, state) !== isNegated);
    const value = values[product.find(state, source)] ?? UNKNOWN;
    return value === UNKNOWN ? product.constantValue(state, source) : value;
  };
  return {
    tree,
    at: (state) =>
      subformulas.map((each) => (state === NONE ? UNKNOWN : (optionally(() => valueOf(each, state)) ?? UNKNOWN))),
  };
}

/** Undefined if that leads too far, as it can with a data parameter that is bounded only where the formula goes. */
async function solveFurther(
  product: Product,
  states: readonly State[],
  nodes: readonly Node[],
  run: Run,
): Promise<Uint8Array | undefined> {
  const side = sideRun(run, product.size + MAX_EXTRA_VARIABLES);
  try {
    const roots = states.flatMap((state) => nodes.map((node) => product.variable(state, node)));
    return (await solveSource(product, roots, false, side, {})).solution.values;
  } catch (error) {
    if (error instanceof LimitError || error instanceof InputError) return undefined;
    throw error;
  }
}
