import { InputError, type Place } from "../../../bes/base/errors.js";
import { NONE } from "../../../bes/base/int-list.js";
import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Model, State } from "../../model/model.js";
import type { ReadContext } from "../format.js";
import { ProcessModel } from "./model.js";
import type { Dialect } from "./program.js";
import { readProgram } from "./syntax/processes.js";

/** A model in which each process or state that has a name can be the start. */
export interface NamedStates {
  readonly model: Model;
  stateNamed(name: string, place?: Place): State;
}

export function unknownStart(name: string, known: Iterable<string>, place?: Place): InputError {
  return new InputError(`the model has no process or state "${name}"${nearestHint(name, known)}`, place);
}

/** `fallback` names the start where `--process` does not. */
export function openProcesses(source: Source, dialect: Dialect, context: ReadContext, fallback?: string): NamedStates {
  const program = readProgram(source, dialect, context.budget, context.notes);
  const { definitions } = program;
  const lookUp = (name: string, place?: Place): number => {
    if (definitions.numberOf(name) === NONE) throw unknownStart(name, definitions.texts(), place);
    return definitions.numberOf(name);
  };
  let start = context.process === undefined ? definitions.numberOf(fallback ?? "") : lookUp(context.process);
  if (start === NONE) {
    start = dialect === "ccs" ? program.mainDefinition() : 0;
    if (!program.usesAll(start))
      context.notes.note(`starting from ${definitions.text(start)}; --process names another process`);
  }
  const model = new ProcessModel(program, start, context);
  return { model, stateNamed: (name, place) => model.stateOfDefinition(lookUp(name, place)) };
}
