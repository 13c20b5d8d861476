import { DEADLOCK, EVERYWHERE, NOWHERE } from "../../modal/condition.js";
import type { NodeDescription } from "../../modal/modal-system.js";
import type { Compilation } from "./compilation.js";
import { ACCEPTING, PartBuilder, WAITING, type Part } from "./parts.js";
import type { PathFormula } from "./tree.js";

/**
 * `E path`, or `E !path` if `negated`, for one temporal operator over state formulas; the negation of that if `dual`.
 * Each is a fixpoint of its own: Z = right | (left & EX Z) for U and W, and Z = right & (left | EX Z) for R.
 */
export function compileCtl(
  compiler: Compilation,
  path: PathFormula,
  { negated, dual, weakNext }: { negated: boolean; dual: boolean; weakNext: boolean },
  describe: () => NodeDescription,
): Part {
  const { equations, ends } = compiler;
  const operand = (tree: PathFormula): Part => compiler.part(tree, negated !== dual);
  /** A step into `node`, or, if `mayEnd`, the end of the path. */
  const next = (build: PartBuilder, node: number, mayEnd: boolean): Part =>
    build.some([build.fact(mayEnd && ends ? DEADLOCK : NOWHERE), build.choice([{ next: node }])]);

  if (path.kind === "X") {
    const build = new PartBuilder(equations, dual, describe);
    const node = compiler.node(path.operand, negated !== dual);
    return equations.add(describe, () => build.equation(next(build, node, weakNext !== negated)));
  }
  const isLeast = (path.kind === "F" || path.kind === "U") !== negated;
  const isUntil = (path.kind === "F" || path.kind === "U" || path.kind === "W") !== negated;
  const build = new PartBuilder(equations, dual, describe, isLeast ? WAITING : ACCEPTING);
  const [left, right] =
    "left" in path
      ? [operand(path.left), operand(path.right)]
      : [build.fact(isUntil ? EVERYWHERE : NOWHERE), operand("operand" in path ? path.operand : path)];
  return equations.add(describe, (self) => {
    const onward = next(build, self, !isLeast);
    return build.equation(
      isUntil ? build.some([right, build.every([left, onward])]) : build.every([right, build.some([left, onward])]),
    );
  });
}
