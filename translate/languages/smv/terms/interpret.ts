import { withCapacity } from "../../../../bes/base/int-list.js";
import { isCondition, type SmvTerm } from "./term.js";
import type { Terms } from "./terms.js";
import { wordFunction, type Value, type WordFunction } from "./words.js";

/** Evaluates terms of any depth, without recursion and without the cost of compiling them. */
export class Interpreter {
  /** By id: a term's entry in `numbers` or `words` holds if times[id] is the time of the evaluation in hand. */
  private times = new Float64Array(0);
  /** NaN for a word. */
  private numbers = new Float64Array(0);
  private readonly words: bigint[] = [];
  /** The terms being evaluated, each with the index of the operand that it has come to. */
  private readonly pending: SmvTerm[] = [];
  private readonly cursors: number[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly values: Int32Array,
  ) {}

  /** `time` is positive, and changes whenever the valuation does. */
  evaluate(root: SmvTerm, time: number): Value {
    const { pending, cursors, terms } = this;
    const times = (this.times = withCapacity(this.times, terms.count));
    this.numbers = withCapacity(this.numbers, terms.count);
    pending[0] = root;
    cursors[0] = 0;
    for (let top = times[root.id] === time ? -1 : 0; top >= 0;) {
      terms.context.budget.spend(1);
      const term = pending[top];
      const at = cursors[top];
      const operand = term.operand(at);
      if (operand && times[operand.id] !== time) {
        pending[++top] = operand;
        cursors[top] = 0;
        continue;
      }
      const result = operand && this.result(operand);
      const { kind } = term;
      if (
        result !== undefined &&
        (kind === "case" ? isCondition(term, at) : kind === "and" ? result : kind !== "or" || !result)
      ) {
        cursors[top] += kind === "case" && !result ? 2 : 1;
        continue;
      }
      this.store(term, result ?? this.apply(term));
      times[term.id] = time;
      top--;
    }
    return this.result(root);
  }

  private result({ id }: SmvTerm): Value {
    return Number.isNaN(this.numbers[id]) ? this.words[id] : this.numbers[id];
  }

  private store({ id }: SmvTerm, value: Value): void {
    if (typeof value === "number") return void (this.numbers[id] = value);
    // Writing far past its end would make the list a hash table.
    if (id >= this.words.length) this.words.length = this.terms.count;
    this.words[id] = value;
    this.numbers[id] = NaN;
  }

  /** The value of a term that needed all its operands. */
  private apply(term: SmvTerm): Value {
    const { kind, operands, value } = term;
    const left = (operands.length > 0 ? this.result(operands[0]) : 0) as number;
    const right = (operands.length > 1 ? this.result(operands[1]) : 0) as number;
    switch (kind) {
      case "constant":
        return value;
      case "word":
        return this.terms.words[value];
      case "slot":
        return this.values[value];
      case "fail":
        throw this.terms.failures[value]();
      case "and":
      case "or":
        return Number(kind === "and");
      case "not":
        return Number(left === 0);
      case "equal":
        return Number(left === right);
      case "less":
        return Number(left < right);
      case "negate":
        return 0 - left;
      case "sum":
        return operands.reduce((sum, { id }) => sum + this.numbers[id], 0);
      case "times":
        return left * right;
      case "divide":
        return (left / right) | 0;
      case "remainder":
        return (left % right) | 0;
      default:
        return (wordFunction(term) as WordFunction)(left as Value as bigint, right as Value as bigint);
    }
  }
}
