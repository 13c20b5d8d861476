// The program that admits only the solution among the stable models, in ground form. lp/encodings/proof-rules.ts has
// the same proof as rules to read. Here ranks are needed only within a biconnected block, which can save a factor n.
import type { Budget } from "../../bes/base/budget.js";
import { IntList } from "../../bes/base/int-list.js";
import { OR, type EquationSystem, type Variable } from "../../bes/system.js";
import { numberLevels, type Levels } from "../preferred/levels.js";
import { isLeast } from "../rules.js";
import type { AspifWriter, Literal } from "./aspif.js";
import { findBlocks } from "./blocks.js";
import { groundProgram, literalOf } from "./program.js";
import { proveByStages } from "./stages.js";

interface Block {
  /** A source and an index into `targets` for each edge. */
  readonly edges: Int32Array;
  /** The level within this block of each priority in it. */
  readonly levelOf: ReadonlyMap<number, number>;
  /** By level, innermost first. */
  readonly levels: readonly (readonly Variable[])[];
}

const bitsFor = (count: number): number => 32 - Math.clz32(count);

export class SelfProvingProgram {
  private readonly blocks: Block[];

  constructor(
    private readonly system: EquationSystem,
    private readonly levels: Levels,
    private readonly budget: Budget,
    /** Above 0, components of two levels are proved by stages in place of ranks, which may fail. */
    private readonly stagesPerBit = 0,
  ) {
    const isAlternating = levels.depth.some((depth) => depth > 1 + Math.sign(stagesPerBit));
    const blocks = isAlternating ? findBlocks(system, (from, to) => this.isRanked(from, to), budget) : [];
    this.blocks = blocks.map((edges) => this.describe(edges.view()));
  }

  /** About the number of literals in the program, found without writing it. */
  size(): number {
    const { size, start, targets, priorities } = this.system;
    let literals = size + 4 * start[size];
    for (const { edges, levelOf, levels } of this.blocks) {
      const fromLevel = new Float64Array(levels.length + 1);
      for (let level = levels.length - 1; level > 0; level--) {
        fromLevel[level] = fromLevel[level + 1] + 9 * bitsFor(levels[level].length) - 5;
      }
      for (let at = 0; at < edges.length; at += 2) {
        literals += fromLevel[levelOf.get(Math.max(priorities[edges[at]], priorities[targets[edges[at + 1]]])) || 1];
      }
    }
    return literals;
  }

  write(): Uint8Array<ArrayBuffer> {
    const program = groundProgram(this.system, this.budget);
    if (this.stagesPerBit > 0) proveByStages(program, this.system, this.levels, this.stagesPerBit);
    const moves = this.guessStrategy(program);
    const rankOf = new Int32Array(this.system.size);
    for (const block of this.blocks) {
      for (let level = 1; level < block.levels.length; level++) this.guessRanks(program, block, level, moves, rankOf);
    }
    return program.finish();
  }

  /** Whether the two lie in one component that is proved by a strategy and ranks. */
  private isRanked(from: Variable, to: Variable): boolean {
    const { components, depth } = this.levels;
    const component = components.componentOf[from];
    return component === components.componentOf[to] && depth[component] > 1 + Math.sign(this.stagesPerBit);
  }

  private describe(edges: Int32Array): Block {
    // In a strongly connected block every variable is the source of an edge.
    const members = Int32Array.from(new Set(edges.filter((_, at) => at % 2 === 0)));
    const levelOf = numberLevels(members.map((variable) => this.system.priorities[variable]));
    const levels = Array.from(new Set(levelOf.values()), (): Variable[] => []);
    for (const variable of members) levels[levelOf.get(this.system.priorities[variable]) ?? 0].push(variable);
    this.budget.spend(8 * edges.length);
    return { edges, levelOf, levels };
  }

  /** The literal that says that `variable` has `value`, and a play may go on along `edge`. */
  private takes(variable: Variable, edge: number, value: boolean, moves: Int32Array): Literal {
    return (this.system.operators[variable] === OR) === value ? moves[edge] : literalOf(this.system, variable, value);
  }

  /** Returns, by edge, the atom that chooses it to decide its source. */
  private guessStrategy(program: AspifWriter): Int32Array {
    const { system } = this;
    const { size, start, targets } = system;
    const moves = new Int32Array(start[size]);
    const reasons = new IntList();
    for (let variable = 0; variable < size; variable++) {
      if (!this.isRanked(variable, variable)) continue;
      const deciding = system.operators[variable] === OR;
      const against = isLeast(system, variable);
      reasons.length = 0;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        const operand = targets[edge];
        const decides = literalOf(system, operand, deciding);
        if (!this.isRanked(variable, operand)) {
          reasons.push(decides);
          continue;
        }
        reasons.push((moves[edge] = program.choose(1)));
        program.forbid(moves[edge], -decides);
        // No cycle lies wholly among true μ-variables, or among false ν-variables. Stability alone sees to that only
        // for some choice of moves.
        if (isLeast(system, operand) === against) {
          program.edge(variable, operand, this.takes(variable, edge, against, moves), operand + 1);
        }
      }
      program.atMostOne(moves.subarray(start[variable], start[variable + 1]).filter((move) => move !== 0));
      const hasReason = program.newAtom();
      program.define(hasReason, false, reasons);
      program.forbid(literalOf(system, variable, deciding), -hasReason);
    }
    return moves;
  }

  /**
   * Lets `level` head no cycle among variables whose value is against its sign. Each variable at or inside the level
   * gets a rank in binary. No move raises it, and a move from the level inwards lowers it.
   */
  private guessRanks(program: AspifWriter, block: Block, level: number, moves: Int32Array, rankOf: Int32Array): void {
    const { targets, priorities } = this.system;
    const { edges, levelOf, levels } = block;
    const value = isLeast(this.system, levels[level][0]);
    const bits = bitsFor(levels[level].length);
    for (const inner of levels.slice(0, level + 1))
      for (const variable of inner) rankOf[variable] = program.choose(bits);
    this.budget.spend(edges.length);
    for (let at = 0; at < edges.length; at += 2) {
      const [variable, edge] = [edges[at], edges[at + 1]];
      const from = levelOf.get(priorities[variable]) ?? 0;
      const to = levelOf.get(priorities[targets[edge]]) ?? 0;
      if (from > level || to > level) continue;
      const taken = this.takes(variable, edge, value, moves);
      forbidRise(program, taken, rankOf[variable], rankOf[targets[edge]], bits, from === level && to < level);
    }
  }
}

/** Where `taken` holds, the rank at `to` is not above that at `from`, or is below it. A rank's lowest bit comes first. */
function forbidRise(
  program: AspifWriter,
  taken: Literal,
  from: number,
  to: number,
  bits: number,
  mustFall: boolean,
): void {
  // Holds if the move is taken, and the rank at `from` is not above the other in the bits read so far.
  let tied = taken;
  for (let bit = bits - 1; bit > 0; bit--) {
    program.forbid(tied, -(from + bit), to + bit);
    const stillTied = program.newAtom();
    program.rule(stillTied, tied, -(from + bit));
    program.rule(stillTied, tied, to + bit);
    tied = stillTied;
  }
  if (!mustFall) return program.forbid(tied, -from, to);
  program.forbid(tied, -from);
  program.forbid(tied, to);
}
