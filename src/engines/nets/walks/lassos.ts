import { NONE } from "../../../../bes/base/int-list.js";
import { generalisedAutomaton } from "../../../../translate/automata/alternating.js";
import { acceptanceOf, acceptsAll, type Automaton } from "../../../../translate/automata/automaton.js";
import { Guards, type Guard } from "../../../../translate/automata/guards.js";
import { LtlFactory, type Ltl } from "../../../../translate/automata/ltl.js";
import { reduced } from "../../../../translate/automata/reduce.js";
import { complement, type Predicate } from "../../../../translate/languages/petri/predicate.js";
import { valueOf, type Query } from "../query.js";
import type { Guide, Walk } from "./guide.js";
import type { Literal } from "./monitor.js";
import { Visits } from "./visits.js";
import type { Walker } from "./walker.js";

/** Where it may stay or move on, a run moves on once in so many steps. Some cycles lie only deep in the net. */
const DELAYS = [1, 1, 4, 32, 1024];
/** So many transitions are tried for one that the automaton can follow. */
const MAX_MISSTEPS = 12;
/** What choosing an edge and looking for a cycle cost, in array accesses. */
const STEP_WORK = 16;
/** Edges are chosen by their distance from an accepting cycle, plus up to this many hundredths at random. */
const JITTER = 150;

/** A guard as a disjunction of conjunctions of tests, and the same as the monitor knows them. */
interface Cubes {
  readonly tests: readonly Predicate[][];
  readonly literals: readonly Literal[][];
}

interface Move {
  readonly target: number;
  readonly guard: Cubes;
  readonly marks: readonly Cubes[];
}

/** Looks for a path that satisfies an LTL formula, by walking in the net and in the formula's automaton together. */
export class LassoWalks {
  private readonly automaton: Automaton;
  private readonly letters: Predicate[] = [];
  private readonly componentOf: Int32Array;
  /** By state: the number of edges to a component with an accepting cycle, or -1 if it accepts every path. */
  private readonly distances: number[];
  private readonly moves: (readonly Move[] | undefined)[] = [];
  private readonly visits = new Visits();
  private walks = 0;

  constructor(
    path: Query,
    private readonly walker: Walker,
    private readonly guide: Guide,
  ) {
    const guards = new Guards(walker.context.budget());
    const ltl = new LtlFactory(guards);
    const automaton = (this.automaton = reduced(generalisedAutomaton(this.ltlOf(path, ltl), ltl)));
    const { componentOf, needed } = acceptanceOf(automaton);
    this.componentOf = componentOf;
    this.distances = automaton.edges.map((_, state) => (needed[componentOf[state]] ? 0 : Infinity));
    for (let changed = true; changed;) {
      changed = false;
      for (const [state, own] of automaton.edges.entries()) {
        guards.budget.spend(own.length);
        const distance = own.reduce((least, { target }) => Math.min(least, this.distances[target] + 1), Infinity);
        if (distance < this.distances[state]) [this.distances[state], changed] = [distance, true];
      }
    }
    for (const state of automaton.edges.keys()) if (acceptsAll(automaton, state)) this.distances[state] = -1;
  }

  /** On success the walker's trail is the path. Without `loop`, it ends in a deadlock, or any continuation will do. */
  find(until: number): { loop?: number } | undefined {
    const { walker, guide } = this;
    const { initial } = this.automaton;
    const { depth } = walker;
    while (initial.length > 0 && walker.spend() < until) {
      const found = this.walk(guide.begin(++this.walks, true), initial[guide.random(initial.length)], until);
      if (found) return found;
      walker.undoTo(depth);
    }
    return undefined;
  }

  private walk(walk: Walk, state: number, until: number): { loop?: number } | undefined {
    const { walker, guide, visits, distances, componentOf } = this;
    const delay = DELAYS[guide.random(DELAYS.length)];
    /** The places to go back to: where the run was about to leave a component of the automaton. */
    const checkpoints: { depth: number; state: number }[] = [];
    /** By mark: the time of the last visit after which it was passed. */
    const marked = new Float64Array(this.automaton.markCount);
    let goals: readonly Predicate[] | undefined;
    visits.clear();
    for (let step = 0; step < walk.length && walker.spend() < until; step++) {
      if (distances[state] < 0) return {};
      const { depth } = walker;
      walker.work += STEP_WORK;
      const earlier = distances[state] === 0 ? visits.visit(walker.hash, state, depth) : NONE;
      if (earlier !== NONE && Math.min(...marked) >= visits.times[earlier] && walker.repeats(visits.depths[earlier]))
        return visits.depths[earlier] < depth ? { loop: visits.depths[earlier] } : {};
      const move = this.chooseMove(state, walker.isDead || guide.random(delay) === 0);
      if (walk.directedness > 0 || walk.isHoming) goals ??= this.goalsFor(state, marked);
      for (let mark = 0; move && mark < marked.length; mark++) {
        if (!this.allows(move.marks[mark])) continue;
        marked[mark] = visits.time;
        if (marked.length > 1) goals = undefined;
      }
      const isTaken = move !== undefined && this.stepFor(move, walk, goals ?? []);
      const next = isTaken ? move.target : checkpoints.at(-1)?.state;
      if (next === undefined) return undefined;
      if (!isTaken) {
        walker.undoTo(checkpoints.splice(-1)[0].depth);
        walk.avoided.clear();
      } else if (componentOf[next] !== componentOf[state] && this.movesOf(state).length > 1)
        checkpoints.push({ depth, state });
      if (!isTaken || componentOf[next] !== componentOf[state]) visits.clear();
      if (next !== state) goals = undefined;
      state = next;
    }
    return undefined;
  }

