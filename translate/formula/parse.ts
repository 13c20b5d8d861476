import type { Budget } from "../../bes/base/budget.js";
import { InputError, type Notes, type Place } from "../../bes/base/errors.js";
import type { Source } from "../../bes/base/source.js";

/** The text does not fit a grammar, so another may be tried. Any other InputError is about a text that was parsed. */
export class ParseError extends InputError {
  declare readonly place: Place;
}

/** The `parse` function of a generated parser. */
export type GeneratedParser = (text: string, options?: object) => unknown;

/** What a grammar's actions find in `options`, beside `source`. */
export interface ParserOptions {
  readonly startRule?: string;
  /** The build makes every parser spend it in each rule and loop. Only a short text may go without. */
  readonly budget?: Budget;
  readonly [name: string]: unknown;
}

interface PeggyError extends Error {
  readonly location: { readonly start: { readonly offset: number } };
}

function isPeggyError(error: unknown): error is PeggyError {
  return error instanceof SyntaxError && "location" in error;
}

/** Runs a generated parser, and turns its failures into ParseErrors. The caller names the type that it builds. */
export function parseWith<Tree>(parser: GeneratedParser, source: Source, options: ParserOptions = {}): Tree {
  try {
    return parser(source.text, { ...options, source }) as Tree;
  } catch (error) {
    if (isPeggyError(error)) {
      const message = error.message.replace(/^Expected/, "expected").replace(/\.$/, "");
      throw new ParseError(message, source.place(error.location.start.offset));
    }
    if (error instanceof RangeError && /call stack/.test(error.message)) {
      throw source.error("the text is nested too deeply to be read", 0);
    }
    throw error;
  }
}

/** One way to read a text. What it says to `notes` is held back until it has succeeded. */
export type Reading<Result> = (notes: Notes) => Result | Promise<Result>;

/**
 * The result of the first reading that succeeds. If none can parse the text, throws the ParseError that lies furthest
 * on. A reading that parses the text and then refuses it ends the search; with `pastRefusals` the later ones are still
 * tried, and the first refusal is thrown if they fail too.
 */
export async function firstReading<Result>(
  readings: readonly Reading<Result>[],
  notes: Notes,
  { pastRefusals = false } = {},
): Promise<Result> {
  let refusal: InputError | undefined;
  let furthest: ParseError | undefined;
  for (const read of readings) {
    const held = new HeldNotes(notes);
    try {
      const result = await read(held);
      held.release();
      return result;
    } catch (error) {
      if (error instanceof ParseError)
        furthest = furthest && !liesBeyond(error.place, furthest.place) ? furthest : error;
      else if (error instanceof InputError && pastRefusals) refusal ??= error;
      else throw error;
    }
  }
  throw refusal ?? furthest;
}

function liesBeyond(place: Place, other: Place): boolean {
  return (place.line - other.line || place.column - other.column) > 0;
}

/** Passes notes on only once it is released. */
class HeldNotes implements Notes {
  private held: (() => void)[] | undefined = [];

  constructor(private readonly notes: Notes) {}

  warn(...note: Parameters<Notes["warn"]>): void {
    this.pass(() => this.notes.warn(...note));
  }

  note(...note: Parameters<Notes["note"]>): void {
    this.pass(() => this.notes.note(...note));
  }

  release(): void {
    for (const say of this.held ?? []) say();
    this.held = undefined;
  }

  private pass(say: () => void): void {
    if (this.held) this.held.push(say);
    else say();
  }
}
