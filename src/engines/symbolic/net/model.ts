import type { Budget } from "../../../../bes/base/budget.js";
import { LimitError } from "../../../../bes/base/errors.js";
import type { NetDescription } from "../../../../translate/languages/petri/description.js";
import type { Signature } from "../../../../translate/model/model.js";
import type { DiagramModel, StateSpace } from "../space.js";
import { placeOrder } from "./order.js";
import { NetSpace } from "./space.js";

/** A place may grow this many bits wider than any number in the net, before the net is taken to be unbounded. */
const MOST_GROWTH = 12;
/** Doubles count exactly up to here. */
const MOST_BITS = 53;

const widthOf = (count: number): number => BigInt(count).toString(2).length;

/** Finds the bounds of a net's places by trial: the reachable markings are found anew, until no place overflows. */
export class NetDiagrams implements DiagramModel {
  private order: readonly number[] | undefined;
  private trial: NetSpace | undefined;

  /** `given` begins the order of places. */
  constructor(
    private readonly description: NetDescription,
    readonly signature: Signature,
    private readonly given: readonly number[],
  ) {}

  actions(): string[] {
    return this.description.net.transitions.map(({ name }) => name);
  }

  space(budget: Budget): StateSpace {
    const { description } = this;
    const order = (this.order ??= [...new Set([...this.given, ...placeOrder(description.net, budget)])]);
    this.trial ??= new NetSpace(description, order, Array.from(description.net.initial, widthOf), budget);
    for (;;) {
      this.trial.manager.table.budget = budget;
      this.trial.preparation.run();
      if (this.trial.overflowing.size === 0) return this.trial;
      this.trial = new NetSpace(description, order, this.widened(this.trial), budget);
    }
  }

  /** Tokens mostly move without multiplying, so a place that overflows is first made to hold the largest initial count. */
  private widened({ widths, overflowing }: NetSpace): number[] {
    const { initial, transitions, places } = this.description.net;
    const likely = widthOf(initial.reduce((most, count) => Math.max(most, count), 0));
    const heaviest = transitions
      .flatMap(({ effect }) => effect)
      .reduce((most, { amount }) => Math.max(most, amount), 0);
    const most = Math.min(Math.max(likely, widthOf(heaviest)) + MOST_GROWTH, MOST_BITS);
    return widths.map((width, place) => {
      if (!overflowing.has(place)) return width;
      if (width < most) return Math.min(Math.max(width + 1 + (width >> 2), likely), most);
      throw new LimitError(
        `the place ${places[place]} can hold more than ${2 ** width - 1} tokens, and the symbolic engine needs a bounded net`,
      );
    });
  }
}
