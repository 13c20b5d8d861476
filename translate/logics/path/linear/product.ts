import { advance, narrowed, type Edge } from "../../../automata/automaton.js";
import { ALWAYS, NEVER, type Cube, type Guard } from "../../../automata/guards.js";
import { EVERYWHERE, type Condition } from "../../../modal/condition.js";
import type { Node, NodeDescription } from "../../../modal/modal-system.js";
import type { Compilation } from "../compilation.js";
import { ACCEPTING, PartBuilder, WAITING, type Part } from "../parts.js";
import type { Alphabet } from "./alphabet.js";
import { LetterMeanings, type Move } from "./letters.js";
import { fairnessGuards, phasesOf, type Phase, type Requirement } from "./phases.js";
import type { Runs } from "./runs.js";

/** Where a run may begin: in an automaton state, or in any of several that are told apart only when they are reached. */
export interface Start {
  readonly when: Condition;
  readonly from: number | (() => readonly Start[]);
}

export interface ProductSettings {
  /** Builds the negation: no path is accepted. */
  readonly dual: boolean;
  readonly describe: () => NodeDescription;
  /** Set for the product that tells where some path counts, to which all the others refer. */
  readonly definesFairness?: boolean;
  /** The same for products with equal automata, which then share their search for fair cycles. */
  readonly id?: number;
}

/**
 * The nodes for "the automaton accepts some path from here that counts". Marks and justice are met in turn, with a
 * level for each, and only in the components that can accept. That is a one-player Büchi system, and an
 * alternation-free one if the automaton is weak.
 */
export class BuchiProduct {
  private readonly letters: LetterMeanings;
  private readonly phases: readonly Phase[];
  private readonly hasCompassion: boolean;
  private readonly justice: readonly Requirement[];
  /** By component: true if it needs one mark, which each state has on all its edges or on none. */
  private readonly stateBased = new Map<number, boolean>();
  private readonly nodes = new Map<string, Node>();
  /** The automaton state whose node stands for the whole formula. */
  private shown?: Node;

  constructor(
    private readonly compiler: Compilation,
    private readonly runs: Runs,
    alphabet: Alphabet,
    private readonly settings: ProductSettings,
  ) {
    const fairness = fairnessGuards(compiler.settings.fairness, alphabet);
    this.letters = new LetterMeanings(compiler, alphabet, settings.dual);
    this.phases = phasesOf(fairness, alphabet.guards, this.letters, compiler.context);
    this.hasCompassion = fairness.compassion.length > 0;
    this.justice = fairness.justice;
    // The searches for fair cycles run before any equation is made, so all are named now.
    for (let state = 0; state < (runs.size ?? 0); state++) this.fairCycle(state);
  }

  /** The formula's node. */
  root(starts: readonly Start[]): Node {
    const [only] = starts;
    if (starts.length === 1 && only.when === EVERYWHERE && typeof only.from === "number" && !this.accepts(only.from)) {
      return (this.shown = this.entry(only.from));
    }
    const { equations } = this.compiler;
    const build = this.builder(WAITING);
    const hidden = (): NodeDescription => ({ ...this.settings.describe(), internal: true });
    const begin = (from: Start["from"]): Part => {
      if (typeof from !== "number") return equations.add(hidden, () => build.equation(among(from())));
      return this.accepts(from) ? this.letters.moves([{ guard: ALWAYS, target: "accept" }], build) : this.entry(from);
    };
    const among = (some: readonly Start[]): Part =>
      build.some(some.map(({ when, from }) => build.every([build.fact(when), begin(from)])));
    return equations.add(this.settings.describe, () => build.equation(among(starts)));
  }

  entry(state: number): Node {
    const cycle = this.fairCycle(state);
    if (this.runs.needed(state) && !this.hasCompassion && !cycle) return this.level(state, 0, 0);
    return this.node(`${state}`, WAITING, (build) => {
      if (cycle && !this.canLeave(state)) return build.fact(cycle);
      const settled = cycle
        ? [build.fact(cycle)]
        : this.runs.needed(state)
          ? this.phases.map((_, phase) => this.settle(state, phase))
          : [];
      return build.some([...settled, this.step(state, build, (edges) => edges.map((edge) => this.leave(edge)))]);
    });
  }

  /** Where a search by components takes the place of levels: that a fair run from here can stay in this component. */
  private fairCycle(state: number): Condition | undefined {
    const { runs, justice, letters, settings } = this;
    const { fairCycles } = this.compiler.settings;
    const [needed, members] = [runs.needed(state), runs.members?.(state)];
    if (!fairCycles || !needed || !members || settings.id === undefined || this.hasCompassion || this.accepts(state))
      return undefined;
    if ((justice.length === 0 && needed.length < 2) || !fairCycles.takes(members.size)) return undefined;
    const states = [...members.keys()];
    const marksOf = ({ guard, marks }: Edge): Guard[] => [
      ...needed.map((mark) => marks[mark]),
      ...justice.map((each) => runs.guards.and(guard, each.guard)),
    ];
    return fairCycles.condition(`${settings.id} ${settings.definesFairness} ${states[0]}`, states.indexOf(state), () =>
      Array.from(members.values(), (edges) =>
        this.inner(state, edges).map((edge) => ({
          target: states.indexOf(edge.target),
          guard: letters.exactly(edge.guard),
          marks: marksOf(edge).map((mark) => letters.exactly(mark)),
        })),
      ),
    );
  }

  private canLeave(state: number): boolean {
    return [...(this.runs.members?.(state).values() ?? [])].flat().some((edge) => !this.isInner(state, edge));
  }

