import { InputError, LimitError } from "../../bes/base/errors.js";
import { nearestHint } from "../../bes/base/suggest.js";
import { hundredths, type Stats } from "../../bes/solver.js";
import { explainExhaustion } from "../pipeline/memory.js";
import type { Run } from "../pipeline/run.js";
import { Refusal, type Attempt, type Engine, type EngineEntry } from "./engine.js";
import { Turns, type Contender } from "./turns.js";

/** One engine's part in one question. The engine is loaded when its first turn comes. */
class Entrant<Q, Answer> implements Contender {
  readonly name: string;
  readonly isIncomplete: boolean | undefined;
  readonly subsumes: string | undefined;
  readonly stats: Stats = {};
  private attempt: Attempt<Answer> | undefined;

  constructor(
    private readonly entry: EngineEntry<Q, Answer>,
    private readonly question: Q,
    private readonly run: Run,
    private readonly loaded: Map<string, Engine<Q, Answer>>,
  ) {
    ({ name: this.name, isIncomplete: this.isIncomplete, subsumes: this.subsumes } = entry);
  }

  share(): number {
    return this.attempt?.share ?? this.entry.share(this.question, this.run.options);
  }

  async begun(): Promise<Attempt<Answer>> {
    const { loaded, name } = this;
    const engine = loaded.get(name) ?? (await this.entry.load(this.run));
    loaded.set(name, engine);
    return (this.attempt ??= engine.attempt(this.question, this.stats));
  }

  close(): void {
    this.attempt?.close?.();
    this.attempt = undefined;
  }
}

/** With no other engine to give way to, an attempt goes on. */
async function toTheEnd<Answer>(attempt: Attempt<Answer>): Promise<Answer> {
  for (;;) {
    const answer = await attempt.resume();
    if (answer !== undefined) return answer;
  }
}

/** The one place that chooses an engine: the one that the user named, or else all that accept, in turns. */
export class EngineChoice<Q, Answer> {
  private readonly named: EngineEntry<Q, Answer> | undefined;
  private lastWinner: string | undefined;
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
    const entrants = this.accepting(question).map((entry) => new Entrant(entry, question, this.run, this.loaded));
    let [reported] = entrants;
    try {
      let answer: Answer;
      if (this.named) answer = await toTheEnd(await reported.begun());
      else [reported, answer] = await this.takeTurns(entrants);
      stats.engine = this.lastWinner = reported.name;
      return answer;
    } catch (error) {
      throw explainExhaustion(error);
    } finally {
      for (const entrant of entrants) entrant.close();
      for (const [name, figure] of Object.entries(reported.stats)) {
        stats[name] = typeof figure === "number" ? hundredths(Number(stats[name] ?? 0) + figure) : figure;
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

  private async takeTurns(entrants: readonly Entrant<Q, Answer>[]): Promise<[Entrant<Q, Answer>, Answer]> {
    const { budget } = this.run;
    const favourite = entrants.find(({ name, isIncomplete }) => name === this.lastWinner && !isIncomplete);
    const turns = new Turns(entrants, favourite);
    for (const { contender, milliseconds, isAlone } of turns) {
      try {
        const attempt = await contender.begun();
        const answer = await budget.sliceAsync({ milliseconds }, () =>
          isAlone ? toTheEnd(attempt) : attempt.resume(),
        );
        if (answer !== undefined) return [contender, answer];
      } catch (thrown) {
        const error = explainExhaustion(thrown);
        const endsOnlyThisEngine = error instanceof LimitError || error instanceof Refusal;
        if (!endsOnlyThisEngine || performance.now() >= budget.deadline) throw error;
        contender.close();
        turns.drop(contender, error);
      }
    }
    throw turns.failure;
  }
}
