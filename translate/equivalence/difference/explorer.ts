import type { Budget } from "../../../bes/base/budget.js";
import { NONE } from "../../../bes/base/int-list.js";
import { PairTable } from "../../../bes/base/pair-table.js";
import { Steps, type State } from "../../model/model.js";
import { TAU } from "../joint.js";
import type { Hml } from "./formulas.js";
import type { Separation } from "./separation.js";
import { perform, TooLarge, type Task } from "./task.js";

/** Walks a joint system that may be infinite, for a limited amount of work. */
export class Explorer {
  private readonly truths = new PairTable();

  constructor(
    private readonly separation: Separation,
    private readonly budget: Budget,
    private readonly holdsAtom: (text: string, state: State) => boolean,
    private workLeft: number,
  ) {}

  spend(work: number): void {
    this.budget.spend(4 * work);
    if ((this.workLeft -= work) < 0) throw new TooLarge();
  }

  steps(state: State): Steps {
    const window = new Steps();
    this.separation.joint.steps(state, window);
    this.spend(window.end - window.first + 4);
    return window;
  }

  successors(states: Iterable<State>, action: number): Set<State> {
    const found = new Set<State>();
    for (const state of states) {
      const { labels, targets, first, end } = this.steps(state);
      for (let step = first; step < end; step++) if (labels[step] === action) found.add(targets[step]);
    }
    return found;
  }

  /** Adds what tau steps reach from the states that `passes` accepts. Undefined past the horizon. */
  closure(states: Set<State>, passes?: (state: State) => boolean): Set<State> | undefined {
    for (const state of states) {
      if (states.size > this.separation.horizon) return undefined;
      if (!passes || passes(state)) for (const next of this.successors([state], TAU)) states.add(next);
    }
    return states;
  }

  /** Where a diamond leads. Undefined past the horizon. */
  after(state: State, action: number): Set<State> | undefined {
    if (this.separation.answers !== "weak") return this.successors([state], action);
    const before = this.closure(new Set([state]));
    return action === TAU ? before : before && this.closure(this.successors(before, action));
  }

  /** Undefined if that is too much work to tell. */
  truth(formula: Hml, state: State): boolean | undefined {
    if (this.workLeft < 0) return undefined;
    try {
      return perform(this.evaluate(formula, state));
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
  }

  private *evaluate(formula: Hml, state: State): Task<boolean> {
    this.spend(4);
    const known = this.truths.get(formula.id, state);
    if (known !== NONE) return known === 1;
    const truth = yield* this.decide(formula, state);
    this.truths.set(formula.id, state, Number(truth));
    return truth;
  }

  private *decide(formula: Hml, state: State): Task<boolean> {
    switch (formula.kind) {
      case "atom":
        return this.holdsAtom(formula.text, state);
      case "not":
        return !(yield this.evaluate(formula.body, state));
      case "and":
        for (const part of formula.parts) if (!(yield this.evaluate(part, state))) return false;
        return true;
      case "diamond": {
        const targets = this.after(state, formula.action);
        if (!targets) throw new TooLarge();
        return yield* this.somewhere(formula.body, targets);
      }
      case "until": {
        const reached = new Set([state]);
        for (const via of reached) {
          if (formula.action === TAU && (yield this.evaluate(formula.body, via))) return true;
          if (!(yield this.evaluate(formula.stay, via))) continue;
          if (yield* this.somewhere(formula.body, this.successors([via], formula.action))) return true;
          for (const next of this.successors([via], TAU)) reached.add(next);
        }
        return false;
      }
    }
  }

  private *somewhere(formula: Hml, states: Iterable<State>): Task<boolean> {
    for (const state of states) if (yield this.evaluate(formula, state)) return true;
    return false;
  }
}
