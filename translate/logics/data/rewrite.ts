import { conforms, equal, needsShape } from "./compare.js";
import type { Rule, Specification } from "./specification.js";
import type { SortTable } from "./sorts.js";
import type { Syntax, Variable } from "./syntax/tree.js";
import { NAT, POS } from "./types.js";
import { combine, CONS, DataTerm, Generic, isEmptyList, keyOf, show, Undefined, Unknown } from "./values.js";
import { unknownAmong, unroll, type Environment, type Truth, type Value, type ValueTable } from "./values.js";

/** The arguments of `f(a, b)(c)` are the groups [a, b] and [c]. */
export type Groups = readonly (readonly Value[])[];

/** What rewriting needs of the evaluator that calls it. */
interface RuleEvaluator {
  readonly specification: Specification;
  readonly sorts: SortTable;
  readonly table: ValueTable;
  evaluate(syntax: Syntax, environment: Environment): Value;
  test(syntax: Syntax, environment: Environment): Truth;
}

const REMEMBERED_CALLS = 1 << 18;

/** Applies the equations of a specification. Of those that apply, the first is taken. */
export class Rewriter {
  private readonly calls = new Map<readonly Rule[], Map<string, Value>>();

  constructor(private readonly evaluator: RuleEvaluator) {}

  /** Undefined if no equation applies. */
  rewrite(rules: readonly Rule[], groups: Groups): Value | undefined {
    let calls = this.calls.get(rules);
    if (!calls) this.calls.set(rules, (calls = new Map<string, Value>()));
    const key = groups.map((group) => group.map(keyOf).join()).join(";");
    const known = calls.get(key);
    if (known !== undefined) return known;
    for (const rule of rules) {
      const bindings = new Map<Variable, Value>();
      const applies = this.applies(rule, groups, bindings);
      // As in mCRL2, a condition without a value does not hold. One whose value is only not known may hold.
      if (applies === false || applies instanceof Undefined) continue;
      const result = applies === true ? this.rightSide(rule, bindings) : applies;
      if (calls.size >= REMEMBERED_CALLS) calls.clear();
      if (!(result instanceof Unknown) && !unknownAmong(groups.flat())) calls.set(key, result);
      return result;
    }
    return undefined;
  }

  /** The type checker lets an Int stand on the right of an equation for a Nat or a Pos. */
  private rightSide({ right, type }: Rule, bindings: Environment): Value {
    const result = this.evaluator.evaluate(right, bindings);
    const isWithin = (type !== NAT && type !== POS) || conforms(result, this.evaluator.sorts.resolve(type));
    if (isWithin === false) return new Unknown(`this must be of the sort ${type.name}, but is ${show(result)}`, right);
    return isWithin === true ? result : isWithin;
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
    const { specification, sorts } = this.evaluator;
    if (variable) {
      const earlier = bindings.get(variable);
      if (earlier !== undefined) return equal(earlier, value, true);
      bindings.set(variable, value);
      // A variable may be of a narrower sort than the parameter that it stands for.
      const type = specification.checker.typeOfVariable(variable);
      return (type !== NAT && type !== POS) || conforms(value, sorts.resolve(type));
    }
    const [name, parts] = kind === "apply" ? [operands[0].text, operands.slice(1)] : [text, operands];
    const isConstructor = name === CONS || specification.checker.typingOf(pattern)?.applies?.isConstructor;
    if (pattern.free.length === 0 || value instanceof Unknown) {
      const truth = equal(pattern.free.length === 0 ? this.evaluator.evaluate(pattern, bindings) : value, value, true);
      // mCRL2 matches a term without a value by its text.
      const mayMatch = value instanceof Undefined && !isConstructor && (kind === "apply" || kind === "name");
      return mayMatch ? new Unknown(value.reason, value.where) : truth;
    }
    if (isConstructor) {
      if (value instanceof Generic) return needsShape([value]);
      return (
        value instanceof DataTerm &&
        value.name === name &&
        value.args.length === parts.length &&
        this.matchAll(parts, value.args, bindings)
      );
    }
    if (kind !== "list" && name !== "<|") {
      return new Undefined("only constructors can be matched on the left of an equation", pattern);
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
