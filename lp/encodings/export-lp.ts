import { Budget } from "../../bes/base/budget.js";
import { printable } from "../../bes/base/printable.js";
import type { Problem } from "../../bes/system.js";
import { findLevels, preferenceSequence } from "../preferred/levels.js";
import { RuleText } from "./rule-text.js";
import { isLeast } from "../rules.js";

const ATOMS_PER_LINE = 10;

const INTRODUCTION = `\
% A Boolean equation system as a normal logic program (Narayan Kumar, Ramakrishnan and Smolka, 2001).
% A p atom says that a mu-variable is true, and a q atom that a nu-variable is false.
% The solution is the preferred stable model. There may be other stable models, and #minimize may pick one of those;
% "mubes export --to asp" writes a program that clingo decides alone.
% To list the stable models: clingo FILE 0
`;

const SAFEGUARD = `
% The rules below never fire, so they change no stable model. They keep clingo from merging atoms on cycles through
% negation, by which its equivalence preprocessing can lose stable models.
#external never.
`;

/** The paper's program, with its preference sequence and each atom's meaning in comments. */
export function* writeLp({ system, root, naming }: Problem, budget = new Budget()): Iterable<string> {
  const text = new RuleText(system, naming);
  const sequence = preferenceSequence(system);
  const title = (index: number): string => `level ${index + 1} (${isLeast(system, sequence[index][0]) ? "mu" : "nu"})`;
  yield INTRODUCTION;
  yield `%\n% The verdict, ${printable(naming.name(root))}, is true if the preferred model satisfies: ${text.literal(root, true)}\n`;
  yield "%\n% Preference sequence, outermost first. False is preferred for every atom.\n";
  for (const [index, level] of sequence.entries()) {
    for (let first = 0; first < level.length; first += ATOMS_PER_LINE) {
      const atoms = Array.from(level.subarray(first, first + ATOMS_PER_LINE), (variable) => text.atom(variable));
      yield `%   ${title(index)}: ${atoms.join(" ")}\n`;
    }
  }
  for (const [index, level] of sequence.entries()) {
    yield `\n% Rules of ${title(index)}\n`;
    for (const variable of level) yield text.definition(variable);
  }
  const { components, depth } = findLevels(system, budget);
  if (depth.some((levels) => levels > 1)) yield SAFEGUARD;
  for (let variable = 0; variable < system.size; variable++) {
    if (depth[components.componentOf[variable]] > 1) yield `${text.atom(variable)} :- never.\n`;
  }
}
