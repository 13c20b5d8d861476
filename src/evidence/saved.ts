import { InputError } from "../../bes/support/errors.js";
import { Source } from "../../bes/support/source.js";
import type { Formula } from "../../translate/formula.js";
import type { Atom, Model } from "../../translate/model/model.js";
import { parsePath } from "../../translate/path/parse.js";
import { subformulas } from "../../translate/path/structure.js";
import { decide } from "../pipeline/decide.js";
import { Run } from "../pipeline/run.js";
import type { Evidence } from "./evidence.js";
import { optionally } from "./optional.js";
import { ModelPart } from "./part.js";

/** A model's own language may take `x > 3 & y` as one atom, where the standard grammar sees two. */
function standardAtoms(text: string): Atom[] {
  return [...subformulas(parsePath(new Source("", text)))].filter((tree) => tree.kind === "atom");
}

/** Gathers the part of a model that decides the verdicts of one or more formulas. */
export class DecidingPart {
  private readonly part: ModelPart;
  private readonly verdicts: { formula: Formula; holds: boolean; value?: number | null }[] = [];
  private isMarked = true;

  constructor(model: Model) {
    this.part = new ModelPart(model);
  }

  get isEmpty(): boolean {
    return this.verdicts.length === 0;
  }

  add(evidence: Evidence): void {
    const { formula, holds, translation } = evidence.decision;
    this.isMarked = evidence.mark(this.part) && this.isMarked;
    this.verdicts.push({ formula, holds, value: translation.value });
  }

  /** The part, asked for every proposition that the formulas will need when they are checked on the saved file. */
  async finish(run: Run): Promise<ModelPart> {
    await this.grow(run);
    if (new Set(this.verdicts.map(({ formula }) => String(formula.initial))).size > 1) {
      run.warn("these formulas start in different states, which are all saved as initial; --only saves one's evidence");
    }
    const { part } = this;
    for (const text of [...this.verdicts.map(({ formula }) => formula.text), ...part.asked.keys()]) {
      for (const atom of optionally(() => standardAtoms(text)) ?? []) optionally(() => part.proposition(atom));
    }
    return part;
  }

  /**
   * The proofs' own steps are enough unless the cut makes a deadlock that matters, or a formula was decided in stages.
   * So the formulas are checked again, and the part grows until they agree.
   */
  private async grow(run: Run): Promise<void> {
    const { part } = this;
    if (this.isMarked && (await this.agrees(run))) return;
    if (this.isMarked) part.keepPathsGoing(run.budget);
    if (!(this.isMarked && (await this.agrees(run)))) {
      run.note("the evidence is the whole reachable model, since the steps of the proof alone give another verdict");
      part.keepEverything(
        this.verdicts.flatMap(({ formula }) => formula.initial ?? part.whole.initial),
        run.budget,
      );
      await this.agrees(run);
    }
  }

  private async agrees({ options }: Run): Promise<boolean> {
    const quiet = new Run({ ...options, solver: undefined, certify: false, reduction: false, onNote: undefined });
    // Translations remember things by model, and the part may have grown since the last round.
    const model = Object.create(this.part) as Model;
    const purpose = { everyState: false, inspected: true, exported: false };
    try {
      for (const { formula, holds, value } of this.verdicts) {
        const again = await decide(formula, model, purpose, quiet, {});
        if (again.holds !== holds || again.translation.value !== value) return false;
      }
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
