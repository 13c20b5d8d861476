import { addCount } from "../../../bes/solver.js";
import type { Translation, TranslationContext } from "../../formula/formula.js";
import type { Condition, Node } from "../../modal/modal-system.js";
import type { State } from "../../model/model.js";
import { reachableStates } from "../../model/stored.js";
import { Atoms } from "../path/atoms.js";
import { StateCompiler, type CompilerSettings, type Extension, type Quantified } from "../path/compiler.js";
import { EVERYWHERE, fact, internal, not, NOWHERE } from "../path/conditions.js";
import type { PathModel } from "../path/deadlocks.js";
import { stateText, type PathAutomaton } from "../path/linear/automaton.js";
import { LetterMeanings } from "../path/linear/letters.js";
import { BuchiProduct } from "../path/linear/product.js";
import { printPath } from "../path/print.js";
import { Shapes } from "../path/shapes.js";
import { operandsOf } from "../path/structure.js";
import type { PathFormula } from "../path/tree.js";
import { HistoryModel } from "./history-model.js";
import { fromPresent, Satellite } from "./satellite.js";

/** What is known of an inner quantifier. */
interface Memory {
  readonly satellite: Satellite;
  readonly fromPresent: PathAutomaton;
  /** The index of its model in the chain of wrappers. */
  readonly layer: number;
  /** By state of that model, once a stage has decided it. */
  truth?: Uint8Array;
}

/** `remainder` is what the rest of a path must do to satisfy `E`'s operand, or to refute `A`'s. */
function historyText(tree: Quantified, remainder: string): string {
  const text = printPath(tree);
  if (remainder === "true") return `history: it ${tree.kind === "E" ? "has met" : "has refuted"} ${text}`;
  if (remainder === "false") return `history: it ${tree.kind === "E" ? "rules out" : "has secured"} ${text}`;
  return `history: from here, ${text} would be ${tree.kind === "E" ? "met" : "refuted"} by a path with ${remainder}`;
}

/**
 * mCTL*. An outermost quantifier is asked at the root, and needs no memory. Each inner one multiplies the model by its
 * satellite. A satellite must read its letters as it runs, so quantifiers at depth 3 and more are decided in stages,
 * innermost first. Up to depth 2 there is one system, and the model is explored on demand.
 */
class MemoryfulTranslator {
  private readonly layers: HistoryModel[] = [];
  private readonly memories = new Map<number, Memory>();
  private readonly atoms: Atoms;
  private readonly shapes: Shapes;
  private readonly finite: boolean;
  private roots?: ArrayLike<State>;

  constructor(
    private readonly base: PathModel,
    private readonly context: TranslationContext,
    private readonly settings: CompilerSettings,
  ) {
    this.atoms = new Atoms(base.model, context);
    this.shapes = new Shapes((atom) => this.atoms.meaning(atom).about !== "state");
    this.finite = base.ends?.mode === "finite";
  }

  async translate(tree: PathFormula): Promise<Translation> {
    await this.remember(tree, 0);
    return { ...this.compiler().translation(tree), entry: (state) => this.entry(state) };
  }

  private entry(state: State): State {
    return this.layers.reduce((inner, layer) => layer.entry(inner), state);
  }

  /** Maps the states of the present model to those of an earlier layer. Layer -1 is the base. */
  private projection(layer: number): (state: State) => State {
    const above = this.layers.slice(layer + 1).reverse();
    return (state) => {
      for (const { innerStates } of above) state = innerStates.items[state];
      return state;
    };
  }

  /** A compiler for the model with all satellites so far. */
  private compiler(): StateCompiler {
    const { base } = this;
    const model = this.layers.at(-1) ?? base.model;
    const toBase = this.projection(-1);
    const { ends } = base;
    const lifted = ends && {
      ...ends,
      dead: { text: ends.dead.text, holds: (state: State) => ends.dead.holds(toBase(state)) },
    };
    const extension: Extension = (tree, negated, compiler) => this.quantifier(tree as Quantified, negated, compiler);
    const settings = { ...this.settings, extension, atoms: this.atoms.over(model) };
    return new StateCompiler({ ...base, model, ends: lifted }, this.context, settings);
  }

