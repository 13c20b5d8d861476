import { LIMITS } from "../../../bes/base/budget.js";
import type { FormulaDepth, LogicName, PathLogicFormula } from "../../formula/formula.js";
import type { Atom, DeadlockMode } from "../../model/model.js";
import { classify, liesIn } from "./fragment.js";
import { junction } from "./negate.js";
import { printPath } from "./print.js";
import { pathSemantics } from "./semantics.js";
import { checkNesting, isTemporal, operandsOf } from "./structure.js";
import type { PathFormula } from "./tree.js";

export interface PathSettings {
  readonly name?: string;
  /** As the user wrote it. Without it, the tree is printed. */
  readonly text?: string;
  readonly maxNesting?: number;
  /** The fragment that the tree must lie in. Without it, the tree decides. */
  readonly logic?: Exclude<LogicName, "mu">;
  readonly deadlocks?: DeadlockMode;
  readonly invariant?: boolean;
}

/** Throws an InputError if the tree is nested too deeply or lies outside the logic named. */
export function pathFormula(written: PathFormula, settings: PathSettings = {}): PathLogicFormula {
  checkNesting(written, settings.maxNesting ?? LIMITS.maxNesting.standard);
  const { tree: quantified, logic } = classify(written, settings.logic);
  const tree = logic === "mctlstar" ? memoryful(quantified) : quantified;
  const text = settings.text ?? printPath(quantified === written ? tree : operandsOf(tree)[0]);
  const formula: PathLogicFormula = {
    name: settings.name ?? text,
    text,
    logic,
    path: { tree, linear: logic === "ltl" || quantified !== written, invariant: settings.invariant === true },
    deadlocks: settings.deadlocks,
    async translate(model, context) {
      if (logic === "wctl") return (await import("../weighted/index.js")).translateWeighted(formula, model, context);
      if (logic === "sync") return (await import("../sync/index.js")).translateSync(formula, model, context);
      return (await import("./translate.js")).translatePath(formula, model, context);
    },
    async render(format, context) {
      const semantics = pathSemantics(formula, context.model, context);
      if (format !== "mcf")
        return (await import("./render/automata.js")).renderAutomata(formula, format, semantics.deadlocks, context);
      // Under mCTL*, the same text means something else.
      if (logic === "mctlstar" || !liesIn(tree, "ctl")) return undefined;
      return (await import("./render/mcf.js")).renderMcf(formula.path, semantics, context.model, context);
    },
  };
  if (logic !== "wctl" && logic !== "sync") {
    formula.compile = async (signature, context) =>
      (await import("./translate.js")).compilePath(
        formula,
        signature,
        pathSemantics(formula, signature, context),
        context,
      );
  }
  if (logic === "ctl") formula.depth = () => ctlDepth(tree);
  return formula;
}

/** The atom holds in every reachable state, fair or not. If it speaks of a step, it holds on every step from one. */
export function invariantFormula(atom: Atom, settings: Pick<PathSettings, "name" | "text">): PathLogicFormula {
  const { place } = atom;
  const always: PathFormula = { kind: "G", operand: { ...atom, kind: "atom", onEveryStep: true }, place };
  return { ...pathFormula({ kind: "A", operand: always, place }, { ...settings, invariant: true }), render: undefined };
}

function memoryful(tree: PathFormula): PathFormula {
  if (tree.kind === "A" || tree.kind === "E") return { ...tree, operand: memoryful(tree.operand), isMemoryful: true };
  if ("operand" in tree) return { ...tree, operand: memoryful(tree.operand) };
  if (tree.kind === "and" || tree.kind === "or")
    return { ...junction(tree.kind, operandsOf(tree).map(memoryful)), place: tree.place };
  return "left" in tree ? { ...tree, left: memoryful(tree.left), right: memoryful(tree.right) } : tree;
}

/** No fixpoint of CTL mentions one further out. */
function ctlDepth(tree: PathFormula): FormulaDepth {
  const nestingOf = (part: PathFormula): number =>
    operandsOf(part).reduce((most, operand) => Math.max(most, nestingOf(operand)), 0) +
    Number(isTemporal(part) && part.kind !== "X");
  const nesting = nestingOf(tree);
  return { nesting, emersonLei: Math.min(nesting, 1), niwinski: Math.min(nesting, 1) };
}
