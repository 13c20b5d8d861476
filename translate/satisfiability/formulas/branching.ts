import type { Budget } from "../../../bes/base/budget.js";
import { FALSE, TRUE, type Bdd } from "../../../bes/bdd/table.js";
import { childrenOf, isPast, isQuantifier, isTemporal, subformulas } from "../../logics/path/structure.js";
import type { PathFormula } from "../../logics/path/tree.js";
import { FALSE_FORMULA, FormulaGraph, isNegated, NO_PRIORITY, not, TRUE_FORMULA, type GraphNode } from "./graph.js";
import { LinearFormulas, type Leaves } from "./linear.js";
import { wordAutomaton, type WordAutomaton, type WordEdge } from "./word-automaton.js";

/** The letters of path formulas are state formulas, by their nodes. No letter stands for a constant, so 0 is free. */
const PRESENT = 0;

const ownParts = (tree: PathFormula): PathFormula[] => [...subformulas(tree, (part) => !isQuantifier(part))];

/** A state has one past, so past operators over state formulas make a state formula. */
const needsPath = (tree: PathFormula): boolean =>
  ownParts(tree).some((part) => isTemporal(part) || part.kind === "present");

/**
 * CTL, CTL* and mCTL* in the mu-calculus. `E f` is a run of the automaton for f, whose letters are the state formulas
 * in f, and `A f` is `!E !f`.
 */
export class BranchingFormulas {
  private readonly states: LinearFormulas;
  private readonly paths: LinearFormulas;
  private readonly quantified = new Map<string, GraphNode>();

  constructor(
    private readonly graph: FormulaGraph,
    atoms: Leaves,
    private readonly isMemoryful: boolean,
    private readonly budget: Budget,
  ) {
    this.states = new LinearFormulas(graph, (tree) => this.stateLeaf(tree) ?? atoms(tree), true);
    this.paths = new LinearFormulas(new FormulaGraph(), (tree) => this.pathLeaf(tree));
  }

  translate(tree: PathFormula): GraphNode {
    return this.states.translate(tree);
  }

  private stateLeaf(tree: PathFormula): GraphNode | undefined {
    // Outside all quantifiers, the present is the root.
    if (tree.kind === "present") return this.graph.previous(FALSE_FORMULA, true);
    if (!isQuantifier(tree)) return undefined;
    const [operand] = childrenOf(tree);
    const { paths } = this;
    const sign = (node: GraphNode): GraphNode => (tree.kind === "A" ? not(node) : node);
    const path = sign(paths.translate(operand));
    if (this.isMemoryful) return sign(this.exists(path, true));
    if (!ownParts(operand).some((part) => isPast(part) && needsPath(part))) return sign(this.exists(path, false));
    // The past of a path formula lies on the path from the root.
    return sign(this.exists(paths.eventually(paths.graph.and([paths.graph.letter(PRESENT), path])), true));
  }

  /** Propositional formulas are taken apart, so that the automaton sees which guards exclude each other. */
  private pathLeaf(tree: PathFormula): GraphNode | undefined {
    const words = this.paths.graph;
    if (tree.kind === "present") return words.letter(PRESENT);
    const isWhole = tree.kind === "atom" || ownParts(tree).some((part) => isQuantifier(part) || isPast(part));
    if (!isWhole || needsPath(tree)) return undefined;
    const node = this.translate(tree);
    if (node <= TRUE_FORMULA) return node;
    return isNegated(node) ? not(words.letter(not(node))) : words.letter(node);
  }

  private exists(path: GraphNode, isFromRoot: boolean): GraphNode {
    const key = `${path} ${isFromRoot}`;
    let node = this.quantified.get(key);
    if (node === undefined) {
      const isCostly = (letter: number): boolean =>
        letter !== PRESENT && this.graph.definition(letter).kind !== "letter";
      const automaton = wordAutomaton(this.paths.graph, path, isCostly, this.budget);
      this.quantified.set(key, (node = this.acceptance(automaton, isFromRoot)));
    }
    return node;
  }

  /** Some path from here is accepted or, with `isFromRoot`, some path from the root through here. */
  private acceptance(automaton: WordAutomaton, isFromRoot: boolean): GraphNode {
    const { graph } = this;
    const { edges } = automaton;
    const [elsewhere, atPresent] = [false, true].map((isPresent) => this.guardFormulas(automaton, isPresent));
    const accepts = edges.map(() => graph.declare(NO_PRIORITY));
    const follow = (out: readonly WordEdge[], formulaOf: (guard: Bdd) => GraphNode): GraphNode =>
      graph.or(
        out.map(({ guard, target, priority }) => {
          const step = graph.diamond(accepts[target]);
          return graph.and([formulaOf(guard), graph.fixpoint(`edge ${priority} ${step}`, priority, () => step)]);
        }),
      );
    edges.forEach((out, state) => graph.define(accepts[state], follow(out, elsewhere)));
    if (!isFromRoot) return accepts[0];

    // The satellite of Kupferman and Vardi: the states that the automaton can be in after the path so far.
    const isReached = edges.map(() => graph.declare(NO_PRIORITY));
    const ways: GraphNode[][] = edges.map(() => []);
    edges.forEach((out, state) => {
      for (const { guard, target } of out) ways[target].push(graph.and([isReached[state], elsewhere(guard)]));
    });
    ways.forEach((into, state) => graph.define(isReached[state], graph.previous(graph.or(into), state === 0)));
    return graph.or(edges.map((out, state) => graph.and([isReached[state], follow(out, atPresent)])));
  }

  /** Writes guards as formulas. A letter that a guard needs in one sign only appears in that sign only. */
  private guardFormulas({ variables }: WordAutomaton, isPresent: boolean): (guard: Bdd) => GraphNode {
    const { graph } = this;
    const { diagrams } = variables;
    const done = new Map([
      [FALSE, FALSE_FORMULA],
      [TRUE, TRUE_FORMULA],
    ]);
    const write = (guard: Bdd): GraphNode => {
      const level = diagrams.top(guard);
      const letter = variables.letterAt(level);
      const [low, high] = [diagrams.low(guard, level), diagrams.high(guard, level)];
      if (letter === PRESENT) return formulaOf(isPresent ? high : low);
      const branch = (sign: GraphNode, taken: Bdd, other: Bdd): GraphNode =>
        diagrams.and(taken, other ^ 1) === FALSE ? formulaOf(taken) : graph.and([sign, formulaOf(taken)]);
      return graph.or([branch(letter, high, low), branch(not(letter), low, high)]);
    };
    const formulaOf = (guard: Bdd): GraphNode => {
      this.budget.spend(64);
      if (!done.has(guard)) done.set(guard, write(guard));
      return done.get(guard) as GraphNode;
    };
    return formulaOf;
  }
}
