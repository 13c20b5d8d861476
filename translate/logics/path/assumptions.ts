import type { Fairness, FairnessCondition } from "./fairness.js";
import { junction } from "./negate.js";
import { printPath } from "./print.js";
import { isConnective, isQuantifier, subformulas } from "./structure.js";
import type { PathFormula } from "./tree.js";

/** A formula, and whether it is negated. */
type Signed = readonly [PathFormula, boolean];

/** Fewer pairs stay in the automaton, which triples with each. */
const FEWEST_PAIRS = 5;

function bare([tree, negated]: Signed): Signed {
  while (tree.kind === "not") [tree, negated] = [tree.operand, !negated];
  return [tree, negated];
}

const written = ([tree, negated]: Signed): PathFormula => (negated ? { kind: "not", operand: tree } : tree);

/** The conjuncts or the disjuncts, seen through negations and implications. */
function operandsUnder(kind: "and" | "or", root: Signed): Signed[] {
  const operands: Signed[] = [];
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [tree, negated] = bare(next);
    const isJunction = tree.kind === "and" || tree.kind === "or" || tree.kind === "implies";
    if (isJunction && ((tree.kind === "and") !== negated) === (kind === "and")) {
      pending.push([tree.right, negated], [tree.left, negated !== (tree.kind === "implies")]);
    } else operands.push([tree, negated]);
  }
  return operands;
}

/** The p of a formula that says `G F p`, for a p without temporal operators. */
function recurring(formula: Signed): FairnessCondition | undefined {
  for (const [plain, dual] of ["GF", "FG"]) {
    const [tree, negated] = bare(formula);
    if (tree.kind !== (negated ? dual : plain) || !("operand" in tree)) return undefined;
    formula = [tree.operand, negated];
  }
  const tree = written(bare(formula));
  const isPlain = (part: PathFormula): boolean =>
    isConnective(part) || part.kind === "atom" || part.kind === "constant";
  return [...subformulas(tree)].every(isPlain) ? { tree, text: printPath(tree) } : undefined;
}

/** The p and q of a formula that says `G F p -> G F q`. */
function pairOf(formula: Signed): Fairness["compassion"][number] | undefined {
  const sides = operandsUnder("or", formula);
  if (sides.length !== 2) return undefined;
  for (const [[tree, negated], other] of [sides, sides.toReversed()]) {
    const [premise, response] = [recurring([tree, !negated]), recurring(other)];
    if (premise && response) return [premise, response];
  }
  return undefined;
}

/**
 * Parts a path formula into its conjuncts `G F p -> G F q` and the rest. As compassion they cost linear space. An inner
 * quantifier must not come under them, so a formula with one is left whole.
 */
export function splitCompassion(path: Signed): { compassion: Fairness["compassion"]; rest: PathFormula } | undefined {
  const conjuncts = operandsUnder("and", path);
  const pairs = conjuncts.map(pairOf);
  const compassion = pairs.filter((pair) => pair !== undefined);
  if (compassion.length < FEWEST_PAIRS || [...subformulas(path[0])].some(isQuantifier)) return undefined;
  const others = conjuncts.filter((_, index) => !pairs[index]).map(written);
  return { compassion, rest: junction("and", [{ kind: "constant", value: true }, ...others]) };
}
