import { CachedModel } from "../../model/cached.js";
import type { Atom, PathRules } from "../../model/model.js";
import type { ModelReader } from "../format.js";
import { Atoms } from "./atoms.js";
import { Elaborator } from "./flatten/elaborate.js";
import { instantiate, type Statement } from "./flatten/instantiate.js";
import { buildMachine, type Machine } from "./flatten/machine.js";
import { Names, type Scope } from "./flatten/names.js";
import { SmvModel } from "./model.js";
import { readGivenFormulas } from "./specifications/given.js";
import { specificationFormula } from "./specifications/specification.js";
import { parseProgram } from "./syntax/parse.js";
import type { Expression, Locator } from "./syntax/tree.js";
import { NEXT, Terms } from "./terms/term.js";

/** Text → modules → one flat machine of terms → plans that a search follows to find states. */
export const readSmv: ModelReader = async (input, context) => {
  const source = await input.source();
  const locate: Locator = (offset) => source.place(offset);
  const { maxNesting } = context.budget.limits;
  const elaborator = new Elaborator(new Names(), new Terms(), context);
  const hierarchy = instantiate(parseProgram(source, maxNesting), locate, elaborator, context.budget);
  const machine = buildMachine(hierarchy, elaborator);
  const atoms = new Atoms(elaborator, context);
  const model = new SmvModel(machine, atoms, pathRulesOf(hierarchy.statements, machine, atoms), context);
  if (model.initial.length === 0)
    context.notes.warn(`${source.name} has no initial state, so every formula holds vacuously`);
  return {
    model: new CachedModel(model),
    formulas() {
      for (const declaration of new Set(hierarchy.statements.map((statement) => statement.declaration))) {
        if (declaration.kind !== "skipped") continue;
        context.notes.note(
          `${declaration.keyword} is not supported, and is left out of the results`,
          locate(declaration.at),
        );
      }
      return hierarchy.statements.flatMap(({ declaration, scope }) =>
        declaration.kind === "specification"
          ? specificationFormula(declaration, scope, { atoms, model, maxNesting })
          : [],
      );
    },
    parseFormulas: (text, parsing, standard) => readGivenFormulas(text, parsing, standard, { atoms, model }),
  };
};

function pathRulesOf(statements: readonly Statement[], machine: Machine, atoms: Atoms): PathRules {
  const atom = (body: Expression, scope: Scope): Atom => atoms.make(body, scope, NEXT, "in a fairness constraint");
  const justice: Atom[] = [];
  const compassion: [Atom, Atom][] = [];
  for (const { declaration, scope } of statements) {
    if (declaration.kind === "justice") justice.push(atom(declaration.body, scope));
    if (declaration.kind === "compassion")
      compassion.push([atom(declaration.pair[0], scope), atom(declaration.pair[1], scope)]);
  }
  // Assignments always leave a successor, and ignoring finite paths costs an equation.
  const mayBlock = machine.steps.some(({ constraints }) => constraints.length > 0);
  return { deadlocks: mayBlock ? "ignore" : undefined, justice, compassion, onlyFairInitialStates: true };
}
