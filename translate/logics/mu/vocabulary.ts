import { InputError, type Notes } from "../../../bes/base/errors.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Specification } from "../data/specification.js";
import { print, shorten } from "../data/syntax/print.js";
import { descendants, errorAt, type Syntax } from "../data/syntax/tree.js";
import { rangeOf, UNDECLARED_TERM, type Type } from "../data/types.js";
import { show, DataTerm, type Value, type ValueTable } from "../data/values.js";
import { EVERYWHERE, NOWHERE, type Condition } from "../../modal/condition.js";
import { stateCondition } from "../../modal/names.js";
import { canonicalAction } from "../../model/actions.js";
import type { Atom, Signature } from "../../model/model.js";
import type { ActionMatcher } from "./actions.js";
import { inferValues } from "./infer.js";

/** How many unknown names get the nearest known one, which costs a pass over all of those. */
const MOST_HINTS = 20;

/** Holds the names in one formula against those of a model. */
export class Vocabulary {
  private readonly nodes: readonly Syntax[];
  private hints = 0;
  private actionNames?: Set<string>;

  constructor(
    root: Syntax,
    private readonly model: Signature,
    private readonly specification: Specification,
    private readonly notes: Notes,
  ) {
    this.nodes = [...descendants(root)];
  }

  /** The actions known so far: all of them, if the model is stored or has an alphabet. */
  labels(): readonly string[] {
    return [...new Set([...(this.model.alphabet ?? []), ...this.model.labels.map(({ action }) => action)])];
  }

  private hint(name: string, known: Iterable<string>): string {
    return this.hints++ < MOST_HINTS ? nearestHint(name, known) : "";
  }

  /** The condition for each proposition, by its text. */
  propositions(): Map<string, Condition> {
    const tests = new Map<string, Condition>();
    for (const { kind, text, source, at } of this.nodes) {
      if (kind !== "proposition" || tests.has(text)) continue;
      const place = source.place(at);
      const proposition = this.model.proposition({ text, place });
      if (proposition?.about === "step") {
        throw new InputError(
          `"${text}" speaks of a step; expected a state proposition, or an action in a modality such as <${text}>true`,
          place,
        );
      }
      const atom = { text, place };
      tests.set(
        text,
        proposition ? { kind: "atom", atom, about: "state" } : this.otherName(atom, source.text[at] === '"'),
      );
    }
    return tests;
  }

  /** What a name means that is no proposition of the model. */
  private otherName(atom: Atom, isQuoted: boolean): Condition {
    const { text, place } = atom;
    if (!isQuoted && (text === "tt" || text === "ff")) return text === "tt" ? EVERYWHERE : NOWHERE;
    const state = stateCondition(this.model, atom);
    const isAction = (this.actionNames ??= new Set(this.labels())).has(text);
    const asAction = isAction ? `; for the action, write <${text}>true` : "";
    if (state && isAction) this.notes.warn(`"${text}" is read as the state of that name${asAction}`, place);
    if (state) return state;
    const hint = asAction || this.hint(text, this.model.propositionNames);
    this.notes.warn(`no state has the proposition "${text}", and no fixpoint binds it${hint}`, place);
    return NOWHERE;
  }

