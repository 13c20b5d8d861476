import type { Atom } from "../../../translate/model/model.js";
import { chainOperands } from "../../../translate/logics/path/structure.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { NetDescription } from "../../../translate/languages/petri/description.js";
import { ALWAYS, complement, join, NEVER, type Predicate } from "../../../translate/languages/petri/predicate.js";
import {
  constant,
  dualOf,
  isQuantified,
  node,
  predicateOf,
  test,
  valueOf,
  type Deadlocks,
  type Operator,
  type Query,
} from "./query.js";

/** Each rule is written for SOME, and holds for EVERY by duality. */
const SOME = { quantifier: "E", unary: "F", binary: "U", junction: "or", decisive: true } as const;
const EVERY = { quantifier: "A", unary: "G", binary: "R", junction: "and", decisive: false } as const;
type Side = typeof SOME | typeof EVERY;

const sideOf = (kind: Query["kind"]): Side => (["E", "F", "U", "or"].includes(kind) ? SOME : EVERY);

interface RewriteRules {
  resolve(atom: Atom): Predicate;
  /** A predicate with the same truth in every reachable marking. */
  simplify(predicate: Predicate): Predicate;
  /** True only if no path from a reachable marking stays `within`, for ever or up to a deadlock `atEnd`. */
  isTransient(within: Predicate, atEnd: Predicate): boolean;
  /** Set if paths end at a deadlock, to the predicate that says so. The formula must then be CTL. */
  readonly pathsEndAt?: () => Predicate;
}

/** The rules that need nothing but the net's atoms. */
export function plainRules(description: NetDescription, deadlocks: Deadlocks = "loop"): RewriteRules {
  return {
    resolve: (atom) => description.predicate(atom),
    simplify(predicate) {
      description.budget().spend(predicate.size);
      return predicate;
    },
    isTransient: () => false,
    pathsEndAt: deadlocks === "finite" ? () => description.atoms.deadlock() : undefined,
  };
}

/** Makes queries, folding constants and idempotent operators, and moving Boolean operators and X towards the root. */
export class Rewriter {
  constructor(private readonly rules: RewriteRules) {}

  /** The tree must be CTL*, without bounds. */
  fromTree(tree: PathFormula, positive = true): Query {
    const make = (kind: Operator, ...operands: Query[]): Query => this.make(positive ? kind : dualOf(kind), operands);
    const same = (part: PathFormula): Query => this.fromTree(part, positive);
    const implies = (left: PathFormula, right: PathFormula): Query =>
      make("or", this.fromTree(left, !positive), same(right));
    switch (tree.kind) {
      case "constant":
        return constant(tree.value === positive);
      case "atom": {
        const predicate = this.rules.resolve(tree);
        return this.test(positive ? predicate : complement(predicate));
      }
      case "not":
        return this.fromTree(tree.operand, !positive);
      case "and":
      case "or":
        return this.make(positive ? tree.kind : dualOf(tree.kind), chainOperands(tree).map(same));
      case "implies":
        return implies(tree.left, tree.right);
      case "iff":
        return make("and", implies(tree.left, tree.right), implies(tree.right, tree.left));
      case "A":
      case "E":
      case "X":
      case "F":
      case "G":
        return make(tree.kind, same(tree.operand));
      case "U":
      case "R":
        return make(tree.kind, same(tree.left), same(tree.right));
      case "W": {
        const right = same(tree.right);
        return make("R", right, make("or", same(tree.left), right));
      }
      default:
        throw new Error(`${tree.kind} is no operator of CTL*`);
    }
  }

  /** Rewrites a query once more, for rules that may now prove more. */
  again(query: Query): Query {
    if (query.kind === "test") return this.test(query.predicate);
    return this.make(
      query.kind,
      query.operands.map((operand) => this.again(operand)),
    );
  }

  make(kind: Operator, operands: readonly Query[]): Query {
    const side = sideOf(kind);
    if (kind === "X") return this.next(operands[0]);
    if (kind === side.junction) return this.junction(side, operands);
    if (kind === side.quantifier) return this.quantified(side, operands[0]);
    return kind === side.unary ? this.eventually(side, operands[0]) : this.until(side, operands[0], operands[1]);
  }

  private test(predicate: Predicate): Query {
    return test(this.rules.simplify(predicate));
  }

  private junction({ junction, decisive }: Side, parts: readonly Query[]): Query {
    const flat = parts.flatMap((part) => (part.kind === junction ? part.operands : [part]));
    const tests = this.test(
      join(
        junction,
        flat.flatMap((part) => predicateOf(part) ?? []),
      ),
    );
    const others = [...new Map(flat.filter(({ kind }) => kind !== "test").map((part) => [part.key, part])).values()];
    if (valueOf(tests) === decisive || others.length === 0) return tests;
    const operands = valueOf(tests) === undefined ? [tests, ...others] : others;
    if (operands.length === 1) return operands[0];
    const whole = node(junction, operands);
    return valueOf(this.test(settledBy(whole, decisive))) === decisive ? constant(decisive) : whole;
  }

  private next(operand: Query): Query {
    const unchanged = !this.rules.pathsEndAt && (valueOf(operand) !== undefined || ignoresPrefix(operand));
    return unchanged ? operand : node("X", [operand]);
  }

