import type { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import { SystemBuilder } from "../../bes/build.js";
import type { EquationSystem } from "../../bes/system.js";
import type { Condition } from "../../translate/modal/condition.js";
import type { ModalEquation, ModalSystem, ModalTerm, Node } from "../../translate/modal/modal-system.js";
import type { LabelId, Model, State, StepTable } from "../../translate/model/model.js";

/** A term of an equation, with one node to which it refers. */
export interface Reference {
  readonly node: Node;
  readonly isStep: boolean;
  readonly when?: Condition;
  readonly along?: Condition;
  /** If given, only the steps count that do, or do not, have a fact `back(S,T)`. */
  readonly isBack?: boolean;
}

export interface NodeEquation extends Omit<ModalEquation, "terms"> {
  readonly node: Node;
  readonly references: readonly Reference[];
}

/** The equations that a formula needs, all written out. */
export interface NodeSystem extends Pick<ModalSystem, "describe"> {
  readonly equations: readonly NodeEquation[];
  readonly root: Node;
  /** If given, only the initial states in which this node holds count. */
  readonly fair?: Node;
}

/** The dependencies between the equations, which are numbered by their position. */
export function graphOf(equations: readonly NodeEquation[]): { graph: EquationSystem; positionOf(node: Node): number } {
  const positions = new Map(equations.map(({ node }, position) => [node, position]));
  const positionOf = (node: Node): number => positions.get(node) as number;
  const graph = new SystemBuilder();
  for (const { operator, priority, references } of equations) {
    const operands = references.flatMap(({ node }) => (node < 0 ? [] : positionOf(node)));
    graph.add(operator, priority, operands);
  }
  return { graph: graph.build(), positionOf };
}

/** By term whose node depends on the label, the actions that lead to each node. */
type Branches = Map<ModalTerm, Map<Node, Set<string>>>;

/**
 * Data may give a formula infinitely many nodes, of which the model's paths meet few. So the nodes are found by a walk
 * over pairs of state and node. It ignores conditions, and so serves for every model with fewer steps.
 */
function walk(
  equationOf: (node: Node) => ModalEquation,
  roots: readonly Node[],
  model: Model & { readonly table: StepTable },
  initial: readonly State[],
  budget: Budget,
): { met: ReadonlyMap<Node, unknown>; branches: Branches } {
  const { start, labels, targets } = model.table;
  const met = new Map<Node, Set<State>>();
  const branches: Branches = new Map();
  const pending: [State, Node][] = [];
  const visit = (state: State, node: Node): void => {
    const states = met.get(node) ?? new Set();
    if (node < 0 || states.has(state)) return;
    met.set(node, states.add(state));
    pending.push([state, node]);
  };
  const after = (term: ModalTerm, label: LabelId): Node => {
    if (!("after" in term)) return "next" in term ? term.next : NONE;
    const node = term.after(model.labels[label], label);
    if (node === NONE) return NONE;
    const actions = branches.get(term) ?? new Map<Node, Set<string>>();
    branches.set(term, actions.set(node, (actions.get(node) ?? new Set()).add(model.labels[label].action)));
    return node;
  };
  for (const state of initial) for (const root of roots) visit(state, root);
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [state, node] = pair;
    for (const term of equationOf(node).terms) {
      if ("node" in term) visit(state, term.node);
      else
        for (let step = start[state]; step < start[state + 1]; step++) visit(targets[step], after(term, labels[step]));
      budget.spend(16 * (start[state + 1] - start[state] + 1));
    }
  }
  return { met, branches };
}

/** The equations of the nodes that the roots depend on. */
export function collectEquations(
  system: ModalSystem,
  roots: readonly Node[],
  data: { model: Model & { readonly table: StepTable }; initial: readonly State[] } | undefined,
  budget: Budget,
): NodeEquation[] {
  const known = new Map<Node, ModalEquation>();
  const equationOf = (node: Node): ModalEquation => {
    if (!known.has(node)) known.set(node, system.equation(node));
    return known.get(node) as ModalEquation;
  };
  const walked = data && walk(equationOf, roots, data.model, data.initial, budget);
  const referencesOf = (term: ModalTerm): Reference[] => {
    if ("node" in term) return [{ ...term, isStep: false }];
    if ("next" in term) return [{ ...term, node: term.next, isStep: true }];
    if (!walked) throw new Error("a formula without data has a term that depends on the label");
    const text = (node: Node): string => `leads to ${node < 0 ? "a verdict" : `node ${node}`}`;
    return Array.from(walked.branches.get(term) ?? [], ([node, actions]): Reference => {
      const action: Condition = { kind: "action", text: text(node), matches: (each) => actions.has(each) };
      const along: Condition = term.along ? { kind: "and", operands: [term.along, action] } : action;
      return { node, isStep: true, when: term.when, along };
    });
  };

  const nodes = new Set(roots.filter((root) => root >= 0));
  const equations: NodeEquation[] = [];
  for (const node of nodes) {
    const { operator, priority, terms } = equationOf(node);
    const references = terms
      .flatMap(referencesOf)
      .filter((each) => each.node < 0 || walked?.met.has(each.node) !== false);
    equations.push({ node, operator, priority, references });
    for (const each of references) if (each.node >= 0) nodes.add(each.node);
    budget.enforce("maxInstances", nodes.size);
    budget.spend(64 * references.length);
  }
  return equations;
}
