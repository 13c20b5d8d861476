import type { Budget } from "../../../bes/base/budget.js";
import { withCapacity } from "../../../bes/base/int-list.js";
import { Circuit, FALSE, isNegated, nodeOf, not, TRUE, type Literal } from "../../../translate/symbolic/circuit.js";
import { stepsAfter, type Goal } from "./goal.js";
import { Substitution, type Hazard, type Machine, type Snapshot } from "./machine.js";

/** A copy of a machine for each position of a path, all in one circuit, and made as they are asked for. */
export class Unrolling {
  readonly circuit = new Circuit();
  /** The first state is one of those asked for. */
  readonly start: Literal;
  /** Its latches are free. */
  private readonly origin: Substitution;
  private readonly frames: Substitution[] = [];

  /** Paths begin in an initial state, or for induction in any. */
  constructor(
    readonly machine: Machine,
    from: "initial" | "anywhere",
    readonly budget: Budget,
  ) {
    this.origin = new Substitution(machine.circuit, this.circuit, budget);
    this.start = this.origin.of(from === "initial" ? machine.initial : machine.valid);
    this.addFrame(machine.latches.map((latch) => this.origin.of(from === "initial" ? latch.initial : latch.bit)));
  }

  /** A literal of the machine at a position. */
  at(position: number, literal: Literal): Literal {
    const { frames, machine } = this;
    while (frames.length <= position)
      this.addFrame(machine.latches.map(({ next }) => frames[frames.length - 1].of(next)));
    return frames[position].of(literal);
  }

  state(position: number): Literal[] {
    return this.machine.latches.map(({ bit }) => this.at(position, bit));
  }

  equal(left: readonly Literal[], right: readonly Literal[]): Literal {
    this.budget.spend(8 * left.length);
    return this.circuit.all(left.map((bit, at) => this.circuit.iff(bit, right[at])));
  }

  /** A goal without temporal operators. Its atoms about a step speak of that from this position. */
  holds(goal: Goal, position: number): Literal {
    const known = new Map<Goal, Literal>();
    const truth = (part: Goal): Literal => {
      if (part.kind === "atom") return this.at(position, this.machine.literalOf(part.atom)) ^ Number(part.negated);
      if (!known.has(part))
        known.set(part, this.circuit[part.kind === "and" ? "all" : "any"](part.operands.map(truth)));
      return known.get(part) as Literal;
    };
    return truth(goal);
  }

  hazard(position: number, among: (hazard: Hazard) => boolean = ({ isInitial }) => !isInitial): Literal {
    return this.circuit.any(this.machine.hazards.filter(among).map(({ when }) => this.at(position, when)));
  }

  /** The value of every literal, where just these leaves are true. A leaf that is made later is false. */
  valuation(trueLeaves: Iterable<Literal>): (literal: Literal) => boolean {
    const { circuit } = this;
    let lanes: Int32Array = new Int32Array(circuit.size);
    let known = 1;
    for (const leaf of trueLeaves) lanes[nodeOf(leaf)] = -1;
    return (literal) => {
      if (known < circuit.size) {
        lanes = withCapacity(lanes, circuit.size);
        circuit.simulate(
          Int32Array.from({ length: circuit.size - known }, (_, at) => known + at),
          lanes,
        );
        known = circuit.size;
      }
      return (lanes[nodeOf(literal)] !== 0) !== isNegated(literal);
    };
  }

  snapshot(position: number, valueOf: (literal: Literal) => boolean): Snapshot {
    return (literal) => valueOf(this.at(position, literal));
  }

  private addFrame(state: readonly Literal[]): void {
    const { machine } = this;
    const frame = new Substitution(machine.circuit, this.circuit, this.budget);
    machine.latches.forEach(({ bit }, at) => frame.set(bit, state[at]));
    this.frames.push(frame);
  }
}

/** The paths of `least` to `most` steps. */
export class Paths {
  /** reaches[i] says that the path has position i. It has an entry for `most` + 1. */
  readonly reaches: Literal[] = [TRUE];
  /** Leaves, each of which lets the path go on by a step. Setting the first ones false first finds a shortest path. */
  readonly choices: Literal[] = [];
  readonly required: Literal[] = [];

  constructor(
    readonly unrolling: Unrolling,
    readonly least: number,
    readonly most: number,
  ) {
    const { circuit, machine } = unrolling;
    for (let position = 0; position < most; position++) {
      if (position >= least) this.choices.push(circuit.newBit());
      const goesOn = circuit.and(this.reaches[position], this.choices.at(-1) ?? TRUE);
      this.reaches.push(goesOn);
      this.required.push(circuit.or(not(goesOn), unrolling.at(position, machine.step)));
    }
    this.reaches.push(FALSE);
  }

  endsAt(position: number): Literal {
    return this.unrolling.circuit.and(this.reaches[position], not(this.reaches[position + 1]));
  }

  /** `holds` is true of the last position. */
  atEnd(holds: (position: number) => Literal): Literal {
    const { circuit } = this.unrolling;
    const ends = Array.from({ length: this.most - this.least + 1 }, (_, offset) => this.least + offset);
    return circuit.any(ends.map((position) => circuit.and(this.endsAt(position), holds(position))));
  }

  /** The path ends where the target holds, or with a step on which it does. */
  endsIn(target: Goal): Literal {
    const after = stepsAfter(target);
    return this.atEnd((position) => (position < after ? FALSE : this.unrolling.holds(target, position - after)));
  }
}
