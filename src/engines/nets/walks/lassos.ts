import { NONE } from "../../../../bes/base/int-list.js";
import { generalisedAutomaton } from "../../../../translate/automata/alternating.js";
import { acceptanceOf, acceptsAll, type Automaton, type Edge } from "../../../../translate/automata/automaton.js";
import { Guards, type Guard } from "../../../../translate/automata/guards.js";
import { LtlFactory, type Ltl } from "../../../../translate/automata/ltl.js";
import { reduced } from "../../../../translate/automata/reduce.js";
import { complement, type Predicate } from "../../../../translate/languages/petri/predicate.js";
import { valueOf, type Query } from "../query.js";
import type { Guide, Walk } from "./guide.js";
import type { Literal } from "./monitor.js";
import type { Walker } from "./walker.js";

/** Where it may stay or move on, a run moves on once in so many steps. Some cycles lie only deep in the net. */
const DELAYS = [1, 1, 4, 32, 256];
/** So many transitions are tried for one that the automaton can follow. */
const MAX_MISSTEPS = 12;
/** What choosing an edge and looking for a cycle cost, in array accesses. */
const STEP_WORK = 32;

/** A place to go back to: the run was about to leave a component of the automaton. */
interface Checkpoint {
  readonly depth: number;
  readonly state: number;
}

/** Looks for a path that satisfies an LTL formula, by walking in the net and in the formula's automaton together. */
export class LassoWalks {
  private readonly automaton: Automaton;
  private readonly letters: Predicate[] = [];
  private readonly componentOf: Int32Array;
  /** By state: the number of edges to a component with an accepting cycle. */
  private readonly distances: number[];
  /** Each guard as a disjunction of conjunctions of tests, and as the monitor knows it. */
  private readonly guards = new Map<Guard, { cubes: Predicate[][]; literals: Literal[][] }>();
  private walks = 0;

  constructor(
    path: Query,
    private readonly walker: Walker,
    private readonly guide: Guide,
  ) {
    const guards = new Guards(walker.context.budget());
    this.automaton = reduced(generalisedAutomaton(this.ltlOf(path, new LtlFactory(guards)), guards));
    const { componentOf, needed } = acceptanceOf(this.automaton);
    const { edges } = this.automaton;
    this.componentOf = componentOf;
    this.distances = edges.map((_, state) => (needed[componentOf[state]] ? 0 : Infinity));
    for (let changed = true; changed;) {
      changed = false;
      for (const [state, own] of edges.entries()) {
        guards.budget.spend(own.length);
        const distance = own.reduce((least, { target }) => Math.min(least, this.distances[target] + 1), Infinity);
        if (distance < this.distances[state]) [this.distances[state], changed] = [distance, true];
      }
    }
  }

  /** On success the walker's trail is the path. Without `loop`, it ends in a deadlock, or any continuation will do. */
  find(until: number): { loop?: number } | undefined {
    const { walker, guide } = this;
    const { initial } = this.automaton;
    const { depth } = walker;
    while (initial.length > 0 && walker.spend() < until) {
      const found = this.walk(guide.begin(++this.walks), initial[guide.random(initial.length)], until);
      if (found) return found;
      walker.undoTo(depth);
    }
    return undefined;
  }

  private walk(walk: Walk, state: number, until: number): { loop?: number } | undefined {
    const { walker, guide, automaton, componentOf } = this;
    const delay = DELAYS[guide.random(DELAYS.length)];
    const checkpoints: Checkpoint[] = [];
    /** By hash: the first visit to a marking and a state, within the current component. */
    const visits = new Map<number, Checkpoint & { step: number }>();
    /** By mark: the last step that passed it. */
    const marked = new Array<number>(automaton.markCount).fill(NONE);
    let goals = this.goalsFor(state, marked);
    for (let step = 0; step < walk.length && walker.spend() < until; step++) {
      if (acceptsAll(automaton, state)) return {};
      const { depth } = walker;
      walker.work += STEP_WORK;
      if (this.distances[state] === 0) {
        const hash = (walker.hash + Math.imul(state, 0x9e3779b1)) >> 1;
        const first = visits.get(hash);
        if (!first) visits.set(hash, { depth, state, step });
        else if (first.state === state && marked.every((last) => last >= first.step) && walker.repeats(first.depth))
          return first.depth < depth ? { loop: first.depth } : {};
      }
      const edge = this.chooseEdge(state, walker.isDead || guide.random(delay) === 0);
      const passed = edge?.marks.map((mark) => this.allows(mark));
      if (!edge || !this.stepFor(edge, walk, goals)) {
        const checkpoint = checkpoints.pop();
        if (!checkpoint) return undefined;
        walker.undoTo(checkpoint.depth);
        visits.clear();
        walk.avoided.clear();
        goals = this.goalsFor((state = checkpoint.state), marked);
        continue;
      }
      passed?.forEach((isPassed, mark) => isPassed && (marked[mark] = step));
      if (componentOf[edge.target] !== componentOf[state]) {
        if (automaton.edges[state].length > 1) checkpoints.push({ depth, state });
        visits.clear();
      }
      if (edge.target !== state || passed?.includes(true)) goals = this.goalsFor(edge.target, marked);
      state = edge.target;
    }
    return undefined;
  }

