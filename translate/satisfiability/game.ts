import { LimitError } from "../../bes/base/errors.js";
import { NONE, type IntList } from "../../bes/base/int-list.js";
import { PairTable } from "../../bes/base/pair-table.js";
import { FALSE, type Bdd } from "../../bes/bdd/table.js";
import { AND, OR, type EquationSource, type Naming, type Operator, type Variable } from "../../bes/system.js";
import { SequenceTable } from "../model/sequence-table.js";
import { LEAST } from "./formulas/graph.js";
import type { Successor, Tableau } from "./tableau/tableau.js";
import type { Move } from "./tableau/variables.js";

/** A variable is a sequence that starts with its kind. */
const [STATE, CHOICE, STEPS, LABELS] = [0, 1, 2, 3];
const KINDS = [
  { name: "State", meaning: "some state meets the obligations of a tableau position" },
  { name: "Choice", meaning: "this way to meet them, or a later one, succeeds" },
  { name: "Steps", meaning: "each diamond gets a successor" },
  { name: "Label", meaning: "some label gives a diamond its successor" },
];

/** A state of the model that a winning strategy describes. Its steps lead to indices in the same list. */
export interface StrategyState {
  readonly letters: readonly number[];
  readonly steps: readonly { readonly label: number; readonly target: number }[];
}

/**
 * The tableau as a parity game, which Even wins if the formula has a model. At a position Even picks a minimal set of
 * moves, Odd one of its diamonds, and Even a label for that. The sets are offered one at a time, the cheapest first,
 * so a local solver need not see them all. Positions with the same diagram share their choices.
 */
export class TableauGame implements EquationSource, Naming {
  readonly root: Variable;
  /** [STATE, position, priority], [CHOICE, diagram, tree], or STEPS or LABELS and then the targets. */
  private readonly table = new SequenceTable();
  private readonly truths: Bdd;
  /** The variable that follows a set of moves, by its diagram and its tree. */
  private readonly outcomes = new PairTable();
  /** By position. */
  private readonly firstChoices: Variable[] = [];

  constructor(readonly tableau: Tableau) {
    this.truths = tableau.variables.truths(() => true);
    this.root = this.variable([STATE, tableau.initial, LEAST]);
  }

  get size(): number {
    return this.table.size;
  }

  /** Every cycle passes a state, and no state has a lower priority than the other variables. */
  priority(variable: Variable): number {
    const at = this.table.start(variable);
    return this.table.items[at] === STATE ? this.table.items[at + 2] : LEAST;
  }

  expand(variable: Variable, targets: IntList): Operator {
    try {
      return this.equationOf(variable, targets);
    } catch (error) {
      if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
      throw new LimitError("the formula has too many propositions and steps for the stack");
    }
  }

  private equationOf(variable: Variable, targets: IntList): Operator {
    const sequence = this.table.view(variable);
    const [kind, subject, tree] = sequence;
    if (kind === STATE) targets.push(this.firstChoice(subject));
    else if (kind !== CHOICE) for (const target of sequence.subarray(1)) targets.push(target);
    else if (subject !== FALSE) {
      const { variables } = this.tableau;
      const moves = variables.cheapest(subject);
      const supersets = variables.including(moves);
      if (this.outcomes.get(supersets, tree) === NONE) {
        this.outcomes.set(supersets, tree, this.stepsVariable(this.tableau.successors(tree, moves)));
      }
      targets.push(this.outcomes.get(supersets, tree));
      const rest = variables.diagrams.and(subject, supersets ^ 1);
      if (rest !== FALSE) targets.push(this.variable([CHOICE, rest, tree]));
    }
    return kind === STEPS ? AND : OR;
  }

  name(variable: Variable): string {
    return `${KINDS[this.kindOf(variable)].name}_${variable}`;
  }

  meaning(variable: Variable): string {
    return KINDS[this.kindOf(variable)].meaning;
  }

  /** The positions that Even's winning strategy reaches, the initial one first. */
  model(strategy: Int32Array): StrategyState[] {
    const { tableau } = this;
    const indices = new Map([[tableau.initial, 0]]);
    const states: StrategyState[] = [];
    for (const position of indices.keys()) {
      const moves = this.chosenMoves(position, strategy);
      const steps = tableau.successors(tableau.treeOf(position), moves).map((options) => {
        const variable = this.labelsVariable(options);
        const chosen = this.kindOf(variable) === LABELS ? strategy[variable] : variable;
        const { label, position: target } = options.find((each) => this.stateVariable(each) === chosen) as Successor;
        if (!indices.has(target)) indices.set(target, indices.size);
        return { label, target: indices.get(target) as number };
      });
      states.push({ letters: tableau.lettersFor(position, moves), steps });
    }
    return states;
  }

  private chosenMoves(position: number, strategy: Int32Array): Move[] {
    for (let choice = this.firstChoice(position); strategy[choice] > NONE; choice = strategy[choice]) {
      if (this.kindOf(strategy[choice]) !== CHOICE) return this.tableau.variables.cheapest(this.table.view(choice)[1]);
    }
    throw new Error("the strategy makes no choice at a position that it reaches");
  }

  private firstChoice(position: number): Variable {
    const { tableau } = this;
    return (this.firstChoices[position] ??= this.variable([
      CHOICE,
      tableau.options(position, this.truths),
      tableau.treeOf(position),
    ]));
  }

  private stepsVariable(steps: readonly Successor[][]): Variable {
    return this.junction(
      STEPS,
      steps.map((options) => this.labelsVariable(options)),
    );
  }

  private labelsVariable(options: readonly Successor[]): Variable {
    return this.junction(
      LABELS,
      options.map((option) => this.stateVariable(option)),
    );
  }

  private stateVariable({ position, priority }: Successor): Variable {
    return this.variable([STATE, position, priority]);
  }

  private junction(kind: number, targets: readonly Variable[]): Variable {
    const distinct = targets.length === 1 ? targets : [...new Set(targets)];
    return distinct.length === 1 ? distinct[0] : this.variable([kind, ...distinct]);
  }

  private kindOf(variable: Variable): number {
    return this.table.items[this.table.start(variable)];
  }

  private variable(sequence: readonly number[]): Variable {
    return this.table.intern(Int32Array.from(sequence));
  }
}
