import { Budget } from "../../bes/base/budget.js";
import { printable } from "../../bes/base/printable.js";
import { OR, type EquationSystem, type Problem, type Variable } from "../../bes/system.js";
import { findLevels } from "../preferred/levels.js";
import { isLeast } from "../rules.js";
import { PROOF_RULES } from "./proof-rules.js";
import { RuleText } from "./rule-text.js";

const INTRODUCTION = `\
% A Boolean equation system as an answer set program. Run it with: clingo FILE
% It is always satisfiable, and an answer set shows "holds" exactly if the verdict is true.
% A p atom says that a mu-variable is true, and a q atom that a nu-variable is false.

`;

/**
 * The system's rules and, if it alternates, those of the proof: O(edges) lines that ground to O(edges × levels × log size).
 *
 * No cycle passes through negation, as a guess stands in for it. With default options clingo can lose the stable models
 * of such cycles (see clingo/run.ts), and an exported program cannot set options.
 */
function* writeCertifiedRules(system: EquationSystem, text: RuleText, budget: Budget): Iterable<string> {
  const { components, depth, level } = findLevels(system, budget);
  const negation = (operand: Variable): string | undefined =>
    depth[components.componentOf[operand]] > 1 ? `value(${operand},${Number(!isLeast(system, operand))})` : undefined;
  for (let variable = 0; variable < system.size; variable++) yield text.definition(variable, negation);
  if (depth.every((levels) => levels < 2)) return;
  yield PROOF_RULES;
  for (let component = 0; component < components.count; component++) {
    if (depth[component] < 2) continue;
    yield `\n% Component ${component}\n`;
    for (const variable of components.members.subarray(components.start[component], components.start[component + 1])) {
      const sign = Number(!isLeast(system, variable));
      const deciding = Number(system.operators[variable] === OR);
      yield `variable(${variable},${component},${level[variable]},${sign}). `;
      yield `:- value(${variable},1), ${text.literal(variable, false)}. `;
      yield `:- value(${variable},0), ${text.literal(variable, true)}.`;
      for (const operand of new Set(system.targets.subarray(system.start[variable], system.start[variable + 1]))) {
        if (components.componentOf[operand] === component) yield ` operand(${variable},${operand},${deciding}).`;
        else yield ` exit(${variable}) :- ${text.literal(operand, deciding === 1)}.`;
      }
      yield "\n";
    }
  }
}

/** A program that clingo decides alone, at any alternation depth. Nothing is solved to write it. */
export function* writeAsp({ system, root, naming }: Problem, budget = new Budget()): Iterable<string> {
  const text = new RuleText(system, naming);
  yield INTRODUCTION;
  yield* writeCertifiedRules(system, text, budget);
  yield `\n% The verdict is the value of ${printable(naming.name(root))}\n`;
  yield `holds :- ${text.literal(root, true)}.\n#show holds/0.\n`;
}
