import { ComponentFinder, hasCycle } from "../../bes/analysis/components.js";
import type { Budget } from "../../bes/base/budget.js";
import { NONE } from "../../bes/base/int-list.js";
import { AND, OR, type Edges, type Operator } from "../../bes/system.js";
import { allOf, EVERYWHERE, type Condition } from "./condition.js";
import { FALSE_NODE, TRUE_NODE, type ModalSystem, type ModalTerm, type Node } from "./modal-system.js";

/** Refers to the equation numbered `target`: in the same state, or after each step of `along` if that is given. */
export interface FlatTerm {
  readonly target: number;
  readonly when: Condition;
  readonly along?: Condition;
}

export interface FlatEquation {
  readonly node: Node;
  readonly operator: Operator;
  readonly priority: number;
  readonly terms: readonly FlatTerm[];
}

/** A strongly connected component. With alternation, its outermost fixpoints are iterated round the rest. */
export interface Block {
  readonly members: readonly number[];
  readonly isCyclic: boolean;
  /** The highest of its members'. */
  readonly priority: number;
  /** The members that no priority of the other parity encloses, each after those that it reads as far as can be. */
  readonly outer: readonly number[];
  /** The components of the other members, bottom-up. */
  readonly inner: readonly Block[];
  /** The equations outside that its members read. */
  readonly inputs: readonly number[];
}

export function isLeast({ priority }: Block): boolean {
  return priority % 2 === 1;
}

/** The equations of a modal system that some roots reach, numbered from 0. The first two are the constants. */
export class FlatSystem {
  readonly equations: FlatEquation[] = [
    { node: FALSE_NODE, operator: OR, priority: 0, terms: [] },
    { node: TRUE_NODE, operator: AND, priority: 0, terms: [] },
  ];
  private readonly numbers = new Map([
    [FALSE_NODE, 0],
    [TRUE_NODE, 1],
  ]);

  /** `actions` lists the model's actions. Only a term whose node depends on the label asks for them. */
  constructor(
    private readonly system: Pick<ModalSystem, "equation">,
    private readonly actions: () => readonly string[],
  ) {}

  /** Adds the node and all that it reaches, and returns its number. */
  add(root: Node, budget: Budget): number {
    const number = this.numberOf(root);
    let index = 0;
    for (const node of this.numbers.keys()) {
      if (index++ < this.equations.length) continue;
      budget.spend(64);
      budget.enforce("maxInstances", index);
      const { operator, priority, terms } = this.system.equation(node);
      this.equations.push({ node, operator, priority, terms: terms.flatMap((term) => this.flatten(term)) });
    }
    return number;
  }

  numberOf(node: Node): number {
    if (!this.numbers.has(node)) this.numbers.set(node, this.numbers.size);
    return this.numbers.get(node) as number;
  }

  conditions(): Condition[] {
    return this.equations.flatMap(({ terms }) => terms.flatMap(({ when, along }) => (along ? [when, along] : [when])));
  }

  /** The equations that `root` reaches, and itself. */
  below(root: number): Set<number> {
    const found = new Set([root]);
    for (const index of found) for (const { target } of this.equations[index].terms) found.add(target);
    return found;
  }

  /** The components of all equations, bottom-up. */
  blocks(budget: Budget): Block[] {
    const { equations } = this;
    const start = new Int32Array(equations.length + 1);
    equations.forEach(({ terms }, index) => (start[index + 1] = start[index] + terms.length));
    const edges: Edges = {
      start,
      targets: Int32Array.from(equations.flatMap(({ terms }) => terms.map(({ target }) => target))),
    };
    const finder = new ComponentFinder(edges, budget);
    const split = (part: readonly number[]): Block[] => {
      const partition = finder.split(Int32Array.from(part));
      return Array.from({ length: partition.count }, (_, component): Block => {
        // Equations are numbered breadth-first, so falling numbers go roughly from operands to operators.
        const members = [
          ...partition.members.subarray(partition.start[component], partition.start[component + 1]),
        ].sort((a, b) => b - a);
        const highest = (some: number[]): number =>
          some.reduce((most, index) => Math.max(most, equations[index].priority), NONE);
        const priority = highest(members);
        const opposite = highest(members.filter((index) => (equations[index].priority ^ priority) & 1));
        const inputs = new Set(members.flatMap((index) => equations[index].terms.map(({ target }) => target)));
        for (const member of members) inputs.delete(member);
        return {
          members,
          isCyclic: hasCycle(edges, partition, component),
          priority,
          outer: members.filter((index) => equations[index].priority > opposite),
          inner: opposite === NONE ? [] : split(members.filter((index) => equations[index].priority <= opposite)),
          inputs: [...inputs],
        };
      });
    };
    return split([...equations.keys()]);
  }

  private flatten(term: ModalTerm): FlatTerm[] {
    const { when = EVERYWHERE } = term;
    if ("node" in term) return [{ target: this.numberOf(term.node), when }];
    const { along = EVERYWHERE } = term;
    if ("next" in term) return [{ target: this.numberOf(term.next), when, along }];
    const actionsByNode = new Map<Node, Set<string>>();
    this.actions().forEach((action, id) => {
      const node = term.after({ action, weight: 0 }, id);
      if (node !== NONE) actionsByNode.set(node, (actionsByNode.get(node) ?? new Set<string>()).add(action));
    });
    return Array.from(actionsByNode, ([node, actions]) => {
      const carried: Condition = {
        kind: "action",
        text: [...actions].join(" || "),
        matches: (action) => actions.has(action),
      };
      return { target: this.numberOf(node), when, along: allOf([along, carried]) };
    });
  }
}
