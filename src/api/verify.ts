import { readSolution, VertexIds } from "../../bes/proof/paritysol.js";
import { findFaultInWhole, type FaultKind } from "../../bes/proof/verifier.js";
import { TRUE, type Solution } from "../../bes/solver.js";
import { InputError } from "../../bes/base/errors.js";
import { NONE } from "../../bes/base/int-list.js";
import type { Problem } from "../../bes/system.js";
import { openInput, type InputSpec } from "../input/open.js";
import { loadSystem, nameOf, type SystemSpec } from "../pipeline/load.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Outcome, type Result } from "../pipeline/run.js";

/** `holds` says whether the solution is whole and proved. */
export interface VerifyResult extends Result {
  /** The proved value of the initial variable. Absent for a game that has no start vertex. */
  readonly verdict?: boolean;
  readonly fault?: { readonly kind: FaultKind; readonly variable: string; readonly message: string };
}

function fitting({ values, strategy }: Partial<Solution>, { system: { size } }: Problem): Solution {
  if (values?.length === size && strategy?.length === size) return { values, strategy };
  throw new InputError(`expected { values, strategy }, each with ${size} entries`);
}

/** Checks a solution, in `paritysol` form or as arrays, against its equation system or parity game, without solving. */
export async function verify(
  input: SystemSpec,
  solution: InputSpec | Partial<Solution>,
  options: Options = {},
): Promise<Outcome<VerifyResult>> {
  if (input === "-" && solution === "-") {
    throw new InputError("the system and the solution cannot both come from standard input; expected a file for one");
  }
  const run = new Run(options);
  const isText = typeof solution === "string" || "text" in solution;
  const name = isText ? nameOf(solution) : "solution";
  const result = await run.attempt(name, async (stats): Promise<VerifyResult> => {
    const problem = await run.timed(stats, "read", "reading the system", () =>
      loadSystem(input, run, { mayLackStart: true }),
    );
    const claimed = await run.timed(stats, "read", "reading the solution", () =>
      isText ? readSolution(openInput(solution, run.budget), problem, run.budget) : fitting(solution, problem),
    );
    const { system, naming, root } = problem;
    Object.assign(stats, { variables: system.size, edges: system.start[system.size] });
    const fault = await run.timed(stats, "certify", "checking the proof", () =>
      findFaultInWhole(system, claimed, run.budget),
    );
    if (!fault) return { name, holds: true, ...(root !== NONE && { verdict: claimed.values[root] === TRUE }), stats };
    const message = fault.message(new VertexIds(problem));
    return { name, holds: false, fault: { kind: fault.kind, variable: naming.name(fault.variable), message }, stats };
  });
  return { results: [result], notes: run.collected };
}
