/** One run of clingo. */
export interface Request {
  readonly format: "text" | "aspif";
  /** In UTF-8. The run takes the buffer over. */
  readonly program: Uint8Array<ArrayBuffer>;
  /** The most answer sets to find. */
  readonly models: number;
  /** Command-line options, each without spaces. */
  readonly flags: readonly string[];
}

/** Our programs show numbers only, so an answer set is a list of numbers. */
export type Reply = { readonly answers: Int32Array[] } | { readonly error: string };

/** The part that we read of what clingo prints under `--outf=2`. */
export interface Report {
  readonly Result?: string;
  readonly Call?: readonly { readonly Witnesses?: readonly { readonly Value: readonly string[] }[] }[];
}

export function readReport(report: Report): Reply {
  if (report.Result !== "SATISFIABLE" && report.Result !== "UNSATISFIABLE") {
    return { error: `its result is ${report.Result ?? "missing"}` };
  }
  const witnesses = report.Call?.[0]?.Witnesses ?? [];
  return { answers: witnesses.map((witness) => new Int32Array(witness.Value.map(Number))) };
}

/** A run under way. */
export interface Run {
  readonly reply: Promise<Reply>;
  /** Ends the run. Its reply is then of no interest. */
  stop(): void;
}
