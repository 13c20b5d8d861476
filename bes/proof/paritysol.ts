// PGSolver's form for solutions: `paritysol N;`, then `ID WINNER;` or `ID WINNER CHOICE;` for each vertex. Player 0
// wins the true variables.
import { END, isDigit, Scanner, SEMICOLON } from "../formats/scanning/scanner.js";
import { FALSE, TRUE, UNKNOWN, type Solution } from "../solver.js";
import type { Budget } from "../support/budget.js";
import type { Input } from "../support/input.js";
import { NONE } from "../support/int-list.js";
import type { Problem, Variable } from "../system.js";
import { needsChoice } from "./verifier.js";

/** Ascending. A game's vertices keep their ids; in any other system the ids count all variables from 0. */
function vertexIds({ system, naming }: Problem): Float64Array {
  const ids = new Float64Array(system.size);
  for (let variable = 0; variable < system.size; variable++) {
    const name = naming.name(variable);
    ids[variable] = Number(name);
    if (!/^\d+$/.test(name) || ids[variable] <= ids[variable - 1]) return ids.map((_, index) => index);
  }
  return ids;
}

/** UNKNOWN variables are left out. */
export function* writeSolution(problem: Problem, { values, strategy }: Solution): Iterable<string> {
  const { system } = problem;
  const ids = vertexIds(problem);
  yield `paritysol ${ids[system.size - 1]};\n`;
  for (let variable = 0; variable < system.size; variable++) {
    if (values[variable] === UNKNOWN) continue;
    const choice = strategy && needsChoice(system, values, variable) ? strategy[variable] : NONE;
    yield `${ids[variable]} ${values[variable] === TRUE ? 0 : 1}${choice === NONE ? "" : ` ${ids[choice]}`};\n`;
  }
}

class SolutionReader extends Scanner {
  readonly values: Uint8Array;
  readonly strategy: Int32Array;
  private begun = false;

  constructor(
    input: Input,
    private readonly ids: Float64Array,
    private readonly budget: Budget,
  ) {
    super(input);
    this.values = new Uint8Array(ids.length).fill(UNKNOWN);
    this.strategy = new Int32Array(ids.length).fill(NONE);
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
    const variable = this.variableOf(id);
    if (variable === this.ids.length) throw this.error(`the system has no vertex ${id}; expected one of its own`, idAt);
    if (this.values[variable] !== UNKNOWN) throw this.error(`vertex ${id} is given twice; expected it once`, idAt);
    this.skipBlanks();
    const winnerAt = this.at;
    const winner = this.number("a winner, 0 or 1");
    if (winner > 1) throw this.expected("a winner, 0 or 1", winnerAt);
    const choice = isDigit(this.skipBlanks()) ? this.variableOf(this.number("a successor")) : NONE;
    this.take(SEMICOLON, choice === NONE ? 'a successor or ";"' : '";"');
    this.values[variable] = winner === 0 ? TRUE : FALSE;
    this.strategy[variable] = choice;
    this.budget.spend(1);
  }

  /** The number of variables if there is no such vertex. */
  private variableOf(id: number): Variable {
    const { ids } = this;
    if (ids[id] === id) return id;
    let low = 0;
    for (let high = ids.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (ids[middle] < id) low = middle + 1;
      else high = middle;
    }
    return ids[low] === id ? low : ids.length;
  }
}

/** What the file claims, unchecked. Vertices that it leaves out are UNKNOWN. */
export async function readSolution(input: Input, problem: Problem, budget: Budget): Promise<Required<Solution>> {
  const reader = new SolutionReader(input, vertexIds(problem), budget);
  await reader.read();
  return { values: reader.values, strategy: reader.strategy };
}
