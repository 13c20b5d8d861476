import { LimitError } from "../../../bes/base/errors.js";
import { AND, OR } from "../../../bes/system.js";
import { Cases } from "../data/cases.js";
import { conforms } from "../data/compare.js";
import type { Evaluator } from "../data/evaluate.js";
import { union, type Variable } from "../data/syntax/tree.js";
import {
  BY_PIVOT,
  BY_SHAPE,
  extend,
  keyOf,
  betterSplit,
  newestIn,
  not,
  show,
  DataTerm,
  Unknown,
  unknownAmong,
} from "../data/values.js";
import type { Environment, Value } from "../data/values.js";
import type { ActionMatcher } from "./actions.js";
import { Instance, type Resolved } from "./instance.js";
import { Lookahead } from "./lookahead.js";
import type { Normal } from "./normal-form.js";

/** Up to this many tuples of values are listed without a look at the body. */
const LISTED_TUPLES = 256;
/** Looking ahead stops this many quantifiers deep. */
const LOOKAHEAD_DEPTH = 6;
/** A fixpoint can hand a Generic to the quantifier that made it, which then makes another. This bounds the chain. */
const MOST_GENERATIONS = 50;
/** One numeric parameter may take a fiftieth as many values as there may be instances. */
const INSTANCES_PER_NUMBER = 50;

