import { InputError, type Place } from "./errors.js";

const EXCERPT_RADIUS = 100;

/** A decoded text whose lines end in "\n", with the name that messages call it by. */
export class Source {
  private lineStarts?: number[];

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  /** Costs O(log lines) after the first call, so a parser may place every node. */
  place(offset: number): Place {
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const lineEnd = low + 1 < starts.length ? starts[low + 1] - 1 : this.text.length;
    const from = Math.max(starts[low], offset - EXCERPT_RADIUS);
    return {
      file: this.name,
      line: low + 1,
      column: offset - starts[low] + 1,
      excerpt: this.text.slice(from, Math.min(lineEnd, offset + EXCERPT_RADIUS)),
      excerptColumn: from - starts[low] + 1,
    };
  }

  error(message: string, offset: number): InputError {
    return new InputError(message, this.place(offset));
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}
