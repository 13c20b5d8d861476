import {
  acceptanceOf,
  acceptsAll,
  advance,
  narrowed,
  type Acceptance,
  type Automaton,
  type Edge,
} from "../../../automata/automaton.js";
import { ALWAYS, NEVER, type Guard } from "../../../automata/guards.js";
import { EVERYWHERE, type Condition } from "../../../modal/condition.js";
import type { Node, NodeDescription } from "../../../modal/modal-system.js";
import type { StateCompiler } from "../compiler.js";
import { ACCEPTING, PartBuilder, WAITING, type Part } from "../parts.js";
import type { PathAutomaton } from "./automaton.js";
import { LetterMeanings, type Move } from "./letters.js";
import { fairnessGuards, phasesOf, type Phase, type Requirement } from "./phases.js";

export interface ProductSettings {
  /** Builds the negation: no path is accepted. */
  readonly dual: boolean;
  readonly describe: () => NodeDescription;
  /** Set for the product that tells where some path counts, to which all the others refer. */
  readonly definesFairness?: boolean;
}

/**
 * The nodes for "the automaton accepts some path from here that counts". Marks and justice are met in turn, with a
 * level for each, and only in the components that can accept. That is a one-player Büchi system, and an
 * alternation-free one if the automaton is weak.
 */
export class BuchiProduct {
  private readonly automaton: Automaton;
  private readonly acceptance: Acceptance;
  private readonly letters: LetterMeanings;
  private readonly phases: readonly Phase[];
  private readonly hasCompassion: boolean;
  /** The components with one mark, in which each state has it on all its edges or on none. */
  private readonly stateBased: boolean[];
  private readonly nodes = new Map<string, Node>();
  /** The automaton state whose node stands for the whole formula. */
  private shown?: Node;

  constructor(
    private readonly compiler: StateCompiler,
    { automaton, alphabet }: PathAutomaton,
    private readonly settings: ProductSettings,
  ) {
    const fairness = fairnessGuards(compiler.settings.fairness, alphabet);
    this.automaton = automaton;
    this.acceptance = acceptanceOf(automaton);
    this.letters = new LetterMeanings(compiler, alphabet, settings.dual);
    this.phases = phasesOf(fairness, alphabet.guards, this.letters, compiler.context);
    this.hasCompassion = fairness.compassion.length > 0;
    this.stateBased = this.acceptance.needed.map((marks) => marks?.length === 1 && fairness.justice.length === 0);
    automaton.edges.forEach((_, state) => {
      const [mark] = this.needed(state) ?? [];
      const inner = this.innerEdges(state);
      const uniform =
        inner.every((edge) => edge.marks[mark] === edge.guard) || inner.every((edge) => edge.marks[mark] === NEVER);
      this.stateBased[this.acceptance.componentOf[state]] &&= uniform && !this.hasCompassion;
    });
  }

  /** The formula's node. The run may begin in initial state i where starts[i] holds. */
  root(starts: readonly Condition[]): Node {
    const { initial } = this.automaton;
    if (starts.length === 1 && starts[0] === EVERYWHERE && !this.accepts(initial[0])) {
      return (this.shown = this.entry(initial[0]));
    }
    const build = this.builder(WAITING);
    const start = (state: number): Part =>
      this.accepts(state) ? this.letters.moves([{ guard: ALWAYS, target: "accept" }], build) : this.entry(state);
    return this.compiler.equations.add(this.settings.describe, () =>
      build.equation(build.some(initial.map((state, index) => build.every([build.fact(starts[index]), start(state)])))),
    );
  }

  entry(state: number): Node {
    if (this.needed(state) && !this.hasCompassion) return this.level(state, 0, 0);
    return this.node(`${state}`, WAITING, (build) => {
      const settled = this.needed(state) ? this.phases.map((_, phase) => this.settle(state, phase)) : [];
      const moves = this.automaton.edges[state].map((edge) => this.leave(edge));
      return build.some([...settled, this.letters.moves(moves, build)]);
    });
  }

  private needed(state: number): readonly number[] | undefined {
    return this.acceptance.needed[this.acceptance.componentOf[state]];
  }

  private isInner(state: number, { target }: Edge): boolean {
    return this.acceptance.componentOf[target] === this.acceptance.componentOf[state];
  }

  private innerEdges(state: number, allowed: Guard = ALWAYS): Edge[] {
    return this.automaton.edges[state]
      .filter((edge) => this.isInner(state, edge))
      .map((edge) => narrowed(this.automaton.guards, edge, allowed))
      .filter(({ guard }) => guard !== NEVER);
  }

  private accepts(state: number): boolean {
    return !this.settings.definesFairness && acceptsAll(this.automaton, state);
  }

  private leave({ guard, target }: Edge): Move {
    return { guard, target: this.accepts(target) ? "accept" : this.entry(target) };
  }

  private builder(priority: number): PartBuilder {
    return new PartBuilder(this.compiler.equations, this.settings.dual, this.settings.describe, priority);
  }

