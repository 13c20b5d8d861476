import type { NetContext } from "../../../../translate/languages/petri/model.js";
import { atMost as sumAtMost, join, type Predicate } from "../../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "../dependencies.js";
import { FiringProgram } from "./program.js";
import { atLeast, atMost, type Bound, type Conflict } from "./simplex.js";
import { Overflow } from "./tableau.js";
import { emptySiphon, Traps } from "./traps.js";

/** The search recurses once for each choice, and gives up before the stack does. */
const MAX_LEVEL = 1000;
/** A tableau is kept for the next proof, unless it has filled to this multiple of the net's size. */
const MAX_FILL = 3;
/** Solutions are fractions with small denominators. This only steers the search, and no proof rests on it. */
const TOLERANCE = 1e-9;

/** A disjunction that must hold since the choice at `level`. */
interface Clause {
  readonly options: readonly (Predicate | Bound)[];
  readonly level: number;
  /** True while the search is within one of its options. */
  isBranched?: boolean;
}

/**
 * Proves markings unreachable by the state equation: each reachable one is `initial + effects · x` for whole x >= 0.
 * The search branches on disjunctions, jumps back over choices that played no part in a conflict, and
 * cuts solutions off by traps and siphons. Inhibitor arcs only forbid firings, so they can be left out.
 */
export class StateEquation {
  /** What the proofs so far have needed, for `--stats`. */
  readonly used = new Set<string>();
  /** The firing counts of the last solution that `refute` has met. */
  counts: ReadonlyMap<number, number> | undefined;
  private program: FiringProgram | undefined;
  private mayRepeat: Uint8Array | undefined;
  private trapFinder: Traps | undefined;
  private readonly traps: Predicate[] = [];
  private readonly clauses: Clause[] = [];

  constructor(
    private readonly context: NetContext,
    private readonly dependencies: Dependencies,
    private readonly mayFire: Uint8Array,
  ) {}

  /** True only if no reachable marking satisfies the predicate. */
  refute(predicate: Predicate): boolean {
    const { context, dependencies } = this;
    if (this.program && this.program.simplex.tableau.entries > MAX_FILL * dependencies.size) this.program = undefined;
    this.counts = undefined;
    this.clauses.length = 0;
    this.used.clear();
    try {
      if (!this.program) context.budget().spend(dependencies.size);
      const program = (this.program ??= new FiringProgram(
        context,
        this.mayFire,
        (place) => context.net.initial[place],
      ));
      program.simplex.retractTo(0);
      return (this.assume(program, predicate, 1) ?? this.search(program, 1)) !== undefined;
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
      this.program = undefined;
      return false;
    }
  }

  /**
   * True if it is proved that no infinite path stays within the predicate. Such a path would repeat firings that are
   * possible there and together take no token away (Dickson's lemma).
   */
  refutesCycles(within: Predicate): boolean {
    const { context } = this;
    const mayRepeat = (this.mayRepeat ??= repeatable(this.dependencies, this.mayFire));
    if (!mayRepeat.includes(1)) return true;
    context.budget().spend(this.dependencies.size);
    try {
      const program = new FiringProgram(context, mayRepeat, () => 0);
      const { simplex } = program;
      const possible = new Set<number>();
      simplex.assume(atLeast(program.firingsOf(Array.from(mayRepeat.keys()).filter((each) => mayRepeat[each])), 1), 1);
      while (!simplex.solve()) {
        const impossible = [...program.counts().keys()].find((transition) => {
          const enabled = join("and", [within, context.atoms.enabling(transition)]);
          if (!possible.has(transition) && within.size > 0 && this.refute(enabled)) return true;
          possible.add(transition);
          return false;
        });
        if (impossible === undefined) return false;
        if (simplex.assume(atMost(impossible, 0), 1)) return true;
      }
      return true;
    } catch (error) {
      if (error instanceof Overflow) return false;
      throw error;
    }
  }

  private assume(program: FiringProgram, part: Predicate | Bound, level: number): Conflict | undefined {
    if ("variable" in part) return program.simplex.assume(part, level);
    if (part.kind === "atMost") return program.simplex.assume(program.boundOf(part), level);
    if (part.kind === "or") return void this.clauses.push({ options: part.operands, level });
    for (const operand of part.operands) {
      const conflict = this.assume(program, operand, level);
      if (conflict) return conflict;
    }
    return undefined;
  }

