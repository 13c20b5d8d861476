import type { SolverOptions } from "../../bes/solver.js";
import type { CustomSolver } from "../../bes/solvers/custom.js";
import type { Limits } from "../../bes/base/budget.js";
import type { Place } from "../../bes/base/errors.js";
import type { LogicName, TranslationOptions } from "../../translate/formula/formula.js";
import type { InputSpec } from "../input/open.js";

export interface Note {
  readonly kind: "warning" | "note";
  readonly message: string;
  readonly place?: Place;
}

/** The command line's options, under their camelCase names. Each function reads those that bear on it. */
export interface Options extends SolverOptions, TranslationOptions, Partial<Limits> {
  /** The method that decides: "auto" by default, which means "explicit" where `solver` names another than "auto". */
  readonly engine?: string;
  /** The most steps that the bounded engine unrolls. */
  readonly bound?: number;
  /** A name that `solvers()` lists, "auto" by default, or a solver of your own. */
  readonly solver?: string | CustomSolver;
  /** The symbolic engine's first order of variables or places, in NuSMV's `.ord` form. */
  readonly variableOrder?: InputSpec;
  readonly logic?: LogicName | "ctl*" | "mctl*";
  /** Take only the formula with this name, or with this number, counting from 1. */
  readonly only?: string;
  /** The format of the model or system, where its extension does not tell. */
  readonly format?: string;
  /** An mCRL2 specification that declares the sorts and functions of formulas. */
  readonly data?: InputSpec;
  readonly process?: string;
  /** Read a game as one in which the lowest priority seen infinitely often decides. */
  readonly minParity?: boolean;
  /** Any warning is thrown as an InputError. */
  readonly strict?: boolean;
  /** Also list the states in which a formula holds, or the true variables. */
  readonly states?: boolean;
  /**
   * Threads over which `check` spreads its formulas, each with a copy of the model. Left out, formulas take turns, and
   * the solver `auto` may give part of its work to a second thread.
   */
  readonly jobs?: number;
  /** Seconds for reading, and again for each result. */
  readonly timeout?: number;
  /** Megabytes for the whole process. By default, nine tenths of the machine's. */
  readonly maxMemory?: number;
  /** Stops clingo at once. Native solving does not yield to the event loop, so it notices only between phases. */
  readonly signal?: AbortSignal;
  /** Called with each warning and note as it arises. */
  readonly onNote?: (note: Note) => void;
  /** Called about ten times a second during long work. */
  readonly onProgress?: (activity: string) => void;
}
