import type { InputError } from "../../../../bes/base/errors.js";
import type { Holder, Manager } from "../../../../bes/bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../../../bes/bdd/table.js";
import { isNegated, not, type Circuit, type Literal } from "../../../../translate/symbolic/circuit.js";
import type { Failure, Relation, SymbolicVariable, Valuation } from "../../../../translate/symbolic/model.js";
import type { Steps } from "../job.js";
import type { Hazard, Point } from "../space.js";
import { conjunctsOf, GateDiagrams } from "./gates.js";
import type { Bit } from "./order.js";

/** Gives each leaf of a circuit a variable, and each literal a diagram. A next value lies right below its current one. */
export class Encoding implements Holder {
  readonly stateVariables: number[] = [];
  readonly inputs: number[] = [];
  private readonly leaves = new Map<Literal, number>();
  private readonly built = new Map<Literal, GateDiagrams>();
  /** The states in which each fails. */
  private readonly failing = new Map<Failure, Bdd>();

  /** A bit that `order` repeats stands at its first place. */
  constructor(
    private readonly manager: Manager,
    private readonly circuit: Circuit,
    order: readonly Bit[],
  ) {
    manager.holders.add(this);
    for (const { variable, index } of order) {
      if (this.leaves.has(variable.bits[index])) continue;
      const own = manager.addGroup(variable.role === "state" ? 2 : 1);
      this.leaves.set(variable.nextBits[index], own + 1).set(variable.bits[index], own);
      (variable.role === "input" ? this.inputs : this.stateVariables).push(own);
    }
  }

  *roots(): Iterable<Bdd> {
    yield* this.failing.values();
    for (const gates of this.built.values()) yield* gates.roots();
  }

  readonly variableOf = (leaf: Literal): number => this.leaves.get(leaf) as number;

  valuation(point: Point, variables: readonly SymbolicVariable[]): Valuation {
    const codeOf = ({ bits }: SymbolicVariable): bigint =>
      bits.reduceRight((code, bit) => 2n * code + BigInt(point[this.variableOf(bit)]), 0n);
    return new Map(variables.map((variable) => [variable, codeOf(variable)]));
  }

  diagram(literal: Literal): Bdd {
    if (isNegated(literal)) return this.diagram(not(literal)) ^ 1;
    if (!this.built.has(literal)) this.built.set(literal, this.gates([literal]));
    return (this.built.get(literal) as GateDiagrams).diagram(literal);
  }

  /** Gives `take` each conjunct of the relation, with the variable that it assigns. */
  *conjuncts({ assignments, constraints }: Relation, take: (conjunct: Bdd, assigned?: number) => void): Steps {
    const { manager } = this;
    const equations = assignments.flatMap(({ bits, values }) =>
      bits.map((bit, at) => [this.variableOf(bit), values[at]]),
    );
    const conditions = conjunctsOf(this.circuit, constraints);
    const gates = this.gates([...equations.map(([, value]) => value), ...conditions]);
    manager.holders.add(gates);
    for (const [variable, value] of equations)
      yield () => take(manager.xor(gates.diagram(value), manager.variable(variable)) ^ 1, variable);
    for (const condition of conditions) yield () => take(gates.diagram(condition));
    manager.holders.delete(gates);
  }

  hazard(failure: Failure): Hazard {
    const { manager, stateVariables, failing } = this;
    const exact = (): Bdd =>
      failing.get(failure) ?? (failing.set(failure, this.statesWith(this.causes(failure))).get(failure) as Bdd);
    const error = (state: Point): InputError => {
      const own = manager.cube(stateVariables, (variable) => state[variable] === 1);
      const point = manager.pick(this.causes(failure).reduce((all, cause) => manager.and(all, cause), own));
      return failure.error((leaf) => point[this.variableOf(leaf)] === 1);
    };
    return { suspects: () => failing.get(failure) ?? this.statesWith([this.diagram(failure.when)]), exact, error };
  }

  private gates(literals: readonly Literal[]): GateDiagrams {
    return new GateDiagrams(this.manager, this.circuit, this.variableOf, literals);
  }

  private causes({ when, provided }: Failure): Bdd[] {
    if (this.diagram(when) === FALSE) return [FALSE];
    return [when, ...conjunctsOf(this.circuit, provided)].map((literal) => this.diagram(literal));
  }

  /** The states in which some inputs and next values meet all conjuncts. Each is quantified after its last reader. */
  private statesWith(conjuncts: readonly Bdd[]): Bdd {
    const { manager } = this;
    const kept = new Set(this.stateVariables);
    const cubes = conjuncts
      .toReversed()
      .map((conjunct) =>
        manager.cube(manager.support(conjunct).filter((variable) => !kept.has(variable) && kept.add(variable))),
      );
    return conjuncts.reduce((all, conjunct) => manager.product(all, conjunct, cubes.pop() as Bdd), TRUE);
  }
}
