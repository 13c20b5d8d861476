import { InputError } from "../../../bes/base/errors.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { TranslationContext } from "../../formula/formula.js";
import { DEADLOCK, NOWHERE, type Condition } from "../../modal/condition.js";
import { stateCondition, warnOfStateClash } from "../../modal/names.js";
import { canonicalAction, silenceTest } from "../../model/actions.js";
import type { Atom, Signature } from "../../model/model.js";
import { isDeadlockAtom } from "./deadlocks.js";

/** What the atoms of a formula mean in one model: a proposition if there is one, else an action, else a state. */
export class Atoms {
  private readonly meanings = new Map<string, Condition>();
  /** Names taken for actions, in a generated model that cannot list its actions beforehand. */
  private readonly presumed: Atom[] = [];
  private actions?: Set<string>;
  private readonly warned = new Set<string>();

  constructor(
    private readonly model: Signature,
    private readonly context: Pick<TranslationContext, "options" | "notes">,
    private readonly mayDeadlock = true,
  ) {}

  isAboutStep(atom: Atom): boolean {
    const meaning = this.meaning(atom);
    return meaning.kind === "action" || (meaning.kind === "atom" && meaning.about === "step");
  }

  meaning(atom: Atom): Condition {
    let meaning = this.meanings.get(atom.text);
    if (meaning === undefined) this.meanings.set(atom.text, (meaning = this.resolve(atom)));
    return meaning;
  }

  /** Warns of the presumed actions that never occurred. */
  afterSolving(): void {
    this.actions = undefined;
    for (const atom of this.presumed) if (!this.isAction(atom)) this.warn(atom, "the explored part of the model");
  }

  private resolve(atom: Atom): Condition {
    if (isDeadlockAtom(atom, this.model)) return this.mayDeadlock ? DEADLOCK : NOWHERE;
    try {
      const own = { text: atom.text, place: atom.place, onEveryStep: atom.onEveryStep };
      const proposition = this.model.proposition(own);
      if (proposition) return { kind: "atom", atom: own, about: proposition.about };
    } catch (error) {
      if (!(error instanceof InputError) || !this.isAction(atom)) throw error;
    }
    if (this.isAction(atom)) {
      warnOfStateClash(this.model, atom, this.context.notes);
      return this.action(atom);
    }
    const state = stateCondition(this.model, atom);
    if (state) return state;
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

  private action(atom: Atom): Condition {
    return { kind: "action", text: atom.text, matches: this.matcher(atom) };
  }

  private warn({ text, place }: Atom, where: string): void {
    if (this.warned.has(text)) return;
    this.warned.add(text);
    const names = [...this.model.propositionNames, ...this.actionNames()];
    const hint = nearestHint(text, names);
    const complaint = `"${text}" is no proposition or action in ${where}`;
    if (this.model.declaresActions) throw new InputError(complaint + hint, place);
    this.context.notes.warn(`${complaint}, so it is false${hint}`, place);
  }
}
