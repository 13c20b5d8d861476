import { NONE } from "../base/int-list.js";
import { UNKNOWN } from "../solver.js";
import { AND, OR } from "../system.js";
import type { Game, Player, Resumable } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { PrioritySorter } from "./game/sort.js";
import { Valuation } from "./game/valuation.js";

/**
 * Strategy improvement after Vöge and Jurdziński, in the form of Björklund and Vorobyov: Even may stop the play before
 * any variable, and at first always does. Odd finds its best response by improvement too, as Fearnley does. All
 * profitable switches are made at once.
 */
export class StrategyImprovement implements Resumable {
  progress = 0;
  work = 0;
  private improvements = 0;
  private evaluations = 0;
  private hasResumed = false;
  /** A member's node: its rank by rising priority, from 1. Node 0 ends the play, and stands for decided variables. */
  private readonly nodeOf: Int32Array;
  /** The members, by node. */
  private members: Int32Array = new Int32Array(0);
  private valuation = new Valuation(1, () => OR);

  constructor(private readonly game: Game) {
    this.nodeOf = new Int32Array(game.system.size);
  }

  counts(): Record<string, number> {
    return { iterations: this.improvements, valuations: this.evaluations };
  }

  solve(members: Int32Array): void {
    this.begin(members);
    this.advance(Infinity);
  }

  begin(subgame: Int32Array): void {
    const { nodeOf } = this;
    const { start, targets, priorities } = this.game.system;
    for (const variable of this.members) nodeOf[variable] = 0;
    this.hasResumed = false;
    const members = (this.members = subgame.slice());
    new PrioritySorter(priorities).sort(members, new Int32Array(members.length), 0, members.length);
    members.reverse().forEach((variable, index) => (nodeOf[variable] = index + 1));
    this.valuation = new Valuation(members.length + 1, (node) => priorities[members[node - 1]] & 1);
    const { choice } = this.valuation;
    members.forEach((variable, index) => {
      for (let edge = start[variable]; choice[index + 1] === 0; edge++) choice[index + 1] = nodeOf[targets[edge]];
    });
  }

  advance(work: number): void {
    const { members, valuation } = this;
    for (const limit = this.work + work; this.work <= limit;) {
      valuation.evaluate();
      this.evaluations++;
      if (this.switchAll(members, valuation, AND) > 0) continue;
      this.improvements++;
      const switches = this.switchAll(members, valuation, OR);
      const resumed = valuation.resumeProfitable();
      // The first improvement resumes at every even priority, however far off the solution is.
      if (this.hasResumed) this.progress += resumed;
      this.hasResumed = true;
      if (switches + resumed === 0) return this.decideAll();
    }
  }

  private decideAll(): void {
    const { game, members, valuation } = this;
    members.forEach((variable, index) => {
      if (game.values[variable] !== UNKNOWN) return;
      game.decide(variable, valuation.isEndless(index + 1) ? OR : AND, members[valuation.choice[index + 1] - 1]);
    });
  }

  private switchAll(members: Int32Array, valuation: Valuation, player: Player): number {
    const { nodeOf } = this;
    const { choice } = valuation;
    const { start, targets, operators } = this.game.system;
    const better = player === OR ? 1 : -1;
    let switches = 0;
    let work = 4 * members.length;
    for (let node = 1; node <= members.length; node++) {
      const variable = members[node - 1];
      if (operators[variable] !== player) continue;
      let best = NONE;
      for (let edge = start[variable]; edge < start[variable + 1]; edge++) {
        const other = nodeOf[targets[edge]];
        if (other === 0 || valuation.compareEntering(other, choice[node]) !== better) continue;
        best = choice[node] = other;
      }
      if (best !== NONE) switches++;
      work += 2 * (start[variable + 1] - start[variable]);
    }
    this.work += work;
    this.game.budget.spend(work);
    return switches;
  }
}

export const solver = solverOf((game) => new StrategyImprovement(game));
