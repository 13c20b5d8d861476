import { allNodes, components, type Components } from "../../../../bes/analysis/components.js";
import type { Budget } from "../../../../bes/base/budget.js";
import { IntList } from "../../../../bes/base/int-list.js";
import type { Edges } from "../../../../bes/system.js";
import type { TranslationContext } from "../../../formula/formula.js";
import { dependenceOf, EVERYWHERE, subconditions, type Condition } from "../../../modal/condition.js";
import type { ModalSystem, Node } from "../../../modal/modal-system.js";
import { ConditionTests, stateTestOf, type StateTest } from "../../../modal/tests.js";
import { Steps, type Model, type State } from "../../../model/model.js";
import { reachableStates } from "../../../model/stored.js";

interface MarkedEdge {
  readonly target: number;
  readonly guard: Condition;
  /** Where the edge has each mark. A fairness condition is one more mark. */
  readonly marks: readonly Condition[];
}

/** A component of an automaton, with its states numbered from 0: the edges inside it, by source. */
export type MarkedComponent = readonly (readonly MarkedEdge[])[];

/** The whole product with a component is made, whether all of it is reachable or not. */
const MOST_MEMBERS = 32;
const MOST_PAIRS = 1 << 27;

/** The product of a model with one component. Pair (s, q) has the number s * component.length + q. */
class MarkedProduct {
  private readonly window = new Steps();

  constructor(
    private readonly model: Model,
    private readonly component: MarkedComponent,
    private readonly tests: ConditionTests,
    private readonly budget: Budget,
  ) {}

  /** By pair: 1 if it reaches a cycle with every mark. States outside `isReachable` get no edges. */
  accepting(isReachable: StateTest): Uint8Array {
    const graph = this.edges(isReachable);
    const partition = components(graph, this.budget);
    const { count, members, start, componentOf } = partition;
    const accepts = this.withEveryMark(partition, graph);
    const truths = new Uint8Array(componentOf.length);
    for (let part = 0; part < count; part++) {
      for (let at = start[part]; at < start[part + 1] && !accepts[part]; at++) {
        const pair = members[at];
        for (let edge = graph.start[pair]; edge < graph.start[pair + 1]; edge++)
          accepts[part] |= truths[graph.targets[edge]];
        this.budget.spend(4);
      }
      if (accepts[part]) for (let at = start[part]; at < start[part + 1]; at++) truths[members[at]] = 1;
    }
    return truths;
  }

  /** The function that appends the pairs to which one edge leads from a state, where `condition` holds. */
  private follower(target: number, condition: Condition): (state: State, out: IntList) => void {
    const { model, window } = this;
    const size = this.component.length;
    const readsStep = dependenceOf(condition).step;
    const [ofState, ofStep] = [this.tests.ofState(readsStep ? EVERYWHERE : condition), this.tests.ofStep(condition)];
    return (state, out) => {
      if (!ofState(state)) return;
      model.steps(state, window);
      const { labels, targets, first, end } = window;
      for (let step = first; step < end; step++)
        if (!readsStep || ofStep(state, labels[step], targets[step])) out.push(targets[step] * size + target);
      this.budget.spend(end - first + 1);
    };
  }

  private edges(isReachable: StateTest): Edges {
    const { model, component } = this;
    const followers = component.map((own) => own.map(({ target, guard }) => this.follower(target, guard)));
    const start = new Int32Array(model.stateCount * component.length + 1);
    const targets = new IntList(model.table?.targets.length);
    for (let state = 0, pair = 0; state < model.stateCount; state++) {
      for (const own of followers) {
        if (isReachable(state)) for (const follow of own) follow(state, targets);
        start[++pair] = targets.length;
      }
    }
    return { start, targets: targets.view() };
  }

  /** By component of the product: 1 if each mark is on some edge inside it. */
  private withEveryMark({ count, members, start, componentOf }: Components, graph: Edges): Uint8Array {
    const { component } = this;
    const size = component.length;
    const byMark = component[0][0].marks.map((_, mark) =>
      component.map((own) => own.map(({ target, marks }) => this.follower(target, marks[mark]))),
    );
    const found = new IntList();
    const hasMark = (part: number, followers: (typeof byMark)[number]): boolean => {
      for (let at = start[part]; at < start[part + 1]; at++) {
        found.length = 0;
        for (const follow of followers[members[at] % size]) follow(Math.floor(members[at] / size), found);
        for (let index = 0; index < found.length; index++) if (componentOf[found.items[index]] === part) return true;
      }
      return false;
    };
    const hasCycle = (part: number): boolean => {
      const pair = members[start[part]];
      for (let edge = graph.start[pair]; edge < graph.start[pair + 1]; edge++)
        if (componentOf[graph.targets[edge]] === part) return true;
      return false;
    };
    const accepts = new Uint8Array(count);
    for (let part = 0; part < count; part++)
      if (hasCycle(part) && byMark.every((followers) => hasMark(part, followers))) accepts[part] = 1;
    return accepts;
  }
}

/**
 * Finds fair cycles on a stored model by strongly connected components (Clarke, Emerson and Sistla), where equations
 * would need a copy for each mark. The compiler names the components that it needs, and `search` then decides them all.
 */
export class FairCycles {
  /** Inner quantifiers come first. */
  private readonly searches = new Map<string, { component: MarkedComponent; truths?: Uint8Array }>();

  constructor(private readonly model: Model) {}

  takes(members: number): boolean {
    return members <= MOST_MEMBERS && members * this.model.stateCount <= MOST_PAIRS;
  }

  /** Holds where a run from this member can stay in the component, and pass every mark again and again. */
  condition(key: string, member: number, make: () => MarkedComponent): Condition {
    const search = this.searches.get(key) ?? { component: make() };
    this.searches.set(key, search);
    const { length } = search.component;
    const holds = (state: State): boolean => (search.truths as Uint8Array)[state * length + member] === 1;
    return { kind: "computed", source: "fair cycles", about: "state", holds, internal: true };
  }

  async search(equations: ModalSystem, context: TranslationContext): Promise<void> {
    if (this.searches.size === 0) return;
    const { model } = this;
    // A view may refuse or note the deadlocks that it is asked about, so it is asked only about reachable states.
    const states = model.table ? allNodes(model.stateCount) : reachableStates(model, context.budget, context.initial);
    const isReachable = stateTestOf(states, new Uint8Array(states.length).fill(1), model);
    const solved = new Map<Node, StateTest>();
    const tests = new ConditionTests(model, (node) => solved.get(node) as StateTest);
    for (const search of this.searches.values()) {
      const { component } = search;
      for (const leaf of subconditions(component.flat().flatMap(({ guard, marks }) => [guard, ...marks]))) {
        if (leaf.kind !== "node" || solved.has(leaf.node)) continue;
        solved.set(
          leaf.node,
          stateTestOf(states, await context.decide({ model, equations, root: leaf.node }, states), model),
        );
      }
      search.truths = new MarkedProduct(model, component, tests, context.budget).accepting(isReachable);
    }
  }
}
