import { InputError } from "../../../bes/base/errors.js";
import { nearestHint } from "../../../bes/base/suggest.js";
import type { DeclaredAction } from "../data/declarations.js";
import type { Specification } from "../data/specification.js";
import { asCondition, bind, complete } from "../data/syntax/bind.js";
import { print } from "../data/syntax/print.js";
import { bodyOf, descendants, errorAt, type Syntax, type Variable } from "../data/syntax/tree.js";
import { listTypes } from "../data/typecheck.js";
import { BOOL, fits, INT, REAL } from "../data/types.js";

/** mCRL2's tools add these to every specification. */
const IMPLICIT_ACTIONS = ["tau", "Terminate"];

/** The result of `work`, or the InputError that it throws. */
function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Checks the data in a bound formula. In the result, a Boolean expression that looked like an action is a `val`. */
export function typecheck(root: Syntax, specification: Specification, maxNesting: number): Syntax {
  const { checker, actions, functions, isComplete } = specification;
  const parameters = new Map<Variable, readonly Variable[]>();

  /** An Int may be given for a Nat or a Pos, as in `X(n - 1)`. Its value is checked when the call is made. */
  function checkArguments(fixpoint: Variable, args: readonly Syntax[]): void {
    const types = (parameters.get(fixpoint) ?? []).map((each) => checker.typeOfVariable(each));
    if (types.length !== args.length) return;
    types.forEach((type, index) => {
      const isWider = !checker.canHave(args[index], type) && fits(type, INT) && checker.canHave(args[index], INT);
      checker.check(args[index], isWider ? INT : type);
    });
  }

  function checkAction(action: Syntax): void {
    const { text, operands } = action;
    const overloads = actions.get(text);
    if (!overloads) {
      if (isComplete && actions.size > 0 && !IMPLICIT_ACTIONS.includes(text))
        throw errorAt(action, `the action ${text} is not declared${nearestHint(text, actions.keys())}`);
      return operands.forEach((operand) => checker.check(operand));
    }
    const fitting = overloads.filter((each) => checker.canTake(each.parameters, operands));
    if (fitting.length === 0) {
      const sorts = overloads.map((each) => listTypes(each.parameters) || "no argument").join(" or ");
      throw checker.mismatch(`${sorts} for the action ${text}`, operands, action);
    }
    const isNarrowest = (one: DeclaredAction): boolean =>
      fitting.every((other) => one.parameters.every((type, index) => fits(type, other.parameters[index])));
    const chosen = fitting.find(isNarrowest) ?? fitting[0];
    operands.forEach((operand, index) => checker.check(operand, chosen.parameters[index]));
  }

  /** As in mCRL2, what can be read as a condition is one. */
  function conditionIn({ operands }: Syntax, scope: readonly Variable[]): Syntax | undefined {
    const [{ text }] = operands;
    const isData = functions.has(text) || scope.some(({ name, isFixpoint }) => name === text && !isFixpoint);
    if (operands.length > 1 || !(isData || (isComplete && actions.size > 0 && !actions.has(text)))) return undefined;
    const condition = bind(asCondition(operands[0]), { maxNesting }, scope);
    const type = attempt(() => checker.check(bodyOf(condition), BOOL));
    if (type instanceof InputError && functions.has(text) && isComplete && actions.size > 0 && !actions.has(text))
      throw type;
    return type === BOOL ? condition : undefined;
  }

  function multiAction(syntax: Syntax, scope: readonly Variable[]): Syntax {
    const condition = conditionIn(syntax, scope);
    if (condition) return condition;
    const fault = attempt(() => syntax.operands.forEach(checkAction));
    if (!fault) return syntax;
    // Labels need not hold data: `<version(1.5)>` is a text to look for, if nothing in it is declared.
    const isDeclared = ({ kind, text }: Syntax): boolean => (kind === "action" ? actions : functions).has(text);
    if (isComplete || syntax.free.length > 0 || [...descendants(syntax)].some(isDeclared)) throw fault;
    return complete({ ...syntax, kind: "label", text: print(syntax) }, []);
  }

  function visit(syntax: Syntax, scope: readonly Variable[]): Syntax {
    const { kind, operands, variables, variable } = syntax;
    if (kind === "multi-action") return multiAction(syntax, scope);
    if (kind === "val" && !checker.canHave(operands[0], BOOL) && checker.canHave(operands[0], REAL))
      throw errorAt(
        syntax,
        "not supported: this is a number, and quantitative formulas cannot be checked; expected a Bool",
      );
    if (kind === "val") checker.check(operands[0], BOOL);
    else if (kind === "call" && variable?.isFixpoint) checkArguments(variable, operands);
    else if (kind === "call" && operands.length === 0) checker.check(syntax, BOOL);
    if (kind === "val" || kind === "call") return syntax;
    const isFixpoint = kind === "mu" || kind === "nu";
    if (isFixpoint) {
      parameters.set(variables[0], variables.slice(1));
      checkArguments(variables[0], operands.slice(0, -1));
    }
    const inner = variables.length > 0 ? [...scope, ...variables] : scope;
    const checked = operands.map((each) => (isFixpoint && each !== bodyOf(syntax) ? each : visit(each, inner)));
    return checked.every((each, index) => each === operands[index]) ? syntax : complete(syntax, checked);
  }

  return visit(root, []);
}
