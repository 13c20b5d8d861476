import type { Holder, Manager } from "../../../bes/bdd/manager.js";
import { FALSE, type Bdd } from "../../../bes/bdd/table.js";
import { addCount, type Stats } from "../../../bes/solver.js";
import { AND, OR } from "../../../bes/system.js";
import type { Condition } from "../../../translate/modal/condition.js";
import { isLeast, type Block, type FlatSystem, type FlatTerm } from "../../../translate/modal/flat-system.js";
import { Job, type Steps } from "./job.js";
import { Structure, type Setting } from "./structure.js";

const LONG_ITERATION = 1000;

/** What to solve. Equations are given by their numbers in `system`. */
export interface Goal {
  readonly system: FlatSystem;
  readonly blocks: readonly Block[];
  /** To be solved first, in this order: what registers read, and `counted`. */
  readonly stages: readonly number[];
  /** Does this hold in every initial state that counts? */
  readonly root: number;
  /** Only the initial states in which this holds count. */
  readonly counted: number;
}

/**
 * Solves a modal equation system over sets of states: component by component, with nested iteration after Emerson and
 * Lei. An inner fixpoint goes on from its last solution unless something that it reads has moved against it.
 */
export class SetSolver implements Holder {
  readonly job: Job;
  readonly structure: Structure;
  /** By equation, within `care`. Those of the root's component are only approximations if the verdict came early. */
  readonly values: Bdd[];
  /** The initial states that count, once the stages are solved. */
  start: Bdd = FALSE;
  holds: boolean | undefined;
  readonly stats: Stats = {};
  private readonly manager: Manager;
  /** The equations that read each. */
  private readonly readers: number[][];
  private readonly isStale: Uint8Array;
  /** The values of each block's inputs when it was last solved. */
  private readonly solvedFor = new Map<Block, Bdd[]>();
  /** Each step term's last preimage. */
  private readonly preimages = new Map<FlatTerm, { targets: Bdd; sources: Bdd }>();

  /** It holds diagrams until `close`. */
  constructor(
    readonly goal: Goal,
    setting: Setting,
    readonly care: Bdd,
  ) {
    const { system } = goal;
    this.manager = setting.space.manager;
    this.structure = new Structure(setting, care, (node) => this.values[system.numberOf(node)]);
    this.values = system.equations.map(() => FALSE);
    this.isStale = new Uint8Array(system.equations.length).fill(1);
    this.readers = system.equations.map(() => []);
    system.equations.forEach(({ terms }, index) => terms.forEach(({ target }) => this.readers[target].push(index)));
    this.manager.holders.add(this);
    this.job = new Job(this.manager, this.steps());
  }

  *roots(): Iterable<Bdd> {
    yield* [this.start, ...this.values, ...this.structure.roots()];
    for (const inputs of this.solvedFor.values()) yield* inputs;
    for (const { targets, sources } of this.preimages.values()) yield* [targets, sources];
  }

  close(): void {
    this.manager.holders.delete(this);
  }

  private *steps(): Steps {
    const { manager, goal, values } = this;
    const solved = new Set<Block>();
    const blocksUnder = (index: number): Block[] => {
      const below = goal.system.below(index);
      return goal.blocks.filter((block) => below.has(block.members[0]) && !solved.has(block) && solved.add(block));
    };
    for (const stage of [...goal.stages, goal.counted])
      for (const block of blocksUnder(stage)) yield* this.solve(block);
    yield () => (this.start = manager.and(this.structure.initial(), values[goal.counted]));
    const isCovered = (): boolean => manager.without(this.start, values[goal.root]) === FALSE;
    for (const block of blocksUnder(goal.root)) {
      // A least fixpoint only grows and a greatest only shrinks, so either may settle the verdict before it is reached.
      const isSettled = (): boolean => isCovered() === isLeast(block);
      yield* this.solve(block, block.outer.includes(goal.root) ? isSettled : undefined);
    }
    yield () => (this.holds = isCovered());
  }

  private *solve(block: Block, isSettled?: () => boolean): Steps {
    if (!block.isCyclic) {
      const [index] = block.members;
      if (this.isStale[index]) yield () => this.assign(index, this.evaluate(index));
      return;
    }
    if (!(yield () => this.restart(block))) return;
    let rounds = 0;
    do {
      for (const inner of block.inner) yield* this.solve(inner);
      let hasChanged = false;
      while (block.outer.some((index) => this.isStale[index])) {
        this.count(block);
        // Each round moves at least one state, so the limit on states ends an iteration through a long counter.
        if (++rounds > LONG_ITERATION)
          yield () => this.manager.budget.enforce("maxStates", rounds / block.outer.length);
        for (const index of block.outer) {
          if (!this.isStale[index] || !(yield () => this.improve(index, block))) continue;
          hasChanged = true;
          if (isSettled && index === this.goal.root && (yield isSettled)) return;
        }
      }
      if (!hasChanged) return;
    } while (block.inner.length > 0);
  }

