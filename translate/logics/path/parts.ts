import { AND, OR, type Operator } from "../../../bes/system.js";
import {
  FALSE_NODE,
  TRUE_NODE,
  type Condition,
  type ModalEquation,
  type ModalSystemBuilder,
  type Node,
  type NodeDescription,
  type Term,
} from "../../modal/modal-system.js";
import { allOf, anyOf, EVERYWHERE, isConstant, not, NOWHERE } from "./conditions.js";

/** A right-hand side that has no node yet, so that it can be merged into a larger one. */
export interface Expression {
  readonly operator: Operator;
  readonly terms: readonly Term[];
  /** Absent if it is no subformula that the user wrote. */
  readonly describe?: () => NodeDescription;
}

/** A property of states, in its cheapest form: each node costs a variable in every state. */
export type Part = Condition | Node | Expression;

export const isCondition = (part: Part): part is Condition => typeof part === "object" && "holds" in part;

const opposite = (operator: Operator): Operator => (operator === OR ? AND : OR);
const guarded = (term: Term, when: Condition): Term =>
  when === EVERYWHERE ? term : { ...term, when: term.when ? allOf([when, term.when]) : when };

const nodes = new WeakMap<Condition | Expression, Node>();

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
  choice(terms: readonly Term[]): Part {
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
    // A condition may be shared between systems, but an expression refers to the nodes of one.
    let node = nodes.get(part);
    if (node === undefined) {
      const own = isCondition(part) ? () => ({ name: "P", text: part.text }) : part.describe;
      node = this.equations.add(own ?? (() => ({ ...this.describe(), internal: true })), () => this.equation(part));
      if (!isCondition(part)) nodes.set(part, node);
    }
    return node;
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
