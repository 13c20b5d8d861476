import { InputError } from "../../../bes/base/errors.js";
import type { ModelFile } from "../../../translate/languages/format.js";
import { spelled } from "../../../translate/languages/petri/atoms.js";
import { pathFormula } from "../../../translate/logics/path/formula.js";
import type { PathFormula } from "../../../translate/logics/path/tree.js";
import type { Result, Run } from "../../pipeline/run.js";
import type { Question, Verdict } from "../engine.js";

/** The classic properties of a Petri net. Each is null where a limit stopped its check. */
export interface NetBehaviour {
  /** No place ever holds two tokens. */
  readonly safe: boolean | null;
  /** Every transition can fire. */
  readonly quasiLive: boolean | null;
  /** Every transition can fire again, whatever has fired so far. */
  readonly live: boolean | null;
}

const atom = (text: string): PathFormula => ({ kind: "atom", text });
const possibly = (operand: PathFormula): PathFormula => ({ kind: "E", operand: { kind: "F", operand } });
const always = (operand: PathFormula): PathFormula => ({ kind: "A", operand: { kind: "G", operand } });
const all = (parts: readonly PathFormula[]): PathFormula =>
  parts.reduce((left, right) => ({ kind: "and", left, right }), { kind: "constant", value: true });

/** Asks each property as a CTL formula, under a budget of its own. */
export async function behaviourOf(
  file: ModelFile,
  answer: (question: Question) => Promise<Verdict>,
  run: Run,
): Promise<NetBehaviour> {
  if (file.symbolic?.kind !== "net") throw new InputError("--behaviour needs a Petri net");
  const { places, transitions } = file.symbolic.net;
  const check = async (name: string, tree: PathFormula): Promise<boolean | null> => {
    run.renewBudget();
    const question = { file, formula: pathFormula(tree, { text: name }), wantsEvidence: false };
    const { holds, stopped } = await run.attempt<Result>(name, async (stats) => ({
      name,
      stats,
      holds: (await answer(question)).holds,
    }));
    if (stopped !== undefined) run.note(`${name}: ${stopped}`);
    return holds;
  };
  const canFire = transitions.map(({ name }) => possibly(atom(`fireable(${spelled(name)})`)));
  const safe = await check("safe", always(all(places.map((name) => atom(`${spelled(name)} <= 1`)))));
  const quasiLive = await check("quasi-live", all(canFire));
  // A deadlock is the commonest reason, and far cheaper to find.
  const goesOn = transitions.length > 0 ? [always({ kind: "not", operand: atom("deadlock") })] : [];
  return {
    safe,
    quasiLive,
    live: quasiLive !== false && (await check("live", all([...goesOn, ...canFire.map(always)]))),
  };
}
