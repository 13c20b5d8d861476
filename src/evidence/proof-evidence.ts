import { NONE } from "../../bes/base/int-list.js";
import type { Variable } from "../../bes/system.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { Model, State } from "../../translate/model/model.js";
import type { Decision } from "../engines/explicit/decide.js";
import type { Run } from "../pipeline/run.js";
import { withStrategy } from "../pipeline/solving.js";
import type { Evidence } from "./evidence.js";
import { originOf } from "./origin.js";
import type { ModelPart } from "./part.js";
import { Proof, type Position } from "./proof.js";
import type { Explanation } from "./text.js";
import { TraceCutter, type TraceStep } from "./trace.js";

/** Evidence from the winner's strategy in solved equations, whatever the logic and the solver. */
export class ProofEvidence implements Evidence {
  readonly formula: Formula;
  readonly holds: boolean;
  readonly value?: number | null;
  readonly model: Model;
  readonly explanation: Explanation;
  private readonly cutter: TraceCutter;
  /** The variables of the proof that lie beyond its first segment. */
  private readonly beyond: Int32Array;

  private constructor(
    readonly decision: Decision,
    readonly proof: Proof,
    alternates: boolean,
  ) {
    ({ formula: this.formula, holds: this.holds, model: this.model } = decision);
    this.value = decision.translation.value;
    this.cutter = new TraceCutter(proof, decision.model, alternates);
    const { variables, end } = this.cutter.play;
    this.beyond = end === "branch" ? proof.closure(variables[variables.length - 1]) : new Int32Array(0);
    this.explanation = {
      kind: decision.holds ? "witness" : "counterexample",
      size: this.countStates(),
      ...this.cutter.trace,
    };
  }

  /** With `fixpointAt`, or for an alternating formula, each loop names the fixpoint that decides it. */
  static async of(decision: Decision, run: Run, fixpointAt?: Proof["fixpointAt"]): Promise<ProofEvidence> {
    const { formula, product, root } = decision;
    const { system, solution } = await withStrategy(decision.solved, run);
    const proof = new Proof(product, system, solution.values, solution.strategy, root, run.budget, fixpointAt);
    const alternates = formula.logic === "mu" && (formula.depth?.().emersonLei ?? 0) > 1;
    return new ProofEvidence(decision, proof, alternates || fixpointAt !== undefined);
  }

  stateAt(step: TraceStep): State {
    return originOf(this.proof.product.model, this.productStateAt(step), this.model);
  }

  /** The state of the product's model, which may carry memory. */
  productStateAt(step: TraceStep): State {
    return this.cutter.stateOf.get(step) ?? NONE;
  }

  mark(part: ModelPart): boolean {
    const { proof } = this;
    const { model } = proof.product;
    const origin = (state: State): State => originOf(model, state, part.whole);
    if (origin(model.initial[0] ?? 0) === NONE) return false;

    const markReasons = (position: Position, via: Variable): void => {
      const moves = position.node < 0 ? [] : proof.reasons(position, via).moves;
      const steps = moves
        .filter(({ label }) => label !== NONE)
        .map(({ label, state }) => ({ label: model.labels[label], to: origin(state) }));
      if (steps.length > 0) part.keepSteps(origin(position.state), steps);
      for (const move of moves) if (move.label === NONE && move.variable === NONE) markReasons(move, NONE);
    };
    const { variables, end } = this.cutter.play;
    variables.forEach((variable, index) => {
      const isLast = index === variables.length - 1;
      if (!isLast || end === "constant") markReasons(proof.positionOf(variable), isLast ? NONE : variables[index + 1]);
    });
    for (const variable of this.beyond) markReasons(proof.positionOf(variable), proof.choice(variable));

    const first = variables.find((variable) => proof.product.stateOf(variable) !== NONE);
    if (this.decision.holds || first === undefined)
      for (const state of this.decision.formula.initial ?? part.whole.initial) part.keepInitial(state);
    else part.keepInitial(origin(proof.product.stateOf(first)));
    return true;
  }

  private countStates(): number {
    const { product } = this.proof;
    const seen = new Uint8Array(product.model.stateCount);
    for (const state of this.cutter.stateOf.values()) seen[state] = 1;
    for (let index = 0; index < this.beyond.length; index++) seen[product.stateOf(this.beyond[index])] = 1;
    // With memory, several states of the product's model stand for one of the user's.
    const { model } = this.decision;
    const counted = new Uint8Array(model.stateCount);
    let count = 0;
    for (let state = 0; state < seen.length; state++) {
      if (seen[state] === 0) continue;
      const origin = originOf(product.model, state, model);
      if (origin === NONE || counted[origin] === 0) count++;
      if (origin !== NONE) counted[origin] = 1;
    }
    return count;
  }
}