  /** Readies a block for iteration. False if its solution still stands. */
  private restart(block: Block): boolean {
    const { manager, values } = this;
    const inputs = block.inputs.map((index) => values[index]);
    const before = this.solvedFor.get(block);
    if (before?.every((value, at) => value === inputs[at])) return false;
    const [smaller, larger] = isLeast(block) ? [before, inputs] : [inputs, before];
    if (!smaller || !larger || smaller.some((value, at) => manager.without(value, larger[at]) !== FALSE)) {
      if (before) addCount(this.stats, "restarts", 1);
      for (const index of block.outer) this.assign(index, isLeast(block) ? FALSE : this.care);
      for (const index of block.outer) this.isStale[index] = 1;
    }
    this.solvedFor.set(block, inputs);
    return true;
  }

  private count({ priority }: Block): void {
    addCount(this.stats, "iterations", 1);
    addCount(this.stats, `iterationsAtPriority${priority}`, 1);
  }

  private assign(index: number, value: Bdd): boolean {
    this.isStale[index] = 0;
    if (value === this.values[index]) return false;
    this.values[index] = value;
    for (const reader of this.readers[index]) this.isStale[reader] = 1;
    return true;
  }

  private improve(index: number, block: Block): boolean {
    const value = this.evaluate(index);
    return this.assign(index, this.structure.canSaturate ? this.saturate(index, value, block) : value);
  }

  /** `given` may put another set in place of what a term says of each state where it applies. */
  private evaluate(index: number, given?: (term: FlatTerm) => Bdd | undefined): Bdd {
    const { manager, structure, care } = this;
    const { operator, terms } = this.goal.system.equations[index];
    // A conjunction is the complement of the states in which some term fails.
    const sign = operator === AND ? 1 : 0;
    let decided = FALSE;
    for (const term of terms) {
      const when = structure.set(term.when);
      if (when === FALSE) continue;
      const value = this.values[term.target];
      let decides = given?.(term);
      if (decides !== undefined) decides ^= sign;
      else if (!term.along) decides = value ^ sign;
      else decides = this.preimage(term, term.along, sign ? manager.without(care, value) : value);
      decided = manager.or(decided, manager.and(when, decides));
    }
    return sign ? manager.without(care, decided) : decided;
  }

  /** Where the targets have only grown since the last time, only the new ones are followed back. */
  private preimage(term: FlatTerm, along: Condition, targets: Bdd): Bdd {
    const { manager, structure } = this;
    const last = this.preimages.get(term);
    if (last?.targets === targets) return last.sources;
    let sources: Bdd;
    if (last && last.targets !== FALSE && !structure.canSaturate && manager.without(last.targets, targets) === FALSE) {
      sources = manager.or(last.sources, structure.preimage(manager.simplify(targets, last.targets ^ 1), along));
    } else sources = structure.preimage(targets, along);
    this.preimages.set(term, { targets, sources });
    return sources;
  }

  /**
   * Takes at once all the iterations that a step from an equation back to itself would take. Wherever the equation
   * would hold if that step were there, it holds as soon as the step is. A greatest fixpoint does so in the complement.
   */
  private saturate(index: number, value: Bdd, block: Block): Bdd {
    const { manager, care } = this;
    const { equations } = this.goal.system;
    const gained = (set: Bdd): Bdd => (isLeast(block) ? set : manager.without(care, set));
    let found = manager.or(gained(value), gained(this.values[index]));
    if (found === gained(this.values[index])) return gained(found);
    const here = new Set([index]);
    for (const member of here) {
      for (const { target, along } of equations[member].terms)
        if (!along && block.outer.includes(target)) here.add(target);
    }
    for (const member of here) {
      if (equations[member].operator !== (isLeast(block) ? OR : AND)) continue;
      for (const loop of equations[member].terms) {
        if (!loop.along || loop.target !== index) continue;
        const assumed = new Map([[index, this.values[index]]]);
        const assuming = (term: FlatTerm): Bdd | undefined => {
          if (term === loop) return gained(care);
          if (term.along || !here.has(term.target)) return undefined;
          if (!assumed.has(term.target)) {
            assumed.set(term.target, this.values[term.target]);
            assumed.set(term.target, this.evaluate(term.target, assuming));
          }
          return assumed.get(term.target);
        };
        found = this.structure.backwardClosure(found, loop.along, gained(this.evaluate(index, assuming)));
      }
    }
    return gained(found);
  }
}
