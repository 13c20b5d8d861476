import type { ValueType } from "../terms/domain.js";
import type { SmvTerm } from "../terms/term.js";
import type { TypeChecks, Typed } from "./types.js";

/** Makes a case, a branch at a time. */
export class Choice {
  /** Condition, value, condition, value, …, and last the value where no condition holds. */
  private readonly parts: SmvTerm[];
  private length = 0;
  private firstType: ValueType = "boolean";
  private type: ValueType = "boolean";
  private isSet = false;

  constructor(
    private readonly checks: TypeChecks,
    branches: number,
  ) {
    this.parts = new Array<SmvTerm>(2 * branches + 1);
  }

  add(condition: SmvTerm, value: Typed): void {
    if (this.length === 0) this.firstType = this.type = value.type;
    this.type = this.checks.commonType(this.firstType, this.type, value);
    this.isSet ||= value.isSet;
    this.parts[this.length++] = condition;
    this.parts[this.length++] = value.term;
  }

  /** `otherwise` is the message where no condition holds. */
  end(otherwise: string, at: number): Typed {
    const { checks, parts, type, isSet } = this;
    const end = this.length;
    if (parts[end - 2] === checks.terms.true) parts.splice(end - 2, 3, parts[end - 1]);
    else parts[end] = coversASlot(parts) ? parts[end - 1] : checks.failure(otherwise, at, parts[1].width);
    return { term: checks.terms.make("case", parts), type, isSet, at };
  }
}

/** True if the first condition compares a slot, and each value of that slot has a condition `slot = value`. */
function coversASlot(parts: readonly SmvTerm[]): boolean {
  const slot = parts[0].kind === "equal" ? parts[0].operands.find(({ kind }) => kind === "slot") : undefined;
  if (!slot || 2 * (slot.high - slot.low) >= parts.length) return false;
  const isCovered = new Uint8Array(slot.high - slot.low + 1);
  for (let at = 0; at + 1 < parts.length; at += 2) {
    if (parts[at].kind !== "equal") continue;
    const [left, right] = parts[at].operands;
    const other = left === slot ? right : right === slot ? left : undefined;
    if (other?.kind === "constant" && other.value >= slot.low && other.value <= slot.high)
      isCovered[other.value - slot.low] = 1;
  }
  return !isCovered.includes(0);
}