  checkActions(matcher: ActionMatcher): void {
    const labels = this.labels();
    // Reading a label holds it against its action's declaration.
    if (this.specification.actions.size > 0) labels.forEach(matcher.actionsOf);
    this.warnOfArithmetic(labels, matcher);
    const texts = new Set(labels.map(canonicalAction));
    const seen = new Set<string>();
    const shapeOf = (parts: string[]): string => parts.sort().join("|");
    let shapes: Set<string> | undefined;
    for (const atom of this.nodes) {
      if ((atom.kind === "true" || atom.kind === "false") && atom.text !== "" && texts.has(atom.text)) {
        this.notes.warn(
          `${atom.text} means ${atom.kind}; write "${atom.text}" in quotes for the action`,
          atom.source.place(atom.at),
        );
      }
      if (atom.kind !== "multi-action" && atom.kind !== "label") continue;
      const text = atom.kind === "label" ? atom.text : print(atom);
      if (seen.has(text)) continue;
      seen.add(text);
      const isSilent = matcher.textOf(atom) === "tau";
      if (atom.free.length > 0) {
        shapes ??= new Set(
          labels.map((label) => shapeOf(matcher.actionsOf(label).map(({ name, args }) => `${name}/${args.length}`))),
        );
        if (shapes.has(shapeOf(atom.operands.map((action) => `${action.text}/${action.operands.length}`)))) continue;
      } else if (texts.has(matcher.textOf(atom))) continue;
      else if (
        (isSilent || !matcher.isLiteral(atom)) &&
        labels.some((label) => matcher.matches(atom, label, new Map()) !== false)
      )
        continue;
      const subject = this.model.onDemand && !this.model.alphabet ? "no explored step has the" : "the model has no";
      const message = `${subject} action "${text}"${isSilent ? "; --tau names other silent labels" : this.hint(text, labels)}`;
      if (this.model.declaresActions && this.model.alphabet && !isSilent) throw errorAt(atom, message);
      this.notes.warn(message, atom.source.place(atom.at));
    }
  }

  /** In a model that does not come from mCRL2, `move(1-2)` may not be meant as `move(-1)`. */
  private warnOfArithmetic(labels: readonly string[], matcher: ActionMatcher): void {
    const applied = this.nodes.filter(({ kind, operands }) => kind === "action" && operands.length > 0);
    if (applied.length === 0) return;
    const byName = new Map(applied.toReversed().map((action) => [action.text, action]));
    for (const label of labels) {
      const action =
        /[-+*/<>=]/.test(label) && matcher.actionsOf(label).flatMap(({ name }) => byName.get(name) ?? [])[0];
      const value = matcher.reader.computed.get(label);
      if (!action || value === undefined) continue;
      const message = `in the label "${shorten(label, 200)}", an argument is read as ${show(value)}; quote a label to match its text`;
      return this.notes.warn(message, action.source.place(action.at));
    }
  }

  /**
   * An undeclared name is taken for a constructor, which is right only if a label shows it: otherwise it may be a
   * function whose equations are missing. Without `--data`, an action with no variable is just a text to look for.
   */
  checkData(matcher: ActionMatcher): void {
    const exempt = new Set<Syntax>();
    let shown: Set<string> | undefined;
    for (const syntax of this.nodes) {
      if (exempt.has(syntax) || (syntax.kind === "multi-action" && syntax.free.length === 0)) {
        for (const operand of syntax.operands) exempt.add(operand);
        continue;
      }
      const applies = this.specification.checker.typingOf(syntax)?.applies;
      if (!applies || rangeOf(applies.type) !== UNDECLARED_TERM) continue;
      if ((shown ??= this.constructorsInLabels(matcher)).has(applies.name)) continue;
      const advice = "declare it, or name the specification with --data";
      throw errorAt(syntax, `${applies.name} is not declared, and no label shows it; ${advice}`);
    }
  }

  private constructorsInLabels(matcher: ActionMatcher): Set<string> {
    const values = new Set(this.labels().flatMap((label) => matcher.actionsOf(label).flatMap(({ args }) => args)));
    for (const value of values) if (value instanceof DataTerm) for (const arg of value.args) values.add(arg);
    return new Set([...values].flatMap((value) => (value instanceof DataTerm ? [value.name] : [])));
  }

  /** The values of an undeclared sort, with a note that lists them. */
  infer(sort: Type & { kind: "undeclared" }, matcher: ActionMatcher, table: ValueTable): Value[] {
    const values = inferValues(sort, this.nodes, this.labels().flatMap(matcher.actionsOf), this.specification, table);
    const { source, at } = sort.where ?? this.nodes[0];
    const subject = `the sort ${sort.name} is not declared`;
    if (values.length === 0)
      throw source.error(
        `not supported: ${subject}, and no label shows a value of it; name the specification with --data`,
        at,
      );
    const listed = shorten(
      values
        .slice(0, 400)
        .map((value) => show(value))
        .join(", "),
      400,
    );
    this.notes.note(`${subject}; taking its values from the labels: ${listed}`, source.place(at));
    return values;
  }
}
