import { InputError } from "../../../../bes/base/errors.js";
import { actionParts } from "../../../model/actions.js";
import type { Atom, PathRules } from "../../../model/model.js";
import type { ModelPath } from "../../../model/path.js";
import { FALSE, not, type Circuit, type Literal } from "../../../symbolic/circuit.js";
import type {
  SymbolicModel,
  SymbolicProposition,
  SymbolicVariable,
  TransitionSystem,
  Valuation,
  ValuationPath,
} from "../../../symbolic/model.js";
import type { Cones } from "../cone.js";
import { mayDeadlock, type Machine } from "../flatten/machine.js";
import { SELECTOR, type Cell, type Variable } from "../flatten/names.js";
import { CELL_BITS } from "../terms/domain.js";
import { INPUT, NEXT } from "../terms/term.js";
import { actionOf, alphabetOf, type Semantics } from "../valuations.js";
import { Relations } from "./relations.js";
import { replay, type CellValues } from "./replay.js";

/** The symbolic description of an SMV model. */
export class SmvCircuit implements SymbolicModel {
  readonly circuit: Circuit;
  readonly variables: readonly SymbolicVariable[];
  readonly pathRules: PathRules;
  readonly propositionNames: readonly string[];
  readonly alphabet: readonly string[] | undefined;
  readonly relations: Relations;
  private readonly systems = new Map<Machine, TransitionSystem>();
  private readonly inputs: readonly Variable[];

  constructor(
    private readonly machine: Machine,
    private readonly cones: Cones,
    private readonly semantics: Semantics,
  ) {
    this.relations = new Relations(semantics);
    this.circuit = this.relations.circuit;
    this.variables = [...this.relations.variables.values()];
    this.pathRules = semantics.pathRules;
    this.inputs = machine.variables.filter(({ role }) => role === "IVAR");
    this.propositionNames = this.variables.filter(({ type }) => type === "boolean").map(({ name }) => name);
    this.alphabet = alphabetOf(this.inputs, semantics.names);
  }

  whole(): TransitionSystem {
    return this.systemOf(this.machine);
  }

  cone(atoms: readonly Atom[], keepsActions = false): TransitionSystem {
    const roots = atoms.map((atom) => this.semantics.atoms.termOf(atom));
    return this.systemOf(this.cones.of(roots, keepsActions, this.relations.canFail));
  }

  proposition(atom: Atom): SymbolicProposition {
    const term = this.semantics.atoms.termOf(atom);
    return {
      about: term.reads & (INPUT | NEXT) ? "step" : "state",
      literal: this.relations.stepEncoder.literal(this.semantics.failures.total(term)),
      failures: this.relations.failuresOf(term),
    };
  }

  action(text: string): Literal {
    const { inputs, circuit } = this;
    const parts = actionParts(text).filter((part) => part !== "");
    const hasItsValue = (input: Variable): Literal => {
      const [name, ...others] = actionParts(input.name);
      if (others.length > 0)
        throw new InputError(`actions are not supported with a "|" in the name of the input ${input.name}`);
      const values =
        name === SELECTOR
          ? parts
          : parts.flatMap((part) =>
              part.startsWith(`${name}(`) && part.endsWith(")") ? part.slice(name.length + 1, -1) : [],
            );
      const code = values
        .map((value) => this.semantics.names.codeOf(input, value))
        .find((found) => found !== undefined);
      if (code === undefined) return FALSE;
      return circuit.all(this.symbolic(input).bits.map((bit, at) => ((code >> BigInt(at)) & 1n ? bit : not(bit))));
    };
    const literal = circuit.all(inputs.map(hasItsValue));
    return parts.length === inputs.length ? literal : FALSE;
  }

  *actions(): Iterable<string> {
    const inputs = this.inputs.map((input) => this.symbolic(input));
    const codes = new Map(inputs.map((input) => [input, 0n]));
    const valueOf = this.cellValues(codes);
    for (let isDone = false; !isDone;) {
      this.semantics.context.budget.spend(16 * inputs.length);
      yield actionOf(this.inputs, (input) => this.semantics.names.show(input, valueOf));
      // Counts up, with each input as a digit.
      isDone = inputs.every(
        (input) => codes.set(input, ((codes.get(input) as bigint) + 1n) % input.size).get(input) === 0n,
      );
    }
  }

  facts(valuation: Valuation): string[] {
    const valueOf = this.cellValues(valuation);
    return this.machine.variables
      .filter((variable) => valuation.has(this.symbolic(variable)))
      .map((variable) => `${variable.name} = ${this.semantics.names.show(variable, valueOf)}`);
  }

  replay(system: TransitionSystem, path: ValuationPath): ModelPath {
    const [cone] = [...this.systems].find(([, known]) => known === system) as [Machine, TransitionSystem];
    const [states, inputs] = [path.states, path.inputs].map((list) =>
      list.map((valuation) => this.cellValues(valuation)),
    );
    const { loop, endsInDeadlock } = path;
    return { ...replay(this.machine, cone, { states, inputs, loop }, this.semantics), loop, endsInDeadlock };
  }

  private symbolic(variable: Variable): SymbolicVariable {
    return this.relations.variables.get(variable) as SymbolicVariable;
  }

  private cellValues(valuation: Valuation): CellValues {
    return (cell: Cell) => {
      const { variable, domain } = cell;
      const symbolic = this.symbolic(variable);
      const code = valuation.get(symbolic) ?? 0n;
      if (code < 0n || code >= symbolic.size) throw new Error(`${code} is no code of ${variable.name}`);
      if (variable.cells.length === 1) return domain.valueAt(Number(code));
      return Number(BigInt.asUintN(CELL_BITS, code >> BigInt(CELL_BITS * variable.cells.indexOf(cell))));
    };
  }

  private systemOf(machine: Machine): TransitionSystem {
    const { relations, systems } = this;
    if (!systems.has(machine)) {
      systems.set(machine, {
        variables: machine.variables.map((variable) => this.symbolic(variable)),
        initial: relations.relation(machine.initial, relations.initialEncoder),
        steps: machine.steps.map((step) => relations.relation(step, relations.stepEncoder)),
        mayDeadlock: mayDeadlock(machine),
      });
    }
    return systems.get(machine) as TransitionSystem;
  }
}
