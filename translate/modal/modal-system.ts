import type { Operator } from "../../bes/system.js";
import type { Label, LabelId } from "../model/model.js";
import type { Condition } from "./condition.js";

/**
 * Every logic compiles to a modal equation system: equations between nodes, each node a property of states. Its
 * product with a model has one Boolean variable for each reachable pair of state and node.
 */
export type Node = number;

/** Nodes with an equation are numbered densely from 0. These two have none. */
export const TRUE_NODE: Node = -2;
export const FALSE_NODE: Node = -3;

/** Refers to `node` in the same state. */
export interface HereTerm {
  readonly node: Node;
  /** About the state. The term is left out where this fails. */
  readonly when?: Condition;
}

/** Refers to `next` after each step: a diamond in an OR equation, a box in an AND equation. */
export interface StepTerm {
  readonly next: Node;
  readonly when?: Condition;
  /** About the step and its source. Steps that fail it are left out. */
  readonly along?: Condition;
}

/** A step term whose node depends on the label, as under a quantifier over data or a weight bound. */
export interface LabelTerm {
  /** The node that follows a step with this label, or NONE to leave the step out. The same at every call. */
  after(label: Label, id: LabelId): Node;
  readonly when?: Condition;
  readonly along?: Condition;
}

export type ModalTerm = HereTerm | StepTerm | LabelTerm;

/** The proposition p is an OR of `{ node: TRUE_NODE, when: p }`, or an AND of `{ node: FALSE_NODE, when: not p }`. */
export interface ModalEquation {
  readonly operator: Operator;
  /**
   * As in an EquationSystem. A node that is no fixpoint takes the priority of the fixpoint round it, so that an
   * alternation-free component has one parity throughout.
   */
  readonly priority: number;
  readonly terms: readonly ModalTerm[];
}

export interface NodeDescription {
  /** A short stem for variable names, such as `X` or `EU`. It need not be unique. */
  readonly name: string;
  /** The subformula in the user's syntax, with its data values, that holds where the node is true. */
  readonly text: string;
  /** True for a node that only serves the encoding, as an automaton's state does. Evidence passes through it. */
  readonly internal?: boolean;
  /** Set on the node of a mu-calculus fixpoint: its binder, such as `mu Y`, or the modality that made it. */
  readonly fixpoint?: string;
  /** Set where passing this node discharges a fairness condition: the condition's text. */
  readonly fairness?: string;
}

/** Nodes may be made on demand, by `equation` and by `after`. A product asks for each equation once. */
export interface ModalSystem {
  equation(node: Node): ModalEquation;
  describe(node: Node): NodeDescription;
}

/** A modal system given node by node. */
export class ModalSystemBuilder implements ModalSystem {
  private readonly descriptions: (() => NodeDescription)[] = [];
  private readonly equations: (ModalEquation | (() => ModalEquation))[] = [];

  get size(): number {
    return this.descriptions.length;
  }

  /** `equation` gets the new node. It is called only if a product reaches that node. */
  add(describe: () => NodeDescription, equation: (self: Node) => ModalEquation): Node {
    const node = this.descriptions.push(describe) - 1;
    this.equations.push(() => equation(node));
    return node;
  }

  equation(node: Node): ModalEquation {
    const entry = this.equations[node];
    return typeof entry === "function" ? (this.equations[node] = entry()) : entry;
  }

  describe(node: Node): NodeDescription {
    return this.descriptions[node]();
  }
}
