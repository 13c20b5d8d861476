import type { Notes } from "../../../bes/base/errors.js";
import { CachedModel } from "../../model/cached.js";
import type { Atom, Model } from "../../model/model.js";
import { Cones } from "./cone.js";
import type { Machine } from "./flatten/machine.js";
import { SmvModel } from "./model.js";
import type { SmvCircuit } from "./symbolic/model.js";
import type { Semantics } from "./valuations.js";

/** Formulas share the states of the whole model unless a cone can divide their number by more than this. */
const LEAST_GAIN = 8;
/** The explicit models of so many cones are kept for later formulas. */
const KEPT_CONES = 4;

interface Explicit {
  readonly machine: Machine;
  readonly generator: SmvModel;
  readonly model: Model;
}

/** The models of one file, each made on first use. */
export class Models {
  private readonly cones: Cones;
  private wholeModel: Explicit | undefined;
  /** The latest last. */
  private coneModels: Explicit[] = [];
  private circuitModel: SmvCircuit | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly semantics: Semantics,
    private readonly fileName: string,
    private readonly notes: Notes,
  ) {
    this.cones = new Cones(machine, semantics.names);
  }

  whole(): Model {
    return (this.wholeModel ??= this.explicit(this.machine)).model;
  }

  async circuit(): Promise<SmvCircuit> {
    const { SmvCircuit } = await import("./symbolic/model.js");
    return (this.circuitModel ??= new SmvCircuit(this.machine, this.cones, this.semantics));
  }

  async cone(atoms: readonly Atom[], keepsActions: boolean): Promise<Model | undefined> {
    const { cones, semantics, wholeModel } = this;
    if (wholeModel && !wholeModel.model.onDemand) return undefined;
    const roots = atoms.map((atom) => semantics.atoms.termOf(atom));
    const { failures } = semantics;
    // Only the circuit can tell that a case is complete, so it is loaded only if that may matter.
    let isInDoubt = false;
    let machine = cones.of(roots, keepsActions, (assignment) => {
      isInDoubt ||= failures.rejects(assignment) !== failures.terms.false;
      return false;
    });
    if (isInDoubt && this.gains(machine))
      machine = cones.of(roots, keepsActions, (await this.circuit()).relations.canFail);
    if (!this.gains(machine)) return undefined;
    const covers = ({ machine: known, model }: Explicit): boolean =>
      known === machine ||
      (!model.onDemand && new Set([...known.variables, ...machine.variables]).size === known.variables.length);
    const found = this.coneModels.find(covers) ?? this.explicit(machine);
    this.coneModels = [...this.coneModels.filter((known) => known !== found), found].slice(-KEPT_CONES);
    return found.model;
  }

  afterSearch(searched: Model): void {
    const error = [this.wholeModel, ...this.coneModels]
      .find((known) => known?.model === searched)
      ?.generator.failureAhead();
    if (error)
      this.notes.warn(`in a reachable state whose steps the verdict did not need, ${error.message}`, error.place);
  }

  private gains({ variables }: Machine): boolean {
    const kept = new Set(variables);
    const leftOut = this.semantics.names.cells.filter(({ variable }) => !kept.has(variable));
    return leftOut.reduce((product, { domain }) => product * domain.size, 1) > LEAST_GAIN;
  }

  private explicit(machine: Machine): Explicit {
    const generator = new SmvModel(machine, this.semantics);
    if (generator.initial.length === 0)
      this.notes.warn(`${this.fileName} has no initial state, so every formula holds vacuously`);
    return { machine, generator, model: new CachedModel(generator) };
  }
}
