import { InputError, LimitError } from "../../bes/base/errors.js";
import type { Run } from "../pipeline/run.js";
import type { Question, Verdict, Witness } from "./engine.js";
import { prove } from "./explicit/engine.js";

/** Some tens of thousands of states. */
const SMALL_PROOF_WORK = 1 << 21;

/**
 * The best reason for a verdict. The explicit engine's proof says the most, so it is tried on a small slice where `auto`
 * chose another engine, or where that one has no path. With `isNeeded`, having no path gives it the whole budget.
 */
export async function witnessOf(verdict: Verdict, question: Question, run: Run, isNeeded: boolean): Promise<Witness> {
  const own = await verdict.witness();
  if (own.kind === "proof" || (own.kind === "path" && (run.options.engine ?? "auto") !== "auto")) return own;
  const work = own.kind === "none" && isNeeded ? Infinity : SMALL_PROOF_WORK;
  try {
    const decision = await run.budget.sliceAsync({ work }, () => prove(question, run));
    if (decision && decision.holds !== verdict.holds) throw new Error("two engines disagree on a verdict");
    return decision ? { kind: "proof", decision } : own;
  } catch (error) {
    if ((error instanceof LimitError || error instanceof InputError) && work !== Infinity) return own;
    throw error;
  }
}
