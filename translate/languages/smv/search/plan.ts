import type { Compiler } from "../terms/compile.js";
import type { Domain } from "../terms/domain.js";
import type { Failures } from "../terms/failures.js";
import { flatten } from "../terms/logic.js";
import type { Assignment, ConstraintSystem } from "../terms/system.js";
import { INPUT, NEXT, slotsOf, type Slot } from "../terms/term.js";
import { ConstraintPlanner } from "./constraints.js";
import { makeGoal, type Goal, type Plan, type Rule } from "./goal.js";

interface Unknown {
  readonly slot: Slot;
  readonly assignment: Assignment | undefined;
  readonly needs: Unknown[];
  readonly neededBy: Unknown[];
}

function isChoice({ assignment }: Unknown): boolean {
  return assignment === undefined || assignment.term.isSet;
}

/**
 * Puts each unknown after those its assignment needs (Kahn). Choices come as late as they can, since all that follows a
 * choice is done again for each of its values.
 */
function orderUnknowns({ unknowns, assignments }: ConstraintSystem): Unknown[] {
  const assignmentOf = new Map(assignments.map((assignment) => [assignment.slot, assignment]));
  const bySlot = new Map<Slot, Unknown>();
  for (const slot of unknowns) bySlot.set(slot, { slot, assignment: assignmentOf.get(slot), needs: [], neededBy: [] });
  const missing = new Map<Unknown, number>();
  for (const unknown of bySlot.values()) {
    for (const slot of unknown.assignment ? slotsOf(unknown.assignment.term, INPUT | NEXT) : []) {
      const needed = bySlot.get(slot) as Unknown;
      unknown.needs.push(needed);
      needed.neededBy.push(unknown);
    }
    missing.set(unknown, unknown.needs.length);
  }
  const ready: Unknown[][] = [[], [], []];
  const release = (unknown: Unknown): void => {
    missing.delete(unknown);
    ready[!isChoice(unknown) ? 0 : unknown.neededBy.length > 0 ? 1 : 2].push(unknown);
  };
  for (const unknown of [...bySlot.values()].reverse()) if (unknown.needs.length === 0) release(unknown);
  const ordered: Unknown[] = [];
  for (let next; (next = ready.find((list) => list.length > 0)?.pop());) {
    ordered.push(next);
    for (const waiting of next.neededBy) {
      const left = (missing.get(waiting) as number) - 1;
      if (left === 0) release(waiting);
      else missing.set(waiting, left);
    }
  }
  return ordered;
}

/**
 * The goals come in four stages: constraints on the current state alone; assignments that involve no choice; the other
 * constraints, which give values to the slots they need; and whatever is still open. Last, the constraints that may
 * fail are evaluated as they were written.
 */
export function planSearch(
  system: ConstraintSystem,
  domainOf: (slot: Slot) => Domain,
  failures: Failures,
  compiler: Compiler,
): Plan {
  const { terms } = failures;
  const ordered = orderUnknowns(system);
  const firstChoice = ordered.findIndex(isChoice);
  const early = firstChoice < 0 ? ordered : ordered.slice(0, firstChoice);
  const late = new Map(ordered.slice(early.length).map((unknown) => [unknown.slot, unknown]));

  const conjuncts = flatten("and", system.constraints.map(failures.relaxed), terms);
  const fallible = flatten("and", system.constraints, terms).filter(({ mayFail }) => mayFail);
  const guards = conjuncts.filter(({ reads }) => (reads & (INPUT | NEXT)) === 0);
  const constraints = conjuncts.filter(({ reads }) => (reads & (INPUT | NEXT)) !== 0);
  const constrained = new Set(slotsOf(terms.make("and", constraints), INPUT | NEXT).filter((slot) => late.has(slot)));
  for (const slot of constrained) {
    for (const needed of late.get(slot)?.needs ?? []) if (late.has(needed.slot)) constrained.add(needed.slot);
  }

  const open: Slot[] = [];
  const rules: Rule[] = [];
  /** A slot to choose, or a run of assignments that need no choice of their own. */
  const stages: (Slot | Assignment[])[] = [];
  for (const unknown of late.values()) {
    const { slot, assignment } = unknown;
    const last = stages.at(-1);
    if (isChoice(unknown) || constrained.has(slot)) {
      const needs = unknown.needs.map((needed) => needed.slot).filter((needed) => constrained.has(needed));
      rules[slot] = {
        domain: domainOf(slot),
        assignment,
        needs,
        enumerate: assignment && compiler.enumerator(assignment.term),
      };
      open.push(slot);
      stages.push(slot);
    } else if (Array.isArray(last)) last.push(assignment as Assignment);
    else stages.push([assignment as Assignment]);
  }

  const closing = stages.reduceRight(
    (next: Goal | undefined, stage): Goal =>
      Array.isArray(stage) ? makeGoal("run", compiler.assigner(stage), next) : makeGoal("choose", stage, next),
    fallible.length === 0 ? undefined : makeGoal("run", compiler.evaluator(terms.make("and", fallible)), undefined),
  );
  const planner = new ConstraintPlanner(terms, compiler, {
    mayBeOpen: (slot) => late.has(slot),
    isFree: (slot) => late.get(slot)?.assignment === undefined,
    domainOf,
  });
  const assignEarly = compiler.assigner(early.map(({ assignment }) => assignment as Assignment));
  const independent = [...late.values()].filter(
    ({ assignment, needs }) => assignment && !needs.some(({ slot }) => late.has(slot)),
  );
  const settle = makeGoal(
    "settle",
    independent.map(({ slot }) => slot),
    planner.goals(constraints, closing),
  );
  const first = planner.goals(guards, makeGoal("run", assignEarly, settle));
  return { first, open, rules };
}
