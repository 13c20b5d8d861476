import { ALWAYS, NEVER, type Guard } from "../../../automata/guards.js";
import { EVERYWHERE, isConstant, NOWHERE, type Condition } from "../../../modal/condition.js";
import type { Alphabet } from "./alphabet.js";

/** Writes guards as conditions, with one decision for each node of their diagrams. */
export class GuardConditions {
  private readonly known = new Map<Guard, Condition>([
    [ALWAYS, EVERYWHERE],
    [NEVER, NOWHERE],
  ]);

  constructor(
    private readonly alphabet: Alphabet,
    /** What each letter means. */
    private readonly letters: readonly Condition[],
  ) {}

  of(guard: Guard): Condition {
    let condition = this.known.get(guard);
    if (condition === undefined) this.known.set(guard, (condition = this.decision(guard)));
    return condition;
  }

  private decision(guard: Guard): Condition {
    const { alphabet } = this;
    const { guards } = alphabet;
    const letter = guards.top(guard);
    const test = this.letters[letter];
    const branch = (value: boolean): Condition =>
      this.of(value ? guards.high(guard, letter) : guards.low(guard, letter));
    if (test.kind === "constant") return branch(test.value);
    const [high, low] = [branch(true), branch(false)];
    const describe = (negated: boolean): string => alphabet.print(negated ? guards.not(guard) : guard);
    const internal = alphabet.showsOnlyLetters && !(isConstant(high) && isConstant(low));
    return high === low ? high : { kind: "decision", test, high, low, describe, internal };
  }
}
