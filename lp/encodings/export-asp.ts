import { Budget } from "../../bes/base/budget.js";
import { printable } from "../../bes/base/printable.js";
import type { Problem } from "../../bes/system.js";
import { writeCertifiedRules } from "./certificate.js";
import { RuleText } from "./rule-text.js";

const INTRODUCTION = `\
% A Boolean equation system as an answer set program. Run it with: clingo FILE
% It is always satisfiable, and an answer set shows "holds" exactly if the verdict is true.
% A p atom says that a mu-variable is true, and a q atom that a nu-variable is false.

`;

/** A program that clingo decides alone, at any alternation depth. Nothing is solved to write it. */
export function* writeAsp({ system, root, naming }: Problem, budget = new Budget()): Iterable<string> {
  const text = new RuleText(system, naming);
  yield INTRODUCTION;
  yield* writeCertifiedRules(system, text, budget);
  yield `\n% The verdict is the value of ${printable(naming.name(root))}\n`;
  yield `holds :- ${text.literal(root, true)}.\n#show holds/0.\n`;
}
