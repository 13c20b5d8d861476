import type { Budget } from "../../bes/base/budget.js";
import { addCount, type SolveContext } from "../../bes/solver.js";
import { OR } from "../../bes/system.js";
import type { Model, StepTable } from "../model/model.js";
import { dependenceOf, EVERYWHERE } from "./condition.js";
import { FlatSystem, isLeast, type Block, type FlatTerm } from "./flat-system.js";
import type { ModalSystem, Node } from "./modal-system.js";
import { ConditionTests, type StateTest, type StepTest } from "./tests.js";

/** Each equation takes a byte a state, and a pass over the model however few states need it. */
const MOST_EQUATIONS = 32;
/**
 * Labelling gives up after this many passes over the model's states and steps, and this many more for each equation on
 * a cycle. Making and solving one equation's variables costs about as much as ten.
 */
const FREE_PASSES = 2;
const PASSES_AN_EQUATION = 2;
/** Testing a state costs as much as following this many steps. */
const STATE_COST = 4;
/** V8 optimises a function that is called often sooner than one long loop. */
const BATCH = 256;

const [UNASKED, FAILS, PASSES] = [0, 1, 2];

/** A term with its tests compiled. All have one shape, which keeps the loop over them monomorphic. */
interface TermTest {
  readonly truths: Uint8Array;
  readonly when: StateTest | undefined;
  readonly isStep: boolean;
  readonly along: StepTest | undefined;
  /** What `along` has said of each label, if it reads nothing else. */
  readonly byLabel: Uint8Array | undefined;
}

interface EquationTest {
  readonly truths: Uint8Array;
  /** The truth of one term that decides the equation. */
  readonly decisive: number;
  readonly terms: readonly TermTest[];
}

/**
 * The labelling algorithm of Clarke, Emerson and Sistla, with nested iteration for alternation. It sweeps up and down
 * the states and updates truths in place. Most state spaces are shallow, or numbered along their paths, so that a few
 * sweeps reach the fixpoint, and no Boolean variable or edge is ever made.
 */
class Labelling {
  work = 0;
  sweeps = 0;
  readonly equations: readonly EquationTest[];

  constructor(
    system: FlatSystem,
    private readonly model: Model,
    private readonly table: StepTable,
    private readonly budget: Budget,
    private readonly mostWork: number,
  ) {
    const tests = new ConditionTests(model);
    const truths = system.equations.map(() => new Uint8Array(model.stateCount));
    const testOf = ({ target, when, along }: FlatTerm): TermTest => ({
      truths: truths[target],
      when: when === EVERYWHERE ? undefined : tests.ofState(when),
      isStep: along !== undefined,
      along: along && along !== EVERYWHERE ? tests.ofStep(along) : undefined,
      byLabel: along && !dependenceOf(along).state ? new Uint8Array(model.labels.length) : undefined,
    });
    this.equations = system.equations.map(({ operator, terms }, index) => ({
      truths: truths[index],
      decisive: Number(operator === OR),
      terms: terms.map(testOf),
    }));
  }

  /** False if the work ran out. */
  solve(block: Block): boolean {
    const outer = block.outer.map((index) => this.equations[index]);
    // Without a cycle, it is cheaper to begin with the truth that no term has to show.
    const first = block.isCyclic ? Number(!isLeast(block)) : 1 - outer[0].decisive;
    for (const { truths } of outer) truths.fill(first);
    if (!block.isCyclic && outer[0].terms.length === 0) return true;
    for (;;) {
      if (!block.inner.every((inner) => this.solve(inner))) return false;
      let sweeps = 0;
      for (let hasChanged = true; hasChanged; sweeps++) {
        if (this.work > this.mostWork) return false;
        hasChanged = this.sweep(outer, first) && block.isCyclic;
      }
      if (sweeps === 1 || block.inner.length === 0) return true;
    }
  }

  /** Iteration is monotone, so only the truths that are still `first` can change. True if one did. */
  private sweep(equations: readonly EquationTest[], first: number): boolean {
    const { stateCount } = this.model;
    const step = this.sweeps++ % 2 === 0 ? -1 : 1;
    let changes = 0;
    for (let done = 0; done < stateCount; done += BATCH) {
      const { work } = this;
      const count = Math.min(BATCH, stateCount - done);
      changes += this.update(equations, first, step > 0 ? done : stateCount - 1 - done, step, count);
      this.budget.spend(this.work - work);
    }
    return changes > 0;
  }

  private update(equations: readonly EquationTest[], first: number, from: number, step: number, count: number): number {
    let changes = 0;
    for (let state = from, left = count; left > 0; left--, state += step) {
      for (let index = 0; index < equations.length; index++) {
        const equation = equations[index];
        if (equation.truths[state] !== first || this.truthOf(equation, state) === first) continue;
        equation.truths[state] = 1 - first;
        changes++;
      }
    }
    this.work += (count * equations.length) >> 1;
    return changes;
  }

  private truthOf({ decisive, terms }: EquationTest, state: number): number {
    const { start, labels, targets } = this.table;
    this.work += STATE_COST;
    for (let index = 0; index < terms.length; index++) {
      const { truths, when, isStep, along, byLabel } = terms[index];
      if (!isStep && truths[state] !== decisive) continue;
      if (when !== undefined && !when(state)) continue;
      if (!isStep) return decisive;
      const [first, end] = [start[state], start[state + 1]];
      let step = first;
      for (; step < end; step++) {
        if (truths[targets[step]] !== decisive) continue;
        if (along === undefined) break;
        const label = labels[step];
        let answer = byLabel === undefined ? UNASKED : byLabel[label];
        if (answer === UNASKED) answer = along(state, label, targets[step]) ? PASSES : FAILS;
        if (byLabel !== undefined) byLabel[label] = answer;
        if (answer === PASSES) break;
      }
      this.work += step - first;
      if (step < end) return decisive;
    }
    return 1 - decisive;
  }
}

/**
 * The truth of `root` in every state of a model with a table, reachable or not. Undefined where a product is the better
 * way: without a fixpoint, with many equations, or if the fixpoints prove deep. No term may depend on weights.
 */
export function labelStates(
  model: Model,
  equations: ModalSystem,
  root: Node,
  { budget, stats }: Pick<SolveContext, "budget" | "stats">,
  freePasses = FREE_PASSES,
): Uint8Array | undefined {
  const { table, stateCount } = model;
  if (!table) return undefined;
  const system = new FlatSystem(equations, () => model.labels.map(({ action }) => action));
  const number = system.add(root, budget);
  const variables = system.equations.length * stateCount;
  if (system.equations.length > MOST_EQUATIONS || variables > budget.limits.maxVariables) return undefined;
  const blocks = system.blocks(budget);
  const onCycles = blocks.flatMap(({ isCyclic, members }) => (isCyclic ? members : [])).length;
  if (onCycles === 0) return undefined;
  const pass = STATE_COST * stateCount + table.start[stateCount];
  const labelling = new Labelling(system, model, table, budget, (freePasses + PASSES_AN_EQUATION * onCycles) * pass);
  const isSolved = blocks.every((block) => labelling.solve(block));
  const counts = { work: labelling.work, sweeps: labelling.sweeps, variables: isSolved ? variables : 0, edges: 0 };
  for (const [name, count] of Object.entries(counts)) addCount(stats, name, count);
  return isSolved ? labelling.equations[number].truths : undefined;
}
