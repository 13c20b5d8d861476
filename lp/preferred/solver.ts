// The preferred stable model, which is the system's solution. docs/logic-programs.md has the argument in full.
import { allNodes } from "../../bes/analysis/components.js";
import { addCount, FALSE, TRUE, UNKNOWN, type Solution } from "../../bes/solver.js";
import type { EquationSystem } from "../../bes/system.js";
import type { ClingoContext } from "../clingo/run.js";
import { findLevels, outermostLevel } from "./levels.js";
import { MinimalModels } from "./minimal-models.js";
import { planBatches } from "./plan.js";
import { PartialSolution, WAITING } from "./partial-solution.js";
import { HEAD_START, Races } from "./race.js";
import { isLeast } from "../rules.js";

/** A part of the system, while its outermost level is held at a value. */
interface Assumption {
  /** False for a μ-level and true for a ν-level: the value at which its atoms are false. */
  readonly value: number;
  readonly members: Int32Array;
  readonly outer: Int32Array;
}

const BOTH_VALUES = [TRUE, FALSE];

/** Work is counted in literals handed to clingo. This is what a call costs beyond its program. */
const WORK_OF_CALL = 1000;
/** A round passes over this many of its variables in the time of one literal. */
const SCANS_PER_LITERAL = 64;

/** These change the cost, never the result. */
interface Tuning {
  readonly headStart: number;
  /** The fewest variables to ask about. A program this small costs little more than an empty call. */
  readonly neighbourhood: number;
  /** The work per variable that the rounds do before they split a part into components again. */
  readonly workPerSplit: number;
}

const STANDARD_TUNING: Tuning = { headStart: HEAD_START, neighbourhood: 64, workPerSplit: 8 };

function concatenate(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const whole = new Int32Array(parts.reduce((length, part) => length + part.length, 0));
  let length = 0;
  for (const part of parts) {
    whole.set(part, length);
    length += part.length;
  }
  return whole;
}

class PreferredModel {
  private readonly partial: PartialSolution;
  /** What is left to do, last first. It stands in for recursion over the levels. */
  private readonly agenda: (() => Promise<void>)[] = [];
  private readonly models: MinimalModels;
  private readonly races: Races;
  private workSinceSplit = 0;

  constructor(
    system: EquationSystem,
    private readonly context: ClingoContext,
    private readonly tuning: Tuning,
  ) {
    this.partial = new PartialSolution(system, context.budget);
    this.models = new MinimalModels(context);
    this.races = new Races(context, tuning.headStart);
  }

  async compute(): Promise<Uint8Array> {
    const everything = allNodes(this.partial.system.size);
    this.agenda.push(() => this.solve(everything, BOTH_VALUES));
    try {
      for (let step = this.agenda.pop(); step; step = this.agenda.pop()) {
        await step();
        this.judgeRace();
      }
    } finally {
      this.races.close();
      this.models.close();
    }
    return this.partial.values;
  }

  /** If the self-proving program has won, takes its values and drops the rounds that it has made needless. */
  private judgeRace(): void {
    const win = this.races.judge(this.agenda.length);
    if (!win) return;
    win.members.forEach((variable, local) => (this.partial.values[variable] = win.values[local]));
    addCount(this.context.stats, "clingoAtoms", win.members.length);
    this.agenda.length = win.height;
  }

  private countWork(work: number): void {
    this.workSinceSplit += work;
    this.races.advance(work);
  }

  private minimalModel(system: EquationSystem, urgency: Int32Array): Promise<Uint8Array> {
    this.countWork(WORK_OF_CALL + system.size + system.start[system.size]);
    return this.models.find(system, urgency);
  }

  /** Decides `members`. The well-founded model of their program may give values in `unsettled`, and gives no other. */
  private async solve(members: Int32Array, unsettled: readonly number[]): Promise<void> {
    if (members.length === 0) return;
    const { partial } = this;
    const { budget } = this.context;
    this.workSinceSplit = 0;
    const part = partial.restrict(members);
    const levels = findLevels(part, budget);
    const { batches, urgency } = planBatches(part, levels, budget);
    if (batches.length === 1 && !batches[0].isDeep) return this.solveShallow(members, part, urgency);

    if (batches.some((batch) => batch.isDeep)) {
      const rest = await this.settle(members.slice(), unsettled);
      if (rest.length < members.length) return void this.agenda.push(() => this.solve(rest, []));
    }
    if (batches.length === 1) {
      this.races.offer(members, part, levels, this.agenda.length);
      const { count, start } = levels.components;
      const ordered = levels.components.members.map((local) => members[local]);
      return this.beginRound(Array.from({ length: count }, (_, at) => ordered.subarray(start[at], start[at + 1])));
    }
    partial.assign(members, WAITING);
    for (let index = batches.length - 1; index >= 0; index--) {
      const { isDeep, members: locals } = batches[index];
      const [batch, urgent] = [locals.map((local) => members[local]), locals.map((local) => urgency[local])];
      this.scheduleBatch(batch, isDeep ? undefined : urgent, index === 0 ? [] : BOTH_VALUES);
    }
  }

