// The path logics by their definitions, for small models.
import { components } from "../../bes/analysis/components.js";
import { Budget } from "../../bes/base/budget.js";
import type { DeadlockMode } from "../../translate/model/model.js";
import {
  isConnective,
  isPast,
  isStateFormula,
  isTemporal,
  subformulas,
} from "../../translate/logics/path/structure.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import type { PlainModel } from "../support/models.js";

export interface Semantics {
  readonly deadlocks?: Exclude<DeadlockMode, "error">;
  readonly justice?: readonly PathFormula[];
  readonly compassion?: readonly (readonly [PathFormula, PathFormula])[];
  /** The outermost quantifier is that of an LTL formula. */
  readonly linear?: boolean;
}

/** A place on a path: a state with the step taken from it. A finite path ends in one without `to`. */
interface Position {
  readonly from: number;
  readonly action?: string;
  readonly to?: number;
}

type Truth = (tree: PathFormula) => boolean;

/** Applies the Boolean connectives, and leaves the rest to `other`. */
function truth(tree: PathFormula, other: Truth): boolean {
  if (tree.kind === "constant") return tree.value;
  if (tree.kind === "not") return !truth(tree.operand, other);
  if (!isConnective(tree) || !("left" in tree)) return other(tree);
  const [left, right] = [truth(tree.left, other), truth(tree.right, other)];
  return tree.kind === "and"
    ? left && right
    : tree.kind === "or"
      ? left || right
      : tree.kind === "iff"
        ? left === right
        : !left || right;
}

/** A temporal operator's value, given `later`: the next value of its operand for X, and of itself for the others. */
function unfold(tree: PathFormula, now: Truth, later: boolean): boolean {
  if ("operand" in tree)
    return tree.kind === "X" ? later : tree.kind === "F" ? now(tree.operand) || later : now(tree.operand) && later;
  if (!("left" in tree)) throw new Error(`${tree.kind} is not temporal`);
  return tree.kind === "R"
    ? now(tree.right) && (now(tree.left) || later)
    : now(tree.right) || (now(tree.left) && later);
}

const isGreatest = ({ kind }: PathFormula) => "GRW".includes(kind);
const isWeakNext = (tree: PathFormula) =>
  tree.kind === "A" && tree.operand.kind === "X" && isStateFormula(tree.operand.operand);
const operandOf = (tree: PathFormula) => (tree as { operand: PathFormula }).operand;
const stepsFrom = (model: PlainModel, state: number) => model.transitions.filter(({ from }) => from === state);

function atomHolds(model: PlainModel, text: string, { from, action }: Position): boolean {
  return text === "deadlock"
    ? stepsFrom(model, from).length === 0
    : model.states[from].includes(text) || action === text;
}

/** The nodes on cycles that meet every pair (premise, response) as compassion asks. */
function fairCycles(successors: number[][], pairs: ((node: number) => boolean)[][]): Set<number> {
  let alive = new Set(successors.keys());
  for (;;) {
    const kept = successors.map((targets, node) =>
      alive.has(node) ? targets.filter((target) => alive.has(target)) : [],
    );
    const start = new Int32Array(kept.length + 1);
    kept.forEach((targets, node) => (start[node + 1] = start[node] + targets.length));
    const { componentOf } = components({ start, targets: Int32Array.from(kept.flat()) }, new Budget());
    let nodes = [...alive].filter((node) => kept[node].some((target) => componentOf[target] === componentOf[node]));
    for (const [premise, response] of pairs) {
      const answered = new Set(nodes.filter(response).map((node) => componentOf[node]));
      nodes = nodes.filter((node) => !premise(node) || answered.has(componentOf[node]));
    }
    if (nodes.length === alive.size) return alive;
    alive = new Set(nodes);
  }
}