  private eventually(side: Side, operand: Query): Query {
    const { kind, operands } = operand;
    if (valueOf(operand) !== undefined || kind === side.unary || ignoresPrefix(operand)) return operand;
    if (kind === side.binary) return this.eventually(side, operands[1]);
    if (kind === "X") return this.next(this.eventually(side, operands[0]));
    // F distributes over `or`, which frees an inner X to move towards the root.
    const nexts = kind === side.junction ? operands.filter((each) => each.kind === "X") : [];
    if (nexts.length > 0) {
      const rest = this.junction(
        side,
        operands.filter((each) => each.kind !== "X"),
      );
      return this.junction(
        side,
        [rest, ...nexts].map((each) => this.eventually(side, each)),
      );
    }
    return this.isInevitable(side, operand) ? constant(side.decisive) : node(side.unary, [operand]);
  }

  /** True if every path is proved to meet the operand, or for EVERY its negation. */
  private isInevitable(side: Side, operand: Query): boolean {
    const avoiding = (predicate: Predicate): Predicate => (side.decisive ? complement(predicate) : predicate);
    const enough = predicateOf(operand.kind === side.junction ? operand.operands[0] : operand);
    return this.rules.isTransient(enough ? avoiding(enough) : ALWAYS, avoiding(this.atDeadlock(operand)));
  }

  /** What a query comes to in a marking without successors. */
  private atDeadlock(query: Query): Predicate {
    if (query.kind === "test") return query.predicate;
    const { kind, operands } = query;
    if (kind === "and" || kind === "or")
      return join(
        kind,
        operands.map((operand) => this.atDeadlock(operand)),
      );
    if (this.rules.pathsEndAt && isQuantified(query) && operands[0].kind === "X") return kind === "A" ? ALWAYS : NEVER;
    return this.atDeadlock(operands[operands.length - 1]);
  }

  private until(side: Side, left: Query, right: Query): Query {
    if (valueOf(right) !== undefined || valueOf(left) === !side.decisive || left.key === right.key) return right;
    if (valueOf(left) === side.decisive) return this.eventually(side, right);
    const areTests = left.kind === "test" && right.kind === "test";
    if (areTests && valueOf(this.junction(side, [left, right])) === side.decisive) return this.eventually(side, right);
    // Whatever makes `right` true later makes it true now.
    const looksAhead = right.kind === side.quantifier ? right.operands[0] : right;
    if (looksAhead.kind === side.unary || ignoresPrefix(right)) return right;
    if (left.kind === "X" && right.kind === "X")
      return this.next(this.until(side, left.operands[0], right.operands[0]));
    return node(side.binary, [left, right]);
  }

  private quantified(side: Side, path: Query): Query {
    if (path.isState) return path;
    const { kind, operands } = path;
    const quantify = (part: Query): Query => this.quantified(side, part);
    if (kind === side.junction) return this.junction(side, operands.map(quantify));
    if (kind === dualOf(side.junction) && operands.some(({ isState }) => isState)) {
      const [here, along] = [true, false].map((wanted) => operands.filter(({ isState }) => isState === wanted));
      return this.make(kind, [...here, quantify(this.make(kind, along))]);
    }
    if (kind === "X") return this.quantifiedNext(side, quantify(operands[0]));
    const isUnary = kind === "F" || kind === "G";
    return (
      (isUnary ? this.quantifiedEventually(side, sideOf(kind), operands[0]) : undefined) ??
      node(side.quantifier, [path])
    );
  }

  private quantifiedNext(side: Side, operand: Query): Query {
    const value = valueOf(operand);
    if (value === undefined) return node(side.quantifier, [node("X", [operand])]);
    const end = this.rules.pathsEndAt?.();
    if (!end || value !== side.decisive) return operand;
    return this.test(value ? complement(end) : end);
  }

  /** `EF operand` where the two sides agree, and `AF operand` where they differ. Undefined if no rule applies. */
  private quantifiedEventually(side: Side, pathSide: Side, operand: Query): Query | undefined {
    const again = (part: Query): Query => this.quantified(side, this.eventually(pathSide, part));
    const agree = side === pathSide;
    if (agree && operand.kind === side.junction && operand.operands.some(({ isState }) => isState)) {
      return this.junction(side, operand.operands.map(again));
    }
    if (!isQuantified(operand)) return undefined;
    const { kind, operands } = operand.operands[0];
    const sameQuantifier = operand.kind === side.quantifier;
    if (!operands.every(({ isState }) => isState)) return undefined;
    if (kind === pathSide.unary || kind === pathSide.binary) {
      if (agree || sameQuantifier) return again(operands[operands.length - 1]);
      if (kind === pathSide.unary) return operand;
    }
    return agree && sameQuantifier && kind === "X" ? this.quantifiedNext(side, again(operands[0])) : undefined;
  }
}

/** A test on the current marking: for `true` one that implies the query, and for `false` one that the query implies. */
export function settledBy(query: Query, truth: boolean): Predicate {
  if (query.kind === "test") return query.predicate;
  const { kind } = query;
  if (kind === "X" || kind === (truth ? "G" : "F")) return truth ? NEVER : ALWAYS;
  const operands = query.operands.map((operand) => settledBy(operand, truth));
  if (kind === "and" || kind === "or") return join(kind, operands);
  return kind === (truth ? "R" : "U") ? join(truth ? "and" : "or", operands) : operands[operands.length - 1];
}

/** True of `G F ψ` and `F G ψ`. */
function ignoresPrefix({ kind, operands }: Query): boolean {
  return (kind === "F" || kind === "G") && operands[0].kind === dualOf(kind);
}
