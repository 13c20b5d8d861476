// The preferred stable model, which is the system's solution. docs/logic-programs.md has the argument in full.
import { allNodes } from "../../bes/analysis/components.js";
import { addCount, FALSE, TRUE, UNKNOWN, type Solution } from "../../bes/solver.js";
import type { EquationSystem } from "../../bes/system.js";
import { writeAspif } from "../aspif.js";
import { firstAnswer, type ClingoContext } from "../clingo/run.js";
import { findLevels, type Levels } from "./levels.js";
import { planBatches } from "./plan.js";
import { PartialSolution } from "./restrict.js";
import { countRules, isLeast, valuesOfModel } from "../rules.js";

/** A component of three or more levels, while its outermost level is held at a value. */
interface Assumption {
  /** False for a μ-level and true for a ν-level: the value at which its atoms are false. */
  readonly value: number;
  readonly outer: Int32Array;
  readonly inner: Int32Array;
}

const BOTH_VALUES = [TRUE, FALSE];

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

  constructor(
    system: EquationSystem,
    private readonly context: ClingoContext,
  ) {
    this.partial = new PartialSolution(system, context.budget);
  }

  async compute(): Promise<Uint8Array> {
    const everything = allNodes(this.partial.system.size);
    this.agenda.push(() => this.solve(everything, BOTH_VALUES));
    for (let step = this.agenda.pop(); step; step = this.agenda.pop()) await step();
    return this.partial.values;
  }

  /** The values in a stable model whose urgent atoms are minimal, the most urgent first. One call. */
  private async minimalModel(system: EquationSystem, urgency: Int32Array): Promise<Uint8Array> {
    const { budget, stats } = this.context;
    addCount(stats, "clingoRules", countRules(system));
    const flags = urgency.some((level) => level > 0) ? ["--heuristic=Domain"] : [];
    const program = writeAspif(system, budget, urgency);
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
      if (members.length === 0) break;
      const part = this.partial.restrict(members);
      const urgency = members.map((_, local) => Number(isLeast(part, local) === (value === TRUE)));
      const bound = await this.minimalModel(part, urgency);
      members.forEach((variable, local) => {
        if (bound[local] === value) this.partial.values[variable] = value;
      });
      const rest = this.partial.unknownAmong(members);
      addCount(this.context.stats, "clingoAtoms", members.length - rest.length);
      members = rest;
    }
    return members;
  }

  /** Begins a round on independent, settled components: their inner levels are solved with the outer atoms false. */
  private assumeOutermost(members: Int32Array, part: EquationSystem, { components, depth, level }: Levels): void {
    const assumptions = Array.from({ length: components.count }, (_, component): Assumption => {
      const own = components.members.subarray(components.start[component], components.start[component + 1]);
      const outer = own.filter((local) => level[local] === depth[component] - 1);
      const inner = own.filter((local) => level[local] !== depth[component] - 1);
      return {
        value: isLeast(part, outer[0]) ? FALSE : TRUE,
        outer: outer.map((local) => members[local]),
        inner: inner.map((local) => members[local]),
      };
    });
    for (const { value, outer } of assumptions) for (const variable of outer) this.partial.values[variable] = value;
    const assumed = BOTH_VALUES.filter((value) => assumptions.some((assumption) => assumption.value === value));
    this.agenda.push(
      () => this.review(assumptions),
      () => this.solve(concatenate(assumptions.map(({ inner }) => inner)), assumed),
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
      concatenate([outer, inner.filter((variable) => values[variable] === value)]),
    );
    const members = concatenate(reopened);
    for (const variable of members) values[variable] = UNKNOWN;
    const opposed = BOTH_VALUES.filter((value) => doubted.some((assumption) => assumption.value !== value));
    await this.settle(members, opposed);
    doubted.forEach(({ value, outer }, index) => {
      if (outer.some((variable) => values[variable] !== UNKNOWN)) return;
      for (const variable of this.partial.unknownAmong(reopened[index])) values[variable] = value;
    });
    this.agenda.push(() => this.solve(this.partial.unknownAmong(members), []));
  }
}

export async function solvePreferred(system: EquationSystem, context: ClingoContext): Promise<Solution> {
  return { values: await new PreferredModel(system, context).compute() };
}
