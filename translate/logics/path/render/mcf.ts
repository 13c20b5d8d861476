import { InputError } from "../../../../bes/base/errors.js";
import type { RenderContext } from "../../../formula/formula.js";
import { canonicalAction, silenceTest } from "../../../model/actions.js";
import type { DeadlockMode, Model } from "../../../model/model.js";
import { Atoms } from "../atoms.js";
import { hasWeakNext } from "../compiler.js";
import { isDeadlockAtom } from "../deadlocks.js";
import { liesIn } from "../fragment.js";
import type { PathSemantics } from "../semantics.js";
import { isConnective, isQuantifier, operandsOf, subformulas } from "../structure.js";
import type { PathFormula, PathQuery, Quantified } from "../tree.js";
import { MuWriter, type MuText } from "./mu-text.js";

/** Which action atoms hold on the step that a path takes. */
type Taken = (action: string) => boolean;

/** A formula with the sign that it has on a path. */
type Signed = readonly [tree: PathFormula, negated: boolean];

const KEYWORDS = /^(true|false|tt|ff|mu|nu|forall|exists|val|nil|delay|yaled|in|div|mod|form|sort|act|map|var|eqn)$/;
const ANYTHING: Signed = [{ kind: "constant", value: true }, false];

const nameText = (name: string): string =>
  /^[a-zA-Z_]\w*$/.test(name) && !KEYWORDS.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`;

/** The mu-calculus sees a model as it is, so the text spells out deadlocks and fairness (Emerson and Lei). */
class McfRenderer {
  /** By the step taken, then by sign. An equivalence asks for both signs of its operands, at every level. */
  private readonly known = new Map<Taken | undefined, Map<PathFormula, MuText>[]>();
  private readonly writers: MuWriter[];
  /** Set if paths are restricted by `justice`: the renderer of those conditions. */
  private readonly unfair?: McfRenderer;

  constructor(
    private readonly settings: {
      readonly deadlocks: DeadlockMode;
      readonly linearRoot?: PathFormula;
      readonly model?: Model;
      readonly isAction: (atom: PathFormula) => boolean;
      readonly freshVariable: () => MuText;
      readonly context: RenderContext;
    },
    private readonly justice: readonly PathFormula[],
  ) {
    this.writers = [false, true].map((dual) => new MuWriter(dual, settings.context.budget));
    if (justice.length > 0) this.unfair = new McfRenderer(settings, []);
  }

  /** Without `taken`, an action atom says that such a step is possible. */
  formula(tree: PathFormula, negated: boolean, taken?: Taken): MuText {
    if (isQuantifier(tree)) taken = undefined;
    const known = this.known.get(taken) ?? [new Map<PathFormula, MuText>(), new Map<PathFormula, MuText>()];
    this.known.set(taken, known);
    const text = known[Number(negated)].get(tree) ?? this.render(tree, negated, taken);
    known[Number(negated)].set(tree, text);
    return text;
  }

  private render(tree: PathFormula, negated: boolean, taken?: Taken): MuText {
    const write = this.writers[Number(negated)];
    const same = (operand: PathFormula): MuText => this.formula(operand, negated, taken);
    const flipped = (operand: PathFormula): MuText => this.formula(operand, !negated, taken);
    switch (tree.kind) {
      case "constant":
        return tree.value ? write.true : write.false;
      case "atom":
        if (isDeadlockAtom(tree, this.settings.model)) return write.deadlock;
        if (!this.settings.isAction(tree)) return write.proposition(nameText(tree.text));
        return taken ? (taken(tree.text) ? write.true : write.false) : write.step(nameText(tree.text), write.true);
      case "not":
        return flipped(tree.operand);
      case "and":
        return write.every(operandsOf(tree).map(same));
      case "or":
        return write.some(operandsOf(tree).map(same));
      case "implies":
        return write.some([flipped(tree.left), same(tree.right)]);
      case "iff":
        return write.some([
          write.every([same(tree.left), same(tree.right)]),
          write.every([flipped(tree.left), flipped(tree.right)]),
        ]);
      default:
        return this.quantifier(tree as Quantified, negated);
    }
  }

  private quantifier(tree: Quantified, negated: boolean): MuText {
    const path = tree.operand;
    const pathNegated = tree.kind === "A";
    const write = this.writers[Number(pathNegated !== negated)];
    const [right, left] = operandsOf(path)
      .map((operand): Signed => [operand, pathNegated])
      .reverse();
    const here = (now: readonly Signed[]): MuText => this.now(write, now, this.somePath(write));
    if (path.kind === "X") {
      const after = here([right]);
      const weak = hasWeakNext(tree, this.settings.linearRoot) !== pathNegated;
      const atEnd = {
        loop: after,
        finite: weak ? this.fairEnd(write) : write.false,
        error: write.false,
        ignore: write.false,
      };
      return write.some([write.step("true", after), write.every([write.deadlock, atEnd[this.settings.deadlocks]])]);
    }
    const isLeast = (path.kind === "F" || path.kind === "U") !== pathNegated;
    const isUntil = (path.kind === "F" || path.kind === "U" || path.kind === "W") !== pathNegated;
    const waiting = isUntil ? (left ?? ANYTHING) : right;
    const goal = isUntil ? here([right]) : left ? here([left, right]) : write.false;
    const variable = this.settings.freshVariable();
    const isPlainGreatest = !isLeast && this.justice.length === 0;
    const onward = this.step(write, [waiting], variable, isPlainGreatest ? write.true : write.false);
    if (isPlainGreatest || isLeast) return write.fixpoint(isLeast, variable, write.some([goal, onward]));
    const reached = goal === write.false ? goal : write.fixpoint(true, variable, write.some([goal, onward]));
    return write.some([reached, this.forever(write, waiting)]);
  }

  /** Some path counts. */
  private somePath(write: MuWriter): MuText {
    return this.justice.length > 0 || this.settings.deadlocks === "ignore" ? this.forever(write, ANYTHING) : write.true;
  }

  /** A path that ends here counts. */
  private fairEnd(write: MuWriter): MuText {
    return write.every(this.justice.map((condition) => this.signed(write, [condition, false], () => false)));
  }

  /** Some path that counts has the invariant throughout. */
  private forever(write: MuWriter, invariant: Signed): MuText {
    const outer = this.settings.freshVariable();
    const rounds = this.justice.map((condition) => {
      const inner = this.settings.freshVariable();
      const met = this.step(write, [invariant, [condition, false]], outer, outer);
      return write.fixpoint(true, inner, write.some([met, this.step(write, [invariant], inner, write.false)]));
    });
    return write.fixpoint(
      false,
      outer,
      rounds.length > 0 ? write.every(rounds) : this.step(write, [invariant], outer, write.true),
    );
  }

  private signed(write: MuWriter, [tree, negated]: Signed, taken: Taken): MuText {
    const renderer = this.unfair && this.justice.includes(tree) ? this.unfair : this;
    return renderer.formula(tree, negated !== write.dual, taken);
  }

  private actionsIn(formulas: readonly Signed[]): string[] {
    const parts = formulas.flatMap(([tree]) => [...subformulas(tree, isConnective)]);
    const names = parts.flatMap((part) => (part.kind === "atom" && this.settings.isAction(part) ? [part.text] : []));
    return [...new Map(names.map((name) => [canonicalAction(name), name])).values()];
  }

  /** The formulas hold at the start of some path; `onward` says that a path leaves a state. */
  private now(write: MuWriter, formulas: readonly Signed[], onward: MuText): MuText {
    if (this.actionsIn(formulas).length > 0) return this.step(write, formulas, onward, onward);
    return write.every([...formulas.map((formula) => this.signed(write, formula, () => false)), onward]);
  }

  /** The formulas hold with some step that leads to `after`, or at a deadlock where `atEnd` holds. */
  private step(write: MuWriter, formulas: readonly Signed[], after: MuText, atEnd: MuText): MuText {
    const { deadlocks, context } = this.settings;
    const holds = (taken: Taken): MuText => write.every(formulas.map((formula) => this.signed(write, formula, taken)));
    const isSilent = silenceTest(context.options.tau);
    const actions = this.actionsIn(formulas);
    const texts = actions.map((action) => nameText(action));
    const named = actions.map((action, index) => {
      const taken: Taken = (name) =>
        canonicalAction(name) === canonicalAction(action) || (name === "tau" && isSilent(action));
      const overlapping =
        action === "tau" ? texts.filter((_, other) => other !== index && isSilent(actions[other])) : [];
      return write.every([holds(taken), write.step([texts[index], ...overlapping].join(" && !"), after)]);
    });
    const others = write.step(texts.map((text) => `!${text}`).join(" && ") || "true", after);
    const ends = deadlocks === "loop" || deadlocks === "finite" ? write.every([write.deadlock, atEnd]) : write.false;
    return write.some([...named, write.every([holds(() => false), write.some([others, ends])])]);
  }
}

/** The mu-calculus form of a CTL formula. Without a model, every atom is taken for a proposition. */
export function renderMcf(
  { tree, linear }: PathQuery,
  { deadlocks, fairness }: PathSemantics,
  model: Model | undefined,
  context: RenderContext,
): string {
  const justice = fairness.justice.map((condition) => condition.tree);
  const atoms = [tree, ...justice].flatMap((whole) => [...subformulas(whole)]).filter((part) => part.kind === "atom");
  const meanings = model && new Atoms(model, context);
  const isAboutStep = (atom: PathFormula): boolean => atom.kind === "atom" && meanings?.isAboutStep(atom) === true;
  const isAction = (atom: PathFormula): boolean => atom.kind === "atom" && meanings?.meaning(atom).kind === "action";
  const refusal = (obstacle: string): InputError => new InputError(`--to mcf cannot write ${obstacle}`);
  if (fairness.compassion.length > 0) throw refusal("the model's compassion conditions");
  if (!justice.every((condition) => liesIn(condition, "ctl"))) throw refusal("a fairness condition outside CTL");
  const ofStep = atoms.find((atom) => isAboutStep(atom) && !isAction(atom));
  if (ofStep) throw refusal(`"${ofStep.text}", which speaks of a step and is no action`);
  const taken = new Set(atoms.map(({ text }) => text));
  let count = 0;
  const freshVariable = (): MuText => (taken.has(`X${++count}`) ? freshVariable() : { text: `X${count}` });
  const settings = { deadlocks, linearRoot: linear ? tree : undefined, model, isAction, freshVariable, context };
  return new McfRenderer(settings, justice).formula(tree, false).text;
}
