import type { Budget } from "../../bes/base/budget.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import { Source } from "../../bes/base/source.js";
import { Steps, type Atom, type Label, type Model } from "../../translate/model/model.js";
import { reachableStates } from "../../translate/model/stored.js";
import { ModelView } from "../../translate/model/view.js";
import { parsePath } from "../../translate/logics/path/parse.js";
import { subformulas } from "../../translate/logics/path/structure.js";
import { decide } from "../engines/explicit/decide.js";
import { Run } from "../pipeline/run.js";
import type { Evidence } from "./evidence.js";
import { optionally } from "./optional.js";
import { ModelPart } from "./part.js";
import { ModelUnion } from "./union.js";

const DISAGREEMENT = "checked again, the saved evidence does not give the same verdict";

/** A model's own language may take `x > 3 & y` as one atom, where the standard grammar sees two. */
function standardAtoms(text: string): Atom[] {
  return [...subformulas(parsePath(new Source("", text)))].filter((tree) => tree.kind === "atom");
}

/** A part as a reader of the saved file will see it: complete, and with no action but those on its steps. */
class SavedPart extends ModelView {
  private readonly shownLabels: Label[];

  constructor(part: ModelPart, budget: Budget) {
    super(part);
    const used = new Set<number>();
    const window = new Steps();
    for (const state of reachableStates(part, budget)) {
      part.steps(state, window);
      for (let step = window.first; step < window.end; step++) used.add(window.labels[step]);
    }
    this.shownLabels = part.labels.map((label, id) => (used.has(id) ? label : { action: "", weight: 0 }));
  }

  override get onDemand(): boolean {
    return false;
  }

  override get labels(): readonly Label[] {
    return this.shownLabels;
  }
  override get alphabet(): undefined {
    return undefined;
  }
}

type Decided = Pick<Evidence, "formula" | "holds" | "value">;

/** The part of a model that decides the verdicts of one or more formulas. */
export class DecidingPart {
  /** What proofs use of the user's model. Undefined while there is none, as that model may be too large to touch. */
  private proved?: ModelPart;
  private isMarked = true;
  private readonly proofs: Decided[] = [];
  private readonly paths: (Decided & { readonly model: Model })[] = [];

  get isEmpty(): boolean {
    return this.proofs.length + this.paths.length === 0;
  }

  add(evidence: Evidence): void {
    const { formula, holds, value, model } = evidence;
    if (!evidence.decision) return void this.paths.push({ formula, holds, value, model });
    if (this.proved && this.proved.whole !== model)
      throw new LimitError("it depends on other variables than the evidence saved before it; --only saves it alone");
    this.isMarked = evidence.mark((this.proved ??= new ModelPart(model))) && this.isMarked;
    this.proofs.push({ formula, holds, value });
  }

  /** The part, asked for every proposition that the formulas will need when they are checked on the saved file. */
  async finish(run: Run): Promise<ModelPart> {
    const { proved, paths } = this;
    const verdicts = [...this.proofs, ...paths];
    if (proved) await this.grow(proved, run);
    const part = proved && paths.length === 0 ? proved : await this.withPaths(verdicts, run);
    if (new Set(verdicts.map(({ formula }) => String(formula.initial))).size > 1) {
      run.warn("these formulas start in different states, which are all saved as initial; --only saves one's evidence");
    }
    keepDeadlockRule(part, verdicts, run);
    for (const text of [...verdicts.map(({ formula }) => formula.text), ...part.asked.keys()]) {
      for (const atom of optionally(() => standardAtoms(text)) ?? []) optionally(() => part.proposition(atom));
    }
    return part;
  }

  /**
   * The proofs' own steps are enough unless the cut makes a deadlock that matters, drops a value of an inferred sort, or
   * a formula was decided in stages. So the formulas are checked again, and the part grows until they agree.
   */
  private async grow(part: ModelPart, run: Run): Promise<void> {
    const { proofs, isMarked } = this;
    if (isMarked && (await agrees(part, proofs, run))) return;
    if (isMarked) part.keepPathsGoing(run.budget);
    if (isMarked && (await agrees(part, proofs, run))) return;
    run.note("the evidence is the whole reachable model, since the steps of the proof alone give another verdict");
    part.keepEverything(
      proofs.flatMap(({ formula }) => formula.initial ?? part.whole.initial),
      run.budget,
    );
    if (!(await agrees(part, proofs, run))) run.warn(DISAGREEMENT);
  }

  /** A path cannot grow, since no more of the model is known. */
  private async withPaths(verdicts: readonly Decided[], run: Run): Promise<ModelPart> {
    const union = new ModelUnion();
    const window = new Steps();
    for (const model of [...(this.proved ? [this.proved] : []), ...this.paths.map(({ model }) => model)]) {
      for (const state of model.initial) union.addInitial(model, state);
      for (const state of reachableStates(model, run.budget)) {
        model.steps(state, window);
        const [labels, targets] = [window.labels, window.targets].map((all) => all.slice(window.first, window.end));
        labels.forEach((label, index) => union.addStep(model, state, label, targets[index]));
      }
    }
    const part = new ModelPart(union.build());
    part.keepEverything(part.whole.initial, run.budget);
    if (await agrees(part, verdicts, run)) return part;
    // Where only infinite or fair paths count, a finite one counts once it may repeat its last state.
    part.rules = {};
    if (await agrees(part, verdicts, run)) {
      run.note("the saved path ends where the model goes on, so it is saved without the model's rules for paths");
      return part;
    }
    part.rules = undefined;
    run.warn(`${DISAGREEMENT}: it is only the path that was found. --engine explicit saves a whole proof`);
    return part;
  }
}

/** A formula's own rule for deadlocks is not in its text, so the file must carry it. */
function keepDeadlockRule(part: ModelPart, verdicts: readonly Decided[], run: Run): void {
  const formulas = verdicts.map(({ formula }) => formula).filter(({ logic }) => logic !== "mu");
  if (run.options.deadlocks || formulas.every(({ deadlocks }) => deadlocks === undefined)) return;
  const modes = new Set(formulas.map(({ deadlocks }) => deadlocks ?? part.pathRules?.deadlocks ?? "loop"));
  if (modes.size === 1) part.rules = { ...part.pathRules, deadlocks: [...modes][0] };
  else
    run.warn("these formulas read deadlocks differently, and the evidence holds one rule; --only saves one's evidence");
}

async function agrees(part: ModelPart, verdicts: readonly Decided[], { options }: Run): Promise<boolean> {
  const quiet = new Run({
    ...options,
    solver: undefined,
    certify: false,
    strict: false,
    reduction: false,
    onNote: undefined,
  });
  const model = new SavedPart(part, quiet.budget);
  const purpose = { everyState: false, inspected: true, exported: false };
  try {
    for (const { formula, holds, value } of verdicts) {
      const again = await decide(formula, model, purpose, quiet, {});
      if (again.holds !== holds || again.translation.value !== value) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
