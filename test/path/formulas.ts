import fc from "fast-check";
import type { PathFormula } from "../../translate/logics/path/tree.js";

export interface FormulaShape {
  readonly depth?: number;
  readonly atoms?: readonly string[];
  readonly next?: boolean;
  readonly present?: boolean;
  readonly past?: boolean;
}

type Trees = fc.Arbitrary<PathFormula>;

export const atom = (text: string): PathFormula => ({ kind: "atom", text });
const unary = (kinds: readonly string[], operand: Trees) =>
  fc.record({ kind: fc.constantFrom(...kinds), operand }) as Trees;
const binary = (kinds: readonly string[], operand: Trees) =>
  fc.record({ kind: fc.constantFrom(...kinds), left: operand, right: operand }) as Trees;

function leaves({ atoms = ["p", "q", "r"], present }: FormulaShape): Trees {
  const named: PathFormula[] = [...atoms.map(atom), ...(present ? [{ kind: "present" } as const] : [])];
  return fc.constantFrom(
    ...named,
    ...named,
    ...named,
    { kind: "constant", value: true },
    { kind: "constant", value: false },
  );
}

const connectives = (operand: Trees): Trees =>
  fc.oneof(unary(["not"], operand), binary(["and", "or"], operand), binary(["and", "or", "implies", "iff"], operand));

const temporal = ({ next = true, past }: FormulaShape, operand: Trees): Trees =>
  fc.oneof(
    unary(next ? ["X", "F", "G"] : ["F", "G"], operand),
    binary(["U", "R", "W"], operand),
    ...(past ? [unary([..."YZOH"], operand), binary([..."ST"], operand)] : []),
  );

/** Applies `grow` to the leaves `depth` times. A branch may stop early. */
function grown(shape: FormulaShape, grow: (operand: Trees) => Trees[]): Trees {
  let trees = leaves(shape);
  for (let level = 0; level < (shape.depth ?? 3); level++) trees = fc.oneof(leaves(shape), ...grow(trees));
  return trees;
}

export function arbitraryCtl(shape: FormulaShape = {}): Trees {
  return grown(shape, (operand) => {
    const quantified = unary(["A", "E"], temporal(shape, operand));
    return [connectives(operand), quantified, quantified, quantified];
  });
}

/** Without the leading `A`. */
export function arbitraryLtl(shape: FormulaShape = {}): Trees {
  return grown(shape, (operand) => [
    connectives(operand),
    connectives(operand),
    ...Array(4).fill(temporal(shape, operand)),
  ]);
}

/** A state formula of CTL*, or of mCTL* with `present`. */
export function arbitraryCtlStar(shape: FormulaShape = {}): Trees {
  const paths = grown(shape, (operand) => {
    const step = temporal(shape, operand);
    return [connectives(operand), step, step, unary(["A", "E"], fc.oneof(step, step, connectives(operand)))];
  });
  return unary(["A", "E"], paths);
}
