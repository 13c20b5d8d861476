import { NONE } from "../base/int-list.js";
import { AND, OR } from "../system.js";
import type { Algorithm, Game, Player } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { PrioritySorter } from "./game/sort.js";
import { Valuation } from "./game/valuation.js";

/**
 * Strategy improvement after Vöge and Jurdziński, in the form of Björklund and Vorobyov: Even may stop the play before
 * any variable, and at first always does. Odd finds its best response by improvement too, as Fearnley does. All
 * profitable switches are made at once.
 */
export class StrategyImprovement implements Algorithm {
  work = 0;
  private improvements = 0;
  private evaluations = 0;
  /** A member's node: its rank by rising priority, from 1. Node 0 ends the play, and stands for decided variables. */
  private readonly nodeOf: Int32Array;

  /** Where it last gave up, so that the same subgame need not start again. */
  private paused: { members: Int32Array; valuation: Valuation } | undefined;

  constructor(private readonly game: Game) {
    this.nodeOf = new Int32Array(game.system.size);
  }

  counts(): Record<string, number> {
    return { iterations: this.improvements, valuations: this.evaluations };
  }

  solve(subgame: Int32Array, limit: number): void {
    const { game, nodeOf } = this;
    if (this.paused?.members.length !== subgame.length || subgame.some((variable) => nodeOf[variable] === 0)) {
      this.paused = this.begin(subgame.slice());
    }
    const { members, valuation } = this.paused;
    if (!this.optimise(members, valuation, limit)) return;
    members.forEach((variable, index) => {
      game.decide(variable, valuation.isEndless(index + 1) ? OR : AND, members[valuation.choice[index + 1] - 1]);
    });
  }

  private begin(members: Int32Array): { members: Int32Array; valuation: Valuation } {
    const { nodeOf } = this;
    const { start, targets, priorities } = this.game.system;
    for (const variable of this.paused?.members ?? []) nodeOf[variable] = 0;
    new PrioritySorter(priorities).sort(members, new Int32Array(members.length), 0, members.length);
    members.reverse().forEach((variable, index) => (nodeOf[variable] = index + 1));
    const valuation = new Valuation(members.length + 1, (node) => priorities[members[node - 1]] & 1);
    const { choice } = valuation;
    members.forEach((variable, index) => {
      for (let edge = start[variable]; choice[index + 1] === 0; edge++) choice[index + 1] = nodeOf[targets[edge]];
    });
    return { members, valuation };
  }

  private optimise(members: Int32Array, valuation: Valuation, limit: number): boolean {
    while (this.work <= limit) {
      valuation.evaluate();
      this.evaluations++;
      if (this.switchAll(members, valuation, AND) > 0) continue;
      this.improvements++;
      if (this.switchAll(members, valuation, OR) + valuation.resumeProfitable() === 0) return true;
    }
    return false;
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
