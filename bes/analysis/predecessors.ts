import type { Budget } from "../base/budget.js";
import { withCapacity } from "../base/int-list.js";
import type { Edges } from "../system.js";

/** The rows of this many nodes are taken to fit in the processor's cache. */
const BUCKET_BITS = 13;
const BUCKET_MASK = (1 << BUCKET_BITS) - 1;

/**
 * The same edges reversed, repeats included. Each node's predecessors come in ascending order. It is a counting sort
 * in two stages, first into buckets of targets and then within each, as one stage would miss the cache at every edge.
 */
export function predecessors(edges: Edges, budget: Budget): Edges {
  const size = edges.start.length - 1;
  const reversed = { start: new Int32Array(size + 1), targets: new Int32Array(edges.start[size]) };
  const cursors = bucketStarts(edges);
  const rows = new Uint16Array(edges.start[size]);
  fillBuckets(edges, cursors, reversed.targets, rows, budget);
  let spare = new Int32Array(0);
  for (let bucket = 0, from = 0; bucket < cursors.length; from = cursors[bucket++]) {
    const to = cursors[bucket];
    const starts = reversed.start.subarray(bucket << BUCKET_BITS, (bucket + 1) << BUCKET_BITS);
    spare = withCapacity(spare, to - from);
    spare.set(reversed.targets.subarray(from, to));
    findRowEnds(rows, from, to, starts);
    fillRows(spare, rows, from, to, starts, reversed.targets);
    budget.spend(to - from);
  }
  return reversed;
}

/** The predecessors, made when first asked for. */
export function lazyPredecessors(edges: Edges, budget: Budget): () => Edges {
  let reversed: Edges | undefined;
  return () => (reversed ??= predecessors(edges, budget));
}

function bucketStarts({ start, targets }: Edges): Int32Array {
  const size = start.length - 1;
  const edgeCount = start[size];
  const starts = new Int32Array((size >> BUCKET_BITS) + 2);
  for (let edge = 0; edge < edgeCount; edge++) starts[(targets[edge] >> BUCKET_BITS) + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  return starts.subarray(0, -1);
}

/** Notes each edge's source, and its target's row within the bucket. Leaves `cursors` at the buckets' ends. */
function fillBuckets(edges: Edges, cursors: Int32Array, sources: Int32Array, rows: Uint16Array, budget: Budget): void {
  const { start, targets } = edges;
  const size = start.length - 1;
  for (let node = 0, edge = 0; node < size; node++) {
    const end = start[node + 1];
    budget.spend(end - edge + 1);
    for (; edge < end; edge++) {
      const target = targets[edge];
      const slot = cursors[target >> BUCKET_BITS]++;
      sources[slot] = node;
      rows[slot] = target & BUCKET_MASK;
    }
  }
}

/** Fills each row from its end, which leaves `cursors` at the rows' starts. */
function fillRows(
  bucket: Int32Array,
  rows: Uint16Array,
  from: number,
  to: number,
  cursors: Int32Array,
  sources: Int32Array,
): void {
  for (let edge = to - 1; edge >= from; edge--) sources[--cursors[rows[edge]]] = bucket[edge - from];
}

function findRowEnds(rows: Uint16Array, from: number, to: number, ends: Int32Array): void {
  ends[0] = from;
  for (let edge = from; edge < to; edge++) ends[rows[edge]]++;
  for (let row = 1; row < ends.length; row++) ends[row] += ends[row - 1];
}
