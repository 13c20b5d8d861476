import type { Atom, PathRules } from "../../model/model.js";
import type { ModelReader } from "../format.js";
import { Atoms } from "./atoms.js";
import { Elaborator } from "./flatten/elaborate.js";
import { instantiate, type Statement } from "./flatten/instantiate.js";
import { buildMachine, mayDeadlock, type Machine } from "./flatten/machine.js";
import { Names, type Scope } from "./flatten/names.js";
import { Models } from "./models.js";
import { readGivenFormulas } from "./specifications/given.js";
import { specificationFormula } from "./specifications/specification.js";
import { parseProgram } from "./syntax/parse.js";
import type { Expression, Locator } from "./syntax/tree.js";
import { Compiler } from "./terms/compile.js";
import { Failures } from "./terms/failures.js";
import { NEXT } from "./terms/term.js";
import { Terms } from "./terms/terms.js";
import { signatureOf, type Semantics } from "./valuations.js";

/** Text → modules → one flat machine of terms. The explicit model and the circuit are made from it on first use. */
export const readSmv: ModelReader = async (input, context) => {
  const source = await input.source();
  const locate: Locator = (offset) => source.place(offset);
  const { maxNesting } = context.budget.limits;
  const program = parseProgram(source, context.budget);
  const [names, terms] = [new Names(program.declarations.trees), new Terms(context)];
  const elaborator = new Elaborator(names, terms);
  const hierarchy = instantiate(program, locate, elaborator, context.budget);
  const machine = buildMachine(hierarchy, elaborator);
  const atoms = new Atoms(elaborator);
  const semantics: Semantics = {
    names,
    atoms,
    failures: new Failures(terms),
    compiler: new Compiler(terms, names.cells.length),
    pathRules: pathRulesOf(hierarchy.statements, machine, atoms),
    context,
  };
  const models = new Models(machine, semantics, source.name, context.notes);
  return {
    get model() {
      return models.whole();
    },
    signature: signatureOf(semantics),
    symbolic: { kind: "circuit", load: () => models.circuit() },
    cone: (wanted, keepsActions) => models.cone(wanted, keepsActions),
    afterSearch: (model) => models.afterSearch(model),
    formulas() {
      for (const declaration of new Set(hierarchy.statements.map((statement) => statement.declaration))) {
        if (declaration.kind !== "skipped") continue;
        context.notes.warn(
          `${declaration.keyword} is not supported, and is left out of the results`,
          locate(declaration.at),
        );
      }
      return hierarchy.statements.flatMap(({ declaration, scope }) =>
        declaration.kind === "specification" ? specificationFormula(declaration, scope, { atoms, maxNesting }) : [],
      );
    },
    parseFormulas: (text, parsing, standard) => readGivenFormulas(text, parsing, standard, atoms),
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
  // Ignoring finite paths costs an equation.
  return { deadlocks: mayDeadlock(machine) ? "ignore" : undefined, justice, compassion, onlyFairInitialStates: true };
}
