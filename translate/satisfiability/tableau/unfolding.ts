import { components, hasCycle } from "../../../bes/analysis/components.js";
import type { Budget } from "../../../bes/base/budget.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import { AND } from "../../../bes/system.js";
import { edgesOf, type Closure } from "./closure.js";
import type { Regions } from "./regions.js";
import { ROOT, type Mark } from "./threads.js";
import { markKey, type Variables } from "./variables.js";

/** The marks of a thread on its way from an obligation to a step. On that way they only get accepted or dropped. */
interface Context {
  readonly marks: readonly Mark[];
  readonly unfolded: Map<number, Bdd>;
}

/** Unfolds a subformula until only letters, `previous` formulas and steps are left, as a decision diagram. */
export class Unfolding {
  private readonly contexts = new Map<string, Context>();
  private readonly unmarked = this.contextOf([]);
  /** For a subformula that reaches itself without a step, all that share such a cycle with it. */
  private readonly unguarded = new Map<number, readonly number[]>();

  constructor(
    private readonly closure: Closure,
    private readonly regions: Regions,
    private readonly variables: Variables,
    private readonly budget: Budget,
  ) {
    const edges = edgesOf(closure, ({ kind }) => kind === "junction");
    const parts = components(edges, budget);
    for (let part = 0; part < parts.count; part++) {
      if (!hasCycle(edges, parts, part)) continue;
      const members = [...parts.members.subarray(parts.start[part], parts.start[part + 1])];
      for (const member of members) this.unguarded.set(member, members);
    }
  }

  /** The moves carry the marks on, so that the diagram also tells where the subformula's threads go. */
  of(subformula: number, marks: readonly Mark[] = []): Bdd {
    return this.unfold(subformula, marks.length === 0 ? this.unmarked : this.contextOf(marks));
  }

  private contextOf(marks: readonly Mark[]): Context {
    const key = marks.map(markKey).join();
    let context = this.contexts.get(key);
    if (!context) this.contexts.set(key, (context = { marks, unfolded: new Map() }));
    return context;
  }

  private enter(subformula: number, context: Context): Context {
    if (context === this.unmarked) return context;
    const marks = context.marks.flatMap((mark) => {
      const { members, threshold, isWeak } = this.regions.list[mark.region];
      if (!members.has(subformula)) return [];
      return !isWeak && this.closure[subformula].priority >= threshold ? { ...mark, isAccepted: true } : mark;
    });
    return this.contextOf(marks);
  }

  private unfold(subformula: number, before: Context): Bdd {
    let result = before.unfolded.get(subformula);
    if (result !== undefined) return result;
    const context = this.enter(subformula, before);
    const cycle = this.unguarded.get(subformula);
    if (context !== before) result = this.unfold(subformula, context);
    else if (cycle) result = this.solve(cycle, context).get(subformula) as Bdd;
    else result = this.combine(subformula, context, (operand) => this.unfold(operand, context));
    before.unfolded.set(subformula, result);
    return result;
  }

  private combine(subformula: number, { marks }: Context, valueOf: (operand: number) => Bdd): Bdd {
    const { variables } = this;
    const { kind, operator, operands } = this.closure[subformula];
    this.budget.spend(8 * (operands.length + 1));
    if (kind === "letter") return variables.truth(subformula) ^ Number(operator === AND);
    if (kind === "previous") return variables.truth(subformula);
    if (kind === "junction") {
      const dual = Number(operator !== AND);
      return variables.conjunction(operands.map((operand) => valueOf(operand) ^ dual)) ^ dual;
    }
    // An accepted thread also makes the move of one that is not, which is thereby a subset, and preferred.
    const carried = marks.flatMap((mark) => [
      ...(mark.holder === ROOT ? [] : [{ ...mark, isAccepted: false }]),
      ...(mark.isAccepted ? [mark] : []),
    ]);
    return variables.conjunction([undefined, ...carried].map((mark) => variables.move(subformula, mark)));
  }

  /** Unguarded fixpoints are found by nested iteration over diagrams, the highest priority outermost. */
  private solve(cycle: readonly number[], context: Context): ReadonlyMap<number, Bdd> {
    const members = cycle.filter((member) => this.enter(member, context) === context);
    const priorityOf = (member: number): number => this.closure[member].priority;
    const priorities = [...new Set(members.map(priorityOf))].sort((a, b) => b - a);
    const values = new Map<number, Bdd>();
    const valueOf = (operand: number): Bdd => values.get(operand) ?? this.unfold(operand, context);
    const iterate = (depth: number): void => {
      if (depth === priorities.length) return;
      const block = members.filter((member) => priorityOf(member) === priorities[depth]);
      for (const member of block) values.set(member, priorities[depth] % 2 === 0 ? TRUE : FALSE);
      for (let isStable = false; !isStable;) {
        iterate(depth + 1);
        isStable = true;
        for (const member of block) {
          const value = this.combine(member, context, valueOf);
          isStable &&= value === values.get(member);
          values.set(member, value);
        }
      }
    };
    iterate(0);
    for (const [member, value] of values) context.unfolded.set(member, value);
    return values;
  }
}
