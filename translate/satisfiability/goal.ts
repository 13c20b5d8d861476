import type { Budget } from "../../bes/base/budget.js";
import { InputError, type Notes } from "../../bes/base/errors.js";
import type { Formula, TranslationOptions } from "../formula/formula.js";
import { DEADLOCK_ATOM } from "../logics/path/deadlocks.js";
import { childrenOf, isQuantifier, operandsOf } from "../logics/path/structure.js";
import type { PathFormula } from "../logics/path/tree.js";
import type { Atom } from "../model/model.js";
import { BranchingFormulas } from "./formulas/branching.js";
import { FALSE_FORMULA, FormulaGraph, not, type GraphNode } from "./formulas/graph.js";
import { LinearFormulas, type Leaves } from "./formulas/linear.js";
import { alphabetOf, muTranslator, refuseData } from "./formulas/mu.js";
import { TableauGame } from "./game.js";
import { Tableau } from "./tableau/tableau.js";

/** A formula, and the value that it is to have in a model's initial state. */
export interface Claim {
  readonly formula: Formula;
  readonly holds: boolean;
}

/** Asks for a model that meets all claims of one of the cases. */
export interface Goal {
  /** Those that the claims speak of. */
  readonly formulas: readonly Formula[];
  readonly cases: readonly (readonly Claim[])[];
  /** True if models must be free of deadlocks, as for path logics. */
  readonly isSerial: boolean;
}

/** The game that Even wins if the goal has a model, with the names of that model's letters and labels. */
export interface GoalGame {
  readonly game: TableauGame;
  readonly propositions: readonly string[];
  readonly alphabet: readonly string[];
}

export interface GoalContext {
  readonly options: TranslationOptions;
  readonly budget: Budget;
  readonly notes: Notes;
}

/** Throws an InputError unless the formula's satisfiability can be decided. */
export function checkDecidable({ logic, mu }: Formula): void {
  if (mu) refuseData(mu);
  if (logic !== "wctl" && logic !== "sync") return;
  const title = logic === "wctl" ? "weighted CTL" : "CTL+Sync";
  throw new InputError(`satisfiability is decided for the mu-calculus, CTL, LTL, CTL* and mCTL*, not for ${title}`);
}

export function gameOf(goal: Goal, { options, budget, notes }: GoalContext): GoalGame {
  const { formulas } = goal;
  const alphabet = alphabetOf(formulas.flatMap(({ mu }) => mu ?? []));
  const graph = new FormulaGraph((1n << BigInt(alphabet.length)) - 1n);
  const models = goal.cases.every(needsOnePath) ? "linear" : goal.isSerial ? "serial" : "any";
  const letters = new Map<string, GraphNode>();
  const proposition = (atom: Atom): GraphNode => {
    if (!letters.has(atom.text)) {
      warnIfMisleading(atom, notes);
      letters.set(atom.text, graph.letter(letters.size));
    }
    return letters.get(atom.text) as GraphNode;
  };
  const atoms: Leaves = (tree) => {
    if (tree.kind !== "atom") return undefined;
    const isBuiltIn = tree.text === DEADLOCK_ATOM && !letters.has(tree.text) && !alphabet.includes(tree.text);
    if (isBuiltIn) notes.note("path logics range over models without deadlocks, so deadlock is false", tree.place);
    return isBuiltIn ? FALSE_FORMULA : proposition(tree);
  };

  const nodes = new Map<Formula, GraphNode>();
  const fromMu = muTranslator(graph, alphabet, options.tau, proposition);
  for (const formula of formulas) if (formula.mu) nodes.set(formula, fromMu(formula.mu));
  const linear: LinearFormulas = new LinearFormulas(graph, (tree) =>
    isQuantifier(tree) ? linear.translate(childrenOf(tree)[0]) : atoms(tree),
  );
  const [plain, memoryful] = [false, true].map(
    (isMemoryful) => new BranchingFormulas(graph, atoms, isMemoryful, budget),
  );
  for (const formula of formulas) {
    const translator = models === "linear" ? linear : formula.logic === "mctlstar" ? memoryful : plain;
    if (formula.path) nodes.set(formula, translator.translate(formula.path.tree));
  }
  const nodeOf = ({ formula, holds }: Claim): GraphNode => {
    const node = nodes.get(formula) as GraphNode;
    return holds ? node : not(node);
  };
  const root = graph.or(goal.cases.map((claims) => graph.and(claims.map(nodeOf))));
  const game = new TableauGame(new Tableau(graph, root, models, budget));
  return { game, propositions: [...letters.keys()], alphabet };
}

/**
 * What is true of all paths stays true when steps are removed. So claims that ask for at most one path, from the root,
 * have a model that is just that path if they have any, and there quantifiers mean nothing.
 */
function needsOnePath(claims: readonly Claim[]): boolean {
  /** `signs` are the values that the subformula may be asked to have. */
  const pathsAsked = (tree: PathFormula, signs: readonly boolean[], isNested: boolean): number => {
    const own = isQuantifier(tree) && signs.includes(tree.kind === "E") ? (isNested ? Infinity : 1) : 0;
    return operandsOf(tree).reduce((sum, operand, index) => {
      const isNegated = tree.kind === "not" || (tree.kind === "implies" && index === 0);
      const inner = tree.kind === "iff" ? [true, false] : signs.map((sign) => sign !== isNegated);
      return sum + pathsAsked(operand, inner, isNested || isQuantifier(tree));
    }, own);
  };
  const counts = claims.map(({ formula: { path, logic }, holds }) =>
    path && logic !== "mctlstar" ? pathsAsked(path.tree, [holds], false) : Infinity,
  );
  return counts.reduce((sum, count) => sum + count, 0) <= 1;
}

/** Without a model, nothing gives an atom more meaning than its text. */
function warnIfMisleading({ text, place }: Atom, notes: Notes): void {
  const [, operators, name] = /^([AEXFG]+)([a-z]\d*)$/.exec(text) ?? [];
  if (name)
    notes.warn(`"${text}" is one proposition; an operator needs a space after it, as in ${operators} ${name}`, place);
  else if (/[=<>≤≥≠]|\sin\s/.test(text)) {
    notes.warn(`"${text}" is only the name of a proposition here, and may hold together with any other`, place);
  }
}
