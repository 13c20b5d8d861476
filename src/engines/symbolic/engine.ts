import { LimitError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import type { ModalQuery } from "../../../translate/modal/query.js";
import type { Run } from "../../pipeline/run.js";
import type { Attempt, Engine, Question, Verdict, Witness } from "../engine.js";
import { Evaluation } from "./evaluation.js";
import { diagramModelOf } from "./open.js";
import type { DiagramModel, StateSpace } from "./space.js";
import { pathOf } from "./witness.js";

const FIXPOINTS = "the fixpoints on decision diagrams";

/** `inspected` gives equations in which one path can carry the whole argument, though they may cost more. */
function compile(
  { formula }: Question,
  model: DiagramModel,
  inspected: boolean,
  run: Run,
  stats: Stats,
): Promise<ModalQuery> {
  const { options, budget } = run;
  if (!formula.compile) throw new Error("the formula has no equations of its own");
  return formula.compile(model.signature, { options, budget, notes: run, stats, inspected, onePlayer: inspected });
}

async function witnessOf(question: Question, model: DiagramModel, holds: boolean, run: Run): Promise<Witness> {
  const evaluation = new Evaluation(model, await compile(question, model, true, run, {}), run.budget);
  try {
    const solver = evaluation.solve(run.budget);
    if (solver.holds !== holds) throw new Error("two sets of equations disagree on a verdict");
    const path = pathOf(solver, evaluation.space as StateSpace, evaluation.query.equations);
    return path
      ? { kind: "path", path }
      : { kind: "none", reason: "the verdict rests on fixpoints over sets of states, and no single path shows it" };
  } finally {
    evaluation.close();
  }
}

/** Finding a path replays it. That is all of the verdict that can be checked without diagrams. */
async function certified(find: () => Promise<Witness>): Promise<Pick<Verdict, "unchecked" | "witness">> {
  const witness = await find().catch((error: unknown): Witness => {
    if (error instanceof LimitError) return { kind: "none", reason: error.message };
    throw error;
  });
  const rest =
    witness.kind === "path" ? "the path was replayed on the model's own rules" : "there is no path to replay";
  return { unchecked: `${FIXPOINTS}; ${rest}`, witness: async () => witness };
}

/** Solves a formula's modal equations over sets of states, held as decision diagrams. Formulas share their model's. */
export function symbolicEngine(run: Run): Engine {
  let model: DiagramModel | undefined;
  const attempt = (question: Question, stats: Stats): Attempt => {
    let evaluation: Evaluation | undefined;
    return {
      async resume(): Promise<Verdict> {
        const opened = (model ??= await run.timed(stats, "encode", "encoding the model", () =>
          diagramModelOf(question.file, run),
        ));
        const own = (evaluation ??= new Evaluation(
          opened,
          await run.timed(stats, "translate", "translating", () => compile(question, opened, false, run, stats)),
          run.budget,
        ));
        const solver = await run.timed(stats, "solve", "solving on decision diagrams", () => own.solve(run.budget));
        own.giveNotes(solver, run);
        const { manager, stateVariables } = own.space as StateSpace;
        Object.assign(
          stats,
          { stateBits: stateVariables.length, equations: solver.values.length - 2 },
          manager.figures(),
          solver.stats,
        );
        const holds = solver.holds === true;
        const witness = (): Promise<Witness> => witnessOf(question, opened, holds, run);
        return { holds, witness, ...(run.options.certify && (await certified(witness))) };
      },
      close: () => evaluation?.close(),
    };
  };
  return { attempt };
}
