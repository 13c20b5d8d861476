import { InputError, LimitError } from "../../bes/base/errors.js";
import { abridged } from "../../bes/base/printable.js";
import { checkEvidenceFormat, writeModel, type ModelOutputFormat } from "../draw/write-model.js";
import type { Question, Verdict } from "../engines/engine.js";
import { witnessOf } from "../engines/witness.js";
import { explainExhaustion } from "../pipeline/memory.js";
import type { Result, Run } from "../pipeline/run.js";
import type { Report } from "../report/report.js";
import type { ReportOptions } from "../report/section.js";
import type { Evidence } from "./evidence.js";
import { pathEvidence } from "./path-evidence.js";
import { ProofEvidence } from "./proof-evidence.js";
import type { DecidingPart } from "./saved.js";
import type { Explanation } from "./text.js";

export interface EvidenceOptions extends ReportOptions {
  /** Give each result its `trace`. */
  readonly explain?: boolean;
  /** Write the part of the model that decides the verdicts, in this format. */
  readonly evidence?: ModelOutputFormat;
}

/** What `explain` adds to a result. */
export interface Explained {
  readonly trace?: Explanation;
  /** In place of a trace, where the engine that decided has none: how it found the verdict. */
  readonly reason?: string;
}

export interface EvidenceFiles {
  /** Pieces of text to be joined. Absent if a limit stopped every result. */
  readonly evidence?: Iterable<string>;
  readonly report?: string;
  /** What kept `evidence` from being made. */
  readonly stopped?: string;
}

const sections = (): Promise<typeof import("../report/check.js")> => import("../report/check.js");

/** Takes from each verdict the evidence that was asked for, so that its equations need not be kept. */
export class EvidenceCollector {
  /** Why some verdicts have nothing to save. */
  private readonly unsaved: string[] = [];

  private constructor(
    private readonly options: EvidenceOptions,
    private readonly part: DecidingPart | undefined,
    private readonly report: Report | undefined,
  ) {}

  static async open(title: string, options: EvidenceOptions): Promise<EvidenceCollector> {
    if (options.evidence !== undefined) checkEvidenceFormat(options.evidence);
    const report = options.report ? new (await import("../report/report.js")).Report(title, options) : undefined;
    const part = options.evidence && new (await import("./saved.js")).DecidingPart();
    return new EvidenceCollector(options, part, report);
  }

  /** The result with its trace. A limit or a fault of the model that is met here leaves the verdict as it is. */
  async add<R extends Result>(result: R, verdict: Verdict, question: Question, run: Run): Promise<R & Explained> {
    try {
      return await run.timed(result.stats, "evidence", "cutting evidence", async () => {
        const evidence = await this.evidenceOf(verdict, question, run);
        if (typeof evidence === "string") {
          this.unsaved.push(`there is no evidence to save for ${abridged(result.name, 60)}: ${evidence}`);
          await this.report?.add(
            (await sections()).sectionWithoutEvidence(result, `There is no evidence to show: ${evidence}`),
          );
          return this.options.explain ? { ...result, reason: evidence } : result;
        }
        this.part?.add(evidence);
        await this.report?.add((await sections()).checkSection(result, evidence, run));
        return this.options.explain ? { ...result, trace: evidence.explanation } : result;
      });
    } catch (error) {
      const stopped = { ...result, stopped: whyStopped(error) };
      await this.addStopped(stopped);
      return stopped;
    }
  }

  async addStopped(result: Result): Promise<void> {
    await this.report?.add((await sections()).sectionWithoutEvidence(result, `Stopped: ${result.stopped}`));
  }

  async finish(run: Run): Promise<EvidenceFiles> {
    const files = this.report ? { report: this.report.finish(run) } : {};
    const format = this.options.evidence;
    if (!this.part || !format) return files;
    if (this.part.isEmpty) return this.unsaved.length > 0 ? { ...files, stopped: this.unsaved[0] } : files;
    for (const message of this.unsaved) run.warn(message);
    try {
      const part = await this.part.finish(run);
      return { ...files, evidence: run.metered(await writeModel(part, format, run, part.asked)) };
    } catch (thrown) {
      const error = explainExhaustion(thrown);
      if (!(error instanceof LimitError)) throw error;
      return { ...files, stopped: whyStopped(error) };
    }
  }

  /** A string says why there is none. */
  private async evidenceOf(verdict: Verdict, question: Question, run: Run): Promise<Evidence | string> {
    // Whoever names an engine does not want the states enumerated behind its back.
    const isNeeded = this.part !== undefined && (run.options.engine ?? "auto") === "auto";
    const witness = await witnessOf(verdict, question, run, isNeeded);
    if (witness.kind === "none") return witness.reason;
    if (witness.kind === "path") return pathEvidence(witness.path, question.formula, verdict.holds, run.budget);
    const { decision } = witness;
    return ProofEvidence.of(this.report ? await (await sections()).widened(decision, run) : decision, run);
  }
}

export function whyStopped(error: unknown): string {
  if (error instanceof LimitError) return `the verdict stands, but its evidence met a limit: ${error.message}`;
  if (error instanceof InputError) return `the verdict stands, but its evidence met an error: ${error.message}`;
  throw error;
}
