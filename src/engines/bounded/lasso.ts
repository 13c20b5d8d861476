import { FALSE, not, TRUE, type Circuit, type Literal } from "../../../translate/symbolic/circuit.js";
import { isAboutStep, type Goal } from "./goal.js";
import type { RecursiveRule } from "./program.js";
import type { Task } from "./task.js";
import type { Paths } from "./unrolling.js";

/** A truth for each position, in one turn of the loop. */
type Row = readonly Literal[];

/**
 * LTL on a path that may close a loop, in size linear in the bound. An eventuality is a positive recursion round the
 * loop, which a stable model makes true only if it is fulfilled (Heljanko and Niemelä, 2003). Past operators see one
 * turn of the loop for each level of their nesting (Latvala, Biere, Heljanko and Junttila, 2005). Without a loop, a
 * goal counts only if it holds however the path goes on.
 */
export class Lassos {
  readonly rules: RecursiveRule[] = [];
  readonly required: Literal[] = [];
  /** loopsTo[i] says that the last state is that at position i again. */
  readonly loopsTo: Literal[] = [];
  /** The task's goal holds, on a path that counts. */
  readonly found: Literal;
  private readonly inLoop: Literal[] = [];
  private readonly isLasso: Literal;
  private readonly circuit: Circuit;
  private readonly positions: number[];
  private readonly turns = new Map<Goal, Row[]>();

  constructor(
    private readonly paths: Paths,
    task: Task,
  ) {
    const { unrolling, reaches, most } = paths;
    const circuit = (this.circuit = unrolling.circuit);
    this.positions = [...Array(most + 1).keys()];
    const loopState = unrolling.machine.latches.map(() => circuit.newBit());
    const isLoopState = (position: number): Literal => unrolling.equal(unrolling.state(position), loopState);
    let looped = FALSE;
    for (const position of this.positions) {
      const starts = circuit.all([not(looped), reaches[position + 1], circuit.newBit()]);
      looped = circuit.or(looped, starts);
      this.loopsTo.push(starts);
      this.inLoop.push(circuit.and(looped, reaches[position + 1]));
      this.required.push(circuit.or(not(starts), isLoopState(position)));
    }
    this.isLasso = looped;
    this.required.push(circuit.or(not(looped), paths.atEnd(isLoopState)));

    const recurs = (goal: Goal): Literal => this.select(this.inLoop, this.row(goal, 0));
    this.found = circuit.all([
      this.row(task.goal, 0)[0],
      task.prefixesCount ? TRUE : looped,
      ...task.justice.map(recurs),
      ...task.compassion.map(([premise, response]) => circuit.or(not(recurs(premise)), recurs(response))),
    ]);
  }

  private select(where: Row, row: Row): Literal {
    return this.circuit.any(where.map((is, position) => this.circuit.and(is, row[position])));
  }

  /** The step from this position closes the loop. */
  private closes(position: number): Literal {
    return position === this.paths.most ? FALSE : this.circuit.and(this.isLasso, this.paths.endsAt(position + 1));
  }

  private row(goal: Goal, turn: number): Row {
    let turns = this.turns.get(goal);
    if (!turns) this.turns.set(goal, (turns = this.rows(goal)));
    return turns[Math.min(turn, goal.pastDepth)];
  }

  private rows(goal: Goal): Row[] {
    const { circuit, positions, paths } = this;
    const turns = [...Array(goal.pastDepth + 1).keys()];
    const each = (truth: (turn: number, position: number) => Literal): Row[] =>
      turns.map((turn) => positions.map((position) => truth(turn, position)));
    const operand = (index: number, turn: number): Row => this.row(goal.operands[index], turn);
    paths.unrolling.budget.spend(16 * turns.length * positions.length);
    switch (goal.kind) {
      case "atom": {
        const isKnown = (position: number): Literal => (isAboutStep(goal.atom) ? paths.reaches[position + 1] : TRUE);
        return each((_, position) => circuit.and(isKnown(position), paths.unrolling.holds(goal, position)));
      }
      case "and":
      case "or": {
        const join = (literals: Literal[]): Literal =>
          goal.kind === "and" ? circuit.all(literals) : circuit.any(literals);
        return each((turn, position) => join(goal.operands.map((_, index) => operand(index, turn)[position])));
      }
      case "X":
        return turns.map((turn) => {
          const again = this.select(this.loopsTo, operand(0, turn + 1));
          const next = (position: number): Literal =>
            circuit.and(paths.reaches[position + 1], operand(0, turn)[position + 1] ?? FALSE);
          return positions.map((position) => circuit.ite(this.closes(position), again, next(position)));
        });
      case "U":
        return this.until(turns.map((turn) => [operand(0, turn), operand(1, turn)]));
      case "R": {
        // a R b is b U (a & b), or else G b: on a lasso, that is not F !b.
        const both = each((turn, position) => circuit.and(operand(0, turn)[position], operand(1, turn)[position]));
        const released = this.until(turns.map((turn) => [operand(1, turn), both[turn]]));
        const fails = this.until(turns.map((turn) => [positions.map(() => TRUE), operand(1, turn).map(not)]));
        return each((turn, position) =>
          circuit.or(released[turn][position], circuit.and(this.isLasso, not(fails[turn][position]))),
        );
      }
      default:
        return this.past(goal.kind, turns, operand);
    }
  }

  private until(turns: readonly (readonly [left: Row, right: Row])[]): Row[] {
    const { circuit, positions, rules } = this;
    const rows = turns.map(() => positions.map(() => circuit.newBit()));
    const atLoopStart = turns.map(() => circuit.newBit());
    turns.forEach(([left, right], turn) => {
      const again = atLoopStart[Math.min(turn + 1, turns.length - 1)];
      rows[turn].forEach((head, position) => {
        const closes = this.closes(position);
        const goesOn = circuit.and(this.paths.reaches[position + 1], not(closes));
        rules.push(
          { head, guard: right[position] },
          { head, guard: circuit.and(left[position], goesOn), premise: rows[turn][position + 1] },
          { head, guard: circuit.and(left[position], closes), premise: again },
          { head: atLoopStart[turn], guard: this.loopsTo[position], premise: head },
        );
      });
    });
    return rows;
  }

  private past(
    kind: "Y" | "Z" | "S" | "T",
    turns: readonly number[],
    operand: (index: number, turn: number) => Row,
  ): Row[] {
    const { circuit, positions } = this;
    const closing = positions.map((position) => this.closes(position));
    const isStep = kind === "Y" || kind === "Z";
    const rows: Literal[][] = turns.map(() => []);
    for (const turn of turns) {
      // What the position before had: the operand for Y and Z, and else the formula itself.
      const remembered = (when: number): Row => (isStep ? operand(0, when) : rows[when]);
      const atLoopEnd = turn === 0 ? FALSE : this.select(closing, remembered(turn - 1));
      for (const position of positions) {
        const previous = position > 0 ? remembered(turn)[position - 1] : kind === "Z" || kind === "T" ? TRUE : FALSE;
        const before = turn === 0 ? previous : circuit.ite(this.loopsTo[position], atLoopEnd, previous);
        const [left, right] = [operand(0, turn)[position], operand(isStep ? 0 : 1, turn)[position]];
        if (isStep) rows[turn].push(before);
        else if (kind === "S") rows[turn].push(circuit.or(right, circuit.and(left, before)));
        else rows[turn].push(circuit.and(right, circuit.or(left, before)));
      }
    }
    return rows;
  }
}
