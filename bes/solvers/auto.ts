import { addCount, UNKNOWN, type Solution, type Solver } from "../solver.js";
import type { Algorithm, Game, Resumable } from "./game/game.js";
import { solverOf } from "./game/preprocess.js";
import { adopt, subsystemOf } from "./game/subgame.js";
import { solveOnTheFly } from "./on-the-fly/rounds.js";
import { StrategyImprovement } from "./strategy-improvement.js";
import { TangleLearning } from "./tangle-learning.js";
import { Zielonka } from "./zielonka.js";

// Work is measured in passes: one visit to each variable and edge of the subgame.
/** Zielonka's algorithm on the whole system. Splitting that into components costs about half as much. */
const WHOLE_SYSTEM_PASSES = 5;
/** The weighted work that Zielonka's algorithm does before the others are set up. */
const HEAD_START_PASSES = 14;
/** The smallest slice. */
const SLICE_PASSES = 4;
/** On this many variables even the worst case of Zielonka's algorithm costs less than scheduling. */
const TINY = 8;

/** An algorithm's weight is `base`, plus `gain` times the part of the way it went in the last two thirds of its work. */
interface Weight {
  readonly base: number;
  readonly gain: number;
}

/** Zielonka's algorithm is exponential where it stands still, while the others often end without warning. */
const ZIELONKA: Weight = { base: 1 / 8, gain: 96 };
const TANGLE_LEARNING: Weight = { base: 1, gain: 96 };
/** Its units of work are quicker, and its estimate of progress is less reliable. */
const STRATEGY_IMPROVEMENT: Weight = { base: 1.5, gain: 16 };
const MOST_WEIGHT = 6;

/**
 * A race costs the first thread a tenth of a second, and the second needs some tenths to answer. So it begins after a
 * few passes only on a game with this many variables and edges, and on a smaller one after about that much time.
 */
const LARGE_GAME = 1 << 18;
const RACE_AFTER_PASSES = 8;
const RACE_AFTER_WORK = 22_000_000;
/** In a race Zielonka's head start is this many times as long: setting up the others would slow both threads. */
const RACED_HEAD_START = 8;

/** One algorithm's run on a subgame, cut into slices. */
class Run {
  private algorithm: Resumable | undefined;
  /** Its work and progress at the beginning, and after each slice. */
  private readonly history: { work: number; progress: number }[] = [];

  constructor(
    private readonly begin: () => Resumable,
    private readonly weight: Weight,
    /** The sum of each slice's work over its weight. The least goes next, as in Waldspurger's stride scheduling. */
    public weightedWork: number,
  ) {}

  /** Slices grow with the work done, so that there are few of them, and the last one wastes little. */
  advance(leastWork: number, variables: number): void {
    const { history, weight } = this;
    const algorithm = (this.algorithm ??= this.begin());
    if (history.length === 0) history.push({ work: algorithm.work, progress: algorithm.progress });
    const began = history[0].work;
    algorithm.advance(Math.max(leastWork, (algorithm.work - began) / 8));
    const { work, progress } = algorithm;
    const earlier = history.filter((then) => 3 * (then.work - began) <= work - began).pop() ?? history[0];
    const recent = (progress - earlier.progress) / variables;
    const current = Math.min(weight.base + weight.gain * recent, MOST_WEIGHT);
    this.weightedWork += (work - history[history.length - 1].work) / current;
    history.push({ work, progress });
  }
}

/**
 * Interleaves three algorithms whose worst cases differ. Each resumes where it paused, and gets work in proportion to
 * a weight that rises with its recent progress. Weights are bounded, so the total is within a constant factor of the
 * best of the three. On a hard game, a second core races them with strategy improvement, which has no partial results
 * to share.
 */
class Portfolio implements Algorithm {
  private readonly zielonka: Zielonka;
  private tangles: TangleLearning | undefined;
  private improvement: StrategyImprovement | undefined;
  private switches = 0;
  /** What was undecided when the race began, and its solution if that has come. */
  private race: { members: Int32Array; solution?: () => Required<Solution> | undefined } | undefined;

  constructor(private readonly game: Game) {
    this.zielonka = new Zielonka(game);
  }

  get work(): number {
    return this.zielonka.work + (this.tangles?.work ?? 0) + (this.improvement?.work ?? 0);
  }

  counts(): Record<string, number> {
    const attractors = this.zielonka.counts().attractors + (this.tangles?.counts().attractors ?? 0);
    return { attractors, switches: this.switches };
  }

  attempt(members: Int32Array): void {
    this.zielonka.begin(members);
    this.zielonka.advance(WHOLE_SYSTEM_PASSES * this.sizeOf(members));
  }

  /** Stops once three quarters are decided: the caller splits the rest into components, and comes back. */
  solve(members: Int32Array): void {
    if (members.length <= TINY) return this.zielonka.solve(members);
    const { game } = this;
    const pass = this.sizeOf(members);
    this.beginRace();
    const headStart = HEAD_START_PASSES * pass * (this.race?.solution ? RACED_HEAD_START : 1);
    const begun = (algorithm: Resumable): Resumable => {
      algorithm.begin(game.keepUndecided(members.slice()));
      return algorithm;
    };
    const runs = [
      new Run(() => begun(this.zielonka), ZIELONKA, 0),
      new Run(() => begun((this.tangles ??= new TangleLearning(game))), TANGLE_LEARNING, headStart),
      new Run(() => begun((this.improvement ??= new StrategyImprovement(game))), STRATEGY_IMPROVEMENT, headStart),
    ];
    let last = runs[0];
    do {
      const next = runs.reduce((least, run) => (run.weightedWork < least.weightedWork ? run : least));
      this.beginRace();
      next.advance(SLICE_PASSES * pass, members.length);
      this.lookAtRace();
      if (next !== last) this.switches++;
      last = next;
    } while (!this.isMostlyDecided(members));
  }

  private beginRace(): void {
    const { game } = this;
    const { size, start } = game.system;
    const { secondCore } = game.context;
    const pass = size + start[size];
    const due = pass < LARGE_GAME ? RACE_AFTER_WORK : RACE_AFTER_PASSES * pass;
    if (this.race || !secondCore || this.work < due) return;
    const members = game.undecided();
    const system = subsystemOf(game, members, new Int32Array(size));
    this.race = { members, solution: secondCore.start("improveStrategies", system) };
  }

  private lookAtRace(): void {
    const { game, race } = this;
    const solution = race?.solution?.();
    if (!race || !solution) return;
    adopt(game, race.members, solution);
    addCount(game.context.stats, "decidedBySecondCore", 1);
  }

  private isMostlyDecided(members: Int32Array): boolean {
    const { game } = this;
    game.propagate();
    if (game.isFinished) return true;
    let undecided = 0;
    for (let index = 0; index < members.length; index++) undecided += +(game.values[members[index]] === UNKNOWN);
    return 4 * undecided <= members.length;
  }

  private sizeOf(members: Int32Array): number {
    const { start } = this.game.system;
    if (members.length === start.length - 1) return members.length + start[members.length];
    let size = members.length;
    for (let index = 0; index < members.length; index++) size += start[members[index] + 1] - start[members[index]];
    return size;
  }
}

export const portfolio = solverOf((game) => new Portfolio(game));

export const solver = {
  solve: portfolio.solve,
  solveLocally: (source, roots, context) =>
    solveOnTheFly(source, roots, context, { solver: portfolio, firstRound: 256, exactUpTo: 1 << 18 }),
} satisfies Solver;
