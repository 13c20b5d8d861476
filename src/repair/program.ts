import type { Budget } from "../../bes/base/budget.js";
import type { Answer } from "../../lp/clingo/clingo.js";
import { encodeProgram } from "../../lp/clingo/run.js";
import { PROOF_RULES, QUADRATIC_PROOF_RULES } from "../../lp/encodings/proof-rules.js";
import type { State } from "../../translate/model/model.js";
import type { Reference } from "../nonground/nodes.js";
import type { NongroundProgram } from "../nonground/program.js";
import type { Transition } from "./repaired-model.js";
import { unroll, type Unrolling } from "./unroll.js";

// Removing a step of a state that becomes unreachable gains nothing, so every state may as well keep one.
// Without the term of weight 0, clingo would list every answer set where nothing is removable.
const REPAIR_RULES = `
{ removed(I) } :- removable(I,_,_,_).
step(S,A,T) :- removable(I,S,A,T), not removed(I).
:- removable(_,S,_,_), not step(S,_,_).
:- not holds.
#minimize { 1,I : removed(I); 0,none }.
#show. #show I : removed(I).
`;

/** For the loop on a deadlock, and for states that are paired with a memory. */
const BACK_RULES = `
back(S,S) :- state(S).
back((S,M),(T,N)) :- back(S,T), state(S), memory(M), memory(N).
`;

/** About the ground rules that clingo makes in some seconds. */
const MOST_RULES = 1_000_000;

/** About how many times as large ranks make a program. */
const COST_OF_RANKS = 32;

/** A program whose answer sets are sets of transitions to remove, and whose optimum is a smallest one. */
export interface RepairText {
  readonly program: Uint8Array<ArrayBuffer>;
  /** Whether the sets are exactly the repairs. Otherwise they are more or fewer, as the unrolling says. */
  readonly isExact: boolean;
}

export class RepairProgram {
  private readonly removable: Transition[] = [];
  private readonly steps: string[] = [];

  constructor(
    private readonly base: NongroundProgram,
    isKept: (step: number) => boolean,
    private readonly budget: Budget,
  ) {
    for (const from of base.states) {
      for (const [text, steps] of base.stepsOf(from)) {
        if (isKept(steps[0])) this.steps.push(`step(${text}).\n`);
        else this.steps.push(`removable(${this.removable.push({ from, steps }) - 1},${text}).\n`);
        budget.spend(text.length);
      }
    }
  }

  /** Where the unrolled rules would be too many, gives the exact ones with their proof. */
  write(unrolling: Unrolling): RepairText {
    const { base, budget } = this;
    const costOf = ({ isStep, isBack }: Reference): number =>
      isStep ? base.size.steps / (isBack === undefined ? 1 : 2) : base.size.states;
    const references = base.system.equations.flatMap((equation) => equation.references);
    const plainCost = references.reduce((sum, reference) => sum + costOf(reference), 0);
    const unrolled = unroll(base.system, unrolling, costOf, Math.max(MOST_RULES, COST_OF_RANKS * plainCost), budget);
    if (!unrolled) return this.writeWithProof();
    const { system, isExact } = unrolled;
    return { program: encodeProgram(this.pieces(base.unprovedRules(system), !isExact), budget), isExact };
  }

  writeWithProof(): RepairText {
    const { rules, proofPairs } = this.base;
    const proof = proofPairs > MOST_RULES ? PROOF_RULES : QUADRATIC_PROOF_RULES;
    return { program: encodeProgram(this.pieces([...rules, proof], false), this.budget), isExact: true };
  }

  transitionsOf(answer: Answer): Transition[] {
    return Array.from(answer.toSorted(), (index) => this.removable[index]);
  }

  private *pieces(rules: readonly string[], needsBackSteps: boolean): Iterable<string> {
    const { base } = this;
    yield* rules;
    yield REPAIR_RULES;
    yield* base.facts();
    yield* this.steps;
    if (!needsBackSteps) return;
    yield BACK_RULES;
    for (const [from, to] of this.backSteps()) yield `back(${base.stateTerm(from)},${base.stateTerm(to)}).\n`;
  }

  /** The steps of a depth-first search that lead to a state on its path. Every cycle has one. */
  private *backSteps(): Iterable<[State, State]> {
    const { start, targets } = this.base.model.table;
    const nextStep = start.slice();
    const [isSeen, isOnPath] = [new Uint8Array(start.length), new Uint8Array(start.length)];
    for (const root of this.base.initial) {
      for (const path = [root]; path.length > 0; this.budget.spend(1)) {
        const state = path[path.length - 1];
        isSeen[state] = isOnPath[state] = 1;
        if (nextStep[state] === start[state + 1]) {
          isOnPath[state] = 0;
          path.pop();
          continue;
        }
        const target = targets[nextStep[state]++];
        if (isOnPath[target]) yield [state, target];
        else if (!isSeen[target]) path.push(target);
      }
    }
  }
}
