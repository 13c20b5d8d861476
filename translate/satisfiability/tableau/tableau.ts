import type { Budget } from "../../../bes/base/budget.js";
import { NONE } from "../../../bes/base/int-list.js";
import { product } from "../../../bes/bdd/relational.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import { AND, OR } from "../../../bes/system.js";
import { SequenceTable } from "../../model/sequence-table.js";
import { NO_PRIORITY, type FormulaGraph, type GraphNode, type LabelSet } from "../formulas/graph.js";
import { closureOf, type Closure, type ModelClass } from "./closure.js";
import { PastFormulas } from "./past.js";
import { Regions } from "./regions.js";
import { held, ROOT, ThreadAutomaton, type Mark, type Thread } from "./threads.js";
import { Unfolding } from "./unfolding.js";
import { Variables, type Move } from "./variables.js";

/** What one state of a model has to do. Positions are numbered as they are found. */
interface Position {
  /** The subformulas that must hold in it. */
  readonly obligations: Int32Array;
  /** The `previous` formulas that it may not rely on. */
  readonly denied: Int32Array;
  readonly threads: readonly Thread[];
}

/** A step to a position. Its priority is that of the thread automaton. */
export interface Successor {
  readonly label: number;
  readonly position: number;
  readonly priority: number;
}

/** A position is stored as its tree, two lengths, its obligations, its denied formulas, and its threads. */
const HEADER = 3;
const THREAD = 3;

/**
 * The tableau of a formula, times the automaton that watches its threads. All that a position may do within one state
 * is one decision diagram over letters and moves, so the propositional part of the search is never spelled out.
 */
export class Tableau {
  readonly variables: Variables;
  readonly initial: number;
  private readonly closure: Closure;
  private readonly regions: Regions;
  private readonly unfolding: Unfolding;
  private readonly automaton: ThreadAutomaton;
  private readonly past: PastFormulas;
  private readonly positions = new SequenceTable();
  private readonly sizes = new Map<Bdd, number>();

  constructor(
    private readonly graph: FormulaGraph,
    root: GraphNode,
    private readonly models: ModelClass,
    private readonly budget: Budget,
  ) {
    const closure = (this.closure = closureOf(graph, root, models, budget));
    this.regions = new Regions(closure, budget);
    this.variables = new Variables(closure, this.regions, models, budget);
    this.unfolding = new Unfolding(closure, this.regions, this.variables, budget);
    this.automaton = new ThreadAutomaton(this.regions);
    this.past = new PastFormulas(closure, budget);
    const falseAtRoot = this.past.needed([0]).filter((index) => closure[index].operator === OR);
    this.initial = this.arrive(this.automaton.emptyTree, [0], falseAtRoot, []).position;
  }

  get size(): number {
    return this.positions.size;
  }

  /** Gives the marks in the position's moves their meaning. */
  treeOf(position: number): number {
    return this.positions.items[this.positions.start(position)];
  }

  /** The letters and moves that meet the position's obligations, with the truths in `hidden` quantified away. */
  options(position: number, hidden: Bdd): Bdd {
    const parts = this.demands(position);
    const largest = parts.reduce((most, part) => (this.sizeOf(part) > this.sizeOf(most) ? part : most), TRUE);
    const others = this.variables.conjunction(parts.filter((part) => part !== largest));
    return product(this.variables.diagrams, others, largest, hidden);
  }

  /** Letters, as few as come easily, that make the moves enough for the position. */
  lettersFor(position: number, moves: readonly Move[]): number[] {
    const { variables } = this;
    const { diagrams } = variables;
    const letters: number[] = [];
    let f = variables.conjunction(this.demands(position).map((part) => variables.given(part, moves)));
    while (f > TRUE) {
      const level = diagrams.top(f);
      const isNeeded = diagrams.low(f, level) === FALSE;
      if (isNeeded) letters.push(variables.letterAt(level));
      f = isNeeded ? diagrams.high(f, level) : diagrams.low(f, level);
    }
    return letters.filter((letter) => letter !== NONE);
  }

