import { NONE } from "../../bes/base/int-list.js";
import type { Variable } from "../../bes/system.js";
import { PathSearch } from "./path-search.js";
import type { Proof } from "./proof.js";

/** A segment of a proof in which the opponent has no choice. */
export interface Play {
  readonly variables: readonly Variable[];
  /** A constant, a choice of the opponent's, or a return to `variables[loop]`, which is then also the last. */
  readonly end: "constant" | "branch" | "loop";
  readonly loop?: number;
}

/** Finds short plays. One that ends in a constant is a shortest; a lasso has a shortest loop through its top variable. */
export class PlayFinder {
  private readonly search: PathSearch;

  constructor(private readonly proof: Proof) {
    this.search = new PathSearch(proof);
  }

  /** `maxVisits` bounds each search for a shorter play than the strategy's own. */
  playFrom(from: Variable, maxVisits = Infinity): Play {
    const followed = this.follow(from);
    const isConstant = followed.end === "constant";
    // A finite reason is plainer than a loop or a tree, so it is taken whatever its length, if it is found quickly.
    const finite = this.search.shortest(from, {
      cost: (variable, operandCount) => (operandCount === 0 ? this.closingSteps(variable) : NONE),
      shorterThan: isConstant ? this.steps(followed) + this.closingSteps(last(followed)) : Infinity,
      maxVisits: isConstant ? maxVisits : Math.min(maxVisits, 50_000),
    });
    if (finite) return { variables: finite, end: "constant" };
    if (isConstant) return followed;

    // The strategy may take a detour. Try the nearest state in which the subformula that ends the play has the same value.
    const { product, values, value } = this.proof;
    const node = product.nodeOf(followed.end === "loop" ? this.topOfLoop(followed) : last(followed));
    const approach = this.search.shortest(from, {
      cost: (variable) => (product.nodeOf(variable) === node && values[variable] === value ? 0 : NONE),
      shorterThan: Infinity,
      maxVisits,
    });
    const plays = approach ? [followed, joined(approach, this.follow(approach[approach.length - 1]))] : [followed];
    return plays.map((play) => this.tighten(play, maxVisits)).reduce((a, b) => (this.steps(b) < this.steps(a) ? b : a));
  }

  private follow(from: Variable): Play {
    const variables = [from];
    // Brent's cycle detection, since a play may be longer than a Map can be.
    for (let checkpoint = 0; ;) {
      const successors = this.proof.successors(variables[variables.length - 1]);
      if (successors.length === 0) return { variables, end: "constant" };
      if (successors.some((each) => each !== successors[0])) return { variables, end: "branch" };
      const at = variables.push(successors[0]) - 1;
      this.proof.budget.spend(8);
      if (variables[at] === variables[checkpoint]) {
        const period = at - checkpoint;
        const loop = variables.findIndex((variable, index) => variable === variables[index + period]);
        return { variables: variables.slice(0, loop + period + 1), end: "loop", loop };
      }
      if (at >= 2 * checkpoint + 1) checkpoint = at;
    }
  }

  private tighten(play: Play, maxVisits: number): Play {
    const [from] = play.variables;
    const reach = (origin: Variable, isGoal: (variable: Variable) => boolean, more = {}): Variable[] | undefined =>
      this.search.shortest(origin, {
        cost: (variable) => (isGoal(variable) ? 0 : NONE),
        shorterThan: Infinity,
        maxVisits,
        ...more,
      });
    if (play.end !== "loop")
      return { ...play, variables: reach(from, (variable) => variable === last(play)) ?? play.variables };

    // Any cycle through this variable that meets no higher priority is won by the same player.
    const top = this.topOfLoop(play);
    const cycle = reach(top, (variable) => variable === top, {
      leaves: true,
      maxPriority: this.proof.product.priority(top),
    });
    const onCycle = new Set(cycle);
    const stem = cycle && reach(from, (variable) => onCycle.has(variable));
    if (!cycle || !stem) return play;
    const entry = cycle.indexOf(stem[stem.length - 1]);
    return joined(stem, { variables: [...cycle.slice(entry, -1), ...cycle.slice(0, entry + 1)], end: "loop", loop: 0 });
  }

  private topOfLoop({ variables, loop }: Play): Variable {
    const { product } = this.proof;
    return variables
      .slice(loop)
      .reduce((top, variable) => (product.priority(variable) > product.priority(top) ? variable : top));
  }

  private steps({ variables }: Play): number {
    let steps = 0;
    for (let at = 1; at < variables.length; at++) steps += this.search.stepsBetween(variables[at - 1], variables[at]);
    return steps;
  }

  /** 1 if it takes one more step to show why the variable is constant. */
  private closingSteps(variable: Variable): number {
    const takesStep = (position: { state: number; node: number }): boolean =>
      position.node >= 0 &&
      this.proof.reasons(position, NONE).moves.some((move) => move.label !== NONE || takesStep(move));
    return Number(takesStep(this.proof.positionOf(variable)));
  }
}

function last({ variables }: Play): Variable {
  return variables[variables.length - 1];
}

/** `path` ends where `play` begins. */
function joined(path: readonly Variable[], play: Play): Play {
  const loop = play.loop === undefined ? undefined : play.loop + path.length - 1;
  return { variables: path.slice(0, -1).concat(play.variables), end: play.end, loop };
}
