import type { Budget } from "../../../bes/base/budget.js";
import { IntList, NONE } from "../../../bes/base/int-list.js";
import { AND, OR } from "../../../bes/system.js";
import type { Translation } from "../../formula/formula.js";
import { allOf, type Condition } from "../../modal/condition.js";
import { MemoryModel } from "../../modal/memory-model.js";
import {
  FALSE_NODE,
  ModalSystemBuilder,
  TRUE_NODE,
  type ModalEquation,
  type ModalSystem,
  type ModalTerm,
  type Node,
} from "../../modal/modal-system.js";
import { nodesReadBy, type ModalQuery } from "../../modal/query.js";
import { cached } from "../../model/cached.js";
import { Steps, type Atom, type Label, type Model, type Proposition, type State } from "../../model/model.js";
import { ModelView } from "../../model/view.js";

/** Has each step once for each guess. With g bits to a guess, label l is the inner label l >> g under the guess in its low bits. */
class GuessingModel extends ModelView {
  private readonly ownLabels: Label[] = [];
  private readonly window = new Steps();
  private readonly found = { labels: new IntList(), targets: new IntList() };

  /** The inner model's updates read `guess.bits`. */
  constructor(
    inner: Model,
    private readonly guess: { bits: number; readonly width: number },
  ) {
    super(inner);
  }

  override get labels(): readonly Label[] {
    const { ownLabels, inner, guess } = this;
    while (ownLabels.length >> guess.width < inner.labels.length)
      ownLabels.push(inner.labels[ownLabels.length >> guess.width]);
    return ownLabels;
  }

  override steps(state: State, window: Steps): void {
    const { guess, window: inner } = this;
    const { labels, targets } = this.found;
    labels.length = targets.length = 0;
    for (guess.bits = 0; guess.bits < 1 << guess.width; guess.bits++) {
      this.inner.steps(state, inner);
      for (let step = inner.first; step < inner.end; step++) {
        labels.push((inner.labels[step] << guess.width) | guess.bits);
        targets.push(inner.targets[step]);
      }
    }
    Object.assign(window, { labels: labels.items, targets: targets.items, first: 0, end: targets.length });
  }

  override proposition(atom: Atom): Proposition | undefined {
    const own = this.inner.proposition(atom);
    return own?.about === "step"
      ? { about: "step", holds: (state, label) => own.holds(state, label >> this.guess.width) }
      : own;
  }
}

/** A copy of a node that takes only the steps whose first `checked` guesses are right, and whose others are false. */
interface Copy {
  readonly node: Node;
  readonly negated: boolean;
  readonly checked: number;
}

/** Writes the copies. The node behind guess i depends on the guesses before earlier[i] alone, so no copy checks itself. */
class GuessChecker {
  readonly equations = new ModalSystemBuilder();
  private readonly copies = new Map<string, Node>();

  constructor(
    private readonly source: ModalSystem,
    private readonly guessed: readonly { readonly node: Node; readonly earlier: number }[],
  ) {}

  copy(copy: Copy): Node {
    const { node, negated } = copy;
    if (node < 0) return (node === TRUE_NODE) !== negated ? TRUE_NODE : FALSE_NODE;
    const key = `${node} ${negated} ${copy.checked}`;
    const describe = (): ReturnType<ModalSystem["describe"]> => {
      const own = this.source.describe(node);
      return negated ? { ...own, text: `!(${own.text})` } : own;
    };
    const made = this.copies.get(key) ?? this.equations.add(describe, () => this.equation(copy));
    this.copies.set(key, made);
    return made;
  }

  private equation(copy: Copy): ModalEquation {
    const own = this.source.equation(copy.node);
    const operator = (own.operator === OR) !== copy.negated ? OR : AND;
    const priority = own.priority + Number(copy.negated);
    const mapped = (node: Node): Node => (node === NONE ? NONE : this.copy({ ...copy, node }));
    const here = own.terms.flatMap((term) => ("node" in term ? { ...term, node: mapped(term.node) } : []));
    const steps = own.terms.flatMap((term) => ("next" in term ? term : []));
    if (steps.length === 0) return { operator, priority, terms: here };
    const helper = (equation: () => ModalEquation): ModalTerm => ({
      node: this.equations.add(() => ({ ...this.source.describe(copy.node), name: "Guess", internal: true }), equation),
    });
    // The steps under the right guess: for each node in turn, it holds and is guessed to, or it fails and is not.
    const under = (index: number, bits: number): ModalTerm =>
      helper(() => {
        if (index === copy.checked) {
          const terms = steps.map((term) => ({
            ...term,
            next: mapped(term.next),
            along: allOf([this.isGuess(bits), ...(term.along ? [term.along] : [])]),
          }));
          return { operator, priority, terms };
        }
        const { node, earlier } = this.guessed[index];
        const side = (holds: boolean): ModalTerm =>
          helper(() => ({
            operator: AND,
            priority,
            terms: [
              { node: this.copy({ node, negated: !holds, checked: earlier }) },
              under(index + 1, bits | (Number(holds) << index)),
            ],
          }));
        return { operator: OR, priority, terms: [side(true), side(false)] };
      });
    return { operator, priority, terms: [...here, under(0, 0)] };
  }

  private isGuess(bits: number): Condition {
    const mask = (1 << this.guessed.length) - 1;
    return {
      kind: "computed",
      source: "guesses",
      about: "step",
      holds: (_, label) => (label & mask) === bits,
      internal: true,
    };
  }
}

/**
 * A query as one system, for export, in which nothing has been solved beforehand. Each step guesses the truth of the
 * nodes that the memories read, and the equations follow only the steps that guess right. That costs a factor of two
 * for each such node.
 */
export function withGuesses(
  base: Model,
  query: ModalQuery,
  budget: Budget,
): Omit<Translation, "root"> & { rootOf(node: Node): Node } {
  const guessed: { node: Node; earlier: number }[] = [];
  for (const memory of query.memories) {
    const earlier = guessed.length;
    for (const node of nodesReadBy(memory))
      if (!guessed.some((each) => each.node === node)) guessed.push({ node, earlier });
  }
  budget.enforce("maxAutomaton", 2 ** guessed.length);
  const guess = { bits: 0, width: guessed.length };
  const guessOf = (node: Node): (() => boolean) => {
    const index = guessed.findIndex((each) => each.node === node);
    return () => ((guess.bits >> index) & 1) === 1;
  };
  const remembering = new MemoryModel(base, query.memories, 0, guessOf, budget);
  const checker = new GuessChecker(query.equations, guessed);
  return {
    model: cached(new GuessingModel(remembering, guess)),
    entry: (state) => remembering.entry(state),
    equations: checker.equations,
    rootOf: (node) => checker.copy({ node, negated: false, checked: guessed.length }),
  };
}
