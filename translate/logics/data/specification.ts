import type { Budget } from "../../../bes/base/budget.js";
import { append, Declarations } from "./declarations.js";
import { bind } from "./syntax/bind.js";
import type { Declaration, Syntax } from "./syntax/tree.js";
import { TypeChecker } from "./typecheck.js";
import { BOOL, type DataFunction, type Type } from "./types.js";

/** `condition -> f(a, b)(c) = right` has the pattern groups [a, b] and [c]. */
export interface Rule {
  readonly groups: readonly (readonly Syntax[])[];
  readonly condition?: Syntax;
  readonly right: Syntax;
  /** Of the left side. */
  readonly type: Type;
}

const MIRRORED = new Map([
  [">", "<"],
  [">=", "<="],
]);

/** Declarations with their equations, all type-checked. */
export class Specification extends Declarations {
  readonly checker = new TypeChecker(this);
  /** The equations of each declared function, and by name those of the standard ones. */
  readonly rules = new Map<DataFunction | string, Rule[]>();
  /** For each declared sort, its own equations for `==`, `!=`, `<` and `<=`. */
  readonly comparisons = new Map<Type, Map<string, Rule[]>>();

  constructor(declarations: readonly Declaration[], isComplete: boolean, budget: Budget) {
    super(declarations, isComplete);
    const { maxNesting } = budget.limits;
    const sections = declarations.filter((declaration) => declaration.kind === "eqn");
    for (const { variables } of sections) for (const each of variables) this.checker.typeOfVariable(each);
    for (const { variables, equations } of sections) {
      const bound = (syntax: Syntax): Syntax => bind(syntax, { maxNesting, budget }, variables);
      for (const { condition, left, right } of equations) {
        this.addRule(bound(left), bound(right), condition ? bound(condition) : undefined);
      }
    }
  }

  private addRule(left: Syntax, right: Syntax, condition?: Syntax): void {
    const { checker } = this;
    const type = checker.checkEquation(left, right);
    if (condition) checker.check(condition, BOOL);
    const groups: (readonly Syntax[])[] = [];
    let head = left;
    // The innermost application, or the name itself, knows which overload is meant.
    for (; head.kind === "apply" && head.operands[0].kind === "apply"; head = head.operands[0])
      groups.unshift(head.operands.slice(1));
    if (head.kind !== "name") groups.unshift(head.operands.slice(head.kind === "apply" ? 1 : 0));
    const { applies, parameters: [operand] = [] } = checker.typingOf(head) ?? {};
    const rule = { groups, condition, right, type };
    const sign = MIRRORED.get(head.text) ?? head.text;
    if (applies) append(this.rules, applies, rule);
    else if (head.kind === "operator" && ["==", "!=", "<", "<="].includes(sign)) {
      // On numbers and containers, such equations only help mCRL2 to simplify open terms, as do those about `&&`.
      if (operand.kind === "standard" || operand.kind === "container") return;
      const own = this.comparisons.get(operand) ?? new Map<string, Rule[]>();
      this.comparisons.set(operand, own);
      append(own, sign, sign === head.text ? rule : { ...rule, groups: [groups[0].toReversed()] });
    } else if (head.kind === "operator") append(this.rules, sign, rule);
    else if (head.kind === "apply" && !head.operands[0].variable) append(this.rules, head.operands[0].text, rule);
  }
}
