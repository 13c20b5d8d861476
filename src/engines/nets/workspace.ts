import { LimitError } from "../../../bes/base/errors.js";
import type { NetDescription } from "../../../translate/languages/petri/description.js";
import { NetModel } from "../../../translate/languages/petri/model.js";
import { Dependencies, sizeOf } from "./dependencies.js";
import { Exploration } from "./stored/exploration.js";
import { Invariants } from "./invariants.js";
import { TerminalSearch } from "./stubborn/terminal.js";

/** An unfinished exploration that is larger than this is not handed on to the next formula. */
const MAX_KEPT_BYTES = 1 << 28;
/** Nor is one that fills more of `maxStates`: the next formula would have no room for its own way. */
const MAX_KEPT_SHARE = 1 / 2;

/** What the formulas on one net share. Each part is made when first needed. */
export class Workspace {
  readonly size: number;
  /** False once the state space has proved too large to store. */
  mayFit = true;
  private made: {
    exploration?: Exploration;
    dependencies?: Dependencies;
    invariants?: Invariants;
    terminals?: TerminalSearch;
  } = {};

  /** The markings of a net that `isReduced` mean nothing to the user. */
  constructor(
    readonly description: NetDescription,
    readonly isReduced = false,
  ) {
    this.size = sizeOf(description.net);
  }

  get exploration(): Exploration {
    return (this.made.exploration ??= new Exploration(new NetModel(this.description)));
  }

  /** True if every reachable marking has been found. */
  get isExplored(): boolean {
    return this.made.exploration?.isComplete === true;
  }

  get dependencies(): Dependencies {
    return (this.made.dependencies ??= new Dependencies(this.description.net, this.description.budget()));
  }

  get invariants(): Invariants {
    return (this.made.invariants ??= new Invariants(this.description, this.dependencies));
  }

  get terminalSearch(): TerminalSearch {
    return (this.made.terminals ??= new TerminalSearch(this.description, this.dependencies));
  }

  /** Stores more of the state space. If a limit forbids that, the room is given back to local searches. */
  store(work: number): void {
    if (!this.mayFit || this.exploration.table || work === 0) return;
    const budget = this.description.budget();
    try {
      budget.slice({ work }, () => this.exploration.store());
      if (this.exploration.isExploding) this.startAfresh();
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      // Throws again if it was time or memory that ran out.
      budget.poll();
      this.startAfresh();
    }
  }

  /** Before each formula. */
  makeRoom(): void {
    if (!this.made.exploration) return;
    const { isComplete, markings } = this.made.exploration;
    const isLarge =
      markings.stateCount > this.description.budget().limits.maxStates * MAX_KEPT_SHARE ||
      markings.bytes > MAX_KEPT_BYTES;
    if (!isComplete && isLarge) this.startAfresh();
  }

  private startAfresh(): void {
    this.mayFit = false;
    this.made.exploration?.forget();
    this.made.exploration = undefined;
  }
}
