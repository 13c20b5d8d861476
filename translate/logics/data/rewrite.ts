import { conforms, equal, needsShape } from "./compare.js";
import type { Meaning, Rule, Specification } from "./specification.js";
import type { Syntax, Variable } from "./syntax/tree.js";
import { combine, CONS, Generic, isEmptyList, keyOf, DataTerm, Unknown, unknownAmong, unroll } from "./values.js";
import type { Environment, Sort, Truth, Value, ValueTable } from "./values.js";

/** The arguments of `f(a, b)(c)` are the groups [a, b] and [c]. */
export type Groups = readonly (readonly Value[])[];

/** What rewriting needs of the evaluator that calls it. */
interface RuleEvaluator {
  readonly specification: Specification;
  readonly table: ValueTable;
  evaluate(syntax: Syntax, environment: Environment): Value;
  test(syntax: Syntax, environment: Environment): Truth;
  sortOf(variable: Variable): Sort;
}

const REMEMBERED_CALLS = 1 << 18;

/** Applies the equations of a specification. Of those that are known to apply, the first is taken. */
export class Rewriter {
  private readonly calls = new Map<string, Value>();

  constructor(private readonly evaluator: RuleEvaluator) {}

  /** Undefined if no equation applies. */
  rewrite(name: string, meaning: Meaning, groups: Groups): Value | undefined {
    const arity = groups[0]?.length ?? 0;
    const key = `${groups.map((group) => group.map(keyOf).join()).join(";")} ${name}`;
    let result = this.calls.get(key);
    if (result !== undefined) return result;
    // Sorts are not inferred, so where overloads cannot be told apart by their arguments, they must agree.
    const isOverloaded = meaning.mapArities.filter((each) => each === arity).length > 1;
    const ambiguity = (): Unknown => new Unknown(`${name} is overloaded, and its arguments do not tell which is meant`);
    let undecided: Unknown | undefined;
    for (const rule of meaning.rules) {
      const bindings = new Map<Variable, Value>();
      const applies = this.applies(rule, groups, bindings);
      if (applies instanceof Unknown && applies.split) return applies;
      if (applies instanceof Unknown) undecided ??= applies;
      if (applies !== true) continue;
      const next = this.evaluator.evaluate(rule.right, bindings);
      if (next instanceof Unknown) return next;
      if (result !== undefined && keyOf(result) !== keyOf(next)) return ambiguity();
      result = next;
      if (!isOverloaded) break;
    }
    if (result === undefined) return undecided;
    if (arity === 0 && meaning.constructorArities.has(0) && meaning.mapArities.includes(0)) return ambiguity();
    if (this.calls.size >= REMEMBERED_CALLS) this.calls.clear();
    if (!unknownAmong(groups.flat())) this.calls.set(key, result);
    return result;
  }

  private applies({ groups: patterns, condition }: Rule, groups: Groups, bindings: Map<Variable, Value>): Truth {
    if (patterns.length !== groups.length) return false;
    if (patterns.some((group, index) => group.length !== groups[index].length)) return false;
    const matches = this.matchAll(patterns.flat(), groups.flat(), bindings);
    return matches === true && condition ? this.evaluator.test(condition, bindings) : matches;
  }

  private matchAll(patterns: readonly Syntax[], values: readonly Value[], bindings: Map<Variable, Value>): Truth {
    return combine(false, patterns, (pattern, index) => this.match(pattern, values[index], bindings));
  }

  private match(pattern: Syntax, value: Value, bindings: Map<Variable, Value>): Truth {
    const { kind, text, operands, variable } = pattern;
    if (variable) {
      const earlier = bindings.get(variable);
      if (earlier !== undefined) return equal(earlier, value);
      bindings.set(variable, value);
      return conforms(value, this.evaluator.sortOf(variable));
    }
    if (pattern.free.length === 0) return equal(this.evaluator.evaluate(pattern, bindings), value);
    if (value instanceof Unknown) return value;
    const [name, parts] = kind === "apply" ? [operands[0].text, operands.slice(1)] : [text, operands];
    if (name === CONS || this.evaluator.specification.meanings.get(name)?.constructorArities.has(parts.length)) {
      if (value instanceof Generic) return needsShape([value]);
      return (
        value instanceof DataTerm &&
        value.name === name &&
        value.args.length === parts.length &&
        this.matchAll(parts, value.args, bindings)
      );
    }
    if (kind !== "list" && name !== "<|") {
      return new Unknown("only constructors can be matched on the left of an equation", pattern);
    }
    const [items, rest] = unroll(value);
    if (!isEmptyList(rest)) return rest instanceof Generic && needsShape([rest]);
    if (kind === "list") return items.length === parts.length && this.matchAll(parts, items, bindings);
    return (
      items.length > 0 &&
      this.matchAll(parts, [this.evaluator.table.list(items.slice(0, -1)), items[items.length - 1]], bindings)
    );
  }
}
