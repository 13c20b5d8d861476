import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import { Source } from "../../bes/base/source.js";
import type { Formula } from "../../translate/formula/formula.js";
import { Steps, type Atom, type Label, type Model, type State } from "../../translate/model/model.js";
import { DescribedModel, reachableStates } from "../../translate/model/stored.js";
import { parsePath } from "../../translate/logics/path/parse.js";
import { subformulas } from "../../translate/logics/path/structure.js";
import { decide } from "../engines/explicit/decide.js";
import { Run } from "../pipeline/run.js";
import type { Evidence } from "./evidence.js";
import { optionally } from "./optional.js";
import { ModelPart } from "./part.js";

/** A model's own language may take `x > 3 & y` as one atom, where the standard grammar sees two. */
function standardAtoms(text: string): Atom[] {
  return [...subformulas(parsePath(new Source("", text)))].filter((tree) => tree.kind === "atom");
}

/** A part as a reader of the saved file will see it: complete, and with no action but those on its steps. */
class SavedPart extends DescribedModel {
  readonly onDemand = false;
  private readonly shownLabels: Label[];

  constructor(
    private readonly part: ModelPart,
    budget: Budget,
  ) {
    super(part);
    const used = new Set<number>();
    const window = new Steps();
    for (const state of reachableStates(part, budget)) {
      part.steps(state, window);
      for (let step = window.first; step < window.end; step++) used.add(window.labels[step]);
    }
    this.shownLabels = part.labels.map((label, id) => (used.has(id) ? label : { action: "", weight: 0 }));
  }

  get stateCount(): number {
    return this.part.stateCount;
  }
  override get labels(): readonly Label[] {
    return this.shownLabels;
  }
  override get alphabet(): undefined {
    return undefined;
  }

  steps(state: State, window: Steps): void {
    this.part.steps(state, window);
  }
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
    this.keepDeadlockRule(run);
    for (const text of [...this.verdicts.map(({ formula }) => formula.text), ...part.asked.keys()]) {
      for (const atom of optionally(() => standardAtoms(text)) ?? []) optionally(() => part.proposition(atom));
    }
    return part;
  }

  /** A formula's own rule for deadlocks is not in its text, so the file must carry it. */
  private keepDeadlockRule(run: Run): void {
    const { part } = this;
    const formulas = this.verdicts.map(({ formula }) => formula).filter(({ logic }) => logic !== "mu");
    if (run.options.deadlocks || formulas.every(({ deadlocks }) => deadlocks === undefined)) return;
    const modes = new Set(formulas.map(({ deadlocks }) => deadlocks ?? part.pathRules?.deadlocks ?? "loop"));
    if (modes.size === 1) [part.deadlocks] = modes;
    else
      run.warn(
        "these formulas read deadlocks differently, and the evidence holds one rule; --only saves one's evidence",
      );
  }

  /**
   * The proofs' own steps are enough unless the cut makes a deadlock that matters, drops a value of an inferred sort, or
   * a formula was decided in stages. So the formulas are checked again, and the part grows until they agree.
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
      if (!(await this.agrees(run))) run.warn("checked again, the saved evidence does not give the same verdict");
    }
  }

  private async agrees({ options }: Run): Promise<boolean> {
    const quiet = new Run({ ...options, solver: undefined, certify: false, reduction: false, onNote: undefined });
    const model = new SavedPart(this.part, quiet.budget);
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
