import type { Budget } from "../../../bes/base/budget.js";
import { LimitError } from "../../../bes/base/errors.js";
import { withCapacity } from "../../../bes/base/int-list.js";
import { Diagrams } from "../../../bes/bdd/diagrams.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import type { Closure, ModelClass, Subformula } from "./closure.js";
import { subformulaOrder } from "./order.js";
import type { Regions } from "./regions.js";
import type { Mark } from "./threads.js";

/**
 * Something that a state leaves to its successors: a step formula to be met, a thread that goes along with one, or a
 * `previous` formula that they may not rely on. Fewer moves are never worse.
 */
export interface Move {
  readonly level: number;
  readonly subformula: number;
  readonly mark?: Mark;
  /** Cheaper sets of moves are tried first. */
  readonly cost: number;
}

/** Meeting the eventuality in focus comes first, then meeting others, then leaving little else to do. */
const COSTS = { focus: 1024, eventuality: 4, other: 1 };
const LEVELS = 2 ** 29;

/**
 * The variables of a tableau's decision diagrams. Each letter, step and `previous` has a run of levels: the first is
 * for the truth of a letter or a `previous`, and the others are given to moves as they are needed.
 */
export class Variables {
  readonly diagrams: Diagrams;
  /** By subformula: the one that stands for all with the same variable. */
  private readonly shared: number[];
  private readonly order: readonly number[];
  private readonly run: number;
  private readonly firstLevel = new Map<number, number>();
  /** By subformula, the levels of its moves. */
  private readonly levels: Map<string, number>[] = [];
  private readonly moves = new Map<number, Move>();
  /** By diagram, the cost of its cheapest set of moves, plus 1; 0 until that is known. */
  private costs = new Int32Array(0);

  constructor(
    private readonly closure: Closure,
    private readonly regions: Regions,
    models: ModelClass,
    budget: Budget,
  ) {
    this.diagrams = new Diagrams(budget);
    const firsts = new Map<string, number>();
    this.shared = closure.map(({ kind, operator, letter, labels, operands }, index) => {
      if (kind !== "letter" && kind !== "step") return index;
      const key = kind === "letter" ? `${letter}` : `${models === "linear" || operator} ${labels} ${operands[0]}`;
      if (!firsts.has(key)) firsts.set(key, index);
      return firsts.get(key) as number;
    });
    this.order = subformulaOrder(closure, this.shared).filter((index) => closure[index].kind !== "junction");
    this.run = Math.floor(LEVELS / (this.order.length + 1));
    this.order.forEach((index, rank) => this.firstLevel.set(index, rank * this.run));
  }

  /** The truth of a letter, without its sign, or of a `previous`. */
  truth(subformula: number): Bdd {
    return this.diagrams.variable(this.firstLevel.get(this.shared[subformula]) as number);
  }

  /** The conjunction of the truths that `accepts` picks, to quantify over. */
  truths(accepts: (subformula: Subformula) => boolean): Bdd {
    const chosen = this.order.filter((index) => this.closure[index].kind !== "step" && accepts(this.closure[index]));
    return this.conjunction(chosen.map((index) => this.truth(index)));
  }

  letterAt(level: number): number {
    return this.closure[this.order[level / this.run]].letter;
  }

  move(given: number, mark?: Mark): Bdd {
    const subformula = this.shared[given];
    const levels = (this.levels[subformula] ??= new Map());
    const key = mark ? markKey(mark) : "";
    let level = levels.get(key);
    if (level === undefined) {
      if (levels.size + 1 >= this.run) throw new LimitError("the tableau has too many threads to tell apart");
      levels.set(key, (level = (this.firstLevel.get(subformula) as number) + levels.size + 1));
      const { list, around } = this.regions;
      const isEventuality = !mark && around[subformula].length > 0;
      const cost = mark && list[mark.region].isWeak ? COSTS.focus : isEventuality ? COSTS.eventuality : COSTS.other;
      this.moves.set(level, { level, subformula, mark, cost });
    }
    return this.diagrams.variable(level);
  }

  /** From the bottom up, which takes linear time where the operands do not overlap. */
  conjunction(operands: readonly Bdd[]): Bdd {
    const { diagrams } = this;
    return operands.toSorted((a, b) => diagrams.top(b) - diagrams.top(a)).reduce((f, g) => diagrams.and(f, g), TRUE);
  }

  /** The cheapest set of moves that satisfies `f`, which tests nothing else. No subset of it does. */
  cheapest(f: Bdd): Move[] {
    const { diagrams } = this;
    const moves: Move[] = [];
    while (f > TRUE) {
      const level = diagrams.top(f);
      const isNeeded = this.cost(diagrams.low(f, level)) > this.cost(f);
      if (isNeeded) moves.push(this.moves.get(level) as Move);
      f = isNeeded ? diagrams.high(f, level) : diagrams.low(f, level);
    }
    return moves;
  }

  /** True for the supersets of the given moves, which are in the order of their levels. */
  including(moves: readonly Move[]): Bdd {
    return moves.reduceRight((rest, { level }) => this.diagrams.make(level, FALSE, rest), TRUE);
  }

  /** What `f` asks of the truths if exactly these moves are made. */
  given(f: Bdd, moves: readonly Move[]): Bdd {
    const { diagrams } = this;
    const made = new Set(moves.map(({ level }) => level));
    const done = new Map<Bdd, Bdd>();
    const restrict = (g: Bdd): Bdd => {
      if (g <= TRUE) return g;
      const level = diagrams.top(g);
      const [low, high] = [diagrams.low(g, level), diagrams.high(g, level)];
      if (level % this.run !== 0) return restrict(made.has(level) ? high : low);
      if (!done.has(g)) done.set(g, diagrams.make(level, restrict(low), restrict(high)));
      return done.get(g) as Bdd;
    };
    const result = restrict(f);
    diagrams.budget.spend(8 * (done.size + moves.length));
    return result;
  }

  private cost(f: Bdd): number {
    if (f <= TRUE) return f === TRUE ? 0 : Infinity;
    // Diagrams are multiples of four, plus 1 if negated.
    const at = (f >> 1) | (f & 1);
    if (at >= this.costs.length) this.costs = withCapacity(this.costs, at + 1);
    if (this.costs[at] === 0) {
      const { diagrams } = this;
      const level = diagrams.top(f);
      const made = (this.moves.get(level) as Move).cost + this.cost(diagrams.high(f, level));
      const least = Math.min(made, this.cost(diagrams.low(f, level)));
      this.costs[at] = least + 1;
    }
    return this.costs[at] - 1;
  }
}

export const markKey = ({ region, holder, isAccepted }: Mark): string => `${region} ${holder} ${isAccepted}`;
