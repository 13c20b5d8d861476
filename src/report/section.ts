import { InputError, LimitError } from "../../bes/base/errors.js";
import { explainExhaustion } from "../pipeline/memory.js";
import { Run, type Result } from "../pipeline/run.js";
import { markup, type Html } from "./html.js";

/** One tab. A report renders them all, and the playground the one that is open. */
export interface View {
  readonly title: string;
  render(): Html | Promise<Html>;
}

/** All that is shown of one result. */
export interface Section {
  readonly result: Result & { readonly value?: number | null };
  /** The formula, where the result goes by a name. */
  readonly text?: string;
  readonly views: readonly View[];
}

export interface ReportOptions {
  /** Write an HTML page. */
  readonly report?: boolean;
  /** With `report`, takes each section in place of the page. It serves the playground, and may change. */
  readonly onSection?: (section: Section) => void;
}

export function notice(text: string): Html {
  return markup`<p class="notice">${text}</p>`;
}

/** A view that meets a limit, or cannot show this input, says so and costs no other. */
export async function rendered(view: View): Promise<Html> {
  try {
    return await view.render();
  } catch (thrown) {
    const error = explainExhaustion(thrown);
    if (error instanceof LimitError || error instanceof InputError) return notice(`Not shown: ${error.message}.`);
    throw error;
  }
}

/** For work that only a view needs: native, silent, and over at most `maxVariables` equations. */
export function sideRun({ options }: Run, maxVariables: number): Run {
  return new Run({ ...options, solver: undefined, certify: false, strict: false, onNote: undefined, maxVariables });
}

/** Work that several views share, done when the first needs it. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= work());
}
