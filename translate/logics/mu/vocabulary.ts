import { InputError, type Notes } from "../../../bes/base/errors.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import { isBuiltin, UNSUPPORTED_FUNCTIONS } from "../data/builtins.js";
import type { Specification } from "../data/specification.js";
import { print, shorten } from "../data/syntax/print.js";
import { descendants, errorAt, type SortSyntax, type Syntax } from "../data/syntax/tree.js";
import { show, DataTerm, unroll, type Value, type ValueTable } from "../data/values.js";
import { NOWHERE, type Condition } from "../../modal/condition.js";
import { canonicalAction } from "../../model/actions.js";
import type { Signature } from "../../model/model.js";
import type { ActionMatcher } from "./actions.js";

/** How many unknown names get the nearest known one, which costs a pass over all of those. */
const MOST_HINTS = 20;

/** Holds the names in one formula against those of a model. */
export class Vocabulary {
  private readonly nodes: readonly Syntax[];
  private hints = 0;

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
      if (!proposition) {
        this.notes.warn(
          `no state has the proposition "${text}", and no fixpoint binds it${this.hint(text, this.model.propositionNames)}`,
          place,
        );
      }
      tests.set(text, proposition ? { kind: "atom", atom: { text, place }, about: "state" } : NOWHERE);
    }
    return tests;
  }

  checkActions(matcher: ActionMatcher): void {
    const labels = this.labels();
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
          labels.map((label) => shapeOf(matcher.termsOf(label).map(({ name, args }) => `${name}/${args.length}`))),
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

  /**
   * An undeclared name is taken for a constructor, which is right only if a label shows it: otherwise it may be a
   * function whose equations are missing. Without `--data`, an action with no variable is just a text to look for.
   */
  checkData(matcher: ActionMatcher): void {
    const { meanings, isComplete } = this.specification;
    const exempt = new Set<Syntax>();
    let shown: Set<string> | undefined;
    for (const syntax of this.nodes) {
      const { kind, operands, text } = syntax;
      if (exempt.has(syntax) || (kind === "multi-action" && syntax.free.length === 0 && !isComplete)) {
        for (const operand of operands) exempt.add(operand);
      } else if (kind === "apply" && isBuiltin(operands[0].text, operands.length - 1)) exempt.add(operands[0]);
      else if (kind === "name" && !syntax.variable && !meanings.has(text)) {
        if (!isComplete && (shown ??= this.constructorsInLabels(matcher)).has(text)) continue;
        if (UNSUPPORTED_FUNCTIONS.has(text))
          throw errorAt(syntax, `not supported: mCRL2's function ${text} cannot be evaluated`);
        const advice = isComplete
          ? nearestHint(text, meanings.keys())
          : ", and no label shows it; declare it, or name the specification with --data";
        throw errorAt(syntax, `${text} is not declared${advice}`);
      }
    }
  }

  private constructorsInLabels(matcher: ActionMatcher): Set<string> {
    const values = new Set(this.labels().flatMap((label) => matcher.termsOf(label).flatMap(({ args }) => args)));
    for (const value of values) if (value instanceof DataTerm) for (const arg of value.args) values.add(arg);
    return new Set([...values].flatMap((value) => (value instanceof DataTerm ? [value.name] : [])));
  }

  /** The values that labels have where the formula, or an `act` declaration, puts this sort. */
  infer(sort: SortSyntax & { kind: "name" }, matcher: ActionMatcher, table: ValueTable): Value[] {
    const found = new Set<Value>();
    const collect = (written: SortSyntax | null | undefined, value: Value, depth = 0): void => {
      if (written?.kind === "container") {
        const items = written.name === "List" ? unroll(value)[0] : value instanceof DataTerm ? value.args : [];
        for (const item of items) collect(written.element, item, depth);
      } else if (written?.kind === "name" && written.name === sort.name) found.add(value);
      else if (written?.kind === "name" && depth < this.specification.sorts.size)
        collect(this.specification.sorts.get(written.name), value, depth + 1);
    };
    const align = (name: string, patterns: readonly Syntax[], term: Value): void => {
      if (!(term instanceof DataTerm) || term.name !== name || term.args.length !== patterns.length) return;
      patterns.forEach(({ kind, operands, variable }, index) => {
        if (kind === "apply") align(operands[0].text, operands.slice(1), term.args[index]);
        else collect(variable?.sort, term.args[index]);
      });
    };
    const actions = this.nodes.filter(({ kind, free }) => kind === "action" && free.length > 0);
    for (const term of new Set(this.labels().flatMap(matcher.termsOf))) {
      for (const { text, operands } of actions) align(text, operands, term);
      for (const sorts of this.specification.actions.get(term.name) ?? []) {
        if (sorts.length === term.args.length) sorts.forEach((each, index) => collect(each, term.args[index]));
      }
    }
    if (found.size === 0) {
      throw errorAt(
        sort,
        `not supported: the sort ${sort.name} is not declared, and no label shows a value of it; name the specification with --data`,
      );
    }
    // A value that a variable is compared with is of its sort, wherever the labels show it.
    for (const { kind, text, operands } of this.nodes) {
      if (kind !== "operator" || (text !== "==" && text !== "!=")) continue;
      for (const [{ variable }, other] of [operands, operands.toReversed()]) {
        const isConstant = other.kind === "name" && !other.variable && !this.specification.meanings.has(other.text);
        if (isConstant) collect(variable?.sort, table.term(other.text));
      }
    }
    const listed = shorten([...found].map((value) => show(value)).join(", "), 400);
    this.notes.note(
      `the sort ${sort.name} is not declared; taking its values from the labels: ${listed}`,
      sort.source.place(sort.at),
    );
    return [...found];
  }
}
