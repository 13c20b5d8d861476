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

const FEW_TOKENS = 3;
/** In the units of the budget. */
const REHEARSAL_WORK = 20_000_000;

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
    const { initial } = description.net;
    const order = (this.order ??= this.firstOrder(budget));
    this.trial ??= new NetSpace(description, { order, initial, widths: Array.from(initial, widthOf) }, budget);
    for (;;) {
      this.trial.manager.table.budget = budget;
      this.trial.preparation.run();
      if (this.trial.overflowing.size === 0) return this.trial;
      this.trial = new NetSpace(description, { order, initial, widths: this.widened(this.trial) }, budget);
    }
  }

  /** With many tokens a poor order costs dearly, so it is first sifted on the same net with few. */
  private firstOrder(budget: Budget): readonly number[] {
    const { net } = this.description;
    const order = [...new Set([...this.given, ...placeOrder(net, budget)])];
    if (this.given.length > 0 || net.initial.every((count) => count <= 2 * FEW_TOKENS)) return order;
    const initial = net.initial.map((count) => Math.min(count, FEW_TOKENS));
    const small = new NetSpace(
      this.description,
      { order, initial, widths: order.map(() => widthOf(2 * FEW_TOKENS)) },
      budget,
    );
    return budget.slice({ work: REHEARSAL_WORK }, () => (small.preparation.run(), small.siftedOrder())) ?? order;
  }

  /** Tokens mostly move without multiplying, so a place that overflows is first made to hold the largest initial count. */
  private widened({ layout: { widths }, overflowing }: NetSpace): number[] {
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
