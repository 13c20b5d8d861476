import type { CompileContext } from "../../formula/formula.js";
import { described, equivalent, EVERYWHERE, NOWHERE, type Condition } from "../../modal/condition.js";
import {
  FALSE_NODE,
  ModalSystemBuilder,
  TRUE_NODE,
  type Node,
  type NodeDescription,
} from "../../modal/modal-system.js";
import type { Atom, DeadlockMode, Signature } from "../../model/model.js";
import { splitCompassion } from "./assumptions.js";
import { Atoms } from "./atoms.js";
import type { Compilation } from "./compilation.js";
import { compileCtl } from "./ctl.js";
import { hasConditions, NO_FAIRNESS, type Fairness } from "./fairness.js";
import { automatonForSearch, pathAutomaton, type LazyPathAutomaton, type PathAutomaton } from "./linear/automaton.js";
import type { FairCycles } from "./linear/fair-cycles.js";
import { BuchiProduct, type ProductSettings } from "./linear/product.js";
import { lazyRuns, wholeRuns } from "./linear/runs.js";
import { negationOf } from "./negate.js";
import { isCondition, PartBuilder, type Part } from "./parts.js";
import { Memories, PastRegisters, unfoldPast } from "./past.js";
import { printPath, printTight } from "./print.js";
import {
  boundOf,
  childrenOf,
  isPast,
  isQuantifier,
  isStateFormula,
  isSync,
  isTemporal,
  operandsOf,
} from "./structure.js";
import { SubformulaTable } from "./subformula-table.js";
import type { PathFormula, Quantified } from "./tree.js";

/**
 * Is offered each quantified subformula and each synchronising one, once for each polarity. It answers with the truth
 * of the subformula, or of its negation if `negated`, or leaves it to the compiler.
 */
export type Extension = (
  subformula: PathFormula,
  negated: boolean,
  compiler: StateCompiler,
) => Node | Condition | undefined;

export interface CompilerSettings {
  /** Absent for a model that is known to have no deadlock. */
  readonly deadlocks?: DeadlockMode;
  readonly fairness: Fairness;
  readonly extension?: Extension;
  /** The `A` round an LTL formula. Elsewhere `AX` is the dual of `EX`, and holds where a finite path ends. */
  readonly linearRoot?: PathFormula;
  /** Takes every quantifier through an automaton, even those of CTL. */
  readonly alwaysAutomata?: boolean;
  /** Allows automata that are built as far as a search gets. Their equations are too many to list. */
  readonly onTheFly?: boolean;
  readonly fairCycles?: FairCycles;
  /** Describes nodes by the user's own subformulas, where pushing a negation inwards would mislead. */
  readonly keepsSubformulas?: boolean;
}

/** `E` is taken into each operand of a longer disjunction, so that no automaton has to hold them all. */
const LONGEST_JOINT_CHAIN = 16;

const ASSUMPTIONS_IN_LASSO = 8;

const ALL_PATHS: Quantified = { kind: "E", operand: { kind: "G", operand: { kind: "constant", value: true } } };

/** True for an `AX` that is the dual of `EX`. */
export function hasWeakNext(tree: Quantified, linearRoot?: PathFormula): boolean {
  return tree.kind === "A" && tree !== linearRoot && tree.operand.kind === "X" && isStateFormula(tree.operand.operand);
}

/** Compiles the state formulas of CTL* into one modal system, with negation pushed to the atoms. */
export class StateCompiler implements Compilation {
  readonly ends?: "finite" | "ignore";
  readonly equations: ModalSystemBuilder;
  readonly atoms: Atoms;
  readonly table: SubformulaTable;
  readonly memories: Memories;
  readonly past: PastRegisters;
  readonly restrictsPaths: boolean;
  /** By twice the id of a subformula, plus one for its negation. */
  private readonly parts = new Map<number, Part>();
  private readonly nodes = new Map<number, Node>();
  private readonly automata = new Map<number, PathAutomaton | LazyPathAutomaton>();
  private readonly fairNodes: Node[] = [];
  /** True once an automaton of this formula is built on the fly. */
  isOnTheFly = false;
  private unrestricted?: StateCompiler;

  /** A compiler with a `parent` writes into the same system, under other fairness conditions. */
  constructor(
    private readonly signature: Signature,
    readonly context: CompileContext,
    readonly settings: CompilerSettings,
    private readonly parent?: StateCompiler,
  ) {
    const { deadlocks, fairness } = settings;
    this.ends = deadlocks === "finite" || deadlocks === "ignore" ? deadlocks : undefined;
    this.equations = parent?.equations ?? new ModalSystemBuilder();
    this.atoms = parent?.atoms ?? new Atoms(signature, context, deadlocks !== undefined);
    this.table = parent?.table ?? new SubformulaTable((atom) => this.atoms.isAboutStep(atom));
    this.memories = parent?.memories ?? new Memories();
    this.past = new PastRegisters(this, this.memories);
    this.restrictsPaths = hasConditions(fairness) || deadlocks === "ignore";
  }

