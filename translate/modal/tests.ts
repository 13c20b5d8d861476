import { withCapacity } from "../../bes/base/int-list.js";
import { Steps, type LabelId, type Model, type State } from "../model/model.js";
import { dependenceOf, subconditions, type Condition } from "./condition.js";

export type StateTest = (state: State) => boolean;
export type StepTest = (state: State, label: LabelId, target: State) => boolean;

const [UNASKED, FAILS, HOLDS] = [0, 1, 2];

/** Asks the test once for each number, at a byte a number. */
export function remembered(test: (number: number) => boolean): (number: number) => boolean {
  let known = new Uint8Array(0);
  return (number) => {
    if (number >= known.length || known[number] === UNASKED) {
      const answer = test(number) ? HOLDS : FAILS;
      known = withCapacity(known, number + 1);
      known[number] = answer;
    }
    return known[number] === HOLDS;
  };
}

/** Looks up truths that were decided for a list of states. */
export function stateTestOf(states: ArrayLike<State>, truths: Uint8Array, model: Model): StateTest {
  const byState = new Uint8Array(model.stateCount);
  for (let index = 0; index < states.length; index++) byState[states[index]] = truths[index];
  return (state) => byState[state] === 1;
}

/** Compiles conditions into tests on one explicit model. A test leaves every window of steps as it is. */
export class ConditionTests {
  private readonly tests = new Map<Condition, StepTest>();
  private readonly atoms = new Map<string, StepTest>();
  private readonly letters = new Map<Condition, StepTest>();

  /** `nodeTest` gives the truth of a node that an earlier stage has solved. */
  constructor(
    private readonly model: Model,
    private readonly nodeTest?: (node: number) => StateTest,
  ) {}

  /** For a condition that is not about a step. */
  ofState(condition: Condition): StateTest {
    return this.ofStep(condition) as StateTest;
  }

  ofStep(condition: Condition): StepTest {
    let test = this.tests.get(condition);
    if (test === undefined) this.tests.set(condition, (test = this.compile(condition)));
    return test;
  }

  private compile(condition: Condition): StepTest {
    const { model } = this;
    switch (condition.kind) {
      case "constant":
        return condition.value ? () => true : () => false;
      case "atom":
        return this.atom(condition);
      case "action": {
        const matches = remembered((label) => condition.matches(model.labels[label].action));
        return (_, label) => matches(label);
      }
      case "deadlock":
        return model.isDeadlock ?? negation(this.enabled(() => true));
      case "register":
        return model.register?.(condition.memory, condition.index, condition.count ?? 1) ?? unbound(condition);
      case "node":
        return this.nodeTest?.(condition.node) ?? unbound(condition);
      case "computed":
        return condition.holds;
      case "not":
        return condition.operand.kind === "not"
          ? this.ofStep(condition.operand.operand)
          : negation(this.ofStep(condition.operand));
      case "enabled":
        return this.enabled(this.ofStep(condition.operand));
      case "and":
      case "or":
        return junction(
          condition.operands.map((operand) => this.ofStep(operand)),
          condition.kind === "or",
        );
      case "iff": {
        const [left, right] = [this.ofStep(condition.left), this.ofStep(condition.right)];
        return (state, label, target) => left(state, label, target) === right(state, label, target);
      }
      case "decision": {
        const test = this.letter(condition.test);
        if (condition.high.kind === "constant" && condition.low.kind === "constant")
          return condition.high.value ? test : negation(test);
        const [high, low] = [this.ofStep(condition.high), this.ofStep(condition.low)];
        return (state, label, target) =>
          test(state, label, target) ? high(state, label, target) : low(state, label, target);
      }
    }
  }

  /** An automaton reads its letters many times in a state, so those that take more than a look-up are remembered. */
  letter(condition: Condition): StepTest {
    const isLookUp = condition.kind === "register" || (condition.kind === "atom" && !this.model.onDemand);
    // The truth of a node may be a guess, which changes.
    const readsNode = subconditions([condition]).some(({ kind }) => kind === "node");
    if (isLookUp || readsNode || dependenceOf(condition).step) return this.ofStep(condition);
    let test = this.letters.get(condition);
    if (test === undefined) this.letters.set(condition, (test = remembered(this.ofState(condition))));
    return test;
  }

  private atom(condition: Condition & { kind: "atom" }): StepTest {
    const { atom } = condition;
    if (atom.namesState) return this.model.stateNamed?.(atom.text) ?? unbound(condition);
    let test = this.atoms.get(atom.text);
    if (test === undefined) {
      const proposition = this.model.proposition(atom) ?? unbound(condition);
      this.atoms.set(atom.text, (test = proposition.holds.bind(proposition)));
    }
    return test;
  }

  private enabled(test: StepTest): StateTest {
    const { model } = this;
    if (!model.keepsSteps) throw new Error("a test of the steps would overwrite this model's window");
    const window = new Steps();
    return (state) => {
      model.steps(state, window);
      const { labels, targets, first, end } = window;
      for (let step = first; step < end; step++) if (test(state, labels[step], targets[step])) return true;
      return false;
    };
  }
}

function unbound({ kind }: Condition): never {
  throw new Error(`a condition reads a ${kind} that its model does not have`);
}

function negation(test: StepTest): StepTest {
  return (state, label, target) => !test(state, label, target);
}

function junction(tests: readonly StepTest[], deciding: boolean): StepTest {
  return (state, label, target) => {
    for (let index = 0; index < tests.length; index++)
      if (tests[index](state, label, target) === deciding) return deciding;
    return !deciding;
  };
}
