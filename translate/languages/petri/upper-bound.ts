import type { Formula } from "../../formula/formula.js";
import { pathFormula } from "../../logics/path/formula.js";
import { Steps, type Atom, type Model, type State } from "../../model/model.js";
import { MAX_TOKENS } from "./net.js";

/** Asks for the most tokens that a sum of places ever holds. It is always true, and has that number as its value. */
export function upperBoundFormula(name: string, sum: Atom): Formula {
  return {
    name,
    text: `bound(${sum.text})`,
    logic: "ctl",
    maximum: sum,
    async translate(model, context) {
      const search = new BoundSearch();
      let exceeds = testOf(model, sum, 1);
      const window = new Steps();
      // Every marking that the model has numbered is reachable.
      for (let state = 0; state < model.stateCount; state++) {
        model.steps(state, window);
        if (!exceeds(state)) continue;
        search.reopen();
        for (let count = search.next; count !== undefined; count = search.next)
          search.learn(count, testOf(model, sum, count)(state));
        exceeds = testOf(model, sum, Math.min(search.reached + 1, MAX_TOKENS));
      }
      const translation = await pathFormula({ kind: "constant", value: true }).translate(model, context);
      return { ...translation, value: search.reached };
    },
  };
}

export function reaching({ text, place }: Atom, count: number): Atom {
  return { text: `${text} >= ${count}`, place };
}

function testOf(model: Model, sum: Atom, count: number): (state: State) => boolean {
  const proposition = model.proposition(reaching(sum, count));
  return (state) => proposition?.about === "state" && proposition.holds(state);
}

/** Finds the greatest count that is reached, by steps that double and then by bisection. */
export class BoundSearch {
  reached = 0;
  private unreached = Infinity;
  private step = 1;

  /** The count to ask about. Undefined once `reached` is the greatest. */
  get next(): number | undefined {
    const { reached, unreached, step } = this;
    return reached + 1 === unreached ? undefined : reached + Math.min(step, Math.floor((unreached - reached) / 2));
  }

  learn(count: number, isReached: boolean): void {
    if (isReached) [this.reached, this.step] = [count, 2 * this.step];
    else this.unreached = count;
  }

  /** Greater counts may be reached after all. */
  reopen(): void {
    [this.unreached, this.step] = [Infinity, 1];
  }
}
