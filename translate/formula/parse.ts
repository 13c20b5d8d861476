import type { Source } from "../../bes/base/source.js";

/** The `parse` function of a generated parser. */
export type GeneratedParser = (text: string, options?: object) => unknown;

interface PeggyError extends Error {
  readonly location: { readonly start: { readonly offset: number } };
}

function isPeggyError(error: unknown): error is PeggyError {
  return error instanceof SyntaxError && "location" in error;
}

/**
 * Runs a generated parser, and turns its failures into placed errors. The grammar's actions find the source in
 * `options.source`, beside the entries of `options`. The caller names the type that the grammar builds.
 */
export function parseWith<Tree>(parser: GeneratedParser, source: Source, options: object = {}): Tree {
  try {
    return parser(source.text, { ...options, source }) as Tree;
  } catch (error) {
    if (isPeggyError(error)) {
      const message = error.message.replace(/^Expected/, "expected").replace(/\.$/, "");
      throw source.error(message, error.location.start.offset);
    }
    if (error instanceof RangeError && /call stack/.test(error.message)) {
      throw source.error("the text is nested too deeply to be read", 0);
    }
    throw error;
  }
}