/** Makes instances on demand, and folds what the data alone decides. */
export class Instances {
  private readonly made = new Map<string, Resolved>();
  private readonly needed = new Map<Normal, readonly Variable[]>();
  /** By the id of the newest Generic in a case: how many cases with Generics it lies within. */
  private readonly generations = new Map<number, number>();
  private readonly numbersTaken = new Map<Variable, Set<bigint>>();
  private lookaheadDepth = 0;
  private labelList?: readonly string[];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly matcher: ActionMatcher,
    /** Every label of the model. Called only for quantifiers. */
    private readonly findLabels: () => readonly string[],
    /** True to keep every fixpoint that the user wrote, for evidence and exports. */
    private readonly isInspected: boolean,
  ) {}

  private get labels(): readonly string[] {
    return (this.labelList ??= this.findLabels());
  }

  /** A call also depends on the variables that its fixpoint takes from further out. */
  private needs(formula: Normal): readonly Variable[] {
    let variables = this.needed.get(formula);
    if (!variables) {
      const inherited = formula.open.map((outer) =>
        this.needs(outer).filter((each) => !outer.parameters.includes(each)),
      );
      this.needed.set(formula, (variables = union([formula.free, ...inherited])));
    }
    return variables;
  }

  environmentOf({ formula, values }: Instance): Environment {
    return extend(new Map(), this.needs(formula), values);
  }

  resolve(formula: Normal, environment: Environment): Resolved {
    if (formula.kind === "constant") return formula.value;
    if (formula.kind === "val") {
      const truth = this.evaluator.truth(formula.syntax, environment);
      return formula.negated ? not(truth) : truth;
    }
    if (formula.kind === "call") return this.call(formula, environment);
    const values = this.needs(formula).map((variable) => environment.get(variable) as Value);
    const key = `${formula.id} ${values.map(keyOf).join()}`;
    let resolved = this.made.get(key);
    if (resolved !== undefined) return resolved;
    const { budget } = this.evaluator.table;
    budget.enforce("maxInstances", this.made.size + 1);
    budget.spend(50);
    // Known before its parts are, because looking ahead from a quantifier may come back to it.
    const instance = new Instance(formula, values);
    this.made.set(key, (resolved = instance));
    if (formula.kind === "junction") resolved = this.join(instance, this.operands(formula, environment));
    else if (formula.kind === "quantifier") {
      const body = (inner: Environment): Resolved => this.resolve(formula.body, inner);
      resolved = this.join(instance, this.cases(formula, environment, body));
    }
    if (resolved !== instance) this.made.set(key, resolved);
    return resolved;
  }

  bodyOf(instance: Instance): Resolved {
    const { formula } = instance;
    if (formula.kind !== "fixpoint") return instance;
    return (instance.parts ??= [this.resolve(formula.body, this.environmentOf(instance))])[0];
  }

  /** What must hold after a step with this label. For a label that does not match, the operator's neutral value. */
  after(step: Instance, label: string, environment = this.environmentOf(step)): Resolved {
    const formula = step.formula as Normal & { kind: "step" };
    const follow = (inner: Environment): Resolved => {
      const matches = this.matcher.matches(formula.action, label, inner);
      if (matches === false) return formula.operator === AND;
      if (matches === true) return this.resolve(formula.next, inner);
      if (matches.rank >= BY_SHAPE) return matches;
      // A guard that was moved behind the step, as in `val(n > 0) => [a(Int2Nat(n - 1))]f`, may make the match needless.
      const next = this.resolve(formula.next, inner);
      if (next === (formula.operator === AND)) return next;
      return next instanceof Unknown && next.split ? betterSplit(matches, next) : matches;
    };
    if (formula.variables.length === 0) return follow(environment);
    return this.join(new Instance(formula, step.values), this.cases(formula, environment, follow));
  }

  private call({ fixpoint, args, enters }: Normal & { kind: "call" }, environment: Environment): Resolved {
    const values = args.map((arg) => this.evaluator.value(arg, environment));
    for (const [index, value] of values.entries()) {
      // A value that is undefined for good is carried along, since it may never be used.
      if (value instanceof Unknown && value.split) return value;
      const parameter = fixpoint.parameters[index];
      this.checkGrowth(parameter, value);
      const sort = this.evaluator.sortOf(parameter);
      const fits = conforms(value, sort);
      if (fits instanceof Unknown) return fits;
      if (!fits)
        return new Unknown(`${parameter.name} must be of the sort ${sort.name}, but gets ${show(value)}`, args[index]);
    }
    const inner = args.length > 0 ? extend(environment, fixpoint.parameters, values) : environment;
    // Only the calls of a fixpoint need its priority, so `nu X. mu Y. f` may be entered at Y.
    const { body } = fixpoint;
    const skips = enters && !this.isInspected && body.kind === "call" && body.enters;
    return this.resolve(skips ? body : fixpoint, inner);
  }

  /** Counting instances alone would stop a parameter late: a list of n elements can cost n² steps. */
  private checkGrowth(parameter: Variable, value: Value): void {
    const { maxInstances } = this.evaluator.table.budget.limits;
    const stop = (what: string): LimitError =>
      new LimitError(`the parameter ${parameter.name} ${what}; raise --max-instances`);
    const largest = Math.ceil(2 * Math.sqrt(maxInstances));
    if (value instanceof DataTerm && value.extent > largest) throw stop(`grew past ${largest} elements`);
    if (typeof value !== "bigint") return;
    const taken = this.numbersTaken.get(parameter) ?? new Set();
    this.numbersTaken.set(parameter, taken.add(value));
    const most = Math.ceil(maxInstances / INSTANCES_PER_NUMBER);
    if (taken.size > most) throw stop(`took more than ${most} values`);
  }

  /** Conditions come first: they may spare the rest. */
  private operands({ operator, operands }: Normal & { kind: "junction" }, environment: Environment): Resolved[] {
    const parts = operands.map((operand) => (operand.kind === "val" ? this.resolve(operand, environment) : undefined));
    if (parts.includes(operator === OR)) return [operator === OR];
    return operands.map((operand, index) => parts[index] ?? this.resolve(operand, environment));
  }

  private cases(
    formula: Normal & { kind: "step" | "quantifier" },
    environment: Environment,
    body: (inner: Environment) => Resolved,
  ): Resolved[] {
    const { variables, operator } = formula;
    const { table } = this.evaluator;
    const older = table.generics;
    const parts: Resolved[] = [];
    const neutral = operator === AND;
    const given = this.needs(formula).map((variable) => environment.get(variable) as Value);
    const generation = (this.generations.get(newestIn(given)) ?? 0) + 1;
    if (generation > MOST_GENERATIONS) {
      return [
        new Unknown(`${variables[0].name} is unbounded, and a fixpoint keeps its values as parameters`, variables[0]),
      ];
    }
    let ahead: Lookahead | undefined;
    const attempt = (values: readonly Value[]): Resolved => {
      if (newestIn(values) > older) this.generations.set(newestIn(values), generation);
      const result = body(extend(environment, variables, values));
      ahead = result instanceof Instance && newestIn(result.values) > older ? this.lookAhead(result, older) : undefined;
      if (!ahead?.isAlways(neutral)) return result;
      ahead = undefined;
      return neutral;
    };
    new Cases(table).search<Instance | boolean>(
      variables,
      variables.map((variable) => this.evaluator.sortOf(variable)),
      {
        listUpTo: formula.kind === "quantifier" ? LISTED_TUPLES : 0,
        expectedValues: 8 * this.labels.length,
        attempt,
        laterSplits: () => ahead?.unknowns ?? [],
        accept: (result) => parts.push(result) > 0 && result === (operator === OR),
      },
    );
    return parts;
  }

  private join(instance: Instance, given: readonly Resolved[]): Resolved {
    const decisive = instance.operator === OR;
    const parts = [...new Set(given)].filter((part) => part !== !decisive);
    let result = parts.includes(decisive) ? decisive : parts.length <= 1 ? (parts[0] ?? !decisive) : instance;
    let unknown = unknownAmong(parts.filter((part) => part instanceof Unknown));
    if (result === instance && unknown) {
      // Another operand may make the unknown one needless, at once or after a better split.
      for (const part of parts) {
        if (result !== instance || unknown.rank === BY_PIVOT) break;
        const ahead = part instanceof Instance ? this.lookAhead(part, -1) : undefined;
        if (ahead?.isAlways(decisive)) result = decisive;
        unknown = (ahead?.unknowns ?? []).reduce<Unknown>(betterSplit, unknown);
      }
      if (result === instance) result = unknown;
    }
    instance.parts = result === instance ? parts : [result];
    return result;
  }

  private lookAhead(start: Instance, older: number): Lookahead | undefined {
    if (this.lookaheadDepth >= LOOKAHEAD_DEPTH) return undefined;
    this.lookaheadDepth++;
    const lookahead = new Lookahead(start, older, (instance) => {
      if (instance.formula.kind === "fixpoint") return [this.bodyOf(instance)];
      if (!instance.isStep) return instance.parts;
      const environment = this.environmentOf(instance);
      this.evaluator.table.budget.spend(10 * this.labels.length);
      return [...new Set(this.labels.map((label) => this.after(instance, label, environment)))];
    });
    this.lookaheadDepth--;
    return lookahead;
  }
}
