import { explore, type Automaton, type Edge } from "./automaton.js";
import { ALWAYS, guardLimitError, NEVER, type Guard, type Guards } from "./guards.js";
import { conjunctsOf, type Ltl, type LtlFactory } from "./ltl.js";

/** A transition of the very weak alternating automaton, whose states are subformulas. */
interface Move {
  readonly guard: Guard;
  /** All of these must hold from the next position on. Sorted by id. */
  readonly next: readonly Ltl[];
  /** For each U formula, the letters on which this move puts it off. */
  readonly postponed: ReadonlyMap<Ltl, Guard>;
}

const NOTHING_POSTPONED: Move["postponed"] = new Map();

/** Longer lists are not searched for dominated moves, which takes quadratic time. */
const LONGEST_COMPARED = 200;

/** Larger sets of obligations are not searched for those that others imply. */
const MOST_OBLIGATIONS_COMPARED = 24;

const WORK_PER_STATE = 400;

const keyOf = (formulas: readonly Ltl[]): string => formulas.map(({ id }) => id).join();

/** A choice between U and R formulas is made at once: each becomes a state anyway, and their disjunction need not. */
function alternativesOf(formula: Ltl): readonly Ltl[] {
  const splits = formula.kind === "or" && formula.operands.every(({ kind }) => kind === "U" || kind === "R");
  return splits ? formula.operands : [formula];
}

export class TooManyMoves extends Error {}

/** The very weak alternating automaton of a formula (Gastin and Oddoux), built on demand. */
export class AlternatingAutomaton {
  private readonly known = new Map<Ltl, readonly Move[]>();
  private readonly entailed = new Map<Ltl, ReadonlySet<Ltl>>();
  private readonly guards: Guards;
  private work = 0;

  /** It reads only letters in which those of `fixed` have these values. Past `mostMoves`, it throws TooManyMoves. */
  constructor(
    private readonly ltl: LtlFactory,
    private readonly fixed: ReadonlyMap<number, boolean> = new Map(),
    private readonly mostMoves = Infinity,
  ) {
    this.guards = ltl.guards;
  }

  /** The edges of a set of obligations. Each of `untils` has a mark: it was not put off. */
  edgesOf(state: readonly Ltl[], untils: readonly Ltl[], number: (next: readonly Ltl[]) => number): Edge[] {
    return this.movesOfAll(state).map((move) => ({
      target: number(move.next),
      guard: move.guard,
      marks: untils.length > 0 ? untils.map((until) => this.settles(move, until)) : [move.guard],
    }));
  }

  private movesOfAll(formulas: readonly Ltl[]): readonly Move[] {
    if (formulas.length === 0) return [{ guard: ALWAYS, next: [], postponed: NOTHING_POSTPONED }];
    return formulas.map((formula) => this.moves(formula)).reduce((left, right) => this.both(left, right));
  }

  /**
   * A set of obligations, without those that another one unfolds anyway, as `G F p` does `F p`, and those that an older
   * one implies. An older formula does not contain a newer one, so it cannot be resting on the one that is dropped.
   */
  obligations(formulas: readonly Ltl[]): Ltl[] {
    const all = [...new Set(formulas)].filter(({ guard }) => guard !== ALWAYS);
    const releases = all.filter(({ kind }) => kind === "R").map((formula) => this.unfoldedBy(formula));
    this.charge((all.length * releases.length) >> 2);
    const kept = all
      .filter((formula) => !releases.some((unfolded) => unfolded.has(formula)))
      .sort((a, b) => a.id - b.id);
    if (kept.length > MOST_OBLIGATIONS_COMPARED) return kept;
    return kept.filter((formula) => !kept.some((older) => older.id < formula.id && this.ltl.implies(older, formula)));
  }

  /** Moves may merge or fall away, so the work on them needs a limit of its own. */
  private charge(work: number): void {
    const { budget } = this.guards;
    budget.spend(2 * work);
    if ((this.work += work) > WORK_PER_STATE * budget.limits.maxAutomaton) throw guardLimitError();
  }

  private unfoldedBy(formula: Ltl): ReadonlySet<Ltl> {
    let unfolded = this.entailed.get(formula);
    if (unfolded === undefined) {
      const direct = formula.kind === "R" ? conjunctsOf(formula.operands[1]) : [];
      unfolded = new Set(direct.flatMap((part) => [part, ...this.unfoldedBy(part)]));
      this.entailed.set(formula, unfolded);
    }
    return unfolded;
  }

  private moves(formula: Ltl): readonly Move[] {
    let moves = this.known.get(formula);
    if (moves === undefined) this.known.set(formula, (moves = this.unfold(formula)));
    return moves;
  }

