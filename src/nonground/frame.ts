import type { ModalQuery } from "../../translate/modal/query.js";
import { refusal, type ConditionRules, type Frame } from "./conditions.js";
import { rule } from "./equation-rules.js";

/** Every state is paired with every value of the registers, since the steps that will remain are not known. */
const MOST_REGISTERS = 10;

const DEADLOCK_RULE = "deadlock(S) :- state(S), not step(S,_,_).\n";

const LOOP_RULES = `\
% A state without steps repeats forever, by no action.
next(S,A,T) :- step(S,A,T).
next(S,idle,S) :- deadlock(S).
`;

const HISTORY_RULES = `\
% The formula looks back, so it is evaluated in pairs of a state and a memory, whose bits are registers. The atom
% after(S,A,I,N) says that a step with action A leaves the value N in the first I registers.
point((S,M)) :- state(S), memory(M).
set((S,M),I) :- point((S,M)), register(I), M & 2**I != 0.
prop((S,M),P) :- prop(S,P), state(S), memory(M).
during((S,M),A,P) :- during(S,A,P), state(S), memory(M).
deadlock((S,M)) :- deadlock(S), state(S), memory(M).
`;

/** The states and steps over which a query's equations range: the model's, with loops on deadlocks and with memory. */
export class QueryFrame implements Frame {
  readonly states: string;
  readonly steps: string;
  private readonly registers: ModalQuery["memories"][number]["registers"];
  private readonly modelSteps: string;

  /** The query's equations must all have been asked for, since they make registers. */
  constructor(private readonly query: ModalQuery) {
    this.registers = query.memories.flatMap(({ registers }) => registers);
    if (this.registers.length > MOST_REGISTERS) throw refusal(`a memory of more than ${MOST_REGISTERS} bits`);
    this.modelSteps = query.deadlocks ? "next" : "step";
    [this.states, this.steps] = this.registers.length > 0 ? ["point", "onward"] : ["state", this.modelSteps];
  }

  register(memory: number, index: number): string {
    const before = this.query.memories.slice(0, memory).flatMap(({ registers }) => registers);
    return `set(S,${before.length + index})`;
  }

  get memoryValues(): number {
    return 2 ** this.registers.length;
  }

  get start(): string {
    const memory = this.registers.reduce((sum, { initial }, index) => sum + Number(initial) * 2 ** index, 0);
    return this.registers.length > 0 ? `(S,${memory})` : "S";
  }

  /** The conditions of the updates cannot range over `onward`, which they define. */
  get actions(): string {
    return this.registers.length > 0 ? "leaves(S,A)" : `${this.steps}(S,A,_)`;
  }

  /** To be called once the equations' conditions are written. */
  write(conditions: ConditionRules): string {
    const { registers, modelSteps } = this;
    // One register at a time: gringo would ground a sum over them for every subset.
    const updates = registers.flatMap(({ next }, index) =>
      [true, false].map((value) =>
        rule(`after(S,A,${index + 1},${value ? `N+${2 ** index}` : "N"})`, [
          `after(S,A,${index},N)`,
          ...conditions.literals(next, value),
        ]),
      ),
    );
    const needsDeadlock = conditions.usesDeadlock || modelSteps === "next" || registers.length > 0;
    const rules = [needsDeadlock ? DEADLOCK_RULE : "", modelSteps === "next" ? LOOP_RULES : ""];
    if (registers.length === 0) return rules.join("");
    return [
      ...rules,
      HISTORY_RULES,
      `register(0..${registers.length - 1}). memory(0..${this.memoryValues - 1}).\n`,
      `leaves((S,M),A) :- ${modelSteps}(S,A,_), memory(M).\n`,
      "after(S,A,0,0) :- leaves(S,A).\n",
      ...updates,
      `onward((S,M),A,(T,N)) :- after((S,M),A,${registers.length},N), ${modelSteps}(S,A,T).\n`,
    ].join("");
  }
}
