import { NONE } from "../../../../bes/base/int-list.js";
import { ALWAYS, NEVER, type Cube, type Guard } from "../../../automata/guards.js";
import type { Condition, Node, Term } from "../../../modal/modal-system.js";
import type { LabelId, State } from "../../../model/model.js";
import type { StateCompiler } from "../compiler.js";
import { allOf, EVERYWHERE, fact, not, NOWHERE, remembered } from "../conditions.js";
import { isCondition, type Part, type PartBuilder } from "../parts.js";
import { operandsOf } from "../structure.js";
import type { PathFormula } from "../tree.js";
import { END, type Alphabet, type Letter } from "./alphabet.js";

/** A letter is about the state, the label or both, or else its truth is that of a node. */
type LetterKind = "state" | "action" | "step" | "node";

/** One way to go on: where the guard holds, take a step to `target`. */
export interface Move {
  readonly guard: Guard;
  /** "accept" stands for the automaton state that accepts every path that counts. */
  readonly target: Node | "accept";
}

/** True if the formula, or its negation if `negated`, can hold only where some path counts. */
function claimsPath(tree: PathFormula, negated: boolean): boolean {
  if (tree.kind === "not") return claimsPath(tree.operand, !negated);
  if (tree.kind === "implies") return negated && (claimsPath(tree.left, false) || claimsPath(tree.right, true));
  if (tree.kind !== "and" && tree.kind !== "or") return tree.kind === (negated ? "A" : "E");
  const claims = (operand: PathFormula): boolean => claimsPath(operand, negated);
  return (tree.kind === "and") !== negated ? operandsOf(tree).some(claims) : operandsOf(tree).every(claims);
}

/** What an alphabet's letters mean in one model, and so what terms its guards become. */
export class LetterMeanings {
  private readonly kinds: LetterKind[] = [];
  private readonly tests: ((state: State, label: LabelId) => boolean)[] = [];
  private readonly conditions = new Map<Guard, Condition>();

  constructor(
    private readonly compiler: StateCompiler,
    private readonly alphabet: Alphabet,
    private readonly dual: boolean,
  ) {
    for (const letter of alphabet.letters) {
      const [kind, test] = this.bind(letter);
      this.kinds.push(kind);
      this.tests.push(test);
    }
  }

  /** For a guard without node letters. */
  holds(guard: Guard, state: State, label: LabelId): boolean {
    return this.alphabet.guards.evaluate(guard, this.tests, state, label);
  }

  kindsOf(guard: Guard): Set<LetterKind> {
    return new Set(this.alphabet.guards.support(guard).map((letter) => this.kinds[letter]));
  }

  isAboutStep(guard: Guard): boolean {
    const kinds = this.kindsOf(guard);
    return kinds.has("action") || kinds.has("step");
  }

  /** For a guard without node letters. Letters about a step are false, as they are at the end of a path. */
  condition(guard: Guard): Condition {
    if (guard === ALWAYS || guard === NEVER) return guard === ALWAYS ? EVERYWHERE : NOWHERE;
    let condition = this.conditions.get(guard);
    if (condition === undefined) {
      const { alphabet, tests } = this;
      const describe = (negated: boolean): string => alphabet.print(negated ? alphabet.guards.not(guard) : guard);
      condition = fact((state) => alphabet.guards.evaluate(guard, tests, state, NONE), describe);
      this.conditions.set(guard, condition);
    }
    return condition;
  }

  /** The truth of a guard that is not about the step. */
  truth(guard: Guard, build: PartBuilder): Part {
    return build.some(
      this.split(guard).map(([cube, rest]) => build.every([...this.literals(cube), build.fact(this.condition(rest))])),
    );
  }

