// The preferred stable model, which is the system's solution. docs/logic-programs.md has the argument in full.
import { allNodes } from "../../bes/analysis/components.js";
import { addCount, FALSE, TRUE, UNKNOWN, type Solution } from "../../bes/solver.js";
import type { EquationSystem } from "../../bes/system.js";
import { groundProgram } from "../ground/program.js";
import { firstAnswer, type ClingoContext } from "../clingo/run.js";
import { findLevels, type Levels } from "./levels.js";
import { planBatches } from "./plan.js";
import { PartialSolution, select } from "./partial-solution.js";
import { HEAD_START, Races } from "./race.js";
import { countRules, isLeast, valuesOfModel } from "../rules.js";

/** A component of three or more levels, while its outermost level is held at a value. */
interface Assumption {
  /** False for a μ-level and true for a ν-level: the value at which its atoms are false. */
  readonly value: number;
  readonly outer: Int32Array;
  readonly inner: Int32Array;
}

const BOTH_VALUES = [TRUE, FALSE];

/** These change the cost, never the result. */
interface Tuning {
  readonly headStart: number;
  /** The fewest variables to ask about. A program this small costs little more than an empty call. */
  readonly neighbourhood: number;
}

const STANDARD_TUNING: Tuning = { headStart: HEAD_START, neighbourhood: 128 };

function concatenate(parts: readonly Int32Array[]): Int32Array {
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
  private readonly races: Races;

  constructor(
    system: EquationSystem,
    private readonly context: ClingoContext,
    private readonly tuning: Tuning,
  ) {
    this.partial = new PartialSolution(system, context.budget);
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

  /** The values in a stable model whose urgent atoms are minimal, the most urgent first. One call. */
  private async minimalModel(system: EquationSystem, urgency: Int32Array): Promise<Uint8Array> {
    const { budget, stats } = this.context;
    addCount(stats, "clingoRules", countRules(system));
    this.races.advance(system.size + system.start[system.size]);
    const flags = urgency.some((level) => level > 0) ? ["--heuristic=Domain"] : [];
    const program = groundProgram(system, budget, urgency).finish();
    return valuesOfModel(system, await firstAnswer({ format: "aspif", program, flags }, this.context));
  }

  /** Decides `members`. The well-founded model of their program may give values in `unsettled`, and gives no other. */
  private async solve(members: Int32Array, unsettled: readonly number[]): Promise<void> {
    if (members.length === 0) return;
    const { budget } = this.context;
    const part = this.partial.restrict(members);
    const levels = findLevels(part, budget);
    const { batches, urgency } = planBatches(part, levels, budget);
    if (batches.length === 1 && !batches[0].isDeep) return this.solveShallow(members, part, urgency);

    if (batches.some((batch) => batch.isDeep)) {
      const rest = await this.settle(members, unsettled);
      if (rest.length < members.length) return void this.agenda.push(() => this.solve(rest, []));
      if (batches.length === 1) return this.assumeOutermost(members, part, levels);
    }
    for (let index = batches.length - 1; index >= 0; index--) {
      const batch = batches[index].members.map((local) => members[local]);
      if (batches[index].isDeep) this.agenda.push(() => this.solve(batch, index === 0 ? [] : BOTH_VALUES));
      else
        this.scheduleShallow(
          batch,
          batches[index].members.map((local) => urgency[local]),
        );
    }
  }

  private scheduleShallow(members: Int32Array, urgency: Int32Array): void {
    this.agenda.push(() => this.solveShallow(members, this.partial.restrict(members), urgency));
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
    const derived = select(members, (variable) => values[variable] === value);
    addCount(this.context.stats, "clingoAtoms", derived.length);
    return derived;
  }

  /**
   * Fixes at least those of `members` whose equations follow, step by step, from `sources`, and returns the others.
   * Consequences are often few, so clingo is asked about a neighbourhood that grows only while they reach its rim.
   */
  private async propagate(sources: Int32Array, members: Int32Array): Promise<Int32Array> {
    const { partial } = this;
    for (const value of BOTH_VALUES) {
      let fresh = select(sources, (variable) => partial.values[variable] === value);
      for (let count = this.tuning.neighbourhood; fresh.length > 0; count *= 4) {
        count = Math.max(count, 8 * fresh.length);
        const isWhole = 4 * count > members.length;
        const asked = isWhole ? partial.unknownAmong(members) : partial.neighbourhood(fresh, members, count);
        fresh = await this.derive(asked, value);
        if (isWhole || fresh.length === 0) break;
        const inside = new Set(asked);
        if (partial.neighbourhood(fresh, members, 0).every((variable) => inside.has(variable))) break;
      }
    }
    return partial.unknownAmong(members);
  }

  /** Begins a round on independent, settled components: their inner levels are solved with the outer atoms false. */
  private assumeOutermost(members: Int32Array, part: EquationSystem, levels: Levels): void {
    this.races.offer(members, part, levels, this.agenda.length);
    const { components, depth, level } = levels;
    const assumptions = Array.from({ length: components.count }, (_, component): Assumption => {
      const own = components.members.subarray(components.start[component], components.start[component + 1]);
      const outer = select(own, (local) => level[local] === depth[component] - 1);
      const inner = select(own, (local) => level[local] !== depth[component] - 1);
      return {
        value: isLeast(part, outer[0]) ? FALSE : TRUE,
        outer: outer.map((local) => members[local]),
        inner: inner.map((local) => members[local]),
      };
    });
    for (const { value, outer } of assumptions) for (const variable of outer) this.partial.values[variable] = value;
    const assumed = concatenate(assumptions.map(({ outer }) => outer));
    this.agenda.push(
      () => this.review(assumptions),
      async () => this.solve(await this.propagate(assumed, concatenate(assumptions.map(({ inner }) => inner))), []),
    );
  }

  /**
   * Ends a round. By monotonicity an inner value that went against the assumption is final. If these values derive no
   * outer atom, the assumption is a fixpoint and the component is solved. Otherwise the rest of it is solved anew.
   */
  private async review(assumptions: readonly Assumption[]): Promise<void> {
    const { values } = this.partial;
    // With no such inner value nothing can be derived, since the component was settled.
    const doubted = assumptions.filter(({ value, inner }) => inner.some((variable) => values[variable] !== value));
    const reopened = doubted.map(({ value, outer, inner }) =>
      concatenate([outer, select(inner, (variable) => values[variable] === value)]),
    );
    const final = doubted.map(({ value, inner }) => select(inner, (variable) => values[variable] !== value));
    const members = concatenate(reopened);
    for (const variable of members) values[variable] = UNKNOWN;
    await this.propagate(concatenate(final), members);
    doubted.forEach(({ value, outer }, index) => {
      if (outer.some((variable) => values[variable] !== UNKNOWN)) return;
      for (const variable of this.partial.unknownAmong(reopened[index])) values[variable] = value;
    });
    this.agenda.push(() => this.solve(this.partial.unknownAmong(members), []));
  }
}

export async function solvePreferred(
  system: EquationSystem,
  context: ClingoContext,
  tuning: Partial<Tuning> = {},
): Promise<Solution> {
  return { values: await new PreferredModel(system, context, { ...STANDARD_TUNING, ...tuning }).compute() };
}