/** The truth of a CTL* state formula in each state, by the tableau of Lichtenstein and Pnueli: all guesses are tried. */
export function evaluate(formula: PathFormula, model: PlainModel, semantics: Semantics = {}): boolean[] {
  const { deadlocks = "loop", justice = [], compassion = [] } = semantics;
  const positions = model.states.flatMap((_, from): Position[] => {
    const steps = stepsFrom(model, from);
    return steps.length > 0 || deadlocks === "ignore" ? steps : [{ from, to: deadlocks === "loop" ? from : undefined }];
  });
  const unfair = new Map<PathFormula, boolean[]>();
  const meets = (condition: PathFormula, position: Position) =>
    truth(condition, (part) => {
      if (part.kind === "atom") return atomHolds(model, part.text, position);
      if (!unfair.has(part)) unfair.set(part, evaluate(part, model, { deadlocks }));
      return unfair.get(part)![position.from];
    });

  const known = new Map<PathFormula, boolean[]>();
  const quantifier = (tree: PathFormula): boolean[] => {
    if (known.has(tree)) return known.get(tree)!;
    const path = operandOf(tree);
    const operators = [...new Set(subformulas(path, (part) => isConnective(part) || isTemporal(part)))].filter(
      isTemporal,
    );
    const weak = isWeakNext(tree) && !(semantics.linear && tree === formula);
    const nodes = positions.flatMap((position) =>
      Array.from({ length: 2 ** operators.length }, (_, guess) => {
        const value: Truth = (part) =>
          truth(part, (leaf) => {
            if (leaf.kind === "atom") return atomHolds(model, leaf.text, position);
            return isTemporal(leaf)
              ? unfold(leaf, value, ((guess >> operators.indexOf(leaf)) & 1) === 1)
              : quantifier(leaf)[position.from];
          });
        return { position, guess, value };
      }),
    );
    const bits = (test: Truth) =>
      operators.reduce((sum, operator, index) => sum + (Number(test(operator)) << index), 0);
    const byPast = new Map<string, number[]>();
    nodes.forEach(({ position, value }, node) => {
      const key = `${position.from} ${bits((operator) => value(operator.kind === "X" ? operandOf(operator) : operator))}`;
      byPast.set(key, [...(byPast.get(key) ?? []), node]);
    });
    const successors = nodes.map(({ position, guess }) => byPast.get(`${position.to} ${guess}`) ?? []);
    // A guess must not be put off forever: now and then the value is the one that the operator has at the end of a path.
    const settled = operators
      .filter(({ kind }) => kind !== "X")
      .map(
        (operator) => (node: number) =>
          nodes[node].value(operator) === unfold(operator, nodes[node].value, isGreatest(operator)),
      );
    const at = (condition: PathFormula) => (node: number) => meets(condition, nodes[node].position);
    const fairness = [
      ...justice.map((condition) => [() => true, at(condition)]),
      ...compassion.map((pair) => pair.map(at)),
    ];
    const good = fairCycles(successors, [...settled.map((test) => [() => true, test]), ...fairness]);
    const atEnd = bits((operator) => isGreatest(operator) || (weak && operator === path));
    nodes.forEach(({ position, guess }, node) => {
      const isFair = () => fairness.every(([premise, response]) => !premise(node) || response(node));
      if (position.to === undefined && guess === atEnd && isFair()) good.add(node);
    });
    for (let size = -1; size !== good.size;) {
      size = good.size;
      successors.forEach((targets, node) => targets.some((target) => good.has(target)) && good.add(node));
    }
    const sought = tree.kind === "E";
    const found = new Set(
      [...good].filter((node) => nodes[node].value(path) === sought).map((node) => nodes[node].position.from),
    );
    known.set(
      tree,
      model.states.map((_, state) => found.has(state) === sought),
    );
    return known.get(tree)!;
  };

  return model.states.map((_, from) =>
    truth(formula, (part) =>
      part.kind === "atom"
        ? [{ from }, ...stepsFrom(model, from)].some((position) => atomHolds(model, part.text, position))
        : quantifier(part)[from],
    ),
  );
}

/** A past operator at position `index`, by its definition. */
function lookBack(tree: PathFormula, index: number, at: (index: number) => Truth): boolean {
  const upTo = (end: number) => [...Array(end + 1).keys()];
  if ("left" in tree) {
    const sought = tree.kind === "S";
    const since = (from: number) => upTo(index).every((later) => later <= from || at(later)(tree.left) === sought);
    return upTo(index).some((from) => at(from)(tree.right) === sought && since(from)) === sought;
  }
  const held = (earlier: number) => at(earlier)(operandOf(tree));
  if (tree.kind === "O" || tree.kind === "H") return upTo(index)[tree.kind === "O" ? "some" : "every"](held);
  return index === 0 ? tree.kind === "Z" : held(index - 1);
}

/** The truth of an LTL formula at the start of a word whose last letter is followed by letter `loop` again. */
export function holdsOnLasso(formula: PathFormula, word: readonly string[][], loop: number): boolean {
  // Each past operator may need one more round of the loop before its values repeat.
  for (
    const cycle = word.slice(loop), rounds = [...subformulas(formula)].filter(isPast);
    rounds.pop();
    loop += cycle.length
  )
    word = [...word, ...cycle];
  const after = (index: number) => (index + 1 < word.length ? index + 1 : loop);
  const known = new Map<PathFormula, boolean[]>();
  const at =
    (index: number): Truth =>
    (tree) =>
      truth(tree, (part) => (part.kind === "atom" ? word[index].includes(part.text) : temporal(part)[index]));
  const temporal = (tree: PathFormula): boolean[] => {
    if (known.has(tree)) return known.get(tree)!;
    let values = word.map((_, index) => (isPast(tree) ? lookBack(tree, index, at) : isGreatest(tree)));
    for (let round = 0; !isPast(tree) && round < word.length; round++) {
      values = word.map((_, index) =>
        unfold(tree, at(index), tree.kind === "X" ? at(after(index))(tree.operand) : values[after(index)]),
      );
    }
    known.set(tree, values);
    return values;
  };
  return at(0)(formula);
}

/** mCTL* at the root, on a model without cycles whose paths end at deadlocks: every path can be listed. Without `fromRoot`, CTL*. */
export function evaluateMemoryful(formula: PathFormula, model: PlainModel, root: number, fromRoot = true): boolean {
  const pathsFrom = (from: number): Position[][] => {
    const steps = stepsFrom(model, from);
    return steps.length === 0
      ? [[{ from }]]
      : steps.flatMap((step) => pathsFrom(step.to).map((rest) => [step, ...rest]));
  };
  const holds = (tree: PathFormula, path: Position[], index: number, present: number, weak = false): boolean =>
    truth(tree, (part) => {
      if (part.kind === "present") return index === present;
      if (part.kind === "atom") return atomHolds(model, part.text, path[index]);
      if (isPast(part)) return lookBack(part, index, (earlier) => (operand) => holds(operand, path, earlier, present));
      if (isTemporal(part)) {
        const next = part.kind === "X" ? part.operand : part;
        const later = index + 1 < path.length ? holds(next, path, index + 1, present) : isGreatest(part) || weak;
        return unfold(part, (operand) => holds(operand, path, index, present), later);
      }
      const through = pathsFrom(path[index].from).map((rest) => [...path.slice(0, index), ...rest]);
      const satisfies = (other: Position[]) =>
        holds(operandOf(part), other, fromRoot ? 0 : index, index, isWeakNext(part));
      return part.kind === "A" ? through.every(satisfies) : through.some(satisfies);
    });
  return holds(formula, [{ from: root }], 0, 0);
}