  private isStateBased(state: number): boolean {
    const [needed, members] = [this.runs.needed(state), this.runs.members?.(state)];
    if (needed?.length !== 1 || !members || this.justice.length > 0 || this.hasCompassion) return false;
    const isUniform = (edges: readonly Edge[]): boolean =>
      edges.every((edge) => edge.marks[needed[0]] === edge.guard) ||
      edges.every((edge) => edge.marks[needed[0]] === NEVER);
    const component = this.runs.componentOf(state);
    const result =
      this.stateBased.get(component) ?? [...members.values()].every((edges) => isUniform(this.inner(state, edges)));
    this.stateBased.set(component, result);
    return result;
  }

  /** Some move can be made. A state of a large automaton first branches on letters, and only the branch taken is built. */
  private step(state: number, build: PartBuilder, movesOf: (edges: readonly Edge[]) => Move[], fixed: Cube = []): Part {
    const { letters, runs } = this;
    const { guards } = runs;
    const literal = ([letter, value]: Cube[number]): Guard =>
      value ? guards.variable(letter) : guards.not(guards.variable(letter));
    const ofStep = (cube: Cube): Guard =>
      cube.map(literal).reduce((all, each) => (letters.isAboutStep(each) ? guards.and(all, each) : all), ALWAYS);
    const edges = runs.edges(state, fixed, (letter) => letters.isKnownWithoutSolving(letter));
    if (typeof edges !== "number") {
      const taken = ofStep(fixed);
      return letters.moves(
        movesOf(taken === ALWAYS ? edges : edges.map((edge) => narrowed(guards, edge, taken))),
        build,
      );
    }
    const branch = (value: boolean): Part => {
      const further: Cube = [...fixed, [edges, value]];
      const then = this.node(undefined, WAITING, (inner) => this.step(state, inner, movesOf, further));
      const guard = literal([edges, value]);
      if (!letters.isAboutStep(guard)) return build.every([build.fact(letters.condition(guard)), then]);
      // The end of a finite path has no step, and there every letter about a step is false.
      const mayEnd = letters.condition(ofStep(further)) === EVERYWHERE;
      return mayEnd ? then : build.every([build.node(letters.someStep(ofStep(further), build)), then]);
    };
    return build.some([branch(true), branch(false)]);
  }

  private isInner(state: number, { target }: Edge): boolean {
    return this.runs.componentOf(target) === this.runs.componentOf(state);
  }

  private inner(state: number, edges: readonly Edge[], allowed: Guard = ALWAYS): Edge[] {
    return edges
      .filter((edge) => this.isInner(state, edge))
      .map((edge) => narrowed(this.runs.guards, edge, allowed))
      .filter(({ guard }) => guard !== NEVER);
  }

  private accepts(state: number): boolean {
    return !this.settings.definesFairness && this.runs.acceptsAll(state);
  }

  private leave({ guard, target }: Edge): Move {
    return { guard, target: this.accepts(target) ? "accept" : this.entry(target) };
  }

  private builder(priority: number): PartBuilder {
    return new PartBuilder(this.compiler.equations, this.settings.dual, this.settings.describe, priority);
  }

  /** A node without a key is not shared. */
  private node(key: string | undefined, priority: number, body: (build: PartBuilder) => Part, fairness?: string): Node {
    const known = key === undefined ? undefined : this.nodes.get(key);
    if (known !== undefined) return known;
    const node: Node = this.compiler.equations.add(
      () => ({ ...this.settings.describe(), ...(node === this.shown ? {} : { internal: true, fairness }) }),
      () => {
        const build = this.builder(priority);
        return build.equation(body(build));
      },
    );
    if (key !== undefined) this.nodes.set(key, node);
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
    const { guards } = this.runs;
    const { allowed, stepJustice, stateJustice } = this.phases[phase];
    const stateBased = this.isStateBased(state);
    const marks = (stateBased ? undefined : this.runs.needed(state)) ?? [];
    const stepLevels = marks.length + stepJustice.length;
    const isLast = level === stepLevels + stateJustice.length;
    const hasMark = (edge: Edge): boolean => edge.marks[this.runs.needed(state)?.[0] ?? 0] !== NEVER;
    const accepting = stateBased
      ? this.inner(state, this.runs.members?.(state).get(state) ?? []).some(hasMark)
      : isLast;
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
      const step = this.step(state, build, (edges) => {
        const leaving = this.hasCompassion ? [] : edges.filter((edge) => !this.isInner(state, edge));
        return [...leaving.map((edge) => this.leave(edge)), ...this.inner(state, edges, allowed).flatMap(onward)];
      });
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
    const { guards } = this.runs;
    const { stepJustice, stateJustice, compassion, allowed } = this.phases[phase];
    const reach = (from: number, key: string, goal: (edge: Edge) => Guard, requirement?: Requirement): Node =>
      this.node(`reach ${from} ${phase} ${key}`, WAITING, (build) => {
        const movesOf = (edge: Edge): Move[] => {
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
        };
        return this.step(from, build, (edges) => this.inner(from, edges, allowed).flatMap(movesOf));
      });
    const meet = (requirement: Requirement): Node =>
      reach(state, `guard ${requirement.guard}`, () => requirement.guard, requirement);
    return this.node(`core ${state} ${phase}`, ACCEPTING, (build) => {
      const goals = [
        ...(this.runs.needed(state) ?? []).map((mark) => reach(state, `mark ${mark}`, (edge) => edge.marks[mark])),
        ...[...stepJustice, ...stateJustice].map(meet),
      ];
      const responses = compassion.map(([premise, response]) =>
        build.some([build.fact(this.letters.condition(guards.not(premise.guard))), meet(response)]),
      );
      return build.every([...(goals.length > 0 ? goals : [reach(state, "step", () => ALWAYS)]), ...responses]);
    });
  }
}
