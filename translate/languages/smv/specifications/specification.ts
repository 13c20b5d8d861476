import { InputError } from "../../../../bes/base/errors.js";
import type { Formula, LogicName } from "../../../formula/formula.js";
import { CachedModel } from "../../../model/cached.js";
import type { Atom, Model, PathRules, Proposition } from "../../../model/model.js";
import { ModelView } from "../../../model/view.js";
import { pathFormula } from "../../../logics/path/formula.js";
import type { Atoms } from "../atoms.js";
import { errorAt, type Scope } from "../flatten/names.js";
import type { SmvModel } from "../model.js";
import type { FormulaSyntax } from "../syntax/parse.js";
import { BRANCHING_OPERATORS, PAST_OPERATORS } from "../syntax/tree.js";
import { INPUT, NEXT } from "../terms/term.js";
import { HistoryModel } from "./history-model.js";
import { History } from "./history.js";
import { temporalOperators, TreeBuilder } from "./trees.js";

export interface SpecificationContext {
  readonly atoms: Atoms;
  readonly model: () => SmvModel;
  readonly maxNesting: number;
  /** For a formula without a keyword. */
  readonly logic?: Exclude<LogicName, "mu">;
}

/** The formula of a specification written in NuSMV's syntax. */
export function specificationFormula(syntax: FormulaSyntax, outer: Scope, context: SpecificationContext): Formula {
  const { keyword, body } = syntax;
  const { atoms, maxNesting } = context;
  const scope = syntax.instance ? atoms.elaborator.scopeOf(syntax.instance, outer) : outer;
  const suffix = scope.instance && ` IN ${scope.instance}`;
  const text = syntax.text + suffix;
  const name = syntax.name ? syntax.name + suffix : keyword === "INVARSPEC" ? `invariant ${text}` : text;
  if (keyword === "INVARSPEC") return invariant(atoms.make(body, scope, 0, ""), { name, text }, context);

  const operators = temporalOperators(body);
  const branching = operators.find(({ symbol }) => BRANCHING_OPERATORS.has(symbol));
  const linear = operators.find(({ symbol }) => !BRANCHING_OPERATORS.has(symbol));
  const past = operators.find(({ symbol }) => PAST_OPERATORS.has(symbol));
  // Of NuSMV's temporal logics, only LTL takes a bare expression that reads an input.
  const isAboutStep = operators.length === 0 && (atoms.elaborator.condition(body, scope).reads & INPUT) !== 0;
  const unnamed = context.logic ?? (isAboutStep ? "ltl" : undefined);
  const logic = keyword === undefined ? unnamed : keyword === "LTLSPEC" ? "ltl" : "ctl";
  const stray = keyword && (logic === "ltl" ? branching : linear);
  if (stray) {
    const other = logic === "ltl" ? "CTLSPEC" : "LTLSPEC";
    throw errorAt(`${stray.symbol} is not allowed in ${keyword}; expected it in ${other}`, stray.at, scope);
  }
  if (past && (branching || (logic && logic !== "ltl" && logic !== "ctlstar"))) {
    throw errorAt(`the past operator ${past.symbol} is supported only in LTL`, past.at, scope);
  }

  const history = new History(maxNesting);
  const allowsInputs = keyword === undefined || logic === "ltl";
  const tree = new TreeBuilder(atoms, scope, history, { allowsInputs, maxNesting }).build(body);
  if (!past) return pathFormula(tree, { name, text, logic, maxNesting });

  const future = pathFormula(history.assumingGuesses(tree), { name, text, logic: "ltl", maxNesting });
  return {
    name,
    text,
    logic: "ltl",
    render: () =>
      Promise.reject(
        new InputError("a formula with past operators can be exported only as equations", scope.locate(past.at)),
      ),
    async translate(model, translating) {
      const { deadlocks } = translating.options;
      if (deadlocks === "loop" || deadlocks === "finite") {
        throw new InputError(`past operators are not supported with --deadlocks ${deadlocks}`, scope.locate(past.at));
      }
      const remembering = new HistoryModel(model, history, translating.budget);
      const translation = await future.translate(new CachedModel(remembering), translating);
      return {
        ...translation,
        entry: (state) => translation.entry?.(remembering.entry(state)) ?? remembering.entry(state),
        initial: translation.initial?.map(remembering.origin.state),
      };
    },
  };
}

/** A model in which every path counts, whether fair or not, and whether infinite or not. */
class UnfairModel extends ModelView {
  constructor(
    inner: Model,
    private readonly invariant: Proposition | undefined,
  ) {
    super(inner);
  }

  override get pathRules(): PathRules {
    return { deadlocks: "finite" };
  }

  override proposition(atom: Atom): Proposition | undefined {
    return this.invariant ?? this.inner.proposition(atom);
  }
}

/** An invariant holds in every reachable state; if it reads inputs or next values, on every step from one. */
function invariant(atom: Atom, { name, text }: Pick<Formula, "name" | "text">, context: SpecificationContext): Formula {
  const { place } = atom;
  const term = context.atoms.termOf(atom, true);
  const always = pathFormula({ kind: "A", operand: { kind: "G", operand: { kind: "atom", ...atom }, place }, place });
  return {
    name,
    text,
    logic: always.logic,
    translate(model, translating) {
      const onSteps = term.reads & (INPUT | NEXT) ? context.model().onEveryStep(term) : undefined;
      const deadlocks = translating.options.deadlocks === "error" ? "error" : undefined;
      const options = { ...translating.options, fair: [], deadlocks } as const;
      return always.translate(new UnfairModel(model, onSteps), { ...translating, options });
    },
  };
}
