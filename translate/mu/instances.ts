import { AND, OR, type Operator } from "../../bes/system.js";
import { Cases } from "../data/cases.js";
import { conforms } from "../data/compare.js";
import type { Evaluator } from "../data/evaluate.js";
import { union, type Variable } from "../data/syntax/tree.js";
import { extend, keyOf, morePromising, newestIn, not, show, Unknown } from "../data/values.js";
import type { Environment, Generic, Truth, Value } from "../data/values.js";
import type { ActionMatcher } from "./actions.js";
import { priorityOf, type Normal } from "./normal-form.js";

/** A subformula with values for the data variables that it depends on. */
export class Instance {
  /** The operands of a junction, the cases of a quantifier, or the body of a fixpoint once it has been asked for. */
  parts?: readonly Resolved[];

  constructor(
    readonly formula: Normal,
    readonly values: readonly Value[],
  ) {}

  /** Undefined for a fixpoint or a proposition, which fit under either. */
  get operator(): Operator | undefined {
    return "operator" in this.formula ? this.formula.operator : undefined;
  }

  /** True for a step itself, false for the cases that follow one label. */
  get isStep(): boolean {
    return this.formula.kind === "step" && !this.parts;
  }
}

/** What is left of a subformula once its data is known. */
export type Resolved = Instance | Truth;

/** Up to this many tuples of values are listed without a look at the body. */
const LISTED_TUPLES = 256;
/** Looking ahead stops after this many fixpoints with parameters, and this many quantifiers deep. */
const FORESEEN_CALLS = 200;
const FORESEEN_DEPTH = 6;

/** Makes instances on demand, and folds what the data alone decides. */
export class Instances {
  private readonly made = new Map<string, Resolved>();
  private readonly needed = new Map<Normal, readonly Variable[]>();
  private foresightDepth = 0;
  private labelList?: readonly string[];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly matcher: ActionMatcher,
    /** Every label of the model. Called only for quantifiers. */
    private readonly findLabels: () => readonly string[],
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
      return matches === true ? this.resolve(formula.next, inner) : matches;
    };
    if (formula.variables.length === 0) return follow(environment);
    return this.join(new Instance(formula, step.values), this.cases(formula, environment, follow));
  }

  private call({ fixpoint, args }: Normal & { kind: "call" }, environment: Environment): Resolved {
    const values = args.map((arg) => this.evaluator.value(arg, environment));
    for (const [index, value] of values.entries()) {
      // A value that is undefined for good is carried along, since it may never be used.
      if (value instanceof Unknown && value.split) return value;
      const parameter = fixpoint.parameters[index];
      const sort = this.evaluator.sortOf(parameter);
      const fits = conforms(value, sort);
      if (fits instanceof Unknown) return fits;
      if (!fits)
        return new Unknown(`${parameter.name} must be of the sort ${sort.name}, but gets ${show(value)}`, args[index]);
    }
    return this.resolve(fixpoint, args.length > 0 ? extend(environment, fixpoint.parameters, values) : environment);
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
    new Cases(table).search<Instance | boolean>(
      variables,
      variables.map((variable) => this.evaluator.sortOf(variable)),
      {
        listUpTo: formula.kind === "quantifier" ? LISTED_TUPLES : 0,
        patience: 8 * this.labels.length,
        attempt: (values) => body(extend(environment, variables, values)),
        foresee: (result, owns) => this.foresee(result, older, owns),
        accept: (result) => parts.push(result) > 0 && result === (operator === OR),
      },
    );
    return parts;
  }

  private join(instance: Instance, given: readonly Resolved[]): Resolved {
    const decisive = instance.operator === OR;
    const parts = [...new Set(given)].filter((part) => part !== !decisive);
    let result = parts.includes(decisive) ? decisive : parts.length <= 1 ? (parts[0] ?? !decisive) : instance;
    const unknowns = parts.filter((part) => part instanceof Unknown);
    if (result === instance && unknowns.length > 0) {
      let unknown = unknowns.reduce(morePromising);
      let isDecided = false;
      for (const part of parts) {
        if (isDecided || unknown.promise === 2) break;
        const settled = part instanceof Instance && this.isAlways(decisive, part);
        if (settled instanceof Unknown) unknown = morePromising(unknown, settled);
        isDecided = settled === true;
      }
      result = isDecided ? decisive : unknown;
    }
    instance.parts = result === instance ? parts : [result];
    return result;
  }

  /** All that an instance can refer to, with any label. Undefined if that is not known yet. */
  private successors(instance: Instance): readonly Resolved[] | undefined {
    if (instance.formula.kind === "fixpoint") return [this.bodyOf(instance)];
    if (!instance.isStep) return instance.parts;
    const environment = this.environmentOf(instance);
    return this.labels.map((label) => this.after(instance, label, environment));
  }

  /** Visits what `start` leads to through instances that `enter` admits. False if it had to stop short. */
  private explore(start: Resolved, enter: (instance: Instance) => boolean, leaf: (truth: Truth) => void): boolean {
    if (this.foresightDepth >= FORESEEN_DEPTH) return false;
    this.foresightDepth++;
    let isComplete = true;
    let calls = 0;
    const reached = new Set([start]);
    for (const each of reached) {
      if (!(each instanceof Instance)) leaf(each);
      else {
        const hasParameters = each.formula.kind === "fixpoint" && each.formula.parameters.length > 0;
        const next = enter(each) && !(hasParameters && ++calls > FORESEEN_CALLS) ? this.successors(each) : undefined;
        isComplete &&= next !== undefined;
        for (const successor of next ?? []) reached.add(successor);
      }
    }
    this.foresightDepth--;
    return isComplete;
  }

  /**
   * The splits that will be asked for below a case of a quantifier. Missing one is safe: the Unknown that asks for it
   * is then met while the product is built, and the formula is refused.
   */
  private foresee(start: Resolved, older: number, owns: (generic: Generic) => boolean): Unknown[] {
    const wishes: Unknown[] = [];
    this.explore(
      start,
      ({ values }) => newestIn(values) > older,
      (truth) => void (truth instanceof Unknown && truth.split && owns(truth.split.generic) && wishes.push(truth)),
    );
    return wishes;
  }

  /**
   * True if the instance has this value in every state for a plain reason. For true: it leads only to conjunctions,
   * boxes and greatest fixpoints, and never to false. So is `[true*.a(n)]f` for an n that no label has.
   */
  private isAlways(value: boolean, start: Instance): Truth {
    let unknown: Unknown | undefined;
    let fails = false;
    const admits = ({ formula, operator }: Instance): boolean =>
      !fails &&
      (formula.kind === "fixpoint" ? priorityOf(formula) % 2 === Number(!value) : operator === (value ? AND : OR));
    const isComplete = this.explore(start, admits, (truth) => {
      if (truth instanceof Unknown) unknown = morePromising(unknown, truth);
      else fails ||= truth !== value;
    });
    return unknown ?? (isComplete && !fails);
  }
}
