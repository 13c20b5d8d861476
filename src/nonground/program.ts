import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import { abridged, printable } from "../../bes/base/printable.js";
import { PROOF_RULES } from "../../lp/encodings/proof-rules.js";
import type { Formula } from "../../translate/formula/formula.js";
import { usesData } from "../../translate/logics/mu/translate.js";
import type { Model, Proposition, State, StepTable } from "../../translate/model/model.js";
import { reachableStates, store } from "../../translate/model/stored.js";
import type { Run } from "../pipeline/run.js";
import { ConditionRules, refusal } from "./conditions.js";
import { EquationRules } from "./equation-rules.js";
import { QueryFrame } from "./frame.js";
import { collectEquations, type NodeSystem } from "./nodes.js";
import { Strings } from "./strings.js";

const INTRODUCTION = `\
% A formula as rules, and a model as facts. Run it with: clingo FILE
% It is always satisfiable, and an answer set shows "holds" exactly if the formula holds in every initial state. That
% stays so if facts other than "state" become choices.
%   state(S), initial(S)  The reachable states, and the initial ones.
%   step(S,A,T)           A step from S to T with action A.
%   prop(S,P)             The proposition P holds in S; during(S,A,P) says that it holds on a step.
%   matches(F,A)          The action A is one that the formula's text F names.
%   true(N,S)             The least fixpoint N holds in S. For a greatest one, false(N,S) says that it fails.
`;

const DECLARATIONS = "#defined initial/1. #defined step/3. #defined prop/2. #defined during/3. #defined matches/2.\n";

/** A formula on a model as a logic program with variables. The rules do not depend on the states or steps. */
export class NongroundProgram {
  /** They derive `holds`, and show nothing. */
  readonly rules: readonly string[];
  /** Above 0 if the rules are right only together with those of a proof. See `EquationRules.proofPairs`. */
  readonly proofPairs: number;
  /** What the rules range over: the model, times the values of any memory. */
  readonly size: { readonly states: number; readonly steps: number };
  private readonly conditions: ConditionRules;
  private readonly stateNames = new Strings();
  private readonly actionNames = new Strings();

  private constructor(
    readonly model: Model & { readonly table: StepTable },
    readonly initial: readonly State[],
    /** The reachable ones. */
    readonly states: Int32Array,
    readonly system: NodeSystem,
    private readonly title: string,
    private readonly frame: QueryFrame,
    private readonly budget: Budget,
  ) {
    this.conditions = new ConditionRules(model, frame);
    this.size = {
      states: states.length * frame.memoryValues,
      steps: model.table.start[model.stateCount] * frame.memoryValues,
    };
    const nodes = new EquationRules(system, true, this.conditions, frame, budget);
    this.rules = this.complete(nodes);
    this.proofPairs = nodes.proofPairs(this.size.states, this.size.steps);
  }

  static async of(formula: Formula, given: Model, run: Run): Promise<NongroundProgram> {
    const { budget, options } = run;
    if (!formula.compile) throw refusal(formula.maximum ? "a query for a number" : `this ${formula.logic} formula`);
    const model = store(given, budget);
    const initial = formula.initial ?? model.initial;
    const states = reachableStates(model, budget, initial);
    const query = await formula.compile(model, { options, budget, notes: run, stats: {}, inspected: true });
    const { start } = model.table;
    const dead = query.deadlocks === "error" ? states.find((state) => start[state] === start[state + 1]) : undefined;
    if (dead !== undefined) {
      throw new InputError(
        `state ${model.stateName(dead)} is a deadlock; --deadlocks loop or finite gives it a meaning`,
      );
    }
    const fair = query.fairStart?.restricts ? [query.fairStart.node] : [];
    const data = formula.mu && usesData(formula.mu.syntax) ? { model, initial } : undefined;
    const system: NodeSystem = {
      equations: collectEquations(query.equations, [query.root, ...fair], data, budget),
      describe: (node) => query.equations.describe(node),
      root: query.root,
      fair: fair[0],
    };
    const program = new NongroundProgram(model, initial, states, system, formula.text, new QueryFrame(query), budget);
    query.afterSolving?.();
    return program;
  }

  /** As `rules`, for other equations over the same conditions, and with nothing for a proof. */
  unprovedRules(system: NodeSystem): string[] {
    return this.complete(new EquationRules(system, false, this.conditions, this.frame, this.budget));
  }

  /** The propositions that the formula reads, by their text. */
  get propositions(): ReadonlyMap<string, Proposition> {
    return this.conditions.asked;
  }

  /** The steps of a state by their text `S,A,T`, under which several may be one. */
  stepsOf(state: State): Map<string, number[]> {
    const { start, labels, targets } = this.model.table;
    const steps = new Map<string, number[]>();
    const from = this.stateTerm(state);
    for (let step = start[state]; step < start[state + 1]; step++) {
      const text = `${from},${this.actionTerm(labels[step])},${this.stateTerm(targets[step])}`;
      steps.set(text, [...(steps.get(text) ?? []), step]);
    }
    return steps;
  }

  /** All facts but the steps. */
  *facts(): Iterable<string> {
    const { propositions, actionSets } = this.conditions;
    for (const state of this.initial) yield `initial(${this.stateTerm(state)}).\n`;
    for (const state of this.states) yield `state(${this.stateTerm(state)}).\n`;
    for (const [name, proposition] of propositions) {
      for (const state of this.states) {
        if (proposition.about === "step") yield this.stepFacts(state, name, (label) => proposition.holds(state, label));
        else yield proposition.holds(state) ? `prop(${this.stateTerm(state)},${name}).\n` : "";
      }
    }
    for (const [name, actions] of actionSets) {
      for (const action of actions) yield `matches(${name},${this.actionNames.of(action)}).\n`;
    }
  }

  /** The text of `export --to asp-nonground`. */
  *write(): Iterable<string> {
    yield INTRODUCTION;
    yield* this.rules;
    if (this.proofPairs > 0) yield PROOF_RULES;
    yield "\n#show holds/0.\n\n% The model\n";
    yield* this.facts();
    for (const state of this.states) for (const step of this.stepsOf(state).keys()) yield `step(${step}).\n`;
  }

  private complete(nodes: EquationRules): string[] {
    const { frame, conditions } = this;
    const title = `\n% ${printable(abridged(this.title, 1000))}\n`;
    return [title, ...nodes.write(), `\n${frame.write(conditions)}`, ...conditions.rules, DECLARATIONS];
  }

  private stepFacts(state: State, name: string, holds: (label: number) => boolean): string {
    const { start, labels } = this.model.table;
    const truths = new Map<string, boolean>();
    for (const label of labels.subarray(start[state], start[state + 1])) {
      const [action, truth] = [this.actionTerm(label), holds(label)];
      if (truths.get(action) === !truth) throw refusal(`${name} on some steps with the action ${action}, but not all`);
      truths.set(action, truth);
    }
    const from = this.stateTerm(state);
    return Array.from(truths, ([action, truth]) => (truth ? `during(${from},${action},${name}).\n` : "")).join("");
  }

  stateTerm(state: State): string {
    const name = this.model.stateName(state);
    return /^(0|[1-9]\d{0,8})$/.test(name) ? name : this.stateNames.of(name);
  }

  private actionTerm(label: number): string {
    return this.actionNames.of(this.model.labels[label].action);
  }
}
