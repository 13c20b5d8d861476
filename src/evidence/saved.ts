import { InputError } from "../../bes/support/errors.js";
import type { Formula } from "../../translate/formula.js";
import type { Model } from "../../translate/model/model.js";
import { DescribedModel } from "../../translate/model/stored.js";
import { decide } from "../pipeline/decide.js";
import { Run } from "../pipeline/run.js";
import type { Evidence } from "./evidence.js";
import { ModelPart } from "./part.js";

/** Gathers the part of a model that decides the verdicts of one or more formulas. */
export class DecidingPart {
  private readonly part: ModelPart;
  private readonly verdicts: { formula: Formula; holds: boolean }[] = [];
  private isMarked = true;

  constructor(model: Model) {
    this.part = new ModelPart(model);
  }

  add(evidence: Evidence): void {
    const { formula, holds } = evidence.decision;
    this.isMarked = evidence.mark(this.part) && this.isMarked;
    this.verdicts.push({ formula, holds });
  }

  /**
   * The proofs' own steps are enough unless the cut makes a deadlock that matters, or a formula was decided in stages.
   * So the formulas are checked again, and the part grows until they agree.
   */
  async finish(run: Run): Promise<Model> {
    const { part } = this;
    if (this.isMarked && (await this.agrees(run))) return withAskedPropositions(part);
    if (this.isMarked) part.keepPathsGoing(run.budget);
    if (!(this.isMarked && (await this.agrees(run)))) {
      run.note("the evidence is the whole reachable model, since the steps of the proof alone give another verdict");
      part.keepEverything(run.budget);
      await this.agrees(run);
    }
    return withAskedPropositions(part);
  }

  private async agrees({ options }: Run): Promise<boolean> {
    const quiet = new Run({ ...options, solver: undefined, certify: false, reduction: false, onNote: undefined });
    const purpose = { everyState: false, inspected: true, exported: false };
    try {
      for (const { formula, holds } of this.verdicts) {
        if ((await decide(formula, this.part, purpose, quiet, {})).holds !== holds) return false;
      }
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}

/** A saved model knows only plain propositions, so each expression that a formula used becomes one. */
function withAskedPropositions(part: ModelPart): Model {
  return new (class extends DescribedModel {
    readonly onDemand = true;
    get stateCount(): number {
      return part.stateCount;
    }
    readonly steps = part.steps.bind(part);
    override facts(state: number): string[] {
      const holding = [...part.asked].filter(([, holds]) => holds(state)).map(([text]) => text);
      return [...new Set([...part.facts(state), ...holding])];
    }
  })(part);
}
