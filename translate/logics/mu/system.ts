import { AND, OR, type Operator } from "../../../bes/system.js";
import { print } from "../data/syntax/print.js";
import type { Syntax } from "../data/syntax/tree.js";
import { Unknown } from "../data/values.js";
import { FALSE_NODE, TRUE_NODE } from "../../modal/modal-system.js";
import type { Condition } from "../../modal/condition.js";
import type { ModalEquation, ModalSystem, Node, NodeDescription, ModalTerm } from "../../modal/modal-system.js";
import { NONE } from "../../../bes/base/int-list.js";
import { describe } from "./describe.js";
import { Instance, type Resolved } from "./instance.js";
import type { Instances } from "./instances.js";
import type { StateGuards } from "./guards.js";
import { priorityOf, type Normal } from "./normal-form.js";

/** One node per instance that is referred to. Operands with an equation's own operator become its terms. */
export class MuSystem implements ModalSystem {
  readonly root: Node;
  private readonly subjects: Resolved[] = [];
  private readonly nodes = new Map<Resolved, Node>();

  constructor(
    private readonly syntax: Syntax,
    formula: Normal,
    private readonly instances: Instances,
    private readonly guards: StateGuards,
    /** With data, what follows a step may depend on its label, and is worked out only for labels that occur. */
    private readonly usesData: boolean,
  ) {
    const subject = instances.resolve(formula, new Map());
    if (subject instanceof Unknown) throw subject.refusal(syntax);
    this.root = this.subjects.push(subject) - 1;
    this.nodes.set(subject, this.root);
  }

  /** An Unknown gets a node too: the formula is refused only if the product reaches it. */
  private nodeOf(subject: Resolved): Node {
    if (typeof subject === "boolean") return subject ? TRUE_NODE : FALSE_NODE;
    let node = this.nodes.get(subject);
    if (node === undefined) this.nodes.set(subject, (node = this.subjects.push(subject) - 1));
    return node;
  }

  describe(node: Node): NodeDescription {
    const subject = this.subjects[node];
    if (!(subject instanceof Instance)) return { name: "formula", text: print(this.syntax, { limit: 300 }) };
    const description = describe(subject.formula, this.instances.environmentOf(subject));
    return subject.formula.kind === "step" && !subject.isStep ? { ...description, internal: true } : description;
  }

  equation(node: Node): ModalEquation {
    const subject = this.subjects[node];
    const body = subject instanceof Instance ? this.instances.bodyOf(subject) : subject;
    const operator = (body instanceof Instance ? body.operator : undefined) ?? OR;
    const terms: ModalTerm[] = [];
    const seen = new Set<Resolved>();
    const pending: [Resolved, Condition?][] = [[body]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [part, when] = next;
      if (part instanceof Unknown) throw part.refusal(this.syntax);
      if (seen.has(part) || part === (operator === AND)) continue;
      if (!when) seen.add(part);
      if (typeof part === "boolean") terms.push({ node: this.nodeOf(part), when });
      else if (part.formula.kind === "proposition") {
        terms.push({ node: this.nodeOf(operator === OR), when: this.guards.condition([part], operator, when) });
      } else if (part.operator === operator && part.isStep) terms.push(this.stepTerm(part, operator, when));
      else if (part.operator === operator && !when)
        for (const each of part.parts?.toReversed() ?? []) pending.push([each]);
      else {
        // `p && f` under a disjunction is f, present only where p holds.
        const parts = (part.operator !== undefined && part.operator !== operator && part.parts) || [];
        const guards = parts.filter((each) => this.guards.isGuard(each));
        const [rest, ...others] = parts.filter((each) => !this.guards.isGuard(each));
        if (guards.length > 0 && others.length === 0) {
          pending.push([rest ?? operator === OR, this.guards.condition(guards, operator, when)]);
        } else terms.push({ node: this.nodeOf(part), when });
      }
    }
    return { operator, priority: subject instanceof Instance ? priorityOf(subject.formula) : 0, terms };
  }

  private stepTerm(step: Instance, operator: Operator, when?: Condition): ModalTerm {
    const formula = step.formula as Normal & { kind: "step" };
    if (!this.usesData) {
      const next = this.nodeOf(this.instances.resolve(formula.next, new Map()));
      return { next, when, along: formula.action.kind === "true" ? undefined : this.guards.actionOf(step) };
    }
    const after = ({ action }: { action: string }): Node => {
      const next = this.instances.after(step, action);
      return next === (operator === AND) ? NONE : this.nodeOf(next);
    };
    return { after, when };
  }
}
