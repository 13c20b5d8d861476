import { InputError } from "../../bes/base/errors.js";
import type { Stats } from "../../bes/solver.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { ModelFile } from "../../translate/languages/format.js";
import type { ModelPath } from "../../translate/model/path.js";
import type { Options } from "../pipeline/options.js";
import type { Run } from "../pipeline/run.js";
import type { Decision } from "./explicit/decide.js";

/** Does the formula hold in the file's model? */
export interface Question {
  readonly file: ModelFile;
  readonly formula: Formula;
  /** True if the verdict's witness will be asked for. */
  readonly wantsEvidence: boolean;
}

/** Why a verdict is right: solved equations, a replayed path, or only a sentence on how it was found. */
export type Witness =
  | { readonly kind: "proof"; readonly decision: Decision }
  | { readonly kind: "path"; readonly path: ModelPath }
  | { readonly kind: "none"; readonly reason: string };

export interface Verdict {
  readonly holds: boolean;
  /** The answer to a query for a number; null if there is none. */
  readonly value?: number | null;
  /** Under the option `states`: the names of the reachable states in which the formula holds. */
  readonly states?: readonly string[];
  /** Under the option `certify`: ends the sentence "--certify does not check …". */
  readonly unchecked?: string;
  /** Called at most once, under a fresh budget. A limit met here costs the evidence, and not the verdict. */
  witness(): Promise<Witness>;
}

/** One engine's work on one question. */
export interface Attempt<Answer = Verdict> {
  /**
   * Works until it has the answer. Under `auto` a slice of `run.budget` may end first, and this is then called again
   * with a longer one, so an attempt keeps what progress it can. It may also give way by returning undefined.
   * A LimitError or a Refusal ends the attempt, and leaves the question to the other engines.
   */
  resume(): Promise<Answer | undefined>;
  /** Overrides the entry's `share`, and may change as the work goes. Infinity claims all the time that is left. */
  readonly share?: number;
  /** Stops any work in the background, and lets go of what only this question needed. */
  close?(): void;
}

/** Made once for all the questions on one file, so that they can share work. */
export interface Engine<Q = Question, Answer = Verdict> {
  attempt(question: Q, stats: Stats): Attempt<Answer>;
}

/** A line of the registry. The engine is loaded only when its first slice comes. */
export interface EngineEntry<Q = Question, Answer = Verdict> {
  readonly name: string;
  /** What it cannot take, ending "the NAME engine does not take …"; undefined if it can try. Cheap, and loads nothing. */
  refusal(question: Q, options: Options): string | undefined;
  /** Its part of the time under `auto`, beside the other engines' parts. With 0, it runs only if all others fail. */
  share(question: Q, options: Options): number;
  /** True if it may search for ever without meeting a limit. `auto` then does not wait long for it alone. */
  readonly isIncomplete?: boolean;
  /** An engine whose search is part of this one's. `auto` runs that one only if this one refuses. */
  readonly subsumes?: string;
  /** True if it leaves its equations to `--solver`. Under `auto`, a named solver means these and the explicit engine. */
  readonly takesSolver?: boolean;
  load(run: Run): Promise<Engine<Q, Answer>>;
}

/** An engine has found, on a closer look, that it cannot take the question. */
export class Refusal extends InputError {
  constructor(engine: string, what: string) {
    super(`the ${engine} engine does not take ${what}`);
  }
}
