import { InputError, LimitError } from "../../bes/base/errors.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { Model } from "../../translate/model/model.js";
import { MODEL_OUTPUT_FORMATS, writeModel, type ModelOutputFormat } from "../draw/write-model.js";
import type { Decision } from "../engines/explicit/decide.js";
import { explainExhaustion } from "../pipeline/memory.js";
import type { Result, Run } from "../pipeline/run.js";
import type { Report } from "../report/report.js";
import { Evidence } from "./evidence.js";
import type { DecidingPart } from "./saved.js";
import type { Explanation } from "./text.js";

export interface EvidenceOptions {
  /** Give each result its `trace`. */
  readonly explain?: boolean;
  /** Write the part of the model that decides the verdicts, in this format. */
  readonly evidence?: ModelOutputFormat;
  /** Write an HTML page. */
  readonly report?: boolean;
}

export interface EvidenceFiles {
  /** Pieces of text to be joined. Absent if a limit stopped every result. */
  readonly evidence?: Iterable<string>;
  readonly report?: string;
  /** The limit that kept `evidence` from being made. */
  readonly stopped?: string;
}

/** Takes from each decision the evidence that was asked for, so that its equations need not be kept. */
export class Gatherer {
  private constructor(
    private readonly options: EvidenceOptions,
    private readonly part: DecidingPart | undefined,
    private readonly report: Report | undefined,
  ) {}

  static async open(model: Model, title: string, options: EvidenceOptions): Promise<Gatherer> {
    if (options.evidence !== undefined && !MODEL_OUTPUT_FORMATS.includes(options.evidence)) {
      throw new InputError(
        `cannot save evidence as "${options.evidence}"; expected a file that ends in .${MODEL_OUTPUT_FORMATS.join(", .")}`,
      );
    }
    const report = options.report ? new (await import("../report/report.js")).Report(title, model) : undefined;
    const part = options.evidence && new (await import("./saved.js")).DecidingPart(model);
    return new Gatherer(options, part, report);
  }

  needsEveryState(formula: Formula): boolean {
    return this.report?.wholeModel(formula) !== undefined;
  }

  /** The result with its trace. A limit met here costs the evidence, and leaves the verdict. */
  async add<R extends Result>(
    result: R,
    decided: () => Decision | Promise<Decision>,
    run: Run,
  ): Promise<R & { trace?: Explanation }> {
    try {
      return await run.timed(result.stats, "evidence", "cutting evidence", async () => {
        const evidence = await Evidence.of(await decided(), run);
        this.part?.add(evidence);
        await this.report?.add(result, evidence, run);
        return this.options.explain ? { ...result, trace: evidence.explanation } : result;
      });
    } catch (error) {
      const stopped = { ...result, stopped: whyStopped(error) };
      this.addStopped(stopped);
      return stopped;
    }
  }

  addStopped(result: Result): void {
    this.report?.addStopped(result);
  }

  async finish(run: Run): Promise<EvidenceFiles> {
    const files = this.report ? { report: this.report.finish() } : {};
    const format = this.options.evidence;
    if (!this.part || this.part.isEmpty || !format) return files;
    try {
      const part = await this.part.finish(run);
      return { ...files, evidence: run.metered(await writeModel(part, format, run, part.asked)) };
    } catch (error) {
      return { ...files, stopped: whyStopped(explainExhaustion(error)) };
    }
  }
}

function whyStopped(error: unknown): string {
  if (error instanceof LimitError) return `the verdict stands, but its evidence met a limit: ${error.message}`;
  throw error;
}
