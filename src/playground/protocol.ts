import type { Place } from "../../bes/base/errors.js";
import type { Inputs } from "./inputs.js";

export interface Verdict {
  readonly name: string;
  readonly holds: boolean | null;
  /** What else there is to say: a number, a limit that was met, or how it was decided. */
  readonly detail: string;
  /** The figures of `--stats`, a line each. */
  readonly figures: string;
}

export interface Message {
  readonly kind: "error" | "warning" | "note";
  readonly message: string;
  /** Its `file` is the name of an editor. */
  readonly place?: Place;
}

/** What the page can ask of a worker. */
export interface Service {
  /** Gives its verdicts as events. */
  decide(inputs: Inputs): Promise<void>;
  /** The chosen result's open view, as markup in which users' text is escaped. */
  view(inputs: Inputs): Promise<{ readonly titles: readonly string[]; readonly open: number; readonly markup: string }>;
  download(inputs: Inputs, what: string): Promise<string>;
  /** The text of a file in any encoding that the library reads. */
  decode(bytes: Uint8Array, name: string): Promise<string>;
}

export type Call = { [Name in keyof Service]: { name: Name; args: Parameters<Service[Name]> } }[keyof Service];

export type Event = { readonly verdict: Verdict } | { readonly message: Message } | { readonly activity: string };

/** A worker answers a call with events, and then one of these. */
export type Reply<Value = unknown> = { readonly value: Value } | { readonly error: Message };

/** By the name that `download` takes: the menu's entry, the file's name, and the tasks that have it. */
export const DOWNLOADS: Readonly<Record<string, readonly [title: string, file: string, tasks: string]>> = {
  report: ["Report (.html)", "report.html", "check solve compare"],
  "evidence json": ["Evidence (.json)", "evidence.json", "check"],
  "evidence svg": ["Evidence, drawn (.svg)", "evidence.svg", "check"],
  "found json": ["The model found (.json)", "found.json", "sat repair"],
  "found svg": ["The model found (.svg)", "found.svg", "sat repair"],
  solution: ["Solution (.sol)", "solution.sol", "solve"],
  "system bes": ["Equations (.bes)", "equations.bes", "check solve compare sat"],
  "system pg": ["Parity game (.pg)", "game.pg", "check solve compare sat"],
  "system lp": ["Logic program (.lp)", "program.lp", "check solve compare sat"],
  "system asp": ["Stand-alone program for clingo (.lp)", "stand-alone.lp", "check solve compare sat"],
  "system asp-nonground": ["Facts and rules with variables (.lp)", "nonground.lp", "check"],
  "system dot": ["Graph of the equations (.dot)", "equations.dot", "check solve compare sat"],
  "system svg": ["Graph of the equations (.svg)", "equations.svg", "check solve compare sat"],
  "model aut": ["State space (.aut)", "states.aut", "check compare repair"],
  "model json": ["State space (.json)", "states.json", "check compare repair"],
  "model dot": ["State space (.dot)", "states.dot", "check compare repair"],
  "model svg": ["State space (.svg)", "states.svg", "check compare repair"],
  "formula mcf": ["Formula in the mu-calculus (.mcf)", "formula.mcf", "check sat"],
  "formula hoa": ["Automata (.hoa)", "automata.hoa", "check sat"],
  "formula dot": ["Automata (.dot)", "automata.dot", "check sat"],
  "formula svg": ["Automata (.svg)", "automata.svg", "check sat"],
};