  /** One that the marking allows. If `hurries`, mostly one that nears an accepting cycle; else mostly one that stays. */
  private chooseMove(state: number, hurries: boolean): Move | undefined {
    const { distances, componentOf } = this;
    let best: Move | undefined;
    let bestScore = Infinity;
    for (const move of this.movesOf(state)) {
      this.walker.work += 2;
      if (!this.allows(move.guard)) continue;
      if (distances[move.target] < 0) return move;
      const preference = hurries ? distances[move.target] : componentOf[move.target] === componentOf[state] ? 0 : 2;
      const score = 100 * preference + this.guide.random(JITTER);
      if (score >= bestScore) continue;
      best = move;
      bestScore = score;
    }
    return best;
  }

  /** Fires a transition after which the automaton can move again. A deadlock repeats. */
  private stepFor({ target }: Move, walk: Walk, goals: readonly Predicate[]): boolean {
    const { walker } = this;
    for (let missteps = 0; missteps < MAX_MISSTEPS; missteps++) {
      const transition = this.guide.choose(walk, goals);
      if (transition === NONE) return true;
      walker.fire(transition);
      for (const { guard } of this.movesOf(target)) if (this.allows(guard)) return true;
      walker.undoTo(walker.depth - 1);
      walk.avoided.add(transition);
    }
    return false;
  }

  /** Tests that together allow a move towards an accepting cycle, or on one, a move with the mark longest missed. */
  private goalsFor(state: number, marked: Float64Array): readonly Predicate[] {
    const { distances, guide } = this;
    const useful = this.movesOf(state).filter(({ target }) => distances[target] < Math.max(1, distances[state]));
    this.walker.work += STEP_WORK;
    if (useful.length === 0) return [];
    const { guard, marks } = useful[guide.random(useful.length)];
    const missed = marks[marked.indexOf(Math.min(...marked))];
    const { tests } = distances[state] === 0 && missed.tests.length > 0 ? missed : guard;
    return tests[guide.random(tests.length)];
  }

  private allows({ literals }: Cubes): boolean {
    const { monitor } = this.walker;
    for (const cube of literals) {
      let at = 0;
      while (at < cube.length && monitor.holds(cube[at])) at++;
      if (at === cube.length) return true;
    }
    return false;
  }

  private movesOf(state: number): readonly Move[] {
    return (this.moves[state] ??= this.automaton.edges[state].map(({ target, guard, marks }) => ({
      target,
      guard: this.cubesOf(guard),
      marks: marks.map((mark) => this.cubesOf(mark)),
    })));
  }

  private cubesOf(guard: Guard): Cubes {
    const tests = this.automaton.guards
      .cubes(guard)
      .map((cube) => cube.map(([letter, value]) => (value ? this.letters[letter] : complement(this.letters[letter]))));
    return { tests, literals: tests.map((cube) => cube.map((test) => this.walker.monitor.watch(test))) };
  }

  private ltlOf(query: Query, ltl: LtlFactory): Ltl {
    const value = valueOf(query);
    if (value !== undefined) return value ? ltl.true : ltl.false;
    if (query.kind === "test") {
      const { key } = complement(query.predicate);
      const opposite = this.letters.findIndex((letter) => letter.key === key);
      if (opposite >= 0) return ltl.guard(ltl.guards.not(ltl.guards.variable(opposite)));
      const known = this.letters.findIndex((letter) => letter.key === query.key);
      return ltl.guard(ltl.guards.variable(known >= 0 ? known : this.letters.push(query.predicate) - 1));
    }
    const { kind } = query;
    const operands = query.operands.map((operand) => this.ltlOf(operand, ltl));
    if (kind === "and" || kind === "or") return ltl.junction(kind, operands);
    if (kind === "X") return ltl.next(operands[0]);
    if (kind === "F" || kind === "G") operands.unshift(kind === "F" ? ltl.true : ltl.false);
    return kind === "F" || kind === "U" ? ltl.until(operands[0], operands[1]) : ltl.release(operands[0], operands[1]);
  }
}
