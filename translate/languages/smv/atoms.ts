import type { Atom } from "../../model/model.js";
import type { Elaborator } from "./flatten/elaborate.js";
import type { Scope } from "./flatten/names.js";
import { parseAtom } from "./syntax/parse.js";
import { printExpression } from "./syntax/print.js";
import type { Expression } from "./syntax/tree.js";
import { NEXT, type SmvTerm } from "./terms/term.js";

/** Goes between the Boolean expressions of a model and the atoms of formulas, which are texts in main's scope. */
export class Atoms {
  /** An atom made here is not read again, so that its errors keep their places. */
  private readonly made = new Map<string, SmvTerm>();

  constructor(readonly elaborator: Elaborator) {}

  /** `where` ends the sentence "… is not allowed" for slots of the kinds in `forbidden`. */
  make(expression: Expression, scope: Scope, forbidden: number, where: string): Atom {
    const term = this.elaborator.condition(expression, scope);
    this.elaborator.forbid(term, forbidden, where, expression.at, scope);
    const text = printExpression(expression, (reference) => this.elaborator.names.qualify(reference, scope));
    this.made.set(text, term);
    return { text, place: scope.locate(expression.at) };
  }

  /** Only the atom of an invariant may speak of the next state. */
  termOf(atom: Atom): SmvTerm {
    const made = this.made.get(atom.text);
    if (made && (atom.onEveryStep || (made.reads & NEXT) === 0)) return made;
    const { body, locate } = parseAtom(atom, this.elaborator.terms.context.budget);
    const scope = { instance: "", locate };
    const term = this.elaborator.condition(body, scope);
    this.elaborator.forbid(term, NEXT, "in a formula; expected the operator X", body.at, scope);
    return term;
  }
}
