import { LimitError } from "../../../bes/base/errors.js";
import type { Manager } from "../../../bes/bdd/manager.js";
import { FALSE, type Bdd } from "../../../bes/bdd/table.js";
import { AND, OR } from "../../../bes/system.js";
import type { Block, FlatEquation, FlatTerm } from "../../../translate/modal/flat-system.js";
import type { SetSolver } from "./solver.js";
import type { Point } from "./space.js";
import type { Structure } from "./structure.js";

/** An equation in a state: a vertex of the game between the sides that would prove and refute the formula. */
export interface Position {
  readonly index: number;
  readonly state: Point;
}

/** Goes by `term` to the position. */
export interface Move extends Position {
  readonly term: FlatTerm;
}

/** States by equation. */
type Positions = Map<number, Bdd>;

/** One round of a search: either all terms with a step are followed, or all without. */
interface Round {
  readonly sources: Positions;
  readonly isStep: boolean;
  /** What it found that no earlier round had. */
  readonly fresh: Positions;
}

const MOST_STEPS = 1 << 17;
const FIRST_DEPTH = 4;

/** The winner's play through one component of the equations, found by breadth-first search over sets of positions. */
export class Play {
  private readonly manager: Manager;
  private readonly structure: Structure;
  private readonly equations: readonly FlatEquation[];
  private readonly members: ReadonlySet<number>;
  /** A cycle through one of these equations is won. */
  private readonly accepting: ReadonlySet<number>;

  /** Its diagrams last as long as the scope round it. */
  constructor(
    private readonly solver: SetSolver,
    block: Block,
  ) {
    this.structure = solver.structure;
    this.manager = solver.structure.manager;
    this.equations = solver.goal.system.equations;
    this.members = new Set(block.members);
    this.accepting = new Set(block.isCyclic && (block.priority % 2 === 0) === solver.holds ? block.outer : []);
  }

  isWinners(index: number): boolean {
    return this.equations[index].operator === (this.solver.holds ? OR : AND);
  }

  /** True if the loser never has a choice of how to stay in the component, so that one play stands for all. */
  hasOnePlayer(): boolean {
    const { manager, structure } = this;
    return [...this.members].every((index) => {
      let taken = FALSE;
      return (
        this.isWinners(index) ||
        this.termsAt(index).every(({ when, along }) => {
          const applies = manager.and(structure.set(when), this.won(index));
          const isChoice = along ? applies !== FALSE : manager.and(taken, applies) !== FALSE;
          taken = manager.or(taken, applies);
          return !isChoice;
        })
      );
    });
  }

  /**
   * Moves that leave the component, or reach a position where the loser must; or that close a cycle which is won, and
   * begins after `loop` of them. Undefined if there are none of either kind.
   */
  from(start: Position): { moves: Move[]; loop?: number } | undefined {
    let moves: Move[] = [];
    // An accepting position that does not come back within the depth gives way to one further on, as in Brent's method.
    for (let depth = this.accepting.size > 0 ? FIRST_DEPTH : MOST_STEPS; depth <= MOST_STEPS; depth *= 2) {
      const anchor = moves.at(-1) ?? start;
      const found = this.manager.scope(() => this.search(anchor, depth));
      if (!found) return undefined;
      const loop = found.end === "cycle" ? moves.length : undefined;
      moves = moves.concat(found.moves);
      if (found.end !== "open") return { moves, loop };
    }
    throw new LimitError(`the path would have more than ${MOST_STEPS} steps`);
  }

  private won(index: number): Bdd {
    const { holds, values, care } = this.solver;
    return holds ? values[index] : this.manager.without(care, values[index]);
  }

  /** The loser is held to the terms within the component. */
  private termsAt(index: number): readonly FlatTerm[] {
    const { terms } = this.equations[index];
    return this.isWinners(index) ? terms : terms.filter(({ target }) => this.members.has(target));
  }

  private only(state: Point): Bdd {
    return this.manager.cube(this.structure.variables(), (variable) => state[variable] === 1);
  }

