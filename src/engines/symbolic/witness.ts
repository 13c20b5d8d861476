import { FALSE } from "../../../bes/bdd/table.js";
import { conditionText, DEADLOCK, isConstant } from "../../../translate/modal/condition.js";
import type { ModalSystem } from "../../../translate/modal/modal-system.js";
import type { Claim, ModelPath } from "../../../translate/model/path.js";
import type { Block, FlatTerm } from "../../../translate/modal/flat-system.js";
import { Play, type Move, type Position } from "./play.js";
import type { SetSolver } from "./solver.js";
import type { Point, StateSpace } from "./space.js";

/** Follows the winner's play from the root down through the components, and writes down its path and its claims. */
class PathWriter {
  /** The last is a state, and each other also has the label of its step. */
  readonly points: Point[];
  readonly claims: Claim[] = [];
  loop: number | undefined;

  constructor(
    private readonly solver: SetSolver,
    private readonly descriptions: ModalSystem,
    private position: Position,
  ) {
    this.points = [position.state];
  }

  write(): void {
    const { goal, structure } = this.solver;
    const blockOf = new Map(goal.blocks.flatMap((block) => block.members.map((index) => [index, block] as const)));
    for (let isOpen = true; isOpen && goal.system.equations[this.position.index].node >= 0;) {
      this.claim(this.position.index);
      isOpen = structure.manager.scope(() => this.cross(blockOf.get(this.position.index) as Block));
    }
  }

  /** False if the path ends in this component. */
  private cross(block: Block): boolean {
    const play = new Play(this.solver, block);
    const found = play.hasOnePlayer() ? play.from(this.position) : undefined;
    if (!found) return false;
    found.moves.forEach((move, at) => {
      if (at === found.loop) this.loop = this.points.length - 1;
      this.take(move);
    });
    if (found.loop !== undefined) return false;
    if (!block.members.includes(this.position.index)) return true;
    // All of the loser's terms are lost here. The path goes on with one that has steps to show.
    const { goal, structure } = this.solver;
    const { equations } = goal.system;
    const { index, state } = this.position;
    const terms = equations[index].terms.filter(
      ({ when, along }) => !along && structure.manager.evaluate(structure.set(when), state),
    );
    for (const { target } of terms) this.claim(target);
    const showsSteps = ({ target }: FlatTerm): boolean =>
      [...goal.system.below(target)].some(
        (each) => play.isWinners(each) && equations[each].terms.some(({ along }) => along),
      );
    const isInternal = ({ target }: FlatTerm): number =>
      Number(this.descriptions.describe(equations[target].node).internal === true);
    const [term] = terms.filter(showsSteps).sort((a, b) => isInternal(a) - isInternal(b));
    if (term) this.take({ term, index: term.target, state });
    return term !== undefined;
  }

  private take({ term, index, state }: Move): void {
    const { points, claims, solver } = this;
    const { node } = solver.goal.system.equations[index];
    if (node < 0 && !isConstant(term.when) && !term.when.internal)
      claims.push({ position: points.length - 1, kind: "holds", text: conditionText(term.when) });
    const { along } = term;
    const step =
      along && solver.structure.manager.scope(() => solver.structure.stepBetween(this.position.state, state, along));
    if (step) points.splice(-1, 1, step, state);
    this.position = { index, state };
    const fairness = node < 0 ? undefined : this.descriptions.describe(node).fairness;
    if (fairness !== undefined)
      claims.push({
        position: points.length - 1,
        kind: "fair",
        text: fairness,
      });
  }

  private claim(index: number): void {
    const { node } = this.solver.goal.system.equations[index];
    if (node < 0) return;
    const { text, internal } = this.descriptions.describe(node);
    if (!internal)
      this.claims.push({ position: this.points.length - 1, kind: this.solver.holds ? "holds" : "fails", text });
  }
}

/** A counterexample or a witness, as far as one path can show it. Undefined for a truth that has no step to show. */
export function pathOf(solver: SetSolver, space: StateSpace, descriptions: ModalSystem): ModelPath | undefined {
  const { manager } = space;
  const { start, values, goal, holds, structure } = solver;
  return manager.scope(() => {
    const starts = holds ? start : manager.without(start, values[goal.root]);
    if (starts === FALSE) return undefined;
    const writer = new PathWriter(solver, descriptions, { index: goal.root, state: manager.pick(starts) });
    writer.write();
    const { points, claims } = writer;
    if (holds && points.length === 1 && writer.loop === undefined) return undefined;
    // A cycle without a step of the model is a deadlock's loop.
    const loop = writer.loop === points.length - 1 ? undefined : writer.loop;
    const endsInDeadlock = manager.evaluate(structure.set(DEADLOCK), points[points.length - 1]);
    return { ...space.replay(points, loop, endsInDeadlock), claims };
  });
}