  private unfold(formula: Ltl): readonly Move[] {
    const [left, right] = formula.operands;
    const stay = { guard: ALWAYS, next: [formula], postponed: NOTHING_POSTPONED };
    switch (formula.kind) {
      case "guard":
        return this.simplified([{ ...stay, guard: this.guards.restrict(formula.guard, this.fixed), next: [] }]);
      case "X":
        return this.simplified(
          alternativesOf(left).map((part) => ({ ...stay, next: this.obligations(conjunctsOf(part)) })),
        );
      case "and":
        return this.movesOfAll(formula.operands);
      case "or":
        return this.simplified(formula.operands.flatMap((operand) => this.moves(operand)));
      case "U": {
        const postpone = { ...stay, postponed: new Map([[formula, ALWAYS]]) };
        return this.simplified([...this.moves(right), ...this.both(this.moves(left), [postpone])]);
      }
      case "R":
        // Once `stay` is among the obligations, it absorbs those of each conjunct: G(F p & F q) keeps a single move.
        return conjunctsOf(right).reduce(
          (moves, conjunct) => this.both(moves, this.moves(conjunct)),
          this.simplified([...this.moves(left), stay]),
        );
    }
  }

  private both(lefts: readonly Move[], rights: readonly Move[]): Move[] {
    const { guards } = this;
    const byNext = new Map<string, Move>();
    for (const left of lefts) {
      for (const right of rights) {
        this.charge(16 + left.next.length + right.next.length + left.postponed.size);
        const guard = guards.and(left.guard, right.guard);
        if (guard === NEVER) continue;
        const next = right.next.length === 0 ? left.next : this.obligations([...left.next, ...right.next]);
        this.merge(byNext, { guard, next, postponed: this.postponedByEither(left, right) });
      }
    }
    return this.undominated([...byNext.values()]);
  }

  private postponedByEither(left: Move, right: Move): Move["postponed"] {
    if (left.postponed.size === 0) return right.postponed;
    if (right.postponed.size === 0) return left.postponed;
    const postponed = new Map(left.postponed);
    for (const [until, when] of right.postponed)
      postponed.set(until, this.guards.or(when, postponed.get(until) ?? NEVER));
    return postponed;
  }

  private simplified(moves: readonly Move[]): Move[] {
    const byNext = new Map<string, Move>();
    for (const move of moves) if (move.guard !== NEVER) this.merge(byNext, move);
    return this.undominated([...byNext.values()]);
  }

  /** A joint move puts a formula off only where each of its parts does, as in `mergeEdges`. */
  private merge(byNext: Map<string, Move>, move: Move): void {
    const { guards } = this;
    const key = keyOf(move.next);
    const other = byNext.get(key);
    if (other === undefined) {
      guards.budget.enforce("maxAutomaton", byNext.set(key, move).size);
      if (byNext.size > this.mostMoves) throw new TooManyMoves();
      return;
    }
    const postponed = new Map<Ltl, Guard>();
    for (const until of [...move.postponed.keys(), ...other.postponed.keys()]) {
      postponed.set(until, guards.not(guards.or(this.settles(move, until), this.settles(other, until))));
    }
    byNext.set(key, { guard: guards.or(move.guard, other.guard), next: move.next, postponed });
  }

  /** The letters on which the move is enabled and does not put `until` off. */
  private settles({ guard, postponed }: Move, until: Ltl): Guard {
    return this.guards.without(guard, postponed.get(until) ?? NEVER);
  }

  /** Takes from each move the letters on which another owes less. This makes most automata deterministic. */
  private undominated(moves: Move[]): Move[] {
    if (moves.length > LONGEST_COMPARED) return moves;
    const { guards } = this;
    // A subset's signature lies within that of its superset, which rules out most pairs at once.
    const signatures = moves.map(({ next }) => next.reduce((bits, { id }) => bits | (1 << (id % 31)), 0));
    return moves.flatMap((move, own) => {
      let { guard } = move;
      this.charge(moves.length >> 3);
      for (let index = 0; index < moves.length; index++) {
        if ((signatures[index] & ~signatures[own]) !== 0) continue;
        const other = moves[index];
        if (other.next.length >= move.next.length || !other.next.every((owed) => move.next.includes(owed))) continue;
        if (guards.and(guard, other.guard) === NEVER) continue;
        let better = other.guard;
        for (const [until, when] of other.postponed) {
          better = guards.without(better, guards.without(when, move.postponed.get(until) ?? NEVER));
        }
        guard = guards.without(guard, better);
      }
      return guard === NEVER ? [] : [{ ...move, guard }];
    });
  }
}

export function untilsOf(formula: Ltl): Ltl[] {
  const all = new Set([formula]);
  for (const part of all) for (const operand of part.operands) all.add(operand);
  return [...all].filter(({ kind }) => kind === "U");
}

/** A state is a set of states of the alternating automaton. */
export function generalisedAutomaton(formula: Ltl, ltl: LtlFactory): Automaton {
  const alternating = new AlternatingAutomaton(ltl);
  const untils = untilsOf(formula);
  const initial: readonly Ltl[] = alternating.obligations(conjunctsOf(formula));
  const graph = explore(
    ltl.guards,
    [initial],
    keyOf,
    (state, number) => alternating.edgesOf(state, untils, number),
    (state) => state,
  );
  return { ...graph, markCount: Math.max(1, untils.length) };
}
