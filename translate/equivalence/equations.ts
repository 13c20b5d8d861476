import { NONE, type IntList } from "../../bes/base/int-list.js";
import { AND, OR, type EquationSource, type Naming, type Operator, type Variable } from "../../bes/system.js";
import { Steps, type State } from "../model/model.js";
import { SequenceTable } from "../model/sequence-table.js";
import { obligations, TAU, type Joint, type Obligation, type Relation } from "./joint.js";

/**
 * The kinds of variable. A step from s with action a to s' challenges t:
 *
 *     ν Pair(s, t)          = ⋀ Match(s, a, s', t) over the steps of s and, but for simulation, the reverse
 *   strong, simulation:
 *       Match(a, s', t)     = ⋁ Pair(s', t') over t -a-> t'
 *   weak, where a tau step is matched by Settle alone:
 *     μ Match(a, s', t)     = ⋁ Settle(s', t') over t -a-> t'  ∨  ⋁ Match(a, s', t') over t -tau-> t'
 *     μ Settle(s', t)       = Pair(s', t)  ∨  ⋁ Settle(s', t') over t -tau-> t'
 *   branching:
 *     μ Match(s, a, s', t)  = ⋁ Pair(s', t') over t -a-> t'  ∨  ⋁ Stay(s, a, s', t') over t -tau-> t'
 *                             ∨ Pair(s', t) if a is tau
 *     μ Stay(s, a, s', t)   = Pair(s, t) ∧ Match(s, a, s', t)
 */
const [INIT, START, PAIR, MATCH, SETTLE, STAY] = [0, 1, 2, 3, 4, 5];
const KIND_NAMES = ["Init", "Start", "Pair", "Match", "Settle", "Stay"];
/** A variable's key is its kind, s, a, s' and t. */
const KEY_LENGTH = 5;

const RELATED: Record<Relation, string> = {
  strong: "is strongly bisimilar to",
  weak: "is weakly bisimilar to",
  branching: "is branching bisimilar to",
  simulation: "is simulated by",
};

export interface Vocabulary {
  readonly actions: readonly string[];
  name(state: State): string;
}

const NUMBERS: Vocabulary = { actions: [], name: String };

/** The equations of a relation, made on demand. */
export class ComparisonEquations implements EquationSource, Naming {
  readonly root: Variable;
  readonly obligations: readonly Obligation[];
  private readonly keys = new SequenceTable();
  private readonly key = new Int32Array(KEY_LENGTH);
  private readonly window = new Steps();
  private readonly alternates: boolean;

  constructor(
    readonly joint: Joint,
    readonly relation: Relation,
    private readonly vocabulary = NUMBERS,
  ) {
    this.obligations = obligations(joint, relation);
    this.alternates = relation === "weak" || relation === "branching";
    const single = joint.left.length === 1 && joint.right.length === 1;
    this.root = single ? this.pair(joint.left[0], joint.right[0]) : this.variable(INIT, 0, 0, 0, 0);
  }

  get size(): number {
    return this.keys.size;
  }

  /** The states of a Pair variable; undefined for any other. */
  statesOf(variable: Variable): [State, State] | undefined {
    const [kind, state, , , other] = this.keys.view(variable);
    return kind === PAIR ? [state, other] : undefined;
  }

  priority(variable: Variable): number {
    return !this.alternates ? 0 : this.keys.items[KEY_LENGTH * variable] <= PAIR ? 2 : 1;
  }

  expand(variable: Variable, targets: IntList): Operator {
    const { items } = this.keys;
    const at = KEY_LENGTH * variable;
    const [kind, from, action, to, other] = [items[at], items[at + 1], items[at + 2], items[at + 3], items[at + 4]];
    switch (kind) {
      case INIT:
        this.obligations.forEach((_, index) => targets.push(this.variable(START, index, 0, 0, 0)));
        return AND;
      case START:
        for (const candidate of this.obligations[from].candidates)
          targets.push(this.pair(this.obligations[from].state, candidate));
        return OR;
      case PAIR:
        if (from === other) return AND;
        if (this.joint.observation(from) !== this.joint.observation(other)) return OR;
        this.challenge(from, other, targets);
        if (this.relation !== "simulation") this.challenge(other, from, targets);
        return AND;
      case STAY:
        targets.push(this.pair(from, other));
        targets.push(this.variable(MATCH, from, action, to, other));
        return AND;
      default:
        this.answer(kind, from, action, to, other, targets);
        return OR;
    }
  }

  name(variable: Variable): string {
    return `${KIND_NAMES[this.keys.items[KEY_LENGTH * variable]]}_${variable}`;
  }

  meaning(variable: Variable): string {
    const [kind, from, action, to, other] = this.keys.view(variable);
    const name = (state: State): string => this.vocabulary.name(state);
    if (kind === INIT) return "every initial state has a counterpart";
    if (kind === START) return `${name(this.obligations[from].state)} has a counterpart`;
    if (kind === PAIR) return `${name(from)} ${RELATED[this.relation]} ${name(other)}`;
    if (kind === SETTLE) return `${name(other)} silently reaches a counterpart of ${name(to)}`;
    const step = `${from === NONE ? "a step " : `${name(from)} `}-${this.vocabulary.actions[action] ?? action}-> ${name(to)}`;
    return `${name(other)} ${kind === STAY ? `is a counterpart of ${name(from)} and ` : ""}matches ${step}`;
  }

  private variable(kind: number, from: State, action: number, to: State, other: State): Variable {
    const { key } = this;
    key[0] = kind;
    key[1] = from;
    key[2] = action;
    key[3] = to;
    key[4] = other;
    return this.keys.intern(key);
  }

  private pair(state: State, other: State): Variable {
    if (this.relation !== "simulation" && state > other) return this.variable(PAIR, other, 0, 0, state);
    return this.variable(PAIR, state, 0, 0, other);
  }

  private challenge(state: State, other: State, targets: IntList): void {
    const { window, relation } = this;
    this.joint.steps(state, window);
    for (let step = window.first; step < window.end; step++) {
      const action = window.labels[step];
      const kind = relation === "weak" && action === TAU ? SETTLE : MATCH;
      targets.push(this.variable(kind, relation === "branching" ? state : NONE, action, window.targets[step], other));
    }
  }

  private answer(kind: number, from: State, action: number, to: State, other: State, targets: IntList): void {
    const { window, relation, alternates } = this;
    if (alternates && action === TAU) targets.push(this.pair(to, other));
    this.joint.steps(other, window);
    for (let step = window.first; step < window.end; step++) {
      const label = window.labels[step];
      const next = window.targets[step];
      if (label === action)
        targets.push(relation === "weak" ? this.variable(SETTLE, NONE, TAU, to, next) : this.pair(to, next));
      if (label === TAU && alternates && kind === MATCH) {
        targets.push(this.variable(relation === "weak" ? MATCH : STAY, from, action, to, next));
      }
    }
  }
}
