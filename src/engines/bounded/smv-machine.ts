import type { Budget } from "../../../bes/base/budget.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { Arithmetic, constantBits, type Bits } from "../../../translate/symbolic/arithmetic.js";
import { Circuit, FALSE, TRUE, type Literal } from "../../../translate/symbolic/circuit.js";
import type { Failure, Relation, SymbolicModel, SymbolicVariable } from "../../../translate/symbolic/model.js";
import type { TransitionSystem, Valuation } from "../../../translate/symbolic/model.js";
import { Substitution, type Hazard, type Latch, type Machine, type NamedLiteral, type Snapshot } from "./machine.js";

/** An exported program names each value of a variable that has up to this many, and else each bit. */
const MOST_NAMED_VALUES = 64n;

/** The cone of influence of some atoms in an SMV model. Assignments become the latches' functions, not constraints. */
export class SmvMachine implements Machine {
  readonly circuit = new Circuit();
  readonly latches: readonly Latch[];
  readonly initial: Literal;
  readonly valid: Literal;
  readonly step: Literal;
  readonly hazards: readonly Hazard[];
  private readonly arithmetic = new Arithmetic(this.circuit, (work) => this.budget.spend(work));
  private readonly stateVariables: readonly SymbolicVariable[];
  private readonly inputs: readonly SymbolicVariable[];
  /** From the model's state bits to the latches. */
  private readonly latchOf: ReadonlyMap<Literal, Literal>;
  /** Also gives the inputs and the next state, as the step that is taken has them. */
  private readonly taken: Substitution;

  constructor(
    private readonly model: SymbolicModel,
    private readonly system: TransitionSystem,
    atoms: readonly Condition[],
    private readonly budget: Budget,
  ) {
    const { circuit } = this;
    this.inputs = system.variables.filter(({ role }) => role === "input");
    this.stateVariables = system.variables.filter(({ role }) => role !== "input");
    this.latchOf = new Map(this.stateVariables.flatMap(({ bits }) => bits.map((bit) => [bit, circuit.newBit()])));
    this.taken = this.substitution();
    this.step = this.joinProcesses();

    const start = this.assigning(system.initial, this.substitution());
    this.latches = this.stateVariables.flatMap(({ bits, nextBits }) =>
      bits.map((bit, at) => ({ bit: this.taken.of(bit), initial: start.of(bit), next: this.taken.of(nextBits[at]) })),
    );
    this.initial = circuit.all(system.initial.constraints.map(start.of));
    this.valid = circuit.all(this.stateVariables.map((variable) => this.isValid(variable)));
    this.hazards = this.hazardsOf(atoms);
  }

  literalOf(atom: Condition): Literal {
    if (atom.kind === "atom") return this.taken.of(this.model.proposition(atom.atom).literal);
    return atom.kind === "action" ? this.taken.of(this.model.action(atom.text)) : FALSE;
  }

  replay(snapshots: readonly Snapshot[], loop: number | undefined): ReturnType<Machine["replay"]> {
    const valuation = (variables: readonly SymbolicVariable[], snapshot: Snapshot): Valuation =>
      new Map(
        variables.map((variable) => [
          variable,
          this.bitsOf(variable).reduceRight((high, bit) => 2n * high + BigInt(snapshot(bit)), 0n),
        ]),
      );
    const states = snapshots.map((snapshot) => valuation(this.stateVariables, snapshot));
    const inputs = snapshots.slice(0, -1).map((snapshot) => valuation(this.inputs, snapshot));
    return this.model.replay(this.system, { states, inputs, loop });
  }

  *names(): Iterable<NamedLiteral> {
    for (const variable of this.system.variables) {
      const { name, size } = variable;
      const [bits, isOfStep] = [this.bitsOf(variable), variable.role === "input"];
      if (size > MOST_NAMED_VALUES) {
        yield* bits.map((literal, at) => ({ predicate: "bit", terms: [name, at], literal, isOfStep }));
        continue;
      }
      for (let code = 0n; code < size; code++) {
        const value = this.model.facts(new Map([[variable, code]]))[0].slice(`${name} = `.length);
        const literal = this.arithmetic.equal(bits, constantBits(code, bits.length));
        yield { predicate: "value", terms: [name, value], literal, isOfStep };
      }
    }
  }

  private bitsOf({ bits }: SymbolicVariable): Bits {
    return bits.map(this.taken.of);
  }

  private isValid(variable: SymbolicVariable): Literal {
    const { size, bits } = variable;
    if (size === 1n << BigInt(bits.length)) return TRUE;
    return this.arithmetic.less(this.bitsOf(variable), constantBits(size, bits.length));
  }

  /** Reads state bits as the latches, and every other leaf as `other` gives it: by default as a new input. */
  private substitution(other: (bit: Literal) => Literal = () => this.circuit.newBit()): Substitution {
    return new Substitution(
      this.model.circuit,
      this.circuit,
      this.budget,
      (bit) => this.latchOf.get(bit) ?? other(bit),
    );
  }

  private assigning({ assignments }: Relation, substitution: Substitution): Substitution {
    for (const { bits, values } of assignments) {
      const copies = values.map(substitution.of);
      bits.forEach((bit, at) => substitution.set(bit, copies[at]));
    }
    return substitution;
  }

  /** Further inputs choose the process. Sets `taken`, and returns the chosen process's constraint. */
  private joinProcesses(): Literal {
    const { circuit, system } = this;
    const free = this.substitution();
    const processes = system.steps.map((relation) => ({
      relation,
      values: this.assigning(relation, this.substitution(free.of)),
      isChosen: circuit.newBit(),
    }));
    const choice = (literals: readonly Literal[]): Literal =>
      literals.reduceRight((later, literal, index) => circuit.ite(processes[index].isChosen, literal, later));
    for (const bit of system.variables.flatMap(({ role, nextBits }) => (role === "frozen" ? [] : nextBits))) {
      this.taken.set(bit, choice(processes.map(({ values }) => values.of(bit))));
    }
    return choice(processes.map(({ relation, values }) => circuit.all(relation.constraints.map(values.of))));
  }

  /** A relation admits no valuation that fails, so its failures get inputs of their own. */
  private hazardsOf(atoms: readonly Condition[]): Hazard[] {
    const { circuit, model, system } = this;
    const hazard = ({ when, provided, error }: Failure, copy: Substitution, guard = TRUE): Hazard => ({
      when: circuit.all([guard, ...[when, ...provided].map(copy.of)]),
      error: (snapshot) => error((bit) => snapshot(copy.of(bit))),
    });
    const anyState = new Substitution(model.circuit, circuit, this.budget);
    const anyStep = this.substitution();
    const propositions = atoms.flatMap((atom) => (atom.kind === "atom" ? model.proposition(atom.atom) : []));
    return [
      ...system.initial.failures.map((failure) => ({ ...hazard(failure, anyState), isInitial: true })),
      ...system.steps.flatMap(({ failures }) => failures.map((failure) => hazard(failure, anyStep))),
      ...propositions.flatMap(({ about, failures }) =>
        failures.map((failure) => hazard(failure, this.taken, about === "step" ? this.step : TRUE)),
      ),
    ];
  }
}
