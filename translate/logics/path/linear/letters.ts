import { ALWAYS, NEVER, type Cube, type Guard } from "../../../automata/guards.js";
import { allOf, DEADLOCK, not, NOWHERE, type Condition } from "../../../modal/condition.js";
import type { ModalTerm, Node } from "../../../modal/modal-system.js";
import type { Compilation } from "../compilation.js";
import { isCondition, type Part, type PartBuilder } from "../parts.js";
import { operandsOf } from "../structure.js";
import type { PathFormula } from "../tree.js";
import { END, type Alphabet, type Letter } from "./alphabet.js";
import { GuardConditions } from "./guard-conditions.js";

/** A letter is about the state or the step, or else its truth is that of a node. */
type LetterKind = "state" | "step" | "node";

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
  private readonly kinds: readonly LetterKind[];
  private readonly onStep: GuardConditions;
  private readonly withoutStep: GuardConditions;
  private withNodes?: GuardConditions;
  private readonly meanings: readonly Condition[];

  constructor(
    private readonly compiler: Compilation,
    private readonly alphabet: Alphabet,
    private readonly dual: boolean,
  ) {
    const meanings = alphabet.letters.map((letter) => this.bind(letter));
    this.meanings = meanings.map(([, condition]) => condition);
    this.kinds = meanings.map(([kind]) => kind);
    this.onStep = new GuardConditions(alphabet, this.meanings);
    this.withoutStep = new GuardConditions(
      alphabet,
      meanings.map(([kind, condition]) => (kind === "state" ? condition : NOWHERE)),
    );
  }

  isKnownWithoutSolving(letter: number): boolean {
    return this.kinds[letter] !== "node";
  }

  /** Any guard, as a condition that reads the truth of nodes. */
  exactly(guard: Guard): Condition {
    const meaning = (letter: Letter, index: number): Condition => {
      if (this.kinds[index] !== "node") return this.meanings[index];
      const negated = letter.occurs[0] === this.dual;
      const truth: Condition = { kind: "node", node: this.compilerOf(letter).node(letter.tree, negated) };
      return negated ? not(truth) : truth;
    };
    return (this.withNodes ??= new GuardConditions(this.alphabet, this.alphabet.letters.map(meaning))).of(guard);
  }

  /** Some step meets the guard, which has no node letter. */
  someStep(guard: Guard, build: PartBuilder): Part {
    return build.choice([{ next: build.truth, along: this.onStep.of(guard) }]);
  }

  kindsOf(guard: Guard): Set<LetterKind> {
    return new Set(this.alphabet.guards.support(guard).map((letter) => this.kinds[letter]));
  }

  isAboutStep(guard: Guard): boolean {
    return this.kindsOf(guard).has("step");
  }

  /** For a guard without node letters. Letters about a step are false, as they are at the end of a path. */
  condition(guard: Guard): Condition {
    return this.withoutStep.of(guard);
  }

  /** The truth of a guard that is not about the step. */
  truth(guard: Guard, build: PartBuilder): Part {
    return build.some(
      this.split(guard).map(([cube, rest]) => build.every([...this.literals(cube), build.fact(this.condition(rest))])),
    );
  }

  /** Some move can be made. Those that need the same nodes share one conjunction. */
  moves(moves: readonly Move[], build: PartBuilder): Part {
    const groups = new Map<string, { cube: Cube; now: Part[]; terms: ModalTerm[] }>();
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

  private steps(guard: Guard, next: Node): ModalTerm[] {
    const step: ModalTerm = this.isAboutStep(guard)
      ? { next, along: this.onStep.of(guard) }
      : { next, when: guard === ALWAYS ? undefined : this.condition(guard) };
    // At the end of a finite path, the automaton reads the last state again and again.
    return this.compiler.ends === "finite"
      ? [step, { node: next, when: allOf([DEADLOCK, this.condition(guard)]) }]
      : [step];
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
      this.split(guards.fix(guard, letter, value)).map(([cube, rest]): [Cube, Guard] => [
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

  private compilerOf({ inFairness }: Letter): Compilation {
    return inFairness ? this.compiler.withoutFairness : this.compiler;
  }

  private part(letter: Letter, negated: boolean): Part {
    return this.compilerOf(letter).part(letter.tree, negated);
  }

  private bind(letter: Letter): [LetterKind, Condition] {
    const { tree, occurs } = letter;
    const { atoms } = this.compiler;
    if (tree === END) return ["state", DEADLOCK];
    if (tree.kind === "atom") return [atoms.isAboutStep(tree) ? "step" : "state", atoms.meaning(tree)];
    // Only a polarity that occurs is compiled: the other might need a far larger automaton.
    const negated = occurs[0] === this.dual;
    const part = this.part(letter, negated);
    return isCondition(part) ? ["state", negated ? not(part) : part] : ["node", NOWHERE];
  }
}
