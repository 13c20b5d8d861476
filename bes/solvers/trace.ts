import { allNodes } from "../analysis/components.js";
import type { Budget } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import type { EquationSystem, Variable } from "../system.js";
import { Game } from "./game/game.js";
import { Naive } from "./naive.js";

const MAX_TRACED_VARIABLES = 200;
const MAX_TRACED_STEPS = 10_000;

/** One approximation of the variables of one priority. */
export interface Approximation {
  /** 0 for the outermost block. */
  readonly nesting: number;
  readonly sign: "mu" | "nu";
  readonly priority: number;
  /** 0 for the first approximation, all false or all true. */
  readonly iteration: number;
  /** It repeats the one before, so it is the fixpoint under the current outer values. */
  readonly stable: boolean;
  readonly variables: readonly Variable[];
  /** In the order of `variables`. */
  readonly values: readonly boolean[];
}

class Traced extends Naive {
  readonly steps: Approximation[] = [];
  private readonly iteration: number[] = [];

  protected override reset(level: number): void {
    super.reset(level);
    this.iteration[level] = 0;
    this.record(level, false);
  }

  protected override step(level: number): boolean {
    const changed = super.step(level);
    this.iteration[level]++;
    this.record(level, !changed);
    return changed;
  }

  private record(level: number, stable: boolean): void {
    if (this.steps.length === MAX_TRACED_STEPS) throw tooLarge(`takes more than ${MAX_TRACED_STEPS} steps`);
    const variables = [...this.block(level)];
    const priority = this.game.system.priorities[variables[0]];
    this.steps.push({
      nesting: this.depth - 1 - level,
      sign: priority % 2 === 0 ? "nu" : "mu",
      priority,
      iteration: this.iteration[level],
      stable,
      variables,
      values: variables.map((variable) => this.current[variable] === 1),
    });
  }
}

const tooLarge = (reason: string): InputError => new InputError(`a trace is for small systems, and this one ${reason}`);

/** The approximations of nested fixpoint iteration, in the order they are made. */
export function trace(system: EquationSystem, budget: Budget): Approximation[] {
  if (system.size > MAX_TRACED_VARIABLES) throw tooLarge(`has more than ${MAX_TRACED_VARIABLES} variables`);
  const traced = new Traced(new Game(system, { options: {}, budget, stats: {} }));
  traced.solve(allNodes(system.size));
  return traced.steps;
}