  /** For each step that the moves call for, one successor for each label that it may have. */
  successors(tree: number, moves: readonly Move[]): Successor[][] {
    const { closure } = this;
    const isDiamond = ({ subformula }: Move): boolean =>
      this.models !== "linear" && closure[subformula].operator === OR;
    const denied = moves.map(({ subformula }) => subformula).filter((each) => closure[each].kind === "previous");
    const steps = moves.filter(({ subformula }) => closure[subformula].kind === "step");
    const stepFor = (diamond: number, labels: LabelSet): Successor[] =>
      labelsIn(labels).map((label) => {
        const bit = 1n << BigInt(label);
        const taken = steps.filter((move) =>
          isDiamond(move) ? move.subformula === diamond : (closure[move.subformula].labels & bit) !== 0n,
        );
        const targets: number[] = [];
        const threads: Thread[] = [];
        for (const { subformula, mark } of taken) {
          const [target] = closure[subformula].operands;
          if (!mark) targets.push(target);
          else
            threads.push({ subformula: target, region: mark.region, holder: mark.holder, isAccepted: mark.isAccepted });
        }
        const { position, priority } = this.arrive(tree, targets, denied, threads);
        return { label, position, priority };
      });
    const diamonds = steps.filter((move) => !move.mark && isDiamond(move)).map(({ subformula }) => subformula);
    if (diamonds.length === 0) return this.models === "any" ? [] : [stepFor(NONE, this.graph.allLabels)];
    return this.withoutImplied(diamonds).map((diamond) => stepFor(diamond, closure[diamond].labels));
  }

  /** `<a>true` needs no step of its own beside `<a>p`. */
  private withoutImplied(diamonds: readonly number[]): number[] {
    const { closure } = this;
    const isBare = (diamond: number): boolean => {
      const { kind, operands } = closure[closure[diamond].operands[0]];
      return kind === "junction" && operands.length === 0;
    };
    const implies = (other: number, diamond: number): boolean =>
      !isBare(other) && (closure[other].labels & ~closure[diamond].labels) === 0n;
    return diamonds.filter((diamond) => !isBare(diamond) || !diamonds.some((other) => implies(other, diamond)));
  }

  private arrive(
    tree: number,
    targets: number[],
    denials: readonly number[],
    arriving: readonly Thread[],
  ): Omit<Successor, "label"> {
    const obligations = this.conjuncts(targets);
    const denied = denials.length === 0 ? [] : this.past.needed(obligations).filter((each) => denials.includes(each));
    const tracked = this.automaton.step(tree, arriving, obligations);
    const sequence = [tracked.tree, obligations.length, denied.length].concat(obligations, denied);
    for (const { subformula, region, holder } of tracked.threads) sequence.push(subformula, region, holder);
    this.budget.spend(16 * sequence.length);
    const position = this.positions.intern(Int32Array.from(sequence));
    this.budget.enforce("maxStates", this.positions.size);
    return { position, priority: tracked.priority };
  }

  /** Takes apart the conjunctions that no thread is kept on, so that more positions are the same. */
  private conjuncts(pending: number[]): number[] {
    const found = new Set<number>();
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      const { kind, operator, priority, operands } = this.closure[index];
      const isPlain = kind === "junction" && operator === AND && priority === NO_PRIORITY;
      if (isPlain && this.regions.around[index].length === 0) for (const operand of operands) pending.push(operand);
      else found.add(index);
    }
    return [...found].sort((a, b) => a - b);
  }

  private positionAt(position: number): Position {
    const sequence = this.positions.view(position);
    const firstDenied = HEADER + sequence[1];
    const firstThread = firstDenied + sequence[2];
    const threads: Thread[] = [];
    for (let at = firstThread; at < sequence.length; at += THREAD) {
      threads.push(held(sequence[at], sequence[at + 1], sequence[at + 2]));
    }
    const obligations = sequence.subarray(HEADER, firstDenied);
    return { obligations, denied: sequence.subarray(firstDenied, firstThread), threads };
  }

  /** Diagrams that must all hold. */
  private demands(position: number): Bdd[] {
    const { closure, regions, unfolding, variables } = this;
    const { obligations, denied, threads } = this.positionAt(position);
    const parts: Bdd[] = [];
    let next = 0;
    for (const obligation of obligations) {
      if (closure[obligation].negation !== NONE && obligations.includes(closure[obligation].negation)) return [FALSE];
      const marks: Mark[] = [];
      for (const region of regions.around[obligation]) {
        if (threads[next]?.subformula === obligation && threads[next].region === region) marks.push(threads[next++]);
        else if (!regions.list[region].isWeak) marks.push({ region, holder: ROOT, isAccepted: false });
      }
      parts.push(unfolding.of(obligation, marks));
    }
    for (const each of denied) parts.push(variables.truth(each) ^ 1);
    // The next state may rely on `previous f` only if f holds in this one.
    for (const each of this.past.neededLater(obligations)) {
      parts.push(variables.diagrams.or(unfolding.of(closure[each].operands[0]), variables.move(each)));
    }
    this.budget.spend(16 * parts.length);
    return parts;
  }

  private sizeOf(f: Bdd): number {
    let size = this.sizes.get(f);
    if (size === undefined) this.sizes.set(f, (size = this.variables.diagrams.nodesOf(f).length));
    return size;
  }
}

function labelsIn(labels: LabelSet): number[] {
  const found: number[] = [];
  for (let label = 0; labels !== 0n; label++, labels >>= 1n) if (labels & 1n) found.push(label);
  return found;
}