  /** Those of the states in which the play leaves the component at this equation. */
  private exits(index: number, states: Bdd): Bdd {
    if (!this.members.has(index)) return states;
    if (this.isWinners(index)) return FALSE;
    return this.termsAt(index).reduce((left, { when }) => this.manager.without(left, this.structure.set(when)), states);
  }

  private search(anchor: Position, depth: number): { moves: Move[]; end: "exit" | "cycle" | "open" } | undefined {
    const { manager, accepting } = this;
    const rounds: Round[] = [];
    const own = this.only(anchor.state);
    if (this.exits(anchor.index, own) !== FALSE) return { moves: [], end: "exit" };
    const seen: Positions = new Map([[anchor.index, own]]);
    const back = (length: number, index: number, states: Bdd): Move[] =>
      this.retrace(rounds.slice(0, length), { index, state: manager.pick(states, anchor.state) });
    let latest = new Map(seen);
    let sinceStep = new Map(seen);
    let farthest: [length: number, index: number, states: Bdd] | undefined;
    let steps = 0;
    while (steps < depth && sinceStep.size > 0) {
      const isStep = latest.size === 0;
      const sources = isStep ? sinceStep : latest;
      const found = this.follow(sources, isStep);
      rounds.push({ sources, isStep, fresh: (latest = new Map()) });
      if (isStep) [sinceStep, steps] = [new Map(), steps + 1];
      for (const [index, states] of found) {
        const exits = this.exits(index, states);
        if (exits !== FALSE) return { moves: back(rounds.length, index, exits), end: "exit" };
      }
      for (const [index, states] of found) {
        if (index === anchor.index && accepting.has(index) && manager.evaluate(states, anchor.state))
          return { moves: back(rounds.length, index, own), end: "cycle" };
        const fresh = manager.without(states, seen.get(index) ?? FALSE);
        if (fresh === FALSE) continue;
        for (const positions of [seen, latest, sinceStep]) this.add(positions, index, fresh);
        if (accepting.has(index)) farthest = [rounds.length, index, fresh];
      }
      if (farthest && !accepting.has(anchor.index)) break;
    }
    if (farthest) return { moves: back(...farthest), end: "open" };
    return sinceStep.size > 0 ? { moves: [], end: "open" } : undefined;
  }

  private add(positions: Positions, index: number, states: Bdd): void {
    if (states !== FALSE) positions.set(index, this.manager.or(positions.get(index) ?? FALSE, states));
  }

  private follow(sources: Positions, isStep: boolean): Positions {
    const { manager, structure } = this;
    const found: Positions = new Map();
    for (const [index, states] of sources) {
      for (const { when, along, target } of this.termsAt(index)) {
        if ((along !== undefined) !== isStep) continue;
        const reached = manager.scope(() => {
          const from = manager.and(states, structure.set(when));
          return manager.and(along && from !== FALSE ? structure.image(from, along) : from, this.won(target));
        });
        this.add(found, target, manager.keep(reached));
      }
    }
    return found;
  }

  /** The moves from the search's start to `end`, which the last round found. */
  private retrace(rounds: readonly Round[], end: Position): Move[] {
    const { manager } = this;
    const moves: Move[] = [];
    let position = end;
    for (let at = rounds.length - 1; at >= 0; at--) {
      if (at < rounds.length - 1 && !manager.evaluate(rounds[at].fresh.get(position.index) ?? FALSE, position.state))
        continue;
      const [term, source] = manager.scope(() => this.moveInto(position, rounds[at]));
      moves.push({ ...position, term });
      position = source;
    }
    return moves.reverse();
  }

  private moveInto({ index: target, state }: Position, { sources, isStep }: Round): [FlatTerm, Position] {
    const { manager, structure } = this;
    const own = this.only(state);
    for (const [index, states] of sources) {
      for (const term of this.termsAt(index)) {
        if (term.target !== target || (term.along !== undefined) !== isStep) continue;
        const before = manager.and(
          manager.and(term.along ? structure.preimage(own, term.along) : own, states),
          structure.set(term.when),
        );
        if (before !== FALSE) return [term, { index, state: manager.pick(before, state) }];
      }
    }
    throw new Error("a position of a search has no predecessor");
  }
}
