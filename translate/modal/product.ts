import { FALSE, TRUE, UNKNOWN } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { NONE, withCapacity, type IntList } from "../../bes/base/int-list.js";
import {
  AND,
  OR,
  type EquationSource,
  type EquationSystem,
  type Naming,
  type Operator,
  type Variable,
} from "../../bes/system.js";
import { Steps, type LabelId, type Model, type State } from "../model/model.js";
import { anyApplies, constantEquation, sortTerms, type CachedStepTerm, type Compiled } from "./compiled.js";
import type { Condition } from "./condition.js";
import {
  FALSE_NODE,
  TRUE_NODE,
  type LabelTerm,
  type ModalEquation,
  type ModalSystem,
  type Node,
  type NodeDescription,
  type StepTerm,
} from "./modal-system.js";
import { Sweep } from "./sweep.js";
import { ConditionTests } from "./tests.js";
import { Row, VariableIndex } from "./variable-index.js";

/** Added to a node, NONE or a constant, this gives a positive number; 0 then means "not yet asked". */
const CACHE_OFFSET = 1 - FALSE_NODE;
/** The caches by label together hold at most this many entries. */
const CACHE_CAPACITY = 1 << 26;
/** The node of the variable that joins several initial states. */
const JOIN_NODE: Node = NONE;

/**
 * The Boolean equation system of a modal system on a model, made on demand. Constants are folded, and a node that is
 * plainly constant in the current state, as `[a]false` is, gets no variable there.
 */
export class Product implements EquationSource, Naming {
  private readonly index: VariableIndex;
  private readonly tests: ConditionTests;
  /** Both by node + CACHE_OFFSET. */
  private readonly rows: (Row | undefined)[] = [];
  private readonly compiled: (Compiled | undefined)[] = [];
  private readonly joined = new Map<Variable, readonly Variable[]>();
  private readonly descriptions = new Map<Node, NodeDescription>();
  private readonly window = new Steps();
  private windowState = NONE;
  private cached = 0;

  constructor(
    readonly model: Model,
    readonly equations: ModalSystem,
    /** True if every node may be asked in every state, and the system is only to be solved. */
    private readonly mayFill = false,
  ) {
    this.index = new VariableIndex(model);
    this.tests = new ConditionTests(model);
  }

  get size(): number {
    return this.index.states.length;
  }

  variable(state: State, node: Node): Variable {
    return this.index.intern(state, this.row(node));
  }

  /** NONE if the pair has no variable. */
  find(state: State, node: Node): Variable {
    return this.index.find(state, this.row(node));
  }

  /** A variable that is true if all of `variables` are. */
  join(variables: readonly Variable[]): Variable {
    if (variables.length === 1) return variables[0];
    const variable = this.index.append(NONE, JOIN_NODE);
    this.joined.set(variable, variables);
    return variable;
  }

  stateOf(variable: Variable): State {
    return this.index.states.items[variable];
  }

  nodeOf(variable: Variable): Node {
    return this.index.nodes.items[variable];
  }

  priority(variable: Variable): number {
    return this.compile(this.nodeOf(variable)).priority;
  }

  expand(variable: Variable, targets: IntList): Operator {
    const node = this.nodeOf(variable);
    if (node === JOIN_NODE) {
      for (const part of this.joined.get(variable) ?? []) targets.push(part);
      return AND;
    }
    const equation = this.compile(node);
    const before = targets.length;
    this.windowState = NONE;
    if (this.collect(this.stateOf(variable), equation, targets)) return equation.operator;
    targets.length = before;
    return equation.operator === OR ? AND : OR;
  }

  materialise(budget: Budget): EquationSystem | undefined {
    return this.model.onDemand
      ? undefined
      : new Sweep(this, budget, this.mayFill && this.model.table !== undefined).run();
  }

  reserve(variables: number): void {
    this.index.states.reserve(variables);
    this.index.nodes.reserve(variables);
  }

  /** Variable v becomes numbers[v]. Joined variables and their parts must keep their numbers. */
  renumber(numbers: Int32Array): void {
    this.index.renumber(numbers, (node) => this.row(node));
  }

  /** The node's value in the state if no other variable bears on it, or else UNKNOWN. */
  constantValue(state: State, node: Node): number {
    this.windowState = NONE;
    const constant = this.fold(state, node);
    return constant === NONE ? UNKNOWN : constant === TRUE_NODE ? TRUE : FALSE;
  }

  equation(node: Node): ModalEquation {
    return this.compile(node).equation;
  }

  holds(condition: Condition, state: State): boolean {
    return this.tests.ofState(condition)(state);
  }

  /** The node to which a term leads after this step, or NONE. Its `when` is not tested. */
  after(term: StepTerm | LabelTerm, state: State, label: LabelId, target: State): Node {
    if (term.along && !this.tests.ofStep(term.along)(state, label, target)) return NONE;
    return "next" in term ? term.next : term.after(this.model.labels[label], label);
  }

  describe(node: Node): NodeDescription {
    if (node === JOIN_NODE) return { name: "Init", text: "the formula holds in every initial state" };
    if (node < 0) return node === TRUE_NODE ? { name: "True", text: "true" } : { name: "False", text: "false" };
    let description = this.descriptions.get(node);
    if (!description) this.descriptions.set(node, (description = this.equations.describe(node)));
    return description;
  }