  get withoutFairness(): StateCompiler {
    return (this.unrestricted ??= this.under(NO_FAIRNESS));
  }

  /** A node with an equation, also where the formula is a constant. */
  root(tree: PathFormula): Node {
    const node = this.node(tree, false);
    if (node >= 0) return node;
    return this.equations.add(this.describer(tree, false), () => this.builder(tree, false).equation(node));
  }

  node(tree: PathFormula, negated: boolean): Node {
    const key = 2 * this.table.of(tree).id + Number(negated);
    let node = this.nodes.get(key);
    if (node === undefined) this.nodes.set(key, (node = this.builder(tree, negated).node(this.part(tree, negated))));
    return node;
  }

  compile(tree: PathFormula, negated: boolean): Node | Condition {
    const part = this.part(tree, negated);
    return isCondition(part) ? part : this.node(tree, negated);
  }

  part(tree: PathFormula, negated: boolean): Part {
    if (tree.kind === "not") return this.part(tree.operand, !negated);
    const key = 2 * this.table.of(tree).id + Number(negated);
    let part = this.parts.get(key);
    if (part === undefined) {
      this.context.budget.spend(16);
      this.parts.set(key, (part = this.compilePart(tree, negated)));
    }
    return part;
  }

  fairNode(negated: boolean): Node {
    const describe = (): NodeDescription => ({ ...this.describer(ALL_PATHS, negated)(), name: "Fair", internal: true });
    const make = (): Node => {
      const { automaton, alphabet } = pathAutomaton(ALL_PATHS, { table: this.table, budget: this.context.budget });
      const settings = { dual: negated, describe, definesFairness: true, id: this.table.of(ALL_PATHS).id };
      return new BuchiProduct(this, wholeRuns(automaton), alphabet, settings).entry(0);
    };
    return (this.fairNodes[Number(negated)] ??= make());
  }

  /** The automaton for the paths that satisfy `E`'s operand, or that refute `A`'s. Its size goes into the statistics. */
  automaton(tree: Quantified): PathAutomaton | LazyPathAutomaton {
    const { budget, options, stats } = this.context;
    const finite = this.ends === "finite";
    const weakNext = hasWeakNext(tree, this.settings.linearRoot);
    const { onTheFly, keepsSubformulas: showsOnlyLetters } = this.settings;
    const settings = { table: this.table, budget, stats, kind: options.automaton, finite, weakNext, showsOnlyLetters };
    return onTheFly && options.automaton === undefined
      ? automatonForSearch(tree, settings)
      : pathAutomaton(tree, settings);
  }

  describer(tree: PathFormula, negated: boolean): () => NodeDescription {
    let description: NodeDescription | undefined;
    return () => {
      if (description) return description;
      if (negated && this.settings.keepsSubformulas) {
        const { name, text } = this.describer(tree, false)();
        return (description = {
          name: `Not${name}`,
          text: tree.kind === "atom" ? `!${printTight(tree)}` : `!(${text})`,
        });
      }
      const shown = negated ? negationOf(tree, this.ends === "finite") : tree;
      const inner = isQuantifier(shown) ? childrenOf(shown).filter(isTemporal)[0] : undefined;
      const name =
        shown.kind === "atom" ? "P" : shown.kind[0].toUpperCase() + shown.kind.slice(1) + (inner?.kind ?? "");
      return (description = { name, text: printPath(shown) });
    };
  }

  private under(fairness: Fairness): StateCompiler {
    const { deadlocks, onTheFly } = this.settings;
    return new StateCompiler(this.signature, this.context, { deadlocks, onTheFly, fairness }, this);
  }

  private builder(tree: PathFormula, negated: boolean): PartBuilder {
    return new PartBuilder(this.equations, negated, this.describer(tree, negated));
  }

  private compilePart(tree: PathFormula, negated: boolean): Part {
    if (isQuantifier(tree) || isSync(tree)) {
      const given = this.settings.extension?.(tree, negated, this);
      if (given !== undefined) return given === TRUE_NODE ? EVERYWHERE : given === FALSE_NODE ? NOWHERE : given;
      if (tree.kind === "A" || tree.kind === "E") return this.quantifier(tree, negated);
    }
    const part = this.connective(tree, negated);
    if (typeof part === "number") return part;
    if (!isCondition(part)) return { ...part, describe: this.describer(tree, negated) };
    return described(part, (flipped) => this.describer(tree, negated !== flipped)().text);
  }