  private node(key: string, priority: number, body: (build: PartBuilder) => Part, fairness?: string): Node {
    const known = this.nodes.get(key);
    if (known !== undefined) return known;
    const node: Node = this.compiler.equations.add(
      () => ({ ...this.settings.describe(), ...(node === this.shown ? {} : { internal: true, fairness }) }),
      () => {
        const build = this.builder(priority);
        return build.equation(body(build));
      },
    );
    this.nodes.set(key, node);
    return node;
  }

  /** Evidence needs a node at the place where a fairness condition is met. A verdict does not. */
  private discharging({ text }: Requirement, next: Node): Node {
    return this.compiler.context.inspected ? this.node(`met ${next} ${text}`, WAITING, () => next, text) : next;
  }

  /** The run stays in this component from now on. */
  private settle(state: number, phase: number): Node {
    return this.phases[phase].compassion.length > 0 ? this.core(state, phase) : this.level(state, phase, 0);
  }

  /** The levels wait for the marks, then for justice about steps, then for justice about states. The last accepts. */
  private level(state: number, phase: number, level: number): Node {
    const { guards, edges } = this.automaton;
    const { allowed, stepJustice, stateJustice } = this.phases[phase];
    const stateBased = this.stateBased[this.acceptance.componentOf[state]];
    const marks = (stateBased ? undefined : this.needed(state)) ?? [];
    const stepLevels = marks.length + stepJustice.length;
    const isLast = level === stepLevels + stateJustice.length;
    const hasMark = (edge: Edge): boolean => edge.marks[this.needed(state)?.[0] ?? 0] !== NEVER;
    const accepting = stateBased ? this.innerEdges(state).some(hasMark) : isLast;
    return this.node(`${state} ${phase} ${level}`, accepting ? ACCEPTING : WAITING, (build) => {
      const from = isLast ? 0 : level;
      const onward = (edge: Edge): Move[] => {
        const to = (next: number): Node => this.level(edge.target, phase, next);
        if (from >= stepLevels) return [{ guard: edge.guard, target: to(from) }];
        if (from < marks.length)
          return advance(guards, edge, marks, from).map(([guard, next]) => ({ guard, target: to(next) }));
        const awaited = stepJustice[from - marks.length];
        return [
          { guard: guards.and(edge.guard, awaited.guard), target: this.discharging(awaited, to(from + 1)) },
          { guard: guards.without(edge.guard, awaited.guard), target: to(from) },
        ];
      };
      const leaving = this.hasCompassion ? [] : edges[state].filter((edge) => !this.isInner(state, edge));
      const moves = [...leaving.map((edge) => this.leave(edge)), ...this.innerEdges(state, allowed).flatMap(onward)];
      const step = this.letters.moves(moves, build);
      if (isLast || level < stepLevels) return step;
      // A state that meets the condition passes to the next level at once, with one edge in place of all its steps.
      const awaited = stateJustice[level - stepLevels];
      const next = this.discharging(awaited, this.level(state, phase, level + 1));
      return this.letters.kindsOf(awaited.guard).has("node")
        ? build.some([build.every([this.letters.truth(awaited.guard, build), next]), step])
        : build.branch(this.letters.condition(awaited.guard), next, step);
    });
  }

  /**
   * Compassion at a cost linear in its pairs (Kesten, Pnueli and Raviv): the greatest set from which, within the set,
   * every mark and justice condition can be reached, and so can the response of each premise that holds. Any bottom
   * component of that set holds a fair cycle.
   */
  private core(state: number, phase: number): Node {
    const { guards } = this.automaton;
    const { stepJustice, stateJustice, compassion, allowed } = this.phases[phase];
    const reach = (from: number, key: string, goal: (edge: Edge) => Guard, requirement?: Requirement): Node =>
      this.node(`reach ${from} ${phase} ${key}`, WAITING, (build) => {
        const moves = this.innerEdges(from, allowed).flatMap((edge): Move[] => {
          const inside = this.core(edge.target, phase);
          const onward = this.node(`stay ${edge.target} ${phase} ${key}`, WAITING, (both) =>
            both.every([inside, reach(edge.target, key, goal, requirement)]),
          );
          return [
            {
              guard: guards.and(edge.guard, goal(edge)),
              target: requirement ? this.discharging(requirement, inside) : inside,
            },
            { guard: guards.without(edge.guard, goal(edge)), target: onward },
          ];
        });
        return this.letters.moves(moves, build);
      });
    const meet = (requirement: Requirement): Node =>
      reach(state, `guard ${requirement.guard}`, () => requirement.guard, requirement);
    return this.node(`core ${state} ${phase}`, ACCEPTING, (build) => {
      const goals = [
        ...(this.needed(state) ?? []).map((mark) => reach(state, `mark ${mark}`, (edge) => edge.marks[mark])),
        ...[...stepJustice, ...stateJustice].map(meet),
      ];
      const responses = compassion.map(([premise, response]) =>
        build.some([build.fact(this.letters.condition(guards.not(premise.guard))), meet(response)]),
      );
      return build.every([...(goals.length > 0 ? goals : [reach(state, "step", () => ALWAYS)]), ...responses]);
    });
  }
}
