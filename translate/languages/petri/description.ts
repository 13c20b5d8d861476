import type { Budget } from "../../../bes/base/budget.js";
import type { Atom } from "../../model/model.js";
import type { ModelPath } from "../../model/path.js";
import { NetAtoms } from "./atoms.js";
import { FiringRule } from "./firing.js";
import { NetModel, type NetContext } from "./model.js";
import { isEnabled, type Net } from "./net.js";
import type { Predicate } from "./predicate.js";

/** A net as plain data, for engines that do not enumerate its markings through the file's model. */
export class NetDescription implements NetContext {
  readonly kind = "net";
  readonly atoms: NetAtoms;
  private readonly made: { rule?: FiringRule; names?: NetContext["names"] } = {};

  /** `budget` gives that of the formula in hand. */
  constructor(
    readonly net: Net,
    readonly budget: () => Budget,
  ) {
    this.atoms = new NetAtoms(net, budget);
  }

  get rule(): FiringRule {
    return (this.made.rule ??= new FiringRule(this.net));
  }

  get names(): NetContext["names"] {
    const { places, transitions } = this.net;
    return (this.made.names ??= {
      alphabet: transitions.map(({ name }) => name),
      labels: transitions.map(({ name }) => ({ action: name, weight: 0 })),
      propositionNames: [...places, "deadlock"],
    });
  }

  /** Throws an InputError for an atom that is no test on a marking, such as a transition's name. */
  predicate(atom: Atom): Predicate {
    return this.atoms.resolve(atom);
  }

  /**
   * Fires the transitions, given by number, from the initial marking. For a lasso, the marking after the first `loop`
   * of them must be the last marking too. A sequence that the firing rule does not allow is a bug, and throws.
   */
  replay(fired: ArrayLike<number>, loop?: number): ModelPath {
    const { initial, transitions } = this.net;
    const model = new NetModel(this);
    const marking = initial.slice();
    const labels = Array.from(fired);
    const states = [model.initial[0]];
    for (const label of labels) {
      const transition = transitions[label];
      if (!isEnabled(transition, marking)) throw new Error(`a trace fires ${transition.name} where it is not enabled`);
      for (const { place, amount } of transition.effect) marking[place] += amount;
      states.push(model.stateOf(marking));
      this.budget().spend(marking.length);
    }
    if (loop !== undefined && states[loop] !== states.at(-1)) throw new Error("a trace's loop does not close");
    return { model, states, labels, loop, endsInDeadlock: !transitions.some((each) => isEnabled(each, marking)) };
  }
}
