import type { ModelFile } from "../../../translate/languages/format.js";

/**
 * Diagrams and unrolling seldom get far on a net with thousands of transitions, so this engine's share grows with them.
 * On a small net, a query that outlasts the first turn is more often one for diagrams.
 */
const TRANSITIONS_PER_SHARE = 2000;
const [MIN_SHARE, MAX_SHARE] = [1 / 2, 4];

/** The engine's part of the time under `auto`, after its first turn. */
export function laterShare({ symbolic }: ModelFile): number {
  const transitions = symbolic?.kind === "net" ? symbolic.net.transitions.length : 0;
  return Math.min(MAX_SHARE, Math.max(MIN_SHARE, transitions / TRANSITIONS_PER_SHARE));
}