  /** An edge that the marking allows. If `hurries`, mostly one that nears an accepting cycle; else mostly one that stays. */
  private chooseEdge(state: number, hurries: boolean): Edge | undefined {
    let best: Edge | undefined;
    let bestScore = Infinity;
    for (const edge of this.automaton.edges[state]) {
      this.walker.work += 4;
      if (!this.allows(edge.guard)) continue;
      const stays = this.componentOf[edge.target] === this.componentOf[state];
      const preference = hurries ? this.distances[edge.target] : Number(!stays) * 2;
      const isBest = acceptsAll(this.automaton, edge.target);
      const score = isBest ? -1 : preference + this.guide.random(150) / 100;
      if (score < bestScore) [best, bestScore] = [edge, score];
    }
    return best;
  }

  /** Fires a transition after which the edge's target has an edge to take. A deadlock repeats. */
  private stepFor({ target }: Edge, walk: Walk, goals: readonly Predicate[]): boolean {
    const { walker } = this;
    for (let missteps = 0; missteps < MAX_MISSTEPS; missteps++) {
      const transition = this.guide.choose(walk, goals);
      if (transition === NONE) return true;
      walker.fire(transition);
      if (this.automaton.edges[target].some(({ guard }) => this.allows(guard))) return true;
      walker.undoTo(walker.depth - 1);
      walk.avoided.add(transition);
    }
    return false;
  }

  /** Tests that together allow an edge towards an accepting cycle, or on one, an edge with the mark longest missed. */
  private goalsFor(state: number, marked: readonly number[]): Predicate[] {
    const { automaton, distances, guide } = this;
    const mark = marked.indexOf(Math.min(...marked));
    const useful = automaton.edges[state].filter(({ target }) => distances[target] < Math.max(1, distances[state]));
    if (useful.length === 0) return [];
    const edge = useful[guide.random(useful.length)];
    const guard = (distances[state] === 0 && edge.marks[mark]) || edge.guard;
    const { cubes } = this.expanded(guard);
    this.walker.work += STEP_WORK;
    return cubes[guide.random(cubes.length)];
  }

  private allows(guard: Guard): boolean {
    return this.expanded(guard).literals.some((cube) => cube.every((literal) => this.walker.monitor.holds(literal)));
  }

  private expanded(guard: Guard): { cubes: Predicate[][]; literals: Literal[][] } {
    let known = this.guards.get(guard);
    if (known) return known;
    const cubes = this.automaton.guards
      .cubes(guard)
      .map((cube) => cube.map(([letter, value]) => (value ? this.letters[letter] : complement(this.letters[letter]))));
    known = { cubes, literals: cubes.map((cube) => cube.map((test) => this.walker.monitor.watch(test))) };
    this.guards.set(guard, known);
    return known;
  }

  private ltlOf(query: Query, ltl: LtlFactory): Ltl {
    const value = valueOf(query);
    if (value !== undefined) return value ? ltl.true : ltl.false;
    if (query.kind === "test") {
      const { key } = complement(query.predicate);
      const opposite = this.letters.findIndex((letter) => letter.key === key);
      if (opposite >= 0) return ltl.guard(ltl.guards.not(ltl.guards.letter(opposite)));
      const known = this.letters.findIndex((letter) => letter.key === query.key);
      return ltl.guard(ltl.guards.letter(known >= 0 ? known : this.letters.push(query.predicate) - 1));
    }
    const { kind } = query;
    const operands = query.operands.map((operand) => this.ltlOf(operand, ltl));
    if (kind === "and" || kind === "or") return ltl.junction(kind, operands);
    if (kind === "X") return ltl.next(operands[0]);
    if (kind === "F" || kind === "G") operands.unshift(kind === "F" ? ltl.true : ltl.false);
    return kind === "F" || kind === "U" ? ltl.until(operands[0], operands[1]) : ltl.release(operands[0], operands[1]);
  }
}