  /** A deep batch has no `urgency`. */
  private scheduleBatch(members: Int32Array, urgency: Int32Array | undefined, unsettled: readonly number[]): void {
    this.agenda.push(() => {
      this.partial.assign(members, UNKNOWN);
      if (!urgency) return this.solve(members, unsettled);
      return this.solveShallow(members, this.partial.restrict(members), urgency);
    });
  }

  /**
   * In a stable model of two levels the inner one is solved for the outer, so the outer atoms are a fixpoint of their
   * level. The solution is the least such fixpoint and is stable, hence the only model with minimal outer atoms. With
   * three levels the first step fails: the inner two need not be solved.
   */
  private async solveShallow(members: Int32Array, part: EquationSystem, urgency: Int32Array): Promise<void> {
    const values = await this.minimalModel(part, urgency);
    members.forEach((variable, local) => (this.partial.values[variable] = values[local]));
    addCount(this.context.stats, "clingoAtoms", members.length);
  }

  /**
   * Fixes the variables to which the well-founded model gives one of the `wanted` values, and returns the others. The
   * stable model with fewest p atoms is below all others, so what is true there is true; dually for q and false.
   */
  private async settle(members: Int32Array, wanted: readonly number[]): Promise<Int32Array> {
    for (const value of wanted) {
      await this.derive(members, value);
      members = this.partial.unknownAmong(members);
    }
    return members;
  }

  /** Fixes and returns those of `members` that get `value` even if no other unknown variable does. One call. */
  private async derive(members: Int32Array, value: number): Promise<Int32Array> {
    if (members.length === 0) return members;
    const { values } = this.partial;
    const part = this.partial.restrict(members, value === TRUE ? FALSE : TRUE);
    const urgency = members.map((_, local) => Number(isLeast(part, local) === (value === TRUE)));
    const bound = await this.minimalModel(part, urgency);
    members.forEach((variable, local) => {
      if (bound[local] === value) values[variable] = value;
    });
    const [derived] = this.partial.split(members, value);
    addCount(this.context.stats, "clingoAtoms", derived.length);
    return derived;
  }

  /**
   * Fixes at least those of `members` whose equations follow, step by step, from `sources`, and returns the others.
   * Consequences are often few, so clingo is asked about a neighbourhood that grows only while they pass its rim.
   */
  private async propagate(sources: Int32Array, members: Int32Array): Promise<Int32Array> {
    const { partial } = this;
    for (const value of BOTH_VALUES) {
      let ready = partial.readyAfter(sources, value);
      for (let count = this.tuning.neighbourhood; ready.length > 0; count *= 4) {
        count = Math.max(count, 8 * ready.length);
        const isWhole = 4 * count > members.length;
        const asked = isWhole ? partial.unknownAmong(members) : partial.neighbourhood(ready, count);
        ready = partial.readyAfter(await this.derive(asked, value), value);
      }
    }
    return partial.unknownAmong(members);
  }

  /** Begins a round on independent, settled parts: their inner levels are solved with the outer atoms false. */
  private beginRound(parts: readonly Int32Array[]): void {
    const { partial } = this;
    const assumptions = parts.map((members): Assumption => {
      const outer = outermostLevel(partial.system, members);
      return { value: isLeast(partial.system, outer[0]) ? FALSE : TRUE, members, outer };
    });
    for (const { value, outer } of assumptions) partial.assign(outer, value);
    const assumed = concatenate(assumptions.map(({ outer }) => outer));
    this.agenda.push(
      () => this.endRound(assumptions),
      async () => this.solveRest(await this.propagate(assumed, concatenate(parts)), parts.length),
    );
  }

  /**
   * By monotonicity an inner value that went against the assumption is final. If these values derive no outer atom, the
   * assumption is a fixpoint and the part is solved. Otherwise the rest of it is solved anew.
   */
  private async endRound(assumptions: readonly Assumption[]): Promise<void> {
    const { partial } = this;
    const doubted = assumptions.flatMap(({ value, members, outer }) => {
      const [reopened, final] = partial.split(members, value);
      // With no such inner value nothing can be derived, since the part was settled.
      return final.length === 0 ? [] : { value, outer, reopened, final };
    });
    const members = concatenate(doubted.map(({ reopened }) => reopened));
    partial.assign(members, UNKNOWN);
    await this.propagate(concatenate(doubted.map(({ final }) => final)), members);
    for (const { value, outer, reopened } of doubted) {
      if (partial.unknownAmong(outer).length === outer.length) partial.assign(partial.unknownAmong(reopened), value);
    }
    this.agenda.push(() => this.solveRest(partial.unknownAmong(members), doubted.length));
  }

  /**
   * Decides the settled `members` that are left of some parts. A round often takes few variables from a large part, and
   * to look for components after each would cost far more than the calls.
   */
  private async solveRest(members: Int32Array, parts: number): Promise<void> {
    if (members.length === 0) return;
    this.countWork(members.length / SCANS_PER_LITERAL);
    if (parts > 1 || this.workSinceSplit >= this.tuning.workPerSplit * members.length) return this.solve(members, []);
    this.beginRound([members]);
  }
}

export async function solvePreferred(
  system: EquationSystem,
  context: ClingoContext,
  tuning: Partial<Tuning> = {},
): Promise<Solution> {
  return { values: await new PreferredModel(system, context, { ...STANDARD_TUNING, ...tuning }).compute() };
}
