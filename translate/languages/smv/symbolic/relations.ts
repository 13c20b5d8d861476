import { InputError } from "../../../../bes/base/errors.js";
import { Circuit, not, TRUE, type Literal } from "../../../symbolic/circuit.js";
import type { BitAssignment, Failure, Relation, SymbolicVariable } from "../../../symbolic/model.js";
import { isRefuted } from "../../../symbolic/refute.js";
import type { Cell, Variable } from "../flatten/names.js";
import { isWord } from "../terms/domain.js";
import type { Assignment, ConstraintSystem } from "../terms/system.js";
import { ANY_SLOT, nextSlot, slotsOf, type Slot, type SmvTerm } from "../terms/term.js";
import type { Semantics } from "../valuations.js";
import { codeWidth, Encoder, type SlotCode } from "./encoder.js";

const ROLES = { VAR: "state", IVAR: "input", FROZENVAR: "frozen" } as const;
const TYPES = { boolean: "boolean", integer: "integer", symbolic: "enumeration", mixed: "enumeration" } as const;

/** Turns the constraint systems of a model into relations over one circuit. */
export class Relations {
  readonly circuit = new Circuit();
  readonly variables = new Map<Variable, SymbolicVariable>();
  readonly stepEncoder: Encoder;
  /** The machine finds initial states as next values, and the circuit has them as current ones. */
  readonly initialEncoder: Encoder;
  /** By slot. */
  private readonly codes: SlotCode[] = [];
  private readonly failing = new Map<SmvTerm, boolean>();

  constructor(private readonly semantics: Semantics) {
    const { names, failures } = semantics;
    for (const variable of names.variables) this.declare(variable);
    this.stepEncoder = new Encoder(this.circuit, failures.terms, (slot) => this.codes[slot]);
    this.initialEncoder = new Encoder(this.circuit, failures.terms, (slot) => this.codes[names.cellAt(slot).slot]);
  }

  relation(system: ConstraintSystem, encoder: Encoder): Relation {
    const { failures, compiler } = this.semantics;
    const { assignments, constraints } = this.encode(system, encoder);
    const possible = failures.conditions(system).filter((condition) => this.isPossible(condition));
    if (possible.length === 0) return { assignments, constraints, failures: [] };

    const relaxed = this.encode(failures.relax(system), encoder);
    const equations = relaxed.assignments.flatMap(({ bits, values }) =>
      bits.map((bit, at) => this.circuit.iff(bit, values[at])),
    );
    const provided = [...relaxed.constraints, ...equations];
    const found = possible.map((condition) =>
      this.failure(condition, provided, encoder, () => compiler.admits(system)),
    );
    return { assignments, constraints: [...constraints, ...found.map(({ when }) => not(when))], failures: found };
  }

  /** The ways in which evaluating an atom fails. */
  failuresOf(term: SmvTerm): Failure[] {
    const { failures, compiler } = this.semantics;
    const condition = failures.fails(term);
    if (!this.isPossible(condition)) return [];
    return [this.failure(condition, [], this.stepEncoder, () => compiler.evaluator(term)())];
  }

  readonly canFail = (assignment: Assignment): boolean => this.isPossible(this.semantics.failures.rejects(assignment));

  private declare(variable: Variable): void {
    const { name, role, type, cells } = variable;
    const code = ({ domain }: Cell): SlotCode => ({
      domain,
      bits: Array.from({ length: codeWidth(domain) }, () => this.circuit.newBit()),
    });
    for (const cell of cells) {
      this.codes[cell.slot] = code(cell);
      this.codes[nextSlot(cell.slot)] = role === "VAR" ? code(cell) : this.codes[cell.slot];
    }
    this.variables.set(variable, {
      name,
      role: ROLES[role],
      type: isWord(type) ? "word" : TYPES[type],
      size: cells.reduce((size, { domain }) => size * BigInt(domain.size), 1n),
      bits: cells.flatMap(({ slot }) => this.codes[slot].bits),
      nextBits: cells.flatMap(({ slot }) => this.codes[nextSlot(slot)].bits),
    });
  }

  /** The system as it is wherever nothing fails. */
  private encode(system: ConstraintSystem, encoder: Encoder): Omit<Relation, "failures"> {
    const { failures, names } = this.semantics;
    const assignments: BitAssignment[] = [];
    const constraints = system.constraints.map((constraint) => encoder.literal(failures.total(constraint)));
    const free = new Set(system.unknowns);
    for (const assignment of system.assignments) {
      const { slot, domain, term } = assignment;
      const { variable } = names.cellAt(slot);
      if (term.isSet) {
        constraints.push(encoder.literal(failures.asConstraint(assignment)));
        continue;
      }
      free.delete(slot);
      if (variable.role === "FROZENVAR" && encoder === this.stepEncoder) continue;
      const values = encoder.code(failures.total(term), domain);
      assignments.push({
        variable: this.variables.get(variable) as SymbolicVariable,
        bits: encoder.slotCode(slot).bits,
        values,
      });
    }
    for (const slot of free) constraints.push(encoder.isValid(slot));
    return { assignments, constraints: [...new Set(constraints)].filter((literal) => literal !== TRUE) };
  }

  /** False if the condition is known to hold for no values at all of the slots that it reads. */
  private isPossible(condition: SmvTerm): boolean {
    const { circuit, stepEncoder, failing, semantics } = this;
    if (condition === semantics.failures.terms.false) return false;
    if (!failing.has(condition)) {
      const valid = slotsOf(condition, ANY_SLOT).map((slot) => stepEncoder.isValid(slot));
      const literal = circuit.and(stepEncoder.literal(condition), circuit.all(valid));
      failing.set(condition, !isRefuted(circuit, literal, semantics.context.budget));
    }
    return failing.get(condition) as boolean;
  }

  /** The error is the one that the explicit semantics throws, in `evaluate`. */
  private failure(
    condition: SmvTerm,
    provided: readonly Literal[],
    encoder: Encoder,
    evaluate: () => unknown,
  ): Failure {
    const { compiler } = this.semantics;
    const error = (valueOf: (bit: Literal) => boolean): InputError => {
      for (let slot: Slot = 0; slot < this.codes.length; slot++) {
        const { domain, bits } = encoder.slotCode(slot);
        const index = bits.reduceRight((high, bit) => 2 * high + Number(valueOf(bit)), 0);
        compiler.values[slot] = domain.valueAt(index < domain.size ? index : 0);
      }
      compiler.stateChanged();
      try {
        evaluate();
      } catch (thrown) {
        if (thrown instanceof InputError) return thrown;
        throw thrown;
      }
      throw new Error("the circuit fails in a valuation in which the model does not");
    };
    return { when: encoder.literal(condition), provided, error };
  }
}