  /** Some move can be made. Those that need the same nodes share one conjunction. */
  moves(moves: readonly Move[], build: PartBuilder): Part {
    const groups = new Map<string, { cube: Cube; now: Part[]; terms: Term[] }>();
    for (const { guard, target } of moves) {
      for (const [cube, rest] of this.split(guard)) {
        const group = groups.get(cube.join()) ?? { cube, now: [], terms: [] };
        groups.set(cube.join(), group);
        if (target !== "accept") group.terms.push(...this.steps(rest, target));
        else if (this.isAboutStep(rest)) group.terms.push(...this.steps(rest, this.anyPath(build)));
        else if (!this.compiler.restrictsPaths || this.showsPath(cube))
          group.now.push(build.fact(this.condition(rest)));
        else group.now.push(build.every([build.fact(this.condition(rest)), this.anyPath(build)]));
      }
    }
    return build.some(
      Array.from(groups.values(), ({ cube, now, terms }) =>
        build.every([...this.literals(cube), build.some([...now, build.choice(terms)])]),
      ),
    );
  }

  private anyPath(build: PartBuilder): Node {
    return this.compiler.restrictsPaths ? this.compiler.fairNode(this.dual) : build.truth;
  }

  private showsPath(cube: Cube): boolean {
    const { letters } = this.alphabet;
    return cube.some(([letter, value]) => !letters[letter].inFairness && claimsPath(letters[letter].tree, !value));
  }

  private steps(guard: Guard, target: Node): Term[] {
    const { ends } = this.compiler;
    // At the end of a finite path, the automaton reads the last state again and again.
    const atEnd = ends?.mode === "finite" ? [{ node: target, when: allOf([ends.dead, this.condition(guard)]) }] : [];
    if (!this.isAboutStep(guard)) {
      return [{ after: () => target, when: guard === ALWAYS ? undefined : this.condition(guard) }, ...atEnd];
    }
    if ([...this.kindsOf(guard)].every((kind) => kind === "action")) {
      return [{ after: (_, label) => (this.holds(guard, NONE, label) ? target : NONE) }, ...atEnd];
    }
    return [{ after: () => target, along: (state, label) => this.holds(guard, state, label) }, ...atEnd];
  }

  /**
   * Parts a guard into conjunctions of node letters and the rest. A literal that the formula does not have is left out:
   * the language is monotone in that letter, so a run that assumes the worse value is still a proof.
   */
  private split(guard: Guard): [Cube, Guard][] {
    const { guards, letters } = this.alphabet;
    const letter = guards.support(guard).find((candidate) => this.kinds[candidate] === "node");
    if (letter === undefined) return guard === NEVER ? [] : [[[], guard]];
    const parts = [true, false].flatMap((value) =>
      this.split(guards.restrict(guard, letter, value)).map(([cube, rest]): [Cube, Guard] => [
        letters[letter].occurs[Number(!value)] ? [[letter, value], ...cube] : cube,
        rest,
      ]),
    );
    guards.budget.spend(parts.length);
    guards.budget.enforce("maxAutomaton", parts.length);
    return parts;
  }

  private literals(cube: Cube): Part[] {
    return cube.map(([letter, value]) => this.part(this.alphabet.letters[letter], value === this.dual));
  }

  private part({ tree, inFairness }: Letter, negated: boolean): Part {
    return (inFairness ? this.compiler.withoutFairness : this.compiler).part(tree, negated);
  }

  private bind(letter: Letter): [LetterKind, (state: State, label: LabelId) => boolean] {
    const { tree, occurs } = letter;
    if (tree === END) return ["state", (state) => this.compiler.ends?.dead.holds(state) === true];
    const meaning = tree.kind === "atom" ? this.compiler.atoms.meaning(tree) : undefined;
    if (meaning?.about === "action") return ["action", (_, label) => label !== NONE && meaning.holds(label)];
    if (meaning?.about === "step") return ["step", (state, label) => label !== NONE && meaning.holds(state, label)];
    // Only a polarity that occurs is compiled: the other might need a far larger automaton.
    const negated = occurs[0] === this.dual;
    const part = this.part(letter, negated);
    return isCondition(part) ? ["state", remembered(negated ? not(part) : part)] : ["node", () => false];
  }
}
