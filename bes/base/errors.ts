/** A position in a user's input. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The line itself, or the part of it that begins at column `excerptColumn`. */
  readonly excerpt?: string;
  readonly excerptColumn?: number;
}

/** Bad input or usage. The message leaves out the place, and says what was expected. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

/** A limit stopped the run. The message names the option that raises it. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

/** Where warnings and notes go. Only the command line prints them. */
export interface Notes {
  warn(message: string, place?: Place): void;
  note(message: string, place?: Place): void;
}
