import { AND } from "../../../bes/system.js";
import { print } from "../../logics/data/syntax/print.js";
import { descendants, errorAt, type Syntax } from "../../logics/data/syntax/tree.js";
import type { MuFormula } from "../../logics/mu/formula.js";
import { operandsOf, type Fixpoint, type Normal } from "../../logics/mu/normal-form.js";
import { canonicalAction, silenceTest } from "../../model/actions.js";
import type { Atom } from "../../model/model.js";
import {
  FALSE_FORMULA,
  GREATEST,
  not,
  TRUE_FORMULA,
  type FormulaGraph,
  type GraphNode,
  type LabelSet,
} from "./graph.js";

const labelOf = (action: Syntax): string => (action.kind === "label" ? action.text : print(action));

/** Throws an InputError at the first use of data. An action may have names and numbers as arguments. */
export function refuseData({ syntax, specification }: MuFormula): void {
  const isLiteral = ({ kind, text }: Syntax): boolean =>
    ["number", "true", "false"].includes(kind) || (kind === "name" && !specification.functions.has(text));
  for (const part of descendants(syntax)) {
    const data =
      part.kind === "val"
        ? "val(…)"
        : part.variables.some(({ isFixpoint }) => !isFixpoint)
          ? "a data variable"
          : part.kind === "action" && !part.operands.every(isLiteral) && "an action whose arguments are computed";
    if (data) throw errorAt(part, `satisfiability is decided for the mu-calculus without data, and this is ${data}`);
  }
}

/** The labels that a model needs: those that the formulas name, and one more that stands for all others. */
export function alphabetOf(formulas: readonly MuFormula[]): string[] {
  const named = new Map<string, string>();
  for (const { syntax } of formulas) {
    for (const part of descendants(syntax)) {
      if (part.kind === "label" || part.kind === "multi-action")
        named.set(canonicalAction(labelOf(part)), labelOf(part));
    }
  }
  let other = named.size === 0 ? "" : "other";
  while (named.has(other)) other += "_";
  return [...named.values(), other];
}

/** Translates formulas without data. `tau` lists further labels that count as `tau`. */
export function muTranslator(
  graph: FormulaGraph,
  alphabet: readonly string[],
  tau: readonly string[] | undefined,
  proposition: (atom: Atom) => GraphNode,
): (formula: MuFormula) => GraphNode {
  const canonical = alphabet.map(canonicalAction);
  const isSilent = silenceTest(tau);
  const nodes = new Map<Normal, GraphNode>();
  const closed = new Map<string, GraphNode>();

  function labels(action: Syntax): LabelSet {
    const { kind } = action;
    const all = graph.allLabels;
    if (kind === "label" || kind === "multi-action") {
      const wanted = canonicalAction(labelOf(action));
      const matches = (label: string): boolean => (wanted === "tau" ? isSilent(label) : label === wanted);
      return canonical.reduce((set, label, index) => (matches(label) ? set | (1n << BigInt(index)) : set), 0n);
    }
    const operands = action.operands.map(labels);
    if (kind === "!") return all ^ operands[0];
    if (kind === "=>") return operands.reduceRight((conclusion, premise) => (all ^ premise) | conclusion);
    if (kind === "&&" || kind === "true") return operands.reduce((set, operand) => set & operand, all);
    return operands.reduce((set, operand) => set | operand, 0n);
  }

  function convert(formula: Normal): GraphNode {
    switch (formula.kind) {
      case "constant":
        return formula.value ? TRUE_FORMULA : FALSE_FORMULA;
      case "proposition": {
        const { text, source, at } = formula.syntax;
        const node = proposition({ text, place: source.place(at) });
        return formula.negated ? not(node) : node;
      }
      case "junction":
        return graph[formula.operator === AND ? "and" : "or"](formula.operands.map(nodeOf));
      case "step": {
        const sign = (node: GraphNode): GraphNode => (formula.operator === AND ? not(node) : node);
        return sign(graph.diamond(sign(nodeOf(formula.next)), labels(formula.action)));
      }
      case "call":
        return nodeOf(formula.fixpoint);
      case "fixpoint":
        return formula.open.length === 0 ? closedFixpoint(formula) : fixpoint(formula);
      default:
        throw new Error("a formula with data was not refused");
    }
  }

  function fixpoint(formula: Fixpoint): GraphNode {
    const self = graph.declare(GREATEST + formula.priority);
    nodes.set(formula, self);
    return graph.define(self, nodeOf(formula.body));
  }

  /** Fixpoints that differ only in the names of their variables share a node, and so do duals. */
  function closedFixpoint(formula: Fixpoint): GraphNode {
    const { isGreatest } = formula;
    const sign = (node: GraphNode): GraphNode => (isGreatest ? not(node) : node);
    // Lists the subformulas of the least of the two duals. Each refers to the others by their places in the list.
    const places = new Map<Normal, number>([[formula, 0]]);
    const refer = (part: Normal): string => {
      if (part.kind === "call") return refer(part.fixpoint);
      if (part !== formula && part.open.length === 0) return `#${sign(nodeOf(part))}`;
      if (!places.has(part)) places.set(part, places.size);
      return String(places.get(part));
    };
    let key = "";
    for (const part of places.keys()) {
      const isDual = part.kind === "fixpoint" ? part.isGreatest : "operator" in part && part.operator === AND;
      key += `${part.kind} ${isDual !== isGreatest} ${part.kind === "step" ? labels(part.action) : ""} `;
      key += `${operandsOf(part).map(refer).join()};`;
    }
    if (!closed.has(key)) closed.set(key, sign(fixpoint(formula)));
    return sign(closed.get(key) as GraphNode);
  }

  function nodeOf(formula: Normal): GraphNode {
    if (!nodes.has(formula)) nodes.set(formula, convert(formula));
    return nodes.get(formula) as GraphNode;
  }

  return ({ normal }) => nodeOf(normal);
}
