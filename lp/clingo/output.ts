import type { Answer, Ending, Request } from "./clingo.js";

/** clingo's exit statuses for: stopped by `--solve-limit`, satisfiable, exhausted, and both of the last. */
const REGULAR_STATUSES = new Set([0, 10, 20, 30]);
const RESULT = /^(SATISFIABLE|UNSATISFIABLE|OPTIMUM FOUND|UNKNOWN)\s*$/;
const KEPT_DIAGNOSTICS = 2000;

export function commandLine({ flags, models }: Pick<Request, "flags" | "models">): string[] {
  return [...flags, `--models=${models}`];
}

/** Reads clingo's plain output, which unlike its JSON is whole after each answer set. */
export class OutputReader {
  private expectsAnswer = false;
  private hasResult = false;
  private diagnostics = "";

  constructor(private readonly onAnswer: (answer: Answer) => void) {}

  /** A whole line of standard output. */
  readLine(line: string): void {
    if (this.expectsAnswer) this.onAnswer(new Int32Array((line.match(/\S+/g) ?? []).map(Number)));
    else if (RESULT.test(line)) this.hasResult = true;
    this.expectsAnswer = line.startsWith("Answer:");
  }

  /** Any piece of standard error. */
  readDiagnostics(text: string): void {
    this.diagnostics = `${this.diagnostics}${text}`.slice(0, KEPT_DIAGNOSTICS);
  }

  /** `status` is the exit status, or the name of the signal that ended clingo. */
  end(status: number | string): Ending {
    if (typeof status === "number" && REGULAR_STATUSES.has(status)) {
      return this.hasResult ? { isExhausted: status >= 20 } : { error: "its output is not clingo's" };
    }
    const cause = typeof status === "number" ? `status ${status}` : `signal ${status}`;
    return { error: `it ended with ${cause} and no answer. ${this.diagnostics}`.trim() };
  }
}
