import type { Budget } from "../../../../bes/base/budget.js";
import type { Label, Signature } from "../../../../translate/model/model.js";
import type { SymbolicModel, TransitionSystem } from "../../../../translate/symbolic/model.js";
import { Refusal } from "../../engine.js";
import type { DiagramModel, StateSpace } from "../space.js";
import { staticOrder, type Bit } from "./order.js";
import { CircuitSpace } from "./space.js";

const SPACES_KEPT = 4;
/** A formula that names actions is tested against each of them. */
const MOST_ACTIONS = 1 << 16;

const bitsIn = ({ variables }: TransitionSystem): number => variables.reduce((sum, { bits }) => sum + bits.length, 0);

/** Makes a space for each cone of influence, unless one that is at hand will do. */
export class CircuitModel implements DiagramModel {
  readonly signature: Signature;
  /** Empty until a formula asks for the actions. */
  private readonly labels: Label[] = [];
  private allActions: string[] | undefined;
  /** The one used last comes first. */
  private spaces: CircuitSpace[] = [];

  /** `given` begins the order of variables. */
  constructor(
    private readonly model: SymbolicModel,
    private readonly given: readonly Bit[],
  ) {
    const { propositionNames, alphabet, pathRules } = model;
    const proposition: Signature["proposition"] = (atom) => ({
      about: atom.onEveryStep ? "state" : model.proposition(atom).about,
    });
    this.signature = { onDemand: true, labels: this.labels, proposition, propositionNames, alphabet, pathRules };
  }

  actions(): readonly string[] {
    if (this.allActions) return this.allActions;
    const actions: string[] = [];
    for (const action of this.model.actions()) {
      if (actions.push(action) > MOST_ACTIONS)
        throw new Refusal("symbolic", `actions in a formula where the model has more than ${MOST_ACTIONS}`);
    }
    for (const action of actions) this.labels.push({ action, weight: 0 });
    return (this.allActions = actions);
  }

  space(budget: Budget, needs?: Parameters<DiagramModel["space"]>[1]): StateSpace {
    const { model } = this;
    const system = needs ? model.cone(needs.atoms, needs.keepsActions) : model.whole();
    let space = this.spaces.find((known) => this.serves(known, system));
    if (!space) {
      const kept = new Set(system.variables);
      const atoms = needs?.atoms.map((atom) => model.proposition(atom).literal) ?? [];
      const order = [
        ...this.given.filter(({ variable }) => kept.has(variable)),
        ...staticOrder(model.circuit, system, atoms, budget),
      ];
      space = new CircuitSpace(model, system, order, budget);
    }
    this.spaces = [...new Set([space, ...this.spaces])].slice(0, SPACES_KEPT);
    space.manager.table.budget = budget;
    space.preparation.run();
    return space;
  }

  /** A larger cone serves too, if its reachable states are known and it is not much larger. */
  private serves(space: CircuitSpace, system: TransitionSystem): boolean {
    if (space.system === system) return true;
    const has = new Set(space.system.variables);
    return (
      space.exploration.isDone &&
      bitsIn(space.system) <= 2 * bitsIn(system) &&
      system.variables.every((variable) => has.has(variable))
    );
  }
}
