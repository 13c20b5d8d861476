import { UNKNOWN } from "../../bes/solver.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import { NONE } from "../../bes/base/int-list.js";
import { conditionText, type Condition } from "../../translate/modal/condition.js";
import type { Node } from "../../translate/modal/modal-system.js";
import type { Product } from "../../translate/modal/product.js";
import type { State } from "../../translate/model/model.js";
import { optionally } from "../evidence/optional.js";
import type { Decision } from "../engines/explicit/decide.js";
import { Run } from "../pipeline/run.js";
import { solveSource } from "../pipeline/solving.js";

const MAX_SUBFORMULAS = 40;
const MAX_EXTRA_VARIABLES = 200_000;

/** Which subformulas hold where. */
export interface Truths {
  readonly subformulas: readonly string[];
  /** One of FALSE, TRUE and UNKNOWN for each subformula. */
  at(state: State): number[];
}

/** The nodes that have variables, and those that they refer to in the same state, outermost first. */
function nodesOf({ product, translation, solved }: Decision): Node[] {
  const nodes = new Set([translation.root]);
  for (let variable = 0; variable < solved.system.size && nodes.size < 4 * MAX_SUBFORMULAS; variable++)
    nodes.add(product.nodeOf(variable));
  for (const node of nodes) {
    if (nodes.size > 8 * MAX_SUBFORMULAS) break;
    for (const term of product.equation(node).terms) if ("node" in term) nodes.add(term.node);
  }
  return [...nodes].filter((node) => node >= 0);
}

/** With `complete`, the values in `states` that the verdict did not need are worked out too. */
export async function truthsOf(
  decision: Decision,
  states: readonly State[],
  complete: boolean,
  run: Run,
): Promise<Truths> {
  const { product } = decision;
  const nodes = nodesOf(decision);
  const byText = new Map<string, Node | Condition>();
  for (const node of nodes) {
    const { text, internal } = product.describe(node);
    if (!internal && !byText.has(text)) byText.set(text, node);
  }
  for (const node of nodes) {
    for (const { when } of product.equation(node).terms)
      if (when && !when.internal && !byText.has(conditionText(when))) byText.set(conditionText(when), when);
  }
  const columns = [...byText].slice(0, MAX_SUBFORMULAS);
  const shownNodes = columns.flatMap(([, column]) => (typeof column === "number" ? [column] : []));
  const values =
    (complete && (await solveFurther(product, states, shownNodes, run))) || decision.solved.solution.values;
  return {
    subformulas: columns.map(([text]) => text),
    at: (state) =>
      columns.map(([, column]) => {
        if (typeof column !== "number") return optionally(() => Number(product.holds(column, state))) ?? UNKNOWN;
        const variable = product.find(state, column);
        const value = variable === NONE ? UNKNOWN : (values[variable] ?? UNKNOWN);
        return value === UNKNOWN ? (optionally(() => product.constantValue(state, column)) ?? UNKNOWN) : value;
      }),
  };
}

/** Undefined if that leads too far, as a parameter can that is bounded only where the formula itself goes. */
async function solveFurther(
  product: Product,
  states: readonly State[],
  nodes: readonly Node[],
  { options }: Run,
): Promise<Uint8Array | undefined> {
  const run = new Run({ ...options, solver: undefined, maxVariables: product.size + MAX_EXTRA_VARIABLES });
  try {
    const roots = states.flatMap((state) => nodes.map((node) => product.variable(state, node)));
    return (await solveSource(product, roots, false, run, {})).solution.values;
  } catch (error) {
    if (error instanceof LimitError || error instanceof InputError) return undefined;
    throw error;
  }
}
