import { addCount } from "../../bes/solver.js";
import type { EquationSystem } from "../../bes/system.js";
import { startClingo, type BackgroundRun, type ClingoContext } from "../clingo/run.js";
import { SelfProvingProgram } from "../ground/self-proving.js";
import { countRules, valuesOfModel } from "../rules.js";
import type { Levels } from "./levels.js";

// Work is counted in literals handed to clingo.

/** What the rounds may do alone, since starting a second clingo takes about as long. */
export const HEAD_START = 50_000;
/** A larger program could exhaust clingo-wasm's memory. */
const LARGEST_PROGRAM = 20_000_000;

interface Race {
  readonly members: Int32Array;
  /** The equations of `members`. */
  readonly part: EquationSystem;
  readonly program: SelfProvingProgram;
  /** The rounds have solved `members` when their agenda is back at this length. */
  readonly height: number;
  readonly startsAtWork: number;
  run?: BackgroundRun;
  values?: Uint8Array;
}

/**
 * Runs the self-proving program of deep components in a second clingo, against the rounds: either may take exponential
 * time where the other is quick. One race is open at a time, on the outermost part whose program is not too large. It
 * starts once the rounds have spent a fraction of the work that the program takes to read.
 */
export class Races {
  private open: Race | undefined;
  /** Measuring a program takes time, so within a part that was too large only much smaller ones are tried. */
  private tooLarge: { readonly height: number; readonly size: number } | undefined;
  private work = 0;
  /** What the rounds do alone in the next race. It doubles when they win one, since its clingo must then start anew. */
  private delay: number;

  constructor(
    private readonly context: ClingoContext,
    private readonly headStart: number,
  ) {
    this.delay = headStart;
  }

  /** The rounds begin on `members`, with an agenda of length `height`. */
  offer(members: Int32Array, part: EquationSystem, levels: Levels, height: number): void {
    if (this.open || 4 * members.length > 3 * (this.tooLarge?.size ?? Infinity)) return;
    const program = new SelfProvingProgram(part, levels, this.context.budget);
    const size = program.size();
    if (size > LARGEST_PROGRAM) this.tooLarge = { height, ...this.tooLarge, size: members.length };
    else {
      const startsAtWork = this.work + this.delay + size / 8;
      this.open = { members: members.slice(), part, program, height, startsAtWork };
    }
  }

  /** The rounds do this much more work. If the second clingo fails, they simply go on. */
  advance(work: number): void {
    this.work += work;
    const race = this.open;
    if (!race || race.run || this.work < race.startsAtWork) return;
    addCount(this.context.stats, "clingoRules", countRules(race.part));
    const request = { format: "aspif", program: race.program.write(), models: 1, flags: [] } as const;
    race.run = startClingo(request, this.context, (atoms) => (race.values = valuesOfModel(race.part, atoms)));
  }

  /** Closes the race if it is over, and returns it if the self-proving program has won. */
  judge(height: number): { members: Int32Array; values: Uint8Array; height: number } | undefined {
    if (this.tooLarge && height <= this.tooLarge.height) this.tooLarge = undefined;
    const race = this.open;
    if (!race || (!race.values && height > race.height)) return undefined;
    this.close();
    if (race.run) this.delay = race.values ? this.headStart / 8 : Math.max(this.headStart, 2 * this.delay);
    if (!race.values) return undefined;
    addCount(this.context.stats, "clingoProofs", 1);
    return { ...race, values: race.values };
  }

  close(): void {
    // A clingo that has answered is about to end, and stays warm for the next race.
    if (!this.open?.values) this.open?.run?.stop();
    this.open = undefined;
  }
}