  family(variable: Variable): { name: string; text: string } {
    const node = this.nodeOf(variable);
    const { name, text, internal } = this.describe(node);
    return { name: node < 0 ? name : `${name}_${node}`, text: internal ? `a helper for ${text}` : text };
  }

  stateName(variable: Variable): string | undefined {
    return this.nodeOf(variable) === JOIN_NODE ? undefined : this.model.stateName(this.stateOf(variable));
  }

  name(variable: Variable): string {
    const { name } = this.family(variable);
    return this.nodeOf(variable) === JOIN_NODE ? name : `${name}_s${this.stateOf(variable)}`;
  }

  meaning(variable: Variable): string {
    const node = this.nodeOf(variable);
    const { text } = this.describe(node);
    return node === JOIN_NODE ? text : `state ${this.model.stateName(this.stateOf(variable))}: ${text}`;
  }

  /** Appends the targets, or returns false on meeting the decisive constant. */
  private collect(state: State, equation: Compiled, targets: IntList): boolean {
    const { decisive, constants, here, steps } = equation;
    if (anyApplies(constants, state)) return false;

    // Nodes wait in `targets` until none has proved decisive, so that no needless variable is made.
    const first = targets.length;
    for (let index = 0; index < here.length; index++) {
      const { node, when } = here[index];
      if (when !== undefined && !when(state)) continue;
      const constant = this.fold(state, node);
      if (constant === decisive) return false;
      if (constant === NONE) targets.push(node);
    }
    const end = targets.length;
    for (let index = 0; index < steps.length; index++)
      if (!this.collectSteps(state, steps[index], decisive, targets)) return false;
    for (let at = first; at < end; at++) targets.items[at] = this.variable(state, targets.items[at]);
    return true;
  }

  private collectSteps(state: State, step: CachedStepTerm, decisive: Node, out: IntList): boolean {
    const { when, along } = step;
    if (when !== undefined && !when(state)) return true;
    const { labels, targets, first, end } = this.stepsOf(state);
    out.reserve(end - first);
    const { items } = out;
    let { length } = out;
    // Most steps lead to the same node as the step before, so that node's row is kept at hand.
    let { byLabel, row, code } = step;
    let { byState } = row;
    for (let at = first; at < end; at++) {
      const label = labels[at];
      const target = targets[at];
      if (along !== undefined && !along(state, label, target)) continue;
      if (label >= byLabel.length || byLabel[label] !== code) {
        const node = this.nodeAfter(step, label);
        byLabel = step.byLabel;
        if (node === decisive) return false;
        if (node < 0) continue;
        step.row = row = this.row(node);
        step.code = code = node + CACHE_OFFSET;
        byState = row.byState;
      }
      const known = target < row.ownNumbers ? target + 1 : target < byState.length ? byState[target] : 0;
      items[length++] = known !== 0 ? known - 1 : this.index.intern(target, row);
    }
    out.length = length;
    return true;
  }

  /** TRUE_NODE or FALSE_NODE, or NONE at the first sign that the node needs a variable in this state. */
  private fold(state: State, node: Node): Node {
    const { decisive, constants, here, steps } = this.compile(node);
    if (anyApplies(constants, state)) return decisive;
    if (anyApplies(here, state)) return NONE;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      const { when, along } = step;
      if (when !== undefined && !when(state)) continue;
      const { labels, targets, first, end } = this.stepsOf(state);
      for (let at = first; at < end; at++) {
        if (along !== undefined && !along(state, labels[at], targets[at])) continue;
        const next = this.nodeAfter(step, labels[at]);
        if (next >= 0) return NONE;
        if (next === decisive) return decisive;
      }
    }
    return decisive === TRUE_NODE ? FALSE_NODE : TRUE_NODE;
  }

  private stepsOf(state: State): Steps {
    if (this.windowState !== state) this.model.steps(state, this.window);
    this.windowState = state;
    return this.window;
  }

  private nodeAfter(step: CachedStepTerm, label: LabelId): Node {
    const known = label < step.byLabel.length ? step.byLabel[label] : 0;
    return known !== 0 ? known - CACHE_OFFSET : this.askAfter(step, label);
  }

  private askAfter(step: CachedStepTerm, label: LabelId): Node {
    const { labels } = this.model;
    const node = step.after(labels[label], label);
    if (label >= step.byLabel.length && this.cached < CACHE_CAPACITY) {
      step.byLabel = withCapacity(step.byLabel, labels.length);
      this.cached += step.byLabel.length;
    }
    if (label < step.byLabel.length) step.byLabel[label] = node + CACHE_OFFSET;
    return node;
  }

  private row(node: Node): Row {
    if (node + CACHE_OFFSET >= this.rows.length) this.reach(node);
    return (this.rows[node + CACHE_OFFSET] ??= new Row(node));
  }

  private compile(node: Node): Compiled {
    if (node + CACHE_OFFSET >= this.rows.length) this.reach(node);
    return (this.compiled[node + CACHE_OFFSET] ??= sortTerms(
      node < 0 ? constantEquation(node) : this.equations.equation(node),
      this.tests,
    ));
  }

  /** Grows the arrays without holes, which would turn them into dictionaries. */
  private reach(node: Node): void {
    while (this.rows.length <= node + CACHE_OFFSET) {
      this.rows.push(undefined);
      this.compiled.push(undefined);
    }
  }
}
