/** What the page's script knows of a state. Ids are those of the drawing, or "". */
export interface StateView {
  readonly id: string;
  readonly name: string;
  readonly facts: readonly string[];
  /** For each listed subformula: 0 false, 1 true, 2 not worked out. */
  readonly truths: readonly number[];
}

export interface SectionData {
  readonly marked: readonly string[];
  readonly states: readonly StateView[];
  readonly rows: readonly (StateView & { readonly via: string })[];
}
