import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { predecessors } from "../../bes/analysis/predecessors.js";
import { Budget } from "../../bes/base/budget.js";
import { sharedIfLong } from "../../bes/base/int-list.js";
import { seededRandom } from "../../bes/base/random.js";
import { twoCounters } from "../../bes/families/hard.js";
import { findFault } from "../../bes/proof/verifier.js";
import { portfolio } from "../../bes/solvers/auto.js";
import { Game } from "../../bes/solvers/game/game.js";
import { TASKS } from "../../bes/solvers/tasks.js";
import { host } from "../../src/host/index.js";
import { contextWith, systemOf } from "./support.js";

/** Gives a task's result at the poll with this number. */
function coreThatAnswersAt(poll) {
  const core = {
    isBusy: false,
    start(name, input) {
      core.isBusy = true;
      return () => (--poll === 0 ? TASKS[name](input) : undefined);
    },
    stop: () => (core.isBusy = false),
  };
  return core;
}

/** Two copies of a hard game side by side, under random variables that depend on both and on each other. */
function hardGame(seed, counters = 36) {
  const { size, start, targets, operators, priorities } = twoCounters(counters).system;
  const random = seededRandom(seed);
  return systemOf(2 * size + 200, (variable) => {
    if (variable >= 2 * size) return [random(2), random(9), [random(2 * size + 200), 2 * size + random(200)]];
    const own = variable % size;
    return [
      operators[own],
      priorities[own],
      [...targets.subarray(start[own], start[own + 1])].map((to) => to + variable - own),
    ];
  });
}

describe("the race against strategy improvement", () => {
  test.each([1, 4, 9])("keeps a proof whole when the answer comes at poll %i", (poll) => {
    const system = hardGame(poll);
    const context = { ...contextWith(), secondCore: coreThatAnswersAt(poll) };
    const solution = portfolio.solve(system, context);
    expect(findFault(system, solution, new Budget())).toBeFalsy();
    expect([context.stats.decidedBySecondCore, context.secondCore.isBusy]).toEqual([1, false]);
  });

  test("ends once the only variable wanted is decided", () => {
    const system = hardGame(5, 12);
    const { values } = portfolio.solve(system, contextWith());
    for (let onlyWanted = 0; onlyWanted < system.size; onlyWanted += 173) {
      const context = { ...contextWith(), secondCore: coreThatAnswersAt(3), onlyWanted };
      expect(portfolio.solve(system, context).values[onlyWanted]).toBe(values[onlyWanted]);
      expect(context.secondCore.isBusy).toBe(false);
    }
  });

  test("is won by the first thread if the second never answers", () => {
    const system = hardGame(0, 18);
    const context = { ...contextWith(), secondCore: coreThatAnswersAt(Infinity) };
    expect(findFault(system, portfolio.solve(system, context), new Budget())).toBeFalsy();
    expect([context.stats.decidedBySecondCore, context.secondCore.isBusy]).toEqual([undefined, false]);
  });
});

describe.skipIf(availableParallelism() < 2)("a real second core", () => {
  const size = 1 << 19;
  const random = seededRandom(3);
  const edges = { start: sharedIfLong(size + 1), targets: sharedIfLong(2 * size) };
  edges.start.forEach((_, node) => (edges.start[node] = 2 * node));
  edges.targets.forEach((_, edge) => (edges.targets[edge] = random(size)));
  const bytesOf = ({ start, targets }) => Buffer.concat([start, targets].map(({ buffer }) => Buffer.from(buffer)));
  const expected = bytesOf(predecessors(edges, new Budget()));

  test("reverses edges in shared memory, with no turn of the event loop", () => {
    const core = host.secondCore();
    const result = core.start("predecessors", edges);
    const budget = new Budget({ timeout: 30 });
    let reversed;
    while (!(reversed = result(budget))) budget.poll();
    core.stop();
    expect(bytesOf(reversed).equals(expected)).toBe(true);
  });

  test("leaves the work to the first thread once it is stopped", () => {
    const core = host.secondCore();
    const game = new Game({ ...edges, size }, { ...contextWith(), secondCore: core });
    game.expectPredecessors();
    core.stop();
    expect(bytesOf(game.predecessors).equals(expected)).toBe(true);
  });
});
