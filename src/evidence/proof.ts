import { FALSE, TRUE, UNKNOWN } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import { RisingQueue } from "../../bes/base/rising-queue.js";
import { AND, OR, type EquationSystem, type Operator, type Variable } from "../../bes/system.js";
import type { Condition } from "../../translate/modal/condition.js";
import { FALSE_NODE, TRUE_NODE, type Node } from "../../translate/modal/modal-system.js";
import type { Product } from "../../translate/modal/product.js";
import { Steps, type LabelId, type State } from "../../translate/model/model.js";

export interface Position {
  readonly state: State;
  readonly node: Node;
}

/** One operand of a position's equation. */
export interface Move extends Position {
  /** NONE for a move within the state. */
  readonly label: LabelId;
  readonly when?: Condition;
  /** NONE where the operand is constant, so that the product made no variable for it. */
  readonly variable: Variable;
}

/** Why a position has the value of the verdict. */
export interface Reasons {
  /** One move where the winner chooses, and every move that matters where the opponent does. */
  readonly moves: readonly Move[];
  /** The conditions that must fail, since the opponent would win by any of them: in `p => X`, the `p`. */
  readonly failing: readonly Condition[];
}

/** The winner's strategy, read back in terms of states, steps and subformulas. */
export class Proof {
  readonly value: number;
  /** The operator at which the winner chooses. */
  readonly chooser: Operator;
  private readonly window = new Steps();

  constructor(
    readonly product: Product,
    readonly system: EquationSystem,
    readonly values: Uint8Array,
    readonly strategy: Int32Array,
    readonly root: Variable,
    readonly budget: Budget,
    /** What to call the fixpoint at a position. Undefined if there is none. */
    readonly fixpointAt = ({ node }: Position): string | undefined => product.describe(node).fixpoint,
  ) {
    this.value = values[root];
    this.chooser = this.value === TRUE ? OR : AND;
  }

  positionOf(variable: Variable): Position {
    return { state: this.product.stateOf(variable), node: this.product.nodeOf(variable) };
  }

  /** The variables that may follow in a play that keeps to the strategy. */
  successors(variable: Variable): Int32Array {
    const { start, targets, operators } = this.system;
    if (operators[variable] === this.chooser) return this.strategy.subarray(variable, variable + 1);
    return targets.subarray(start[variable], start[variable + 1]);
  }

  /** Every variable that such a play can reach. Rising order keeps the reads of memory close together. */
  closure(from: Variable): Int32Array {
    const { start, targets, operators } = this.system;
    const seen = new Uint8Array(this.system.size);
    const found = new IntList(this.system.size);
    const queue = new RisingQueue(this.system.size);
    const visit = (variable: Variable): void => {
      if (seen[variable]) return;
      seen[variable] = 1;
      queue.add(variable);
    };
    visit(from);
    for (let variable = queue.take(); variable !== NONE; variable = queue.take()) {
      found.push(variable);
      if (operators[variable] === this.chooser) visit(this.strategy[variable]);
      else for (let edge = start[variable]; edge < start[variable + 1]; edge++) visit(targets[edge]);
      this.budget.spend(4);
    }
    return found.view();
  }

  /** Where the winner chooses, `via` is the variable chosen, or NONE if a constant operand decides. */
  reasons(position: Position, via: Variable): Reasons {
    const { operator, terms } = this.product.equation(position.node);
    const moves = this.moves(position);
    if (operator === this.chooser) {
      const fitting = moves.filter((move) => move.variable === via && (via !== NONE || this.wins(move)));
      const here = fitting.filter(({ label }) => label === NONE);
      // A constant comes first: a node that refers to itself is also constant where that constant decides it.
      const chosen = here.find(({ node }) => node < 0) ?? here[0] ?? fitting[0];
      if (!chosen) throw new Error("the strategy makes a move that the model does not have");
      return { moves: [chosen], failing: [] };
    }
    const losing = this.value === TRUE ? FALSE_NODE : TRUE_NODE;
    return {
      moves: moves.filter(({ node }) => node >= 0),
      failing: terms.flatMap((term) => ("node" in term && term.node === losing && term.when ? [term.when] : [])),
    };
  }

  /** The strategy's choice at a variable, in the form that `reasons` takes. */
  choice(variable: Variable): Variable {
    return this.system.operators[variable] === this.chooser ? this.strategy[variable] : NONE;
  }

  private wins({ state, node }: Position): boolean {
    if (node < 0) return (node === TRUE_NODE ? TRUE : FALSE) === this.value;
    return this.product.constantValue(state, node) === this.value;
  }

  private moves({ state, node }: Position): Move[] {
    const { product, window } = this;
    const moves: Move[] = [];
    for (const term of product.equation(node).terms) {
      const { when } = term;
      if (when && !product.holds(when, state)) continue;
      if ("node" in term) {
        const isConstant = term.node < 0 || product.constantValue(state, term.node) !== UNKNOWN;
        moves.push({
          state,
          node: term.node,
          label: NONE,
          when,
          variable: isConstant ? NONE : product.variable(state, term.node),
        });
        continue;
      }
      product.model.steps(state, window);
      for (let step = window.first; step < window.end; step++) {
        const label = window.labels[step];
        const next = product.after(term, state, label, window.targets[step]);
        if (next === NONE) continue;
        const target = window.targets[step];
        moves.push({
          state: target,
          node: next,
          label,
          when,
          variable: next < 0 ? NONE : product.variable(target, next),
        });
      }
    }
    this.budget.spend(16 * (moves.length + 1));
    return moves;
  }
}
