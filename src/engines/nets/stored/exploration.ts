import { IntList } from "../../../../bes/base/int-list.js";
import { CachedModel } from "../../../../translate/model/cached.js";
import { Steps, type State, type StepTable } from "../../../../translate/model/model.js";
import type { NetModel } from "../../../../translate/languages/petri/model.js";
import { provesReversible } from "./passes.js";

/** So many markings, or fewer that cost as much, found by expanding so few, promise many times more. */
const [EXPLOSION_SIZE, EXPLOSION_RATIO] = [1_000_000, 16];

/** The unreduced state space, as far as formulas have needed it. They all share it. */
export class Exploration {
  /** The markings with their steps kept. */
  readonly graph: CachedModel;
  /** All steps, once `store` has come to an end. Each has label 0: stages ask only about markings. */
  table: StepTable | undefined;
  private reversible: boolean | undefined;
  /** The table so far. */
  private start = new IntList();
  private targets = new IntList();
  /** How many markings it has added. */
  private found = 0;
  /** Each state below this number has had its successors numbered. */
  private swept = 0;
  private readonly window = new Steps();

  /** Only reachable markings may be numbered in `markings`. */
  constructor(readonly markings: NetModel) {
    this.graph = new CachedModel(markings);
  }

  get isComplete(): boolean {
    return this.swept === this.markings.stateCount || !this.graph.onDemand;
  }

  /** True if breadth-first search is still spreading so fast that the whole space is most unlikely to fit. */
  get isExploding(): boolean {
    return this.found * this.markings.fireCost > EXPLOSION_SIZE && this.found > EXPLOSION_RATIO * this.start.length;
  }

  /** Makes the table, and goes on from where the last slice ended. */
  store(): void {
    const { markings, start, targets, window } = this;
    while (start.length < markings.stateCount) {
      if (this.isExploding) return;
      const known = markings.stateCount;
      markings.steps(start.length, window);
      this.found += markings.stateCount - known;
      targets.reserve(window.end);
      start.push(targets.length);
      const { items, length } = targets;
      for (let step = 0; step < window.end; step++) items[length + step] = window.targets[step];
      targets.length += window.end;
      this.swept = Math.max(this.swept, start.length);
    }
    // Pages that are never written cost nothing.
    const labels = new Int32Array(targets.length);
    start.push(targets.length);
    this.table = { start: start.view(), labels, targets: targets.view() };
  }

  /** True only if the table is complete, and all markings reach each other. */
  get isReversible(): boolean {
    const { table, markings } = this;
    return table !== undefined && (this.reversible ??= provesReversible(table, markings.context.budget()));
  }

  /** Frees an unfinished table. */
  forget(): void {
    [this.start, this.targets] = [new IntList(), new IntList()];
  }

  /** Explores breadth first, without keeping steps, until the state exists. False if it never will. */
  reaches(state: State): boolean {
    while (state >= this.markings.stateCount && !this.isComplete) {
      this.markings.steps(this.swept, this.window);
      this.swept++;
    }
    return state < this.markings.stateCount;
  }
}
