// How the planner shares out its work. A slice is the work that one search gets in one round.

/** Each round's slices are this many times the last, so a search that starts anew repeats a third of its work. */
export const GROWTH = 4;
/** The first slice grows by itself for each so many places, transitions and arcs, so that it covers a search's set-up. */
export const SIZE_PER_FIRST_SLICE = 1 << 13;
/** Walks, proofs and inner queries may never succeed. Beyond this slice they get only a part of it, and stop at a limit. */
export const MAX_WHOLE_SLICE = 1 << 22;
export const LATE_SHARE = 1 / 8;
/** Once a limit has stopped every complete search, the others go on up to this slice. */
export const SLICE_AFTER_LIMIT = 1 << 16;
/** Walks decide more of the contest's queries than all the other means together. */
export const WALKING_SHARE = 4;
/** In the first round, walks get only this part of their work: on a small net, most proofs take less than a walk. */
export const OPENING_WALKS = 1 / 64;
/** Walks against conjectures only spare the state equation some failures. */
export const REFUTING_SHARE = 1 / 4;
/** The state equation is often cut off in a proof that would succeed, and costs nothing once it has a solution. */
export const PROVING_SHARE = 2;
/** A reduction goes on where it stopped, and helps every later search. */
export const REDUCING_SHARE = 4;
/** Storing the state space begins when slices have grown by this factor: most queries are decided before. */
export const STORING_FROM = 16;
/** The work of storing, as a multiple of a slice: little while early answers are likely, then much. */
export const [EARLY_STORING, LATE_STORING] = [1, 16];
/** With all steps stored, a local search may visit this fraction of them before a global stage takes over. */
export const LOCAL_FRACTION = 1 / 64;
