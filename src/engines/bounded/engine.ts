import { LimitError } from "../../../bes/base/errors.js";
import type { Stats } from "../../../bes/solver.js";
import { host } from "../../host/index.js";
import type { Run } from "../../pipeline/run.js";
import { Refusal, type Attempt, type Engine, type Question, type Verdict } from "../engine.js";
import { BoundedSearch, type Finding } from "./search.js";
import { taskOf, type Task } from "./task.js";

function verdictOf(finding: Finding, { verdictIfFound, claims }: Task, stats: Stats): Verdict {
  if ("path" in finding) {
    const path = { ...finding.path, claims: claims(finding.path.labels.length) };
    stats.steps = path.labels.length;
    return {
      holds: verdictIfFound,
      unchecked: "the formula on the path that clingo found; the path itself was replayed on the model",
      witness: async () => ({ kind: "path", path }),
    };
  }
  stats.inductionDepth = finding.provedAt;
  return {
    holds: !verdictIfFound,
    unchecked: "a proof by induction",
    witness: async () => ({
      kind: "none",
      reason: `the verdict was proved by induction over ${finding.provedAt} steps`,
    }),
  };
}

class BoundedAttempt implements Attempt {
  private task: Task | undefined;
  private search: BoundedSearch | undefined;

  constructor(
    private readonly question: Question,
    private readonly run: Run,
    private readonly stats: Stats,
  ) {}

  async resume(): Promise<Verdict | undefined> {
    const { run, stats } = this;
    const task = (this.task ??= await run.timed(stats, "translate", "making the circuit", () =>
      taskOf(this.question, run),
    ));
    const search = (this.search ??= new BoundedSearch(task, await host.openClingo(run.options.clingo), run, stats));
    if (task.verdictIfFound && !search.hasOneStart)
      throw new Refusal("bounded", "an E formula on a model that may have several initial states");
    const sought = task.verdictIfFound ? "witness" : "counterexample";
    const stopped = (cause: string): LimitError =>
      new LimitError(
        search.cleared < 0 ? cause : `no ${sought} is known: none within ${search.cleared} steps; ${cause}`,
      );
    const finding = await search.advance().catch((error: unknown) => {
      throw error instanceof LimitError ? stopped(error.message) : error;
    });
    if (finding === "at the bound") throw stopped("raise --bound");
    return finding === "waiting" ? undefined : verdictOf(finding, task, stats);
  }

  close(): void {
    this.search?.stop();
  }
}

/** Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999) and k-induction, with clingo as the solver. */
export function boundedEngine(run: Run): Engine {
  return { attempt: (question, stats) => new BoundedAttempt(question, run, stats) };
}
