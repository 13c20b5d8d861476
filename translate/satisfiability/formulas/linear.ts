import { boundOf, chainOperands } from "../../logics/path/structure.js";
import type { PathFormula } from "../../logics/path/tree.js";
import {
  FALSE_FORMULA,
  isNegated,
  LEAST,
  NO_PRIORITY,
  not,
  TRUE_FORMULA,
  type FormulaGraph,
  type GraphNode,
} from "./graph.js";

/** Translates the subformulas that are not to be taken apart, atoms and quantifiers among them. */
export type Leaves = (tree: PathFormula) => GraphNode | undefined;

/** LTL with past in a graph that is read on single paths, where a diamond and a box are both `X`. */
export class LinearFormulas {
  /** The operands of each until. */
  private readonly untils = new Map<GraphNode, readonly [GraphNode, GraphNode]>();
  private readonly translated = new Map<PathFormula, GraphNode>();

  /** With `isBranching`, the graph's steps are not `X`, and only connectives and past operators may be translated. */
  constructor(
    readonly graph: FormulaGraph,
    private readonly leaves: Leaves,
    private readonly isBranching = false,
  ) {}

  translate(tree: PathFormula): GraphNode {
    let node = this.translated.get(tree);
    if (node === undefined) this.translated.set(tree, (node = this.leaves(tree) ?? this.takeApart(tree)));
    return node;
  }

  eventually(operand: GraphNode): GraphNode {
    return this.until(TRUE_FORMULA, operand);
  }

  private takeApart(tree: PathFormula): GraphNode {
    if (tree.kind === "constant") return tree.value ? TRUE_FORMULA : FALSE_FORMULA;
    if (tree.kind === "and" || tree.kind === "or") {
      return this[tree.kind](chainOperands(tree).map((operand) => this.translate(operand)));
    }
    const operands = "left" in tree ? [tree.left, tree.right] : "operand" in tree ? [tree.operand] : [];
    const [a, b] = operands.map((operand) => this.translate(operand));
    switch (boundOf(tree) === undefined && tree.kind) {
      case "not":
        return not(a);
      case "implies":
        return this.or([not(a), b]);
      case "iff":
        return this.or([this.and([a, b]), this.and([not(a), not(b)])]);
      case "X":
        return this.next(a);
      case "F":
        return this.eventually(a);
      case "G":
        return this.always(a);
      case "U":
        return this.until(a, b);
      case "R":
        return not(this.until(not(a), not(b)));
      case "W":
        return not(this.until(not(b), this.and([not(a), not(b)])));
      case "Y":
      case "Z":
        return this.graph.previous(a, tree.kind === "Z");
      case "O":
        return this.since(TRUE_FORMULA, a);
      case "H":
        return not(this.since(TRUE_FORMULA, not(a)));
      case "S":
        return this.since(a, b);
      case "T":
        return not(this.since(not(a), not(b)));
      default:
        throw new Error(`${tree.kind} is no operator of LTL`);
    }
  }

  /** `X !f` is the negation of `X f`. */
  private next(operand: GraphNode): GraphNode {
    return isNegated(operand) ? not(this.graph.diamond(not(operand))) : this.graph.diamond(operand);
  }

  private always(operand: GraphNode): GraphNode {
    return not(this.eventually(not(operand)));
  }

  private until(left: GraphNode, right: GraphNode): GraphNode {
    if (right <= TRUE_FORMULA || left === FALSE_FORMULA || left === right) return right;
    if (this.underF(right) !== undefined || this.underGF(right) !== undefined) return right;
    const inner = this.untils.get(right);
    if (inner && (left === TRUE_FORMULA || left === inner[0])) return this.until(left, inner[1]);
    if (left === not(right)) return this.eventually(right);
    const { graph } = this;
    const node = graph.fixpoint(`${left} U ${right}`, LEAST, (self) =>
      graph.or([right, graph.and([left, graph.diamond(self)])]),
    );
    this.untils.set(node, [left, right]);
    return node;
  }

  private since(left: GraphNode, right: GraphNode): GraphNode {
    const { graph } = this;
    return graph.fixpoint(`${left} S ${right}`, NO_PRIORITY, (self) =>
      graph.or([right, graph.and([left, graph.previous(self)])]),
    );
  }

  private and(parts: readonly GraphNode[]): GraphNode {
    return not(this.or(parts.map(not)));
  }

  /** `X`, `F` and `G F` distribute over a disjunction. Taking them out puts off a choice until it can be decided. */
  private or(parts: readonly GraphNode[]): GraphNode {
    const { graph } = this;
    if (this.isBranching) return graph.or(parts);
    let operands = graph.disjuncts(graph.or(parts));
    const takeOut = (under: (node: GraphNode) => GraphNode | undefined, wrap: (node: GraphNode) => GraphNode): void => {
      const inner = operands.flatMap((operand) => under(operand) ?? []);
      if (inner.length > 1) operands = [...operands.filter((each) => under(each) === undefined), wrap(this.or(inner))];
    };
    takeOut(
      (node) => this.underX(node),
      (node) => this.next(node),
    );
    takeOut(
      (node) => this.underF(node),
      (node) => this.eventually(node),
    );
    takeOut(
      (node) => this.underGF(node),
      (node) => this.always(this.eventually(node)),
    );
    return graph.or(operands);
  }

  private underX(node: GraphNode): GraphNode | undefined {
    const definition = this.graph.definition(node);
    if (definition.kind !== "diamond") return undefined;
    return isNegated(node) ? not(definition.operand) : definition.operand;
  }

  private underF(node: GraphNode): GraphNode | undefined {
    const operands = this.untils.get(node);
    return operands?.[0] === TRUE_FORMULA ? operands[1] : undefined;
  }

  private underGF(node: GraphNode): GraphNode | undefined {
    const negated = this.underF(not(node));
    return negated === undefined ? undefined : this.underF(not(negated));
  }
}
