import type { Stats } from "../../bes/solver.js";
import type { Budget } from "../../bes/base/budget.js";
import type { Notes } from "../../bes/base/errors.js";
import type { Source } from "../../bes/base/source.js";
import type { MuFormula } from "../logics/mu/formula.js";
import type { PathQuery } from "../logics/path/tree.js";
import type { ModalSystem, Node } from "../modal/modal-system.js";
import type { ModalQuery } from "../modal/query.js";
import type { Atom, DeadlockMode, Model, Signature, State } from "../model/model.js";

export type LogicName = "mu" | "ctl" | "ltl" | "ctlstar" | "mctlstar" | "wctl" | "sync";

export interface TranslationOptions {
  /** Further labels that count as `tau`. */
  readonly tau?: readonly string[];
  /** Path quantifiers range over paths on which each of these holds infinitely often. */
  readonly fair?: readonly string[];
  readonly deadlocks?: "loop" | "finite" | "error";
  readonly automaton?: "tgba" | "ba" | "state-labelled" | "testing";
  /** For weighted CTL. */
  readonly encoding?: "symbolic" | "direct";
  /** False turns off rewriting and stubborn sets. */
  readonly reduction?: boolean;
  /** The solver's proof is checked. A logic that decides a part by other means says so in a note. */
  readonly certify?: boolean;
}

/** A formula compiled for one model. It holds in a state s of that model if `root` is true in `entry(s)`. */
export interface Translation {
  /** The model given, or one that wraps it. */
  readonly model: Model;
  readonly equations: ModalSystem;
  readonly root: Node;
  /** Absent where the states keep their numbers. */
  entry?(state: State): State;
  /** The states of the model given that decide the verdict, if not its initial ones. */
  readonly initial?: readonly State[];
  /** What has been decided beforehand, and so is a constant in these equations. */
  readonly precomputed?: string;
  /** True if the nodes are few, and any of them may be asked in any state without a refusal or a blow-up. */
  readonly isTotal?: boolean;
  /** True if a local search is likely to end early, even where the model is stored. */
  readonly solveLocally?: boolean;
  /** The answer to a query for a number, such as the least bound; null if there is none. */
  readonly value?: number | null;
  /** Gives the notes that depend on what was explored. */
  afterSolving?(): void;
}

export interface CompileContext {
  readonly options: TranslationOptions;
  readonly budget: Budget;
  readonly notes: Notes;
  readonly stats: Stats;
  /** True if the equations will be exported, shown or explained: they should then carry the whole argument. */
  readonly inspected: boolean;
  /** True if a linear formula must give a system in which only one player chooses, whatever that costs. */
  readonly onePlayer?: boolean;
}

export interface TranslationContext extends CompileContext {
  /** True if the formula will be asked in every reachable state, not only the initial ones. */
  readonly everyState: boolean;
  /** The states that the formula is asked in, if not the model's initial ones. */
  readonly initial?: readonly State[];
  /** True if fair cycles may be found by a search of their own, which no solver or proof check sees. */
  readonly searchesCycles?: boolean;
  /** The initial states with a fair path, by conditions. Whoever asks several formulas of one model keeps this. */
  readonly fairStarts?: Map<string, readonly State[]>;
  /** True if the equations will be written out or measured, and not solved. */
  readonly exported: boolean;
  /**
   * Solves an earlier stage with the user's solver, and gives its truth (0 or 1) in each of `states`. This is the one
   * way in which a logic with memory, weights or synchronisation learns inner truths before it builds outer equations.
   */
  decide(stage: Translation, states: ArrayLike<State>): Promise<Uint8Array>;
}

export interface FormulaDepth {
  readonly nesting: number;
  readonly emersonLei: number;
  readonly niwinski: number;
}

/** A parsed formula of any logic. */
export interface Formula {
  /** The name that its file gives it, or else its text. */
  readonly name: string;
  readonly text: string;
  readonly logic: LogicName;
  /** The states that it is asked in, if not the model's initial ones. */
  readonly initial?: readonly State[];
  /** What its own language prescribes. It yields to `--deadlocks`, and overrides the model's rule. */
  readonly deadlocks?: DeadlockMode;
  /** Its syntax, if it belongs to a path logic. `pathSemantics` tells which paths it speaks of. */
  readonly path?: PathQuery;
  /** Its syntax, if it belongs to the mu-calculus. */
  readonly mu?: MuFormula;
  /** For a query for the greatest value that an expression takes in a reachable state: that expression. */
  readonly maximum?: Atom;
  /** True if `compile` needs a signature that knows all labels, as data that ranges over them does. */
  readonly needsLabels?: boolean;
  /** Its equations, made without a look at any state. Absent for weighted CTL and CTL+Sync, which need the states. */
  compile?(signature: Signature, context: CompileContext): Promise<ModalQuery>;
  /** Its equations on an explicit model. */
  translate(model: Model, context: TranslationContext): Promise<Translation>;
  /** Of its fixpoints, where it has a mu-calculus form. */
  depth?(): FormulaDepth;
  /** The formula, or its automata, in a format that needs no model. Undefined if it has no such form. */
  render?(format: "mcf" | "hoa" | "dot", context: RenderContext): Promise<string | undefined>;
}

export interface PathLogicFormula extends Formula {
  readonly path: PathQuery;
}

export interface RenderContext extends Pick<TranslationContext, "options" | "budget" | "notes"> {
  /** Where one was given, it tells actions from propositions. */
  readonly model?: Model;
}

export interface ParseContext {
  /** From `--logic` or the file's extension. Without it, the text decides. */
  readonly logic?: LogicName;
  /** A file may hold several named formulas; a text given with `-e` holds one. */
  readonly isFile: boolean;
  /** True if the model has that name, which then is no keyword. Absent without a model. */
  readonly hasName?: (word: string) => boolean;
  /** The specification given with `--data`. */
  readonly data?: Source;
  readonly budget: Budget;
  readonly notes: Notes;
}

export type FormulaParser = (source: Source, context: ParseContext) => Formula[];
