// What a host provides so that clingo can run. run.ts is the side that callers use.

/** One run of clingo. It may enumerate or optimise. */
export interface Request {
  readonly format: "text" | "aspif";
  /** In UTF-8. The run takes the buffer over. */
  readonly program: Uint8Array<ArrayBuffer>;
  /** The most answer sets to find; 0 for all, as optimisation needs. */
  readonly models: number;
  /** Command-line options, each without spaces. */
  readonly flags: readonly string[];
}

/** Our programs show 32-bit integers only, so an answer set is a list of them. */
export type Answer = Int32Array;

/** A search is exhausted if no further answer set exists, or no better one. */
export type Ending = { readonly isExhausted: boolean } | { readonly error: string };

/** A run under way, in a thread or process of its own. */
export interface Running {
  readonly ending: Promise<Ending>;
  /** Ends the run at once. Its ending is then of no interest. */
  stop(): void;
}

/** A run that reads an incremental aspif program, and solves each step of it as it comes. */
export interface IncrementalRun extends Running {
  send(bytes: Uint8Array): void;
}

export interface Clingo {
  /** Of an installed clingo. Undefined for clingo-wasm. */
  readonly path?: string;
  /** `onAnswer` gets each answer set as soon as it is found. */
  start(request: Request, onAnswer: (answer: Answer) => void): Running;
  /** Only where starting a run costs much more than a small program does. It gives one answer set for each step. */
  startIncremental?(flags: readonly string[], onAnswer: (answer: Answer) => void): IncrementalRun;
}

/** clingo-wasm, or the installed clingo at `path`. */
export type OpenClingo = (path?: string) => Promise<Clingo>;
