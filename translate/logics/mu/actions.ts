import { equal } from "../data/compare.js";
import type { Evaluator } from "../data/evaluate.js";
import { LabelReader, unreadable, type LabelAction } from "../data/labels.js";
import { print } from "../data/syntax/print.js";
import { descendants, type Syntax } from "../data/syntax/tree.js";
import { combine, Unknown, type Environment, type Truth, type Value } from "../data/values.js";
import { canonicalAction, silenceTest } from "../../model/actions.js";
import { parseExpression } from "./parse.js";

/** The time at the end of a label such as `a(1) @ 2`. */
const TIME = /\s*@\s*\d+(\s*\/\s*\d+)?$/;

function cached<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) results.set(key, (result = compute(key)));
    return result;
  };
}

/** Decides action formulas on labels. */
export class ActionMatcher {
  readonly actionsOf = cached((label: string): LabelAction[] => this.reader.read(label));
  /** The text of an action without variables, as `canonicalAction` gives it. */
  readonly textOf = cached((atom: Syntax) => canonicalAction(atom.kind === "label" ? atom.text : print(atom)));
  private readonly canonical = cached(canonicalAction);
  readonly reader: LabelReader;
  private readonly isSilent: (label: string) => boolean;

  /** True for an action that is only a text: it has no variable, and nothing in it can be computed. */
  readonly isLiteral = cached((atom: Syntax): boolean => {
    const { functions, isComplete } = this.evaluator.specification;
    if (atom.kind === "label") return true;
    if (atom.free.length > 0) return false;
    if (atom.operands.every(({ operands }) => operands.length === 0)) return true;
    if (isComplete || [...descendants(atom)].some(({ kind, text }) => kind === "name" && functions.has(text)))
      return false;
    return this.argumentsOf(atom, new Map())
      .flat()
      .some((value) => value instanceof Unknown);
  });

  constructor(
    private readonly evaluator: Evaluator,
    tau?: readonly string[],
  ) {
    this.reader = new LabelReader(evaluator, (source) => parseExpression(source, evaluator.table.budget));
    this.isSilent = cached(silenceTest(tau));
  }

  matches(action: Syntax, label: string, environment: Environment): Truth {
    return this.evaluator.logical(action, environment, (atom, inner) => this.matchesAtom(atom, label, inner));
  }

  private argumentsOf(atom: Syntax, environment: Environment): Value[][] {
    return atom.operands.map(({ operands }) => operands.map((operand) => this.evaluator.value(operand, environment)));
  }

  private matchesAtom(atom: Syntax, label: string, environment: Environment): Truth {
    if (atom.kind === "val") return this.evaluator.truth(atom.operands[0], environment);
    const isClosed = atom.free.length === 0;
    if (isClosed && this.textOf(atom) === "tau") return this.isSilent(label);
    if (isClosed && this.textOf(atom) === this.canonical(label)) return true;
    if (
      atom.kind !== "label" &&
      TIME.test(label) &&
      this.matchesAtom(atom, label.replace(TIME, ""), environment) !== false
    )
      return Object.assign(unreadable(label, "it has a time"), { where: atom });
    if (isClosed && this.isLiteral(atom)) return false;
    const terms = this.actionsOf(label);
    const actions = atom.operands;
    const fits = ({ text, operands }: Syntax, { name, args }: LabelAction): boolean =>
      text === name && operands.length === args.length;
    if (terms.length !== actions.length || !actions.every((action) => terms.some((term) => fits(action, term))))
      return false;
    const values = this.argumentsOf(atom, environment);
    // A text such as `1.5` may be meant as any value, so only a variable that takes its values from labels decides it.
    const matchesArgument = (written: Syntax, value: Value, shown: Value): Truth => {
      const isOpen = written.free.length > 0 && this.reader.uninterpreted.has(shown);
      const isInferred = isOpen && this.evaluator.specification.checker.typingOf(written)?.type.kind === "undeclared";
      return isOpen && !isInferred ? unreadable(label) : equal(value, shown);
    };
    // The actions of a multi-action come in any order.
    const assign = (index: number, left: readonly LabelAction[]): Truth =>
      index === actions.length ||
      combine(true, new Set(left), (term) => {
        this.evaluator.table.budget.spend(10);
        const same =
          fits(actions[index], term) &&
          combine(false, term.args, (arg, at) => matchesArgument(actions[index].operands[at], values[index][at], arg));
        return (
          same !== false &&
          combine(false, [same, assign(index + 1, left.toSpliced(left.indexOf(term), 1))], (truth) => truth)
        );
      });
    const truth = assign(0, terms);
    if (truth instanceof Unknown) truth.where ??= atom;
    return truth;
  }
}