  private connective(tree: PathFormula, negated: boolean): Part {
    const build = this.builder(tree, negated);
    switch (tree.kind) {
      case "constant":
        return build.fact(tree.value ? EVERYWHERE : NOWHERE);
      case "present":
        // Outside all quantifiers, the present is the root.
        return build.fact(EVERYWHERE);
      case "atom":
        return this.atom(tree, build);
      case "and":
      case "or": {
        const operands = operandsOf(tree).map((operand) => this.part(operand, negated));
        return tree.kind === "and" ? build.every(operands) : build.some(operands);
      }
      case "implies":
        return build.some([this.part(tree.left, !negated), this.part(tree.right, negated)]);
      case "iff": {
        // Operands become nodes, not expressions: each is used twice, and copies would double at every level.
        const [left, right] = [this.compile(tree.left, negated), this.compile(tree.right, negated)];
        if (isCondition(left) && isCondition(right)) return build.fact(equivalent(left, right));
        const neither = [this.compile(tree.left, !negated), this.compile(tree.right, !negated)];
        return build.some([build.every([left, right]), build.every(neither)]);
      }
      case "Y":
      case "Z":
        return build.fact(this.past.before(tree));
      default:
        if (isPast(tree)) return this.part(unfoldPast(tree), negated);
        throw new Error(`${tree.kind} is no state formula of CTL*`);
    }
  }

  /** Where only a state formula can stand, an atom about a step says that such a step is possible. */
  private atom(atom: Atom, build: PartBuilder): Part {
    const meaning = this.atoms.meaning(atom);
    return this.atoms.isAboutStep(atom) ? build.choice([{ next: build.truth, along: meaning }]) : build.fact(meaning);
  }

  /** `A path` is `!E !path`, so all is compiled in the existential form or as its dual. */
  private quantifier(tree: Quantified, negated: boolean): Part {
    const describe = this.describer(tree, negated);
    const dual = (tree.kind === "A") !== negated;
    let [path, pathNegated] = [tree.operand, tree.kind === "A"];
    while (path.kind === "not") [path, pathNegated] = [path.operand, !pathNegated];
    if (boundOf(path) !== undefined) throw new Error("a bound is no part of CTL*");
    const isState = (operand: PathFormula): boolean => !this.table.of(operand).aboutPath;
    if (!this.restrictsPaths && !this.settings.alwaysAutomata) {
      if (isState(path)) return this.part(tree.operand, negated);
      if (isTemporal(path) && childrenOf(path).every(isState)) {
        const weakNext = hasWeakNext(tree, this.settings.linearRoot);
        return compileCtl(this, path, { negated: pathNegated, dual, weakNext }, describe);
      }
    }
    const build = new PartBuilder(this.equations, dual, describe);
    const operands = path.kind === (pathNegated ? "and" : "or") ? operandsOf(path) : [];
    if (operands.length > LONGEST_JOINT_CHAIN) {
      const parts = operands.map((operand) =>
        this.part({ kind: "E", operand: pathNegated ? { kind: "not", operand } : operand }, dual),
      );
      const joined = build.some(parts);
      return typeof joined === "number" || isCondition(joined) ? joined : { ...joined, describe };
    }
    const split = this.settings.alwaysAutomata ? undefined : splitCompassion([path, pathNegated]);
    if (!split) return this.product(tree, { dual, describe });
    const { justice, compassion } = this.settings.fairness;
    const fairness = { justice, compassion: [...compassion, ...split.compassion], pairsInLasso: ASSUMPTIONS_IN_LASSO };
    return this.under(fairness).product({ kind: "E", operand: split.rest }, { dual, describe });
  }

  private product(tree: Quantified, settings: ProductSettings): Node {
    // Both polarities of a quantifier get the same automaton.
    const { id } = this.table.of(tree);
    const path = this.automata.get(id) ?? this.automaton(tree);
    this.automata.set(id, path);
    if ("lazy" in path) (this.parent ?? this).isOnTheFly = true;
    const [runs, initial] =
      "lazy" in path ? [lazyRuns(path.lazy), [0]] : [wholeRuns(path.automaton), path.automaton.initial];
    return new BuchiProduct(this, runs, path.alphabet, { ...settings, id }).root(
      initial.map((from) => ({ when: EVERYWHERE, from })),
    );
  }
}
