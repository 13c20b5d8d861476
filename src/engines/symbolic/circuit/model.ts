import type { Budget } from "../../../../bes/base/budget.js";
import type { Atom, Label, Signature } from "../../../../translate/model/model.js";
import type { SymbolicModel, TransitionSystem } from "../../../../translate/symbolic/model.js";
import { Refusal } from "../../engine.js";
import type { DiagramModel, StateSpace } from "../space.js";
import { staticOrder, type Bit } from "./order.js";
import { CircuitSpace } from "./space.js";

const SPACES_KEPT = 4;
const MOSTLY = 0.6;
/** A formula that names actions is tested against each of them. */
const MOST_ACTIONS = 1 << 16;

const bitsIn = ({ variables }: Pick<TransitionSystem, "variables">): number =>
  variables.reduce((sum, { bits }) => sum + bits.length, 0);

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
    signature: Signature,
    private readonly given: readonly Bit[],
  ) {
    const { propositionNames, alphabet, pathRules } = signature;
    const proposition: Signature["proposition"] = (atom) => signature.proposition(atom);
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
    const cone = needs ? model.cone(needs.atoms, needs.keepsActions) : model.whole();
    const space =
      this.spaces.filter((known) => serves(known, cone)).sort((a, b) => bitsIn(a.system) - bitsIn(b.system))[0] ??
      this.newSpace(cone, needs?.atoms ?? [], budget);
    this.spaces = [...new Set([space, ...this.spaces])].slice(0, SPACES_KEPT);
    space.manager.table.budget = budget;
    space.preparation.run();
    return space;
  }

  /** A cone that is mostly an earlier one takes over its order. If it is most of the model, the whole serves from now on. */
  private newSpace(cone: TransitionSystem, atoms: readonly Atom[], budget: Budget): CircuitSpace {
    const { model } = this;
    const kept = new Set(cone.variables);
    const overlaps = ({ system, exploration }: CircuitSpace): boolean =>
      exploration.isDone &&
      bitsIn({ variables: system.variables.filter((each) => kept.has(each)) }) >= MOSTLY * bitsIn(cone);
    const earlier = this.spaces.find(overlaps);
    const system = earlier && bitsIn(cone) >= MOSTLY * bitsIn(model) ? model.whole() : cone;
    const own = staticOrder(
      model.circuit,
      system,
      atoms.map((atom) => model.proposition(atom).literal),
      budget,
    );
    const first = (earlier?.order() ?? this.given).filter(({ variable }) => system !== cone || kept.has(variable));
    return new CircuitSpace(model, system, [...first, ...own], budget);
  }
}

/** A larger cone serves too, if its reachable states are known and it is not much larger. */
function serves({ system, exploration }: CircuitSpace, cone: TransitionSystem): boolean {
  if (system === cone) return true;
  const has = new Set(system.variables);
  return exploration.isDone && bitsIn(system) <= 2 * bitsIn(cone) && cone.variables.every((each) => has.has(each));
}
