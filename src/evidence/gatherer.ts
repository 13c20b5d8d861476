import { InputError } from "../../bes/support/errors.js";
import type { Model } from "../../translate/model/model.js";
import { MODEL_OUTPUT_FORMATS, writeModel, type ModelOutputFormat } from "../models/write.js";
import type { Decision } from "../pipeline/decide.js";
import type { Result, Run } from "../pipeline/run.js";
import type { Report } from "../report/report.js";
import { Evidence } from "./evidence.js";
import { DecidingPart } from "./saved.js";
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
}

/** Takes from each decision the evidence that was asked for, so that its equations need not be kept. */
export class Gatherer {
  private part?: DecidingPart;

  private constructor(
    private readonly model: Model,
    private readonly options: EvidenceOptions,
    private readonly report: Report | undefined,
  ) {}

  static async open(model: Model, title: string, options: EvidenceOptions): Promise<Gatherer> {
    if (options.evidence !== undefined && !MODEL_OUTPUT_FORMATS.includes(options.evidence)) {
      throw new InputError(
        `cannot save evidence as "${options.evidence}"; expected a file that ends in .${MODEL_OUTPUT_FORMATS.join(", .")}`,
      );
    }
    const report = options.report ? new (await import("../report/report.js")).Report(title, model) : undefined;
    return new Gatherer(model, options, report);
  }

  get needsEveryState(): boolean {
    return this.report?.wholeModel !== undefined;
  }

  async add(result: Result, decision: Decision, run: Run): Promise<Explanation | undefined> {
    const evidence = await Evidence.of(decision, run);
    if (this.options.evidence) (this.part ??= new DecidingPart(this.model)).add(evidence);
    await this.report?.add(result, evidence, run);
    return this.options.explain ? evidence.explanation : undefined;
  }

  addStopped(result: Result): void {
    this.report?.addStopped(result);
  }

  async finish(run: Run): Promise<EvidenceFiles> {
    const { part, report, options } = this;
    return {
      ...(part && options.evidence && { evidence: await writeModel(await part.finish(run), options.evidence, run) }),
      ...(report && { report: report.finish() }),
    };
  }
}
