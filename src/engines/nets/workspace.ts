import { LimitError } from "../../../bes/base/errors.js";
import { NetModel, type NetContext } from "../../../translate/languages/petri/model.js";
import type { Marking } from "../../../translate/languages/petri/net.js";
import { Dependencies } from "./dependencies.js";
import { Exploration } from "./exploration.js";
import { OutOfFuel, type Fuel } from "./fuel.js";
import { StateEquation } from "./state-equation.js";
import { TerminalSearch } from "./terminal.js";

/** What the formulas on one net share. Each part is made when first needed. */
export class Workspace {
  readonly context: NetContext;
  /** The model that the reader gave out, in whose states `--states` and evidence are told. */
  readonly given: Exploration;
  exploration: Exploration;
  /** False once the state space has proved too large to store. */
  mayFit = true;
  private made: { dependencies?: Dependencies; equation?: StateEquation; terminals?: TerminalSearch } = {};

  constructor(model: NetModel) {
    this.context = model.context;
    this.given = this.exploration = new Exploration(model);
  }

  get dependencies(): Dependencies {
    return (this.made.dependencies ??= new Dependencies(this.context.net));
  }

  get stateEquation(): StateEquation {
    return (this.made.equation ??= new StateEquation(this.context));
  }

  /** One marking in each terminal component. A search that runs out of fuel goes on at the next call. */
  terminalMarkings(fuel: Fuel): readonly Marking[] | undefined {
    try {
      return (this.made.terminals ??= new TerminalSearch(this.context, this.dependencies)).run(fuel);
    } catch (error) {
      // Any other error may have cut a step in two.
      if (!(error instanceof OutOfFuel)) this.made.terminals = undefined;
      throw error;
    }
  }

  /** Stores more of the state space. If a limit forbids that, the room is given back to local searches. */
  store(fuel: Fuel): void {
    if (!this.mayFit || this.exploration.table) return;
    try {
      this.exploration.store(fuel);
    } catch (error) {
      if (error instanceof OutOfFuel) return;
      if (!(error instanceof LimitError)) throw error;
      // Throws again if it was time or memory that ran out.
      this.context.budget().poll();
      this.startAfresh();
    }
  }

  /** An unfinished exploration that fills half of `maxStates` would leave the next formula no room for its own way. */
  makeRoom(): void {
    const { isComplete, markings } = this.exploration;
    if (isComplete || markings.stateCount <= this.context.budget().limits.maxStates / 2) return;
    this.startAfresh();
  }

  private startAfresh(): void {
    this.mayFit = false;
    this.exploration.forget();
    this.exploration = new Exploration(new NetModel(this.context));
  }
}
