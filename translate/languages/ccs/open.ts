import { InputError, type Place } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { Model, State } from "../../model/model.js";
import { parseWith } from "../../formula/parse.js";
import type { ReadContext } from "../format.js";
import { ProcessModel } from "./model.js";
import { Program } from "./program.js";
import { parse as parseCcs } from "./syntax/ccs.parser.js";
import type { Declaration, Dialect } from "./syntax/tree.js";
import { parse as parseWccs } from "./syntax/wccs.parser.js";

/** A model in which each process or state that has a name can be the start. */
export interface NamedStates {
  readonly model: Model;
  stateNamed(name: string, place?: Place): State;
}

export function lookUpStart(known: ReadonlyMap<string, number>, name: string, place?: Place): number {
  const found = known.get(name);
  if (found !== undefined) return found;
  throw new InputError(`the model has no process or state "${name}"${nearestHint(name, known.keys())}`, place);
}

/** Refuses brackets nested past the limit, before a parser recurses into them. */
export function checkBrackets(source: Source, comment: "*" | "#", limit: number): void {
  let depth = 0;
  for (const { 0: sign, index } of source.text.matchAll(comment === "*" ? /\*.*|[()]/g : /#.*|[()]/g)) {
    if (sign === ")") depth--;
    else if (sign === "(" && ++depth > limit) {
      throw source.error(`brackets are nested more than ${limit} levels deep; raise --max-nesting`, index);
    }
  }
}

/** `fallback` names the start where `--process` does not. */
export function openProcesses(source: Source, dialect: Dialect, context: ReadContext, fallback?: string): NamedStates {
  checkBrackets(source, dialect === "ccs" ? "*" : "#", context.budget.limits.maxNesting);
  const declarations = parseWith<Declaration[]>(dialect === "ccs" ? parseCcs : parseWccs, source, {
    budget: context.budget,
  });
  const program = new Program(declarations, dialect, source, context.notes);
  const { ids, values } = program.definitions;
  let start = context.process === undefined ? ids.get(fallback ?? "") : lookUpStart(ids, context.process);
  if (start === undefined) {
    start = dialect === "ccs" ? program.mainDefinition() : 0;
    const isAlone = program.search(start).size === values.length;
    if (!isAlone) context.notes.note(`starting from ${values[start].text}; --process names another process`);
  }
  const model = new ProcessModel(program, start, context);
  return { model, stateNamed: (name, place) => model.stateOfDefinition(lookUpStart(ids, name, place)) };
}
