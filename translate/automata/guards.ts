import type { Budget } from "../../bes/base/budget.js";
import { LimitError } from "../../bes/base/errors.js";
import { Diagrams } from "../../bes/bdd/diagrams.js";
import { FALSE, TRUE, type Bdd } from "../../bes/bdd/table.js";

/** A Boolean function of letters, as a decision diagram with a level for each letter. Equal functions are equal numbers. */
export type Guard = Bdd;
export const NEVER: Guard = FALSE;
export const ALWAYS: Guard = TRUE;

/** A conjunction of letters, each with its value. */
export type Cube = readonly (readonly [letter: number, value: boolean])[];

const NODES_PER_STATE = 40;

export function guardLimitError(): LimitError {
  return new LimitError("an automaton's edges and guards have grown too large; raise --max-automaton");
}

/** The diagrams of one automaton. None is ever collected, and the letters keep their order. */
export class Guards extends Diagrams {
  constructor(budget: Budget) {
    super(budget, () => {
      throw guardLimitError();
    });
    this.limit = Math.min(this.limit, NODES_PER_STATE * budget.limits.maxAutomaton);
  }

  not(guard: Guard): Guard {
    return guard ^ 1;
  }

  without(left: Guard, right: Guard): Guard {
    return this.and(left, right ^ 1);
  }

  implies(left: Guard, right: Guard): boolean {
    return this.without(left, right) === NEVER;
  }

  /** The guard with some letters fixed. */
  restrict(guard: Guard, values: ReadonlyMap<number, boolean>, done = new Map<Guard, Guard>()): Guard {
    if (guard <= ALWAYS || values.size === 0) return guard;
    let result = done.get(guard);
    if (result === undefined) {
      const top = this.top(guard);
      const branch = (value: boolean): Guard =>
        this.restrict(value ? this.high(guard, top) : this.low(guard, top), values, done);
      const value = values.get(top);
      done.set(guard, (result = value === undefined ? this.make(top, branch(false), branch(true)) : branch(value)));
    }
    return result;
  }

  fix(guard: Guard, letter: number, value: boolean): Guard {
    return this.restrict(guard, new Map([[letter, value]]));
  }

  /** The guard for some value of the letter. */
  exists(guard: Guard, letter: number): Guard {
    return this.or(this.fix(guard, letter, false), this.fix(guard, letter, true));
  }

  /** An irredundant sum of products (Minato and Morreale). */
  cubes(guard: Guard): Cube[] {
    return this.cover(guard, guard).cubes;
  }

  /** `name` gives a letter's text, in brackets if it needs them. */
  print(guard: Guard, name: (letter: number) => string, constants = ["false", "true"]): string {
    if (guard <= ALWAYS) return constants[guard];
    const printCube = (cube: Cube): string =>
      cube.map(([letter, value]) => (value ? "" : "!") + name(letter)).join(" & ");
    return this.cubes(guard).map(printCube).join(" | ");
  }

  private cover(least: Guard, most: Guard): { cubes: Cube[]; guard: Guard } {
    if (least === NEVER) return { cubes: [], guard: NEVER };
    if (most === ALWAYS) return { cubes: [[]], guard: ALWAYS };
    const top = Math.min(this.top(least), this.top(most));
    const [leastLow, leastHigh] = [this.low(least, top), this.high(least, top)];
    const [mostLow, mostHigh] = [this.low(most, top), this.high(most, top)];
    const low = this.cover(this.without(leastLow, mostHigh), mostLow);
    const high = this.cover(this.without(leastHigh, mostLow), mostHigh);
    const left = this.or(this.without(leastLow, low.guard), this.without(leastHigh, high.guard));
    const rest = this.cover(left, this.and(mostLow, mostHigh));
    const prefix = (cubes: Cube[], value: boolean): Cube[] => cubes.map((cube) => [[top, value], ...cube]);
    const cubes = [...prefix(high.cubes, true), ...prefix(low.cubes, false), ...rest.cubes];
    this.budget.spend(cubes.length);
    if (cubes.length > this.budget.limits.maxAutomaton) throw guardLimitError();
    return { cubes, guard: this.or(this.make(top, low.guard, high.guard), rest.guard) };
  }
}
