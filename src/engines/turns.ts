import { LimitError } from "../../bes/base/errors.js";
import { Refusal } from "./engine.js";

/** For a share of 1. A small input is decided within it, and so loads no second engine. */
const FIRST_SLICE_MS = 200;
/** An engine that starts anew in each slice then loses at most as much time as its last slice takes. */
const GROWTH = 2;
/** The engine that decided the last question on this model goes first, with its share multiplied by this. */
const FAVOUR = 3;
/** Once only incomplete engines are left, they get this many more rounds. */
const LAST_ROUNDS = 1;

/** What scheduling needs of an engine. `EngineEntry` explains the fields. */
export interface Contender {
  readonly name: string;
  readonly isIncomplete?: boolean;
  readonly subsumes?: string;
  share(): number;
}

export interface Turn<C> {
  readonly contender: C;
  readonly milliseconds: number;
  /** True if no other wants time now. */
  readonly isAlone: boolean;
}

/** Round-robin over growing slices of time, so that the total stays within a constant factor of the best engine's. */
export class Turns<C extends Contender> implements Iterable<Turn<C>> {
  private readonly left: Set<C>;
  private readonly failures: { contender: C; error: LimitError | Refusal }[] = [];

  constructor(
    private readonly contenders: readonly C[],
    private readonly favourite: C | undefined,
  ) {
    const subsumed = new Set(contenders.map(({ subsumes }) => subsumes));
    const inOrder = favourite ? [favourite, ...contenders] : contenders;
    this.left = new Set(inOrder.filter(({ name }) => !subsumed.has(name)));
  }

  *[Symbol.iterator](): Iterator<Turn<C>> {
    const { left } = this;
    for (let unit = FIRST_SLICE_MS, lastRounds = LAST_ROUNDS; left.size > 0; unit *= GROWTH) {
      if ([...left].every(({ isIncomplete }) => isIncomplete) && lastRounds-- === 0) return;
      for (const contender of left) {
        const isAlone = [...left].every((other) => other === contender || other.share() === 0);
        const share = contender.share() || Number(isAlone);
        if (share === 0) continue;
        const slice = share * unit * (contender === this.favourite ? FAVOUR : 1);
        yield { contender, isAlone, milliseconds: isAlone && !contender.isIncomplete ? Infinity : slice };
      }
    }
  }

  /** Ends an engine's turns. If it refuses, the one that it subsumes takes its place. */
  drop(contender: C, error: LimitError | Refusal): void {
    this.left.delete(contender);
    this.failures.push({ contender, error });
    const heir = this.contenders.find(({ name }) => name === contender.subsumes);
    if (heir && error instanceof Refusal) this.left.add(heir);
  }

  /** Why none has answered. A limit says more than a refusal, and a complete engine more than an incomplete one. */
  get failure(): Error {
    const errors = this.failures.filter(({ contender }) => !contender.isIncomplete).map(({ error }) => error);
    const telling = errors.find((error) => error instanceof LimitError) ?? errors.at(-1) ?? this.failures.at(-1)?.error;
    return telling ?? new LimitError("no engine that takes this question is sure to end; name one with --engine");
  }
}
