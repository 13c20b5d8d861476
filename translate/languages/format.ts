import type { Budget } from "../../bes/base/budget.js";
import type { Notes } from "../../bes/base/errors.js";
import type { Input } from "../../bes/base/input.js";
import type { Source } from "../../bes/base/source.js";
import type { Formula, ParseContext } from "../formula/formula.js";
import type { Atom, Model, Signature } from "../model/model.js";
import type { CircuitDescription } from "../symbolic/model.js";
import type { NetDescription } from "./petri/description.js";

export interface ReadContext {
  /** The process or state to start from. */
  readonly process?: string;
  /**
   * The budget of the task in hand. Each formula has its own, so a model that generates states later reads this
   * property anew each time. A LimitError must leave the model fit for the next formula.
   */
  readonly budget: Budget;
  readonly notes: Notes;
}

/** A model, with what its language adds to checking. */
export interface ModelFile {
  /**
   * The explicit model. A file with a symbolic description makes it on first use, which may be long work that meets a
   * limit; so only what enumerates states reads this property.
   */
  readonly model: Model;
  /** Its names, where `model` is made on first use. */
  readonly signature?: Signature;
  /** The model as plain data, for engines that do not enumerate states. */
  readonly symbolic?: NetDescription | CircuitDescription;
  /**
   * A smaller model that is bisimilar to `model` for these atoms and, with `keepsActions`, for all actions. Undefined
   * if little would be gained.
   */
  cone?(atoms: readonly Atom[], keepsActions: boolean): Promise<Model | undefined>;
  /** Warns of faults in the states that a search of `model`, or of a cone, has reached but not expanded. */
  afterSearch?(model: Model): void;
  /** The formulas inside the file. */
  formulas?(): Formula[];
  /** Reads formulas in the language's own syntax. `standard` reads them as for any other model. */
  parseFormulas?(source: Source, context: ParseContext, standard: () => Promise<Formula[]>): Promise<Formula[]>;
}

export type ModelReader = (input: Input, context: ReadContext) => Promise<ModelFile>;
