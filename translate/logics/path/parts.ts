import { AND, OR, type Operator } from "../../../bes/system.js";
import {
  FALSE_NODE,
  TRUE_NODE,
  type ModalEquation,
  type ModalSystemBuilder,
  type Node,
  type NodeDescription,
  type ModalTerm,
} from "../../modal/modal-system.js";
import {
  allOf,
  anyOf,
  conditionText,
  EVERYWHERE,
  isConstant,
  not,
  NOWHERE,
  type Condition,
} from "../../modal/condition.js";

/** A right-hand side that has no node yet, so that it can be merged into a larger one. */
export interface Expression {
  readonly operator: Operator;
  readonly terms: readonly ModalTerm[];
  /** Absent if it is no subformula that the user wrote. */
  readonly describe?: () => NodeDescription;
  /** Set once it has been given a node. */
  node?: Node;
}

/** A property of states, in its cheapest form: each node costs a variable in every state. */
export type Part = Condition | Node | Expression;

export const isCondition = (part: Part): part is Condition => typeof part === "object" && "kind" in part;

const opposite = (operator: Operator): Operator => (operator === OR ? AND : OR);
const guarded = (term: ModalTerm, when: Condition): ModalTerm =>
  when === EVERYWHERE ? term : { ...term, when: term.when ? allOf([when, term.when]) : when };

/** Priorities of an existential system. Its dual has 0 and 1. */
export const WAITING = 1;
export const ACCEPTING = 2;

/**
 * Builds right-hand sides with few nodes. Callers write the existential form of a property. If `dual` is set, they get
 * its negation, and must pass negated operands: that is how `A` is compiled.
 */
export class PartBuilder {
  private readonly priority: number;

  constructor(
    private readonly equations: ModalSystemBuilder,
    private readonly dual: boolean,
    /** The subformula that the helper nodes serve. */
    private readonly describe: () => NodeDescription,
    priority: number = dual ? WAITING : 0,
  ) {
    this.priority = dual ? priority - 1 : priority;
  }

  /** The node that is true, in the existential form. */
  get truth(): Node {
    return this.dual ? FALSE_NODE : TRUE_NODE;
  }

  fact(condition: Condition): Condition {
    return this.dual ? not(condition) : condition;
  }

  /** Some term holds. */
  choice(terms: readonly ModalTerm[]): Part {
    return terms.length === 0 ? this.fact(NOWHERE) : { operator: this.dual ? AND : OR, terms };
  }

  some(parts: readonly Part[]): Part {
    return this.combine(this.dual ? AND : OR, parts);
  }

  every(parts: readonly Part[]): Part {
    return this.combine(this.dual ? OR : AND, parts);
  }

  /** Is `then` where the condition holds, and `otherwise` elsewhere. It needs no node of its own. */
  branch(condition: Condition, then: Node, otherwise: Part): Part {
    if (isConstant(condition)) return condition === EVERYWHERE ? then : otherwise;
    const { operator, terms } = this.expression(otherwise);
    return {
      operator,
      terms: [{ node: then, when: condition }, ...terms.map((term) => guarded(term, not(condition)))],
    };
  }

  equation(part: Part): ModalEquation {
    const { operator, terms } = this.expression(part);
    return { operator, terms, priority: this.priority };
  }

  node(part: Part): Node {
    if (typeof part === "number") return part;
    if (isCondition(part) && isConstant(part)) return part === EVERYWHERE ? TRUE_NODE : FALSE_NODE;
    const equation = (): ModalEquation => this.equation(part);
    if (isCondition(part)) return this.equations.add(() => ({ name: "P", text: conditionText(part) }), equation);
    return (part.node ??= this.equations.add(
      part.describe ?? (() => ({ ...this.describe(), internal: true })),
      equation,
    ));
  }

  private expression(part: Part, operator: Operator = this.dual ? AND : OR): Expression {
    if (typeof part === "number") return { operator, terms: [{ node: part }] };
    if (!isCondition(part)) return part;
    const [node, when] = operator === OR ? [TRUE_NODE, part] : [FALSE_NODE, not(part)];
    return { operator, terms: when === NOWHERE ? [] : [guarded({ node }, when)] };
  }

  private combine(operator: Operator, parts: readonly Part[]): Part {
    const condition = (operator === OR ? anyOf : allOf)(parts.filter(isCondition));
    const undecided = operator === OR ? not(condition) : condition;
    const rest = parts.filter((part): part is Node | Expression => !isCondition(part));
    if (rest.length === 0 || undecided === NOWHERE) return condition;
    if (rest.length === 1 && undecided === EVERYWHERE) return rest[0];
    if (rest.length === 1) {
      // c & (x | y) is the disjunction of x and y, each where c holds; and dually.
      const only = this.expression(rest[0], opposite(operator));
      if (only.operator !== operator) {
        return { operator: only.operator, terms: only.terms.map((term) => guarded(term, undecided)) };
      }
    }
    const terms = rest.flatMap((part) =>
      typeof part === "object" && part.operator === operator ? part.terms : [{ node: this.node(part) }],
    );
    return { operator, terms: [...this.expression(condition, operator).terms, ...terms] };
  }
}
