import { InputError } from "../../../bes/base/errors.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { TranslationContext } from "../../formula/formula.js";
import { canonicalAction, silenceTest } from "../../model/actions.js";
import type { Atom, LabelId, Model, Proposition } from "../../model/model.js";
import { isDeadlockAtom } from "./deadlocks.js";

/** An action depends on a step's label alone. */
export type Meaning = Proposition | { readonly about: "action"; holds(label: LabelId): boolean };

const NOWHERE: Meaning = { about: "state", holds: () => false };

/** What the atoms of a formula mean in one model: a proposition if there is one, else an action. */
export class Atoms {
  private readonly meanings = new Map<string, Meaning>();
  /** Names taken for actions, in a generated model that cannot list its actions beforehand. */
  private readonly presumed: Atom[] = [];
  private actions?: Set<string>;

  /** `warned` holds the unknown names that were reported, and is shared by the stages of one formula. */
  constructor(
    private readonly model: Model,
    private readonly context: Pick<TranslationContext, "options" | "notes">,
    private readonly warned = new Set<string>(),
  ) {}

  /** The same atoms in a model that wraps this one. */
  over(model: Model): Atoms {
    return new Atoms(model, this.context, this.warned);
  }

  meaning(atom: Atom): Meaning {
    let meaning = this.meanings.get(atom.text);
    if (meaning === undefined) this.meanings.set(atom.text, (meaning = this.resolve(atom)));
    return meaning;
  }

  /** Warns of the presumed actions that never occurred. */
  afterSolving(): void {
    this.actions = undefined;
    for (const atom of this.presumed) if (!this.isAction(atom)) this.warn(atom, "the explored part of the model");
  }

  private resolve(atom: Atom): Meaning {
    // A model that may have deadlocks has been given this atom.
    if (isDeadlockAtom(atom, this.model)) return NOWHERE;
    try {
      const proposition = this.model.proposition({ text: atom.text, place: atom.place });
      if (proposition) return proposition;
    } catch (error) {
      if (!(error instanceof InputError) || !this.isAction(atom)) throw error;
    }
    if (this.isAction(atom)) return this.action(atom);
    if (this.model.onDemand && !this.model.alphabet) {
      this.presumed.push(atom);
      return this.action(atom);
    }
    this.warn(atom, "the model");
    return NOWHERE;
  }

  private actionNames(): readonly string[] {
    return this.model.alphabet ?? this.model.labels.map(({ action }) => action);
  }

  private matcher({ text }: Atom): (action: string) => boolean {
    const wanted = canonicalAction(text);
    if (wanted === "tau") return silenceTest(this.context.options.tau);
    return (action) => action !== "" && canonicalAction(action) === wanted;
  }

  private isAction(atom: Atom): boolean {
    if (atom.text === "tau") return this.actionNames().some(this.matcher(atom));
    this.actions ??= new Set(this.actionNames().filter(Boolean).map(canonicalAction));
    return this.actions.has(canonicalAction(atom.text));
  }

  private action(atom: Atom): Meaning {
    const matches = this.matcher(atom);
    const known: boolean[] = [];
    return { about: "action", holds: (label) => (known[label] ??= matches(this.model.labels[label].action)) };
  }

  private warn({ text, place }: Atom, where: string): void {
    if (this.warned.has(text)) return;
    this.warned.add(text);
    const names = [...this.model.propositionNames, ...this.actionNames()];
    // Spot reads `GFp` as `G F p`.
    const [, operators, name] = /^([AEXFG]+)(.+)/.exec(text) ?? [];
    const hint = names.includes(name)
      ? `; an operator needs a space after it, as in ${operators} ${name}`
      : nearestHint(text, names);
    const complaint = `"${text}" is no proposition or action in ${where}`;
    if (this.model.declaresActions) throw new InputError(complaint + hint, place);
    this.context.notes.warn(`${complaint}, so it is false${hint}`, place);
  }
}