  private quantifier(tree: Quantified, negated: boolean, compiler: StateCompiler): Node | Condition {
    const memory = this.memories.get(this.shapes.of(tree).id);
    const describe = compiler.describer(tree, negated);
    const settings = { dual: (tree.kind === "A") !== negated, describe };
    if (!memory) {
      const path = compiler.automaton(tree);
      const { automaton, alphabet } = fromPresent(path, this.finite);
      const initial = path.automaton.initial.map((state) => automaton.initial[state]);
      const product = new BuchiProduct(compiler, { alphabet, automaton: { ...automaton, initial } }, settings);
      return product.root(initial.map(() => EVERYWHERE));
    }
    const { satellite, truth, layer } = memory;
    const project = this.projection(layer);
    if (truth) {
      const holds = fact(
        (state) => truth[project(state)] === 1,
        (flipped) => compiler.describer(tree, flipped)().text,
      );
      return negated ? not(holds) : holds;
    }
    const { sets } = this.layers[layer];
    const starts = satellite.path.automaton.edges.map((edges, member) =>
      edges.length === 0
        ? NOWHERE
        : internal(
            fact(
              (state) => satellite.sets[sets.items[project(state)]].includes(member),
              (flipped) => `after this history, ${stateText(satellite.path, member)} is ${flipped ? "not " : ""}enough`,
            ),
          ),
    );
    return new BuchiProduct(compiler, memory.fromPresent, settings).root(starts);
  }

  /** `depth` quantifiers stand round the tree. */
  private async remember(tree: PathFormula, depth: number): Promise<void> {
    const isQuantified = tree.kind === "A" || tree.kind === "E";
    for (const operand of operandsOf(tree)) await this.remember(operand, depth + Number(isQuantified));
    if (!isQuantified || depth === 0) return;
    const { id } = this.shapes.of(tree);
    const memory = this.memories.get(id) ?? this.addSatellite(tree);
    this.memories.set(id, memory);
    if (depth >= 2) memory.truth ??= await this.decide(tree, memory.layer);
  }

  private addSatellite(tree: Quantified): Memory {
    const { stats, budget } = this.context;
    const compiler = this.compiler();
    const path = compiler.automaton(tree);
    const key = `satellite${stats.automata}`;
    const satellite = new Satellite(path, (size) => {
      addCount(stats, "satelliteStates", 1);
      stats[key] = size === 1 ? "1 state" : `${size} states`;
    });
    const letters = new LetterMeanings(compiler, path.alphabet, false);
    const describe = (set: number): string => historyText(tree, satellite.remainder(set));
    const layer = this.layers.push(new HistoryModel(compiler.model, satellite, letters, describe, budget)) - 1;
    return { satellite, layer, fromPresent: fromPresent(path, this.finite) };
  }

  /** The truth of a quantifier in every reachable state of its layer. */
  private async decide(tree: PathFormula, layer: number): Promise<Uint8Array> {
    const { budget, everyState } = this.context;
    const stage = this.compiler().translation(tree);
    this.roots ??= everyState ? reachableStates(this.base.model, budget) : this.base.model.initial;
    const states = reachableStates(
      stage.model,
      budget,
      Array.from(this.roots, (root) => this.entry(root)),
    );
    const values = await this.context.decide(stage, states);
    const truth = new Uint8Array(this.layers[layer].stateCount);
    const project = this.projection(layer);
    states.forEach((state, index) => (truth[project(state)] = values[index]));
    return truth;
  }
}

export function translateMemoryful(
  tree: PathFormula,
  paths: PathModel,
  context: TranslationContext,
  settings: CompilerSettings,
): Promise<Translation> {
  return new MemoryfulTranslator(paths, context, settings).translate(tree);
}
