// PGSolver's form for solutions: `paritysol N;`, then `ID WINNER;` or `ID WINNER CHOICE;` for each vertex. Player 0
// wins the true variables.
import { END, isDigit, Scanner, SEMICOLON } from "../formats/scanning/scanner.js";
import { FALSE, TRUE, UNKNOWN, type Solution } from "../solver.js";
import type { Budget } from "../base/budget.js";
import type { Input } from "../base/input.js";
import { NONE } from "../base/int-list.js";
import type { Problem, Variable } from "../system.js";
import { needsChoice } from "./verifier.js";

/**
 * The ids by which a solution names variables. A game's vertices keep their own. Any other system is numbered as by
 * `writePg`, auxiliary variables included, so that a solution of the exported game is one of the system.
 */
export class VertexIds {
  /** A game's ids, ascending. */
  private readonly own?: Float64Array;

  constructor(private readonly problem: Problem) {
    const own = new Float64Array(problem.system.size);
    for (let variable = 0; variable < own.length; variable++) {
      const name = problem.naming.name(variable);
      own[variable] = Number(name);
      if (!/^\d+$/.test(name) || (variable > 0 && own[variable] <= own[variable - 1])) return;
    }
    this.own = own;
  }

  get highest(): number {
    return this.own?.at(-1) ?? this.problem.system.size - 1;
  }

  idOf(variable: Variable): number {
    const { root } = this.problem;
    return this.own?.[variable] ?? (variable === root ? 0 : variable === 0 ? root : variable);
  }

  /** The number of variables if there is no such vertex. */
  variableOf(id: number): Variable {
    const { own } = this;
    const { size } = this.problem.system;
    if (!own) return id < size ? this.idOf(id) : size;
    if (own[id] === id) return id;
    let low = 0;
    for (let high = size; low < high;) {
      const middle = (low + high) >>> 1;
      if (own[middle] < id) low = middle + 1;
      else high = middle;
    }
    return own[low] === id ? low : size;
  }

  /** A name by which the solution's line can be found. */
  name(variable: Variable): string {
    const vertex = `vertex ${this.idOf(variable)}`;
    return this.own ? vertex : `${this.problem.naming.name(variable)} (${vertex})`;
  }
}

/** UNKNOWN variables are left out. */
export function* writeSolution(problem: Problem, { values, strategy }: Solution): Iterable<string> {
  const { system } = problem;
  const ids = new VertexIds(problem);
  yield `paritysol ${ids.highest};\n`;
  for (let variable = 0; variable < system.size; variable++) {
    if (values[variable] === UNKNOWN) continue;
    const choice = strategy && needsChoice(system, values, variable) ? strategy[variable] : NONE;
    yield `${ids.idOf(variable)} ${values[variable] === TRUE ? 0 : 1}${choice === NONE ? "" : ` ${ids.idOf(choice)}`};\n`;
  }
}

class SolutionReader extends Scanner {
  readonly values: Uint8Array;
  readonly strategy: Int32Array;
  private readonly ids: VertexIds;
  private begun = false;

  constructor(
    input: Input,
    problem: Problem,
    private readonly budget: Budget,
  ) {
    super(input);
    this.ids = new VertexIds(problem);
    this.values = new Uint8Array(problem.system.size).fill(UNKNOWN);
    this.strategy = new Int32Array(problem.system.size).fill(NONE);
  }

  read(): Promise<void> {
    return this.run(() => {
      for (;;) {
        this.mark();
        const byte = this.skipSpace();
        if (byte === END && this.begun) return;
        if (isDigit(byte)) this.readVertex();
        else if (!this.begun && this.takeWord("paritysol")) this.readHeader();
        else throw this.expected(this.begun ? 'a vertex, as in "ID WINNER;" or "ID WINNER CHOICE;"' : '"paritysol"');
        this.begun = true;
      }
    });
  }

  /** PGSolver gives the highest id and Oink the count, so the number says nothing. */
  private readHeader(): void {
    this.number("the highest id or the number of vertices");
    this.take(SEMICOLON);
  }

  private readVertex(): void {
    const idAt = this.at;
    const id = this.number("a vertex");
    const variable = this.ids.variableOf(id);
    if (variable === this.values.length)
      throw this.error(`the system has no vertex ${id}; expected one of its own`, idAt);
    if (this.values[variable] !== UNKNOWN) throw this.error(`vertex ${id} is given twice; expected it once`, idAt);
    this.skipBlanks();
    const winnerAt = this.at;
    const winner = this.number("a winner, 0 or 1");
    if (winner > 1) throw this.expected("a winner, 0 or 1", winnerAt);
    const choice = isDigit(this.skipBlanks()) ? this.ids.variableOf(this.number("a successor")) : NONE;
    this.take(SEMICOLON, choice === NONE ? 'a successor or ";"' : '";"');
    this.values[variable] = winner === 0 ? TRUE : FALSE;
    this.strategy[variable] = choice;
    this.budget.spend(1);
  }
}

/** What the file claims, unchecked. Vertices that it leaves out are UNKNOWN. */
export async function readSolution(input: Input, problem: Problem, budget: Budget): Promise<Required<Solution>> {
  const reader = new SolutionReader(input, problem, budget);
  await reader.read();
  return { values: reader.values, strategy: reader.strategy };
}
