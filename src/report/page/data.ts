// What the views hand to the page's script, as JSON in an attribute.

/** An element of a drawing. For a step, also its line in the edge's label. */
export interface Highlight {
  readonly id: string;
  readonly line?: string;
}

export interface StateData {
  /** In the drawing, or "". */
  readonly id: string;
  readonly name: string;
  readonly facts: readonly string[];
  /** For each listed subformula: 0 false, 1 true, 2 not worked out. */
  readonly truths: readonly number[];
}

export interface TraceData {
  readonly marked: readonly Highlight[];
  readonly states: readonly StateData[];
  readonly rows: readonly (StateData & { readonly via?: Highlight })[];
}

export interface ApproximationData {
  /** The variables of each priority. */
  readonly blocks: Readonly<Record<number, readonly number[]>>;
  /** `values` has a 0 or 1 for each variable of the block. */
  readonly steps: readonly { priority: number; iteration: number; stable: boolean; values: string }[];
}

/** It leads to a position, or ends the play. With neither, it leads beyond what the page holds. */
export interface GameMove {
  readonly text: string;
  /** Goes on from `text`. */
  readonly formula?: string;
  readonly to?: number;
  readonly ending?: string;
  /** For a step: where it is drawn. */
  readonly via?: Highlight;
}

export interface GamePosition {
  readonly id: string;
  readonly state: string;
  readonly claim: string;
  readonly node: number;
  readonly priority: number;
  readonly fixpoint?: string;
  readonly isInternal?: boolean;
  /** Otherwise it is the winner's, and its one move is the strategy's. */
  readonly isUsers: boolean;
  readonly moves: readonly GameMove[];
  /** What to say if there is no move. */
  readonly stuck: string;
}

export interface GameData {
  /** The play starts at the first. */
  readonly positions: readonly GamePosition[];
}
