import { InputError, LimitError } from "../../bes/base/errors.js";
import { nearestHint } from "../../bes/base/suggest.js";
import type { Stats } from "../../bes/solver.js";
import { explainExhaustion } from "../pipeline/memory.js";
import type { Run } from "../pipeline/run.js";
import { Refusal, type Attempt, type Engine, type EngineEntry } from "./engine.js";

/** For a share of 1. A small input is decided within it, and so loads no second engine. */
const FIRST_SLICE_MS = 200;
/** An engine that starts anew in each slice then loses at most as much time as its last slice takes. */
const GROWTH = 2;
/** The engine that decided the last question on this model goes first, with its share multiplied by this. */
const FAVOUR = 3;
/** Once only incomplete engines are left, they get this many more rounds. */
const LAST_ROUNDS = 1;

interface Contender<Q, Answer> {
  readonly entry: EngineEntry<Q, Answer>;
  readonly stats: Stats;
  attempt?: Attempt<Answer>;
}

/** An attempt gives way only if there is another to give way to. */
async function resumed<Answer>(attempt: Attempt<Answer>, isAlone: boolean): Promise<Answer | undefined> {
  for (;;) {
    const answer = await attempt.resume();
    if (answer !== undefined || !isAlone) return answer;
  }
}

/** The one place that chooses an engine: the one that the user named, or else all that accept, in turns. */
export class EngineChoice<Q, Answer> {
  private readonly named: EngineEntry<Q, Answer> | undefined;
  private lastWinner: EngineEntry<Q, Answer> | undefined;
  private readonly loaded = new Map<string, Engine<Q, Answer>>();

  constructor(
    private readonly entries: readonly EngineEntry<Q, Answer>[],
    private readonly run: Run,
  ) {
    const { engine: name = "auto", solver = "auto" } = run.options;
    if (name === "auto" && solver !== "auto")
      this.entries = entries.filter((entry) => entry.name === "explicit" || entry.takesSolver);
    this.named = entries.find((entry) => entry.name === name);
    if (this.named || name === "auto") return;
    const names = ["auto", ...entries.map((entry) => entry.name)];
    throw new InputError(`unknown engine "${name}"${nearestHint(name, names)}. The engines are ${names.join(", ")}`);
  }

  /** Adds to `stats` the figures of the engine that decides, or else of the first that was tried. */
  async answer(question: Q, stats: Stats): Promise<Answer> {
    const contenders = this.accepting(question).map((entry): Contender<Q, Answer> => ({ entry, stats: {} }));
    let [reported] = contenders;
    try {
      const [winner, answer] = await this.takeTurns(question, contenders);
      reported = winner;
      this.lastWinner = winner.entry;
      stats.engine = winner.entry.name;
      return answer;
    } finally {
      for (const { attempt } of contenders) attempt?.close?.();
      for (const [name, figure] of Object.entries(reported.stats)) {
        stats[name] = typeof figure === "number" ? Math.round(100 * (Number(stats[name] ?? 0) + figure)) / 100 : figure;
      }
    }
  }

  private accepting(question: Q): readonly EngineEntry<Q, Answer>[] {
    const { named, run } = this;
    if (!named) return this.entries.filter((entry) => entry.refusal(question, run.options) === undefined);
    const refusal = named.refusal(question, run.options);
    if (refusal !== undefined) throw new Refusal(named.name, refusal);
    return [named];
  }

  /** Round-robin over growing slices of one budget, so that the total stays within a constant factor of the best. */
  private async takeTurns(
    question: Q,
    contenders: readonly Contender<Q, Answer>[],
  ): Promise<[Contender<Q, Answer>, Answer]> {
    const { budget, options } = this.run;
    const subsumed = new Set(contenders.map(({ entry }) => entry.subsumes));
    const isFavoured = ({ entry }: Contender<Q, Answer>): boolean => entry === this.lastWinner && !entry.isIncomplete;
    const inOrder = contenders.toSorted((a, b) => Number(isFavoured(b)) - Number(isFavoured(a)));
    const left = new Set(inOrder.filter(({ entry }) => !subsumed.has(entry.name)));
    const shareOf = ({ entry, attempt }: Contender<Q, Answer>): number =>
      attempt?.share ?? entry.share(question, options);
    let failure: LimitError | Refusal | undefined;
    for (let unit = FIRST_SLICE_MS, lastRounds = LAST_ROUNDS; left.size > 0; unit *= GROWTH) {
      if (!this.named && [...left].every(({ entry }) => entry.isIncomplete) && lastRounds-- === 0) break;
      for (const contender of left) {
        const share = shareOf(contender);
        const isAlone = [...left].every((other) => other === contender || shareOf(other) === 0);
        if (share === 0 && !isAlone) continue;
        const isUnsliced = isAlone && (this.named || !contender.entry.isIncomplete);
        const milliseconds = isUnsliced ? Infinity : (share || 1) * unit * (isFavoured(contender) ? FAVOUR : 1);
        try {
          const attempt = (contender.attempt ??= await this.begin(contender, question));
          const answer = await budget.sliceAsync({ milliseconds }, () => resumed(attempt, isAlone));
          if (answer !== undefined) return [contender, answer];
        } catch (thrown) {
          const error = explainExhaustion(thrown);
          if (!(error instanceof LimitError || error instanceof Refusal)) throw error;
          if (performance.now() >= budget.deadline) throw error;
          // A limit says more than a refusal, unless it is only that an incomplete search has found nothing.
          if (!(failure instanceof LimitError) && (this.named || !contender.entry.isIncomplete)) failure = error;
          left.delete(contender);
          const heir = contenders.find(({ entry }) => entry.name === contender.entry.subsumes);
          if (heir && error instanceof Refusal) left.add(heir);
          contender.attempt?.close?.();
          contender.attempt = undefined;
        }
      }
    }
    throw failure;
  }

  private async begin({ entry, stats }: Contender<Q, Answer>, question: Q): Promise<Attempt<Answer>> {
    let engine = this.loaded.get(entry.name);
    if (!engine) this.loaded.set(entry.name, (engine = await entry.load(this.run)));
    return engine.attempt(question, stats);
  }
}
