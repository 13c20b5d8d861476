import { NONE } from "../base/int-list.js";
import type { Diagrams } from "./diagrams.js";
import type { Manager } from "./manager.js";
import { FALSE, HIGH, Operation, TRUE, type Bdd } from "./table.js";

/** A relation that changes a few variables, each of which has its next value one level below it. */
export interface Event {
  readonly relation: Bdd;
  /** The conjunction of the variables that it may change. It may read others. */
  readonly cube: Bdd;
}

/** The states that one event leads to, or with `isBackward`, from. */
function fire(table: Diagrams, states: Bdd, relation: Bdd, cube: Bdd, isBackward: boolean): Bdd {
  if (states === FALSE || relation === FALSE) return FALSE;
  if (cube === TRUE) return table.and(states, relation);
  const operation = isBackward ? Operation.unfire : Operation.fire;
  const known = table.recall(operation, states, relation, cube);
  if (known !== NONE) return known;
  const level = Math.min(table.top(states), table.top(relation), table.top(cube));
  const states0 = table.low(states, level);
  const states1 = table.high(states, level);
  const from0 = table.low(relation, level);
  const from1 = table.high(relation, level);
  let low: Bdd;
  let high: Bdd;
  if (level < table.top(cube)) {
    low = fire(table, states0, from0, cube, isBackward);
    high = fire(table, states1, from1, cube, isBackward);
  } else {
    const rest = table.nodes[cube + HIGH];
    const rising = table.high(from0, level + 1);
    const falling = table.low(from1, level + 1);
    low = fire(table, states0, table.low(from0, level + 1), rest, isBackward);
    low = table.or(low, fire(table, states1, isBackward ? rising : falling, rest, isBackward));
    high = fire(table, states1, table.high(from1, level + 1), rest, isBackward);
    high = table.or(high, fire(table, states0, isBackward ? falling : rising, rest, isBackward));
  }
  return table.remember(operation, states, relation, cube, table.make(level, low, high));
}

/** The events whose first variable is at `level`, and then the tier of those that begin next below. */
interface Tier {
  readonly level: number;
  readonly events: Event[];
  readonly below: Tier | undefined;
  readonly stepTag: number;
  readonly closureTag: number;
}

/** A union of events, followed in one direction. Each is applied only from its own first level down. */
export class Events {
  private first: Tier | undefined;
  private orderVersion = NONE;

  /** The caller holds the events' diagrams. */
  constructor(
    private readonly manager: Manager,
    private readonly events: readonly Event[],
    private readonly isBackward: boolean,
  ) {}

  /** The states of `within` that are one event away from `states`. */
  step(states: Bdd, within: Bdd): Bdd {
    return this.manager.run((table) => this.stepFrom(table, states, within, this.tiers()));
  }

  /**
   * `states`, and all that events lead to without leaving `within`. This is saturation (Ciardo, Lüttgen and Siminiceanu;
   * constrained as by Zhao and Ciardo): a diagram is closed under the lower events before a higher one is fired.
   */
  closure(states: Bdd, within: Bdd): Bdd {
    return this.manager.run((table) => this.saturate(table, states, within, this.tiers()));
  }

  private tiers(): Tier | undefined {
    const { table, orderVersion } = this.manager;
    if (this.orderVersion === orderVersion) return this.first;
    this.orderVersion = orderVersion;
    const topOf = ({ relation, cube }: Event): number => Math.min(table.top(relation), table.top(cube));
    let tier: Tier | undefined;
    for (const event of this.events.toSorted((a, b) => topOf(b) - topOf(a))) {
      const level = topOf(event);
      if (tier?.level === level) tier.events.push(event);
      else tier = { level, events: [event], below: tier, stepTag: table.tag(), closureTag: table.tag() };
    }
    return (this.first = tier);
  }

  private stepFrom(table: Diagrams, states: Bdd, within: Bdd, tier: Tier | undefined): Bdd {
    if (states === FALSE || within === FALSE || !tier) return FALSE;
    let result = table.recall(Operation.events, states, within, tier.stepTag);
    if (result !== NONE) return result;
    const level = Math.min(table.top(states), table.top(within));
    if (level < tier.level) {
      const low = this.stepFrom(table, table.low(states, level), table.low(within, level), tier);
      result = table.make(level, low, this.stepFrom(table, table.high(states, level), table.high(within, level), tier));
    } else {
      result = this.stepFrom(table, states, within, tier.below);
      for (const { relation, cube } of tier.events) {
        result = table.or(result, table.and(fire(table, states, relation, cube, this.isBackward), within));
      }
    }
    return table.remember(Operation.events, states, within, tier.stepTag, result);
  }

  private saturate(table: Diagrams, states: Bdd, within: Bdd, tier: Tier | undefined): Bdd {
    if (states <= TRUE || within === FALSE || states === within || !tier) return states;
    let result = table.recall(Operation.events, states, within, tier.closureTag);
    if (result !== NONE) return result;
    const level = Math.min(table.top(states), table.top(within));
    if (level < tier.level) {
      const low = this.saturate(table, table.low(states, level), table.low(within, level), tier);
      result = table.make(level, low, this.saturate(table, table.high(states, level), table.high(within, level), tier));
    } else {
      result = states;
      for (let closed = NONE; closed !== result;) {
        closed = result = this.saturate(table, result, within, tier.below);
        for (const { relation, cube } of tier.events) {
          result = table.or(result, table.and(fire(table, result, relation, cube, this.isBackward), within));
        }
      }
      table.remember(Operation.events, result, within, tier.closureTag, result);
    }
    return table.remember(Operation.events, states, within, tier.closureTag, result);
  }
}