  /** Undefined if there is a solution, or the search gives up. */
  private search(program: FiringProgram, level: number): Conflict | undefined {
    const { simplex } = program;
    const found = simplex.solve();
    if (found || level > MAX_LEVEL) return found;
    const clause = this.violatedClause(program) ?? this.cut(program);
    if (!clause) return undefined;
    const reasons = new Set([clause.level]);
    const [height, clauses] = [simplex.height, this.clauses.length];
    for (const option of clause.options) {
      clause.isBranched = true;
      const conflict = this.assume(program, option, level + 1) ?? this.search(program, level + 1);
      clause.isBranched = false;
      simplex.retractTo(height);
      this.clauses.length = clauses;
      if (!conflict?.delete(level + 1)) return conflict;
      for (const reason of conflict) reasons.add(reason);
    }
    return reasons;
  }

  /** Of the clauses that the solution fails, the one with the fewest options that no bound rules out. */
  private violatedClause(program: FiringProgram): Clause | undefined {
    const { simplex } = program;
    const { initial } = this.context.net;
    let work = 0;
    const holds = (part: Predicate): boolean => {
      work++;
      if (part.kind !== "atMost") return part.kind === "and" ? part.operands.every(holds) : part.operands.some(holds);
      let sum = 0;
      for (const { place, amount } of part.terms) sum += amount * (initial[place] + program.gainOf(place));
      work += part.terms.length;
      return sum <= part.bound + TOLERANCE;
    };
    const isOpen = (part: Predicate): boolean => {
      work += 2;
      if (part.kind !== "atMost") return part.kind === "or" || part.operands.every(isOpen);
      return part.terms.length > 1 || simplex.opposes(program.boundOf(part)) === undefined;
    };
    let best: Clause | undefined;
    let fewest = Infinity;
    for (let at = 0; at < this.clauses.length && fewest > 0; at++) {
      const options = this.clauses[at].options as readonly Predicate[];
      const open = this.clauses[at].isBranched || options.some(holds) ? Infinity : options.filter(isOpen).length;
      if (open < fewest) [best, fewest] = [this.clauses[at], open];
    }
    const trap = best ? undefined : this.traps.find((each) => !holds(each));
    this.context.budget().spend(work >> 1);
    if (trap) this.used.add("traps");
    return trap ? { options: [trap], level: 0 } : best;
  }

  /** A clause that every real run satisfies, and the solution does not. */
  private cut(program: FiringProgram): Clause | undefined {
    const { dependencies, context } = this;
    const { initial } = context.net;
    const counts = (this.counts = program.counts());
    context.budget().spend(2 * dependencies.size);
    const places = (this.trapFinder ??= new Traps(dependencies, initial, this.mayFire, context.budget())).markedAmong(
      (place) => initial[place] + program.gainOf(place) <= 0,
    );
    if (places) {
      const trap = sumAtMost(
        places.map((place) => ({ place, amount: -1 })),
        -1,
      );
      this.traps.push(trap);
      this.used.add("traps");
      return { options: [trap], level: 0 };
    }
    const siphon = emptySiphon(dependencies, initial, counts);
    if (!siphon) return undefined;
    const fed = siphon.feeders.length > 0 ? [atLeast(program.firingsOf(siphon.feeders), 1)] : [];
    this.used.add("siphons");
    return { options: [atMost(program.firingsOf(siphon.takers), 0), ...fed], level: 0 };
  }
}

/** By transition: 0 if it takes from a place that only transitions with a 0 fill, so that it fires finitely often. */
function repeatable({ net, increasers, decreasers }: Dependencies, mayFire: Uint8Array): Uint8Array {
  const mayRepeat = mayFire.slice();
  const givers = increasers.map((list) => list.reduce((count, transition) => count + mayFire[transition], 0));
  const drained = [...givers.keys()].filter((place) => givers[place] === 0);
  for (const place of drained) {
    for (const transition of decreasers[place]) {
      if (!mayRepeat[transition]) continue;
      mayRepeat[transition] = 0;
      for (const arc of net.transitions[transition].effect)
        if (arc.amount > 0 && --givers[arc.place] === 0) drained.push(arc.place);
    }
  }
  return mayRepeat;
}
