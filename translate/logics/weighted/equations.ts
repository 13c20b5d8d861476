import { LimitError } from "../../../bes/base/errors.js";
import { NONE } from "../../../bes/base/int-list.js";
import { AND, OR, type Operator } from "../../../bes/system.js";
import { FALSE_NODE, TRUE_NODE } from "../../modal/modal-system.js";
import type { Condition } from "../../modal/condition.js";
import type { LabelTerm, Node, ModalTerm } from "../../modal/modal-system.js";
import type { StateCompiler } from "../path/compiler.js";
import { printPath } from "../path/print.js";
import { childrenOf } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { withBound, type Until } from "./until.js";

/** Narrows an until to the steps of one argument. */
export interface Guide {
  /** Where the right operand may end the path. */
  readonly goal?: Condition;
  /** Where the path may go on. */
  readonly onward?: Condition;
  along?(remaining: number): Condition | undefined;
}

/** Writes the equations of an until, or those of its dual. */
export class UntilEquations {
  private readonly isDual: boolean;

  constructor(
    readonly until: Until,
    private readonly negated: boolean,
    private readonly compiler: StateCompiler,
  ) {
    this.isDual = negated !== until.isNegated;
    // Compiled at once, so that a fault in an operand is reported whether or not a path reaches it.
    this.left = compiler.node(until.left, this.isDual);
    this.right = compiler.node(until.right, this.isDual);
  }

  private readonly left: Node;
  private readonly right: Node;

  constant(value: boolean): Node {
    return value !== this.isDual ? TRUE_NODE : FALSE_NODE;
  }

  /** `operator` is that of the until itself. */
  add(operator: Operator, bound: number, internal: boolean, terms: () => ModalTerm[]): Node {
    const { isDual, negated } = this;
    const text = (): string => {
      const operand = withBound(this.until.written, bound);
      return printPath(negated ? { kind: "not", operand } : operand);
    };
    const name = this.until.isUniversal ? (isDual ? "ER" : "AU") : isDual ? "AR" : "EU";
    return this.compiler.equations.add(
      () => ({ name, text: text(), internal }),
      () => ({ operator: (operator === OR) !== isDual ? OR : AND, priority: isDual ? 0 : 1, terms: terms() }),
    );
  }

  /** The direct encoding: nodes for each remaining bound that a path leaves. Under ∞ that is the plain until. */
  unfold(bound: number, guide: Guide = {}): Node {
    const { maxInstances } = this.compiler.context.budget.limits;
    const nodes = new Map<number, Node>();
    const hasStep = this.add(OR, bound, true, () => [{ next: this.constant(true) }]);
    const within = (remaining: number): Node => {
      if (remaining < 0) return this.constant(false);
      let node = nodes.get(remaining);
      if (node !== undefined) return node;
      if (this.compiler.equations.size >= maxInstances) {
        const advice = "use --encoding symbolic, or raise --max-instances";
        throw new LimitError(`the bound unfolds into more than ${maxInstances} instances; ${advice}`);
      }
      node = this.add(OR, remaining, remaining !== bound || guide.along !== undefined, () => [
        { node: this.right, when: guide.goal },
        { node: this.add(AND, remaining, true, () => onward(remaining)), when: guide.onward },
      ]);
      nodes.set(remaining, node);
      return node;
    };
    const onward = (remaining: number): ModalTerm[] => {
      const step: LabelTerm = { after: ({ weight }) => within(remaining - weight), along: guide.along?.(remaining) };
      if (this.until.isUniversal) return [{ node: this.left }, { node: hasStep }, step];
      return [{ node: this.left }, { node: this.add(OR, remaining, true, () => [step]) }];
    };
    return within(bound);
  }
}

/** `EX[<=k]` or `AX[<=k]`. */
export function boundedNext(tree: PathFormula, bound: number, negated: boolean, compiler: StateCompiler): Node {
  const [operand] = childrenOf(childrenOf(tree)[0]);
  const next = compiler.node(operand, negated);
  const isBox = (tree.kind === "A") !== negated;
  return compiler.equations.add(
    () => ({ name: isBox ? "AX" : "EX", text: printPath(negated ? { kind: "not", operand: tree } : tree) }),
    () => ({
      operator: isBox ? AND : OR,
      priority: 0,
      terms: [{ after: ({ weight }) => (weight <= bound ? next : NONE) }],
    }),
  );
}
