import type { Budget } from "../../../../bes/base/budget.js";
import { seededRandom } from "../../../../bes/base/random.js";
import type { Net, Transition } from "../../../../translate/languages/petri/net.js";
import { extentOf, force, positionsOf, totalSpan, type Hyperedges } from "../arrangement.js";

/** Searches from random places are tried until they have met about this many arcs. */
const ARCS_TO_SEARCH = 20_000;
const MOST_SEARCHES = 20;

/** What the sets of places and edges cost the budget for each arc. */
const ARC_COST = 8;

function placesOf({ inputs, inhibitors, effect }: Transition, budget: Budget): number[] {
  budget.spend(ARC_COST * (inputs.length + effect.length));
  return [...new Set([...inputs, ...inhibitors, ...effect].map(({ place }) => place))];
}

/** Depth-first or breadth-first through the transitions, from one place and then from any that is left. */
function searchOrder(edgesAt: readonly Hyperedges[], start: number, isDeep: boolean, budget: Budget): number[] {
  const found = new Set<number>();
  const followed = new Set<readonly number[]>();
  for (const root of [start, ...edgesAt.keys()]) {
    const pending = [root];
    for (let head = 0; head < pending.length;) {
      const place = isDeep ? (pending.pop() as number) : pending[head++];
      if (found.has(place)) continue;
      found.add(place);
      budget.spend(ARC_COST * edgesAt[place].length);
      for (const edge of edgesAt[place])
        if (!followed.has(edge) && followed.add(edge)) for (const next of edge) pending.push(next);
    }
  }
  return [...found];
}

/** The places from the top down, so that transitions span few of them and begin low, where saturation is cheap. */
export function placeOrder({ places, transitions }: Net, budget: Budget): readonly number[] {
  const edges = transitions.map((each) => placesOf(each, budget)).filter((edge) => edge.length > 1);
  const edgesAt = places.map((): (readonly number[])[] => []);
  for (const edge of edges) for (const place of edge) edgesAt[place].push(edge);
  const random = seededRandom(1);
  const arcs = edges.reduce((sum, edge) => sum + edge.length, 0);
  const searches = arcs === 0 ? 0 : Math.min(MOST_SEARCHES, Math.ceil(ARCS_TO_SEARCH / arcs));
  const starts = Array.from({ length: searches }, (_, at) =>
    searchOrder(edgesAt, random(places.length), at % 2 === 0, budget),
  );
  const candidates = [[...places.keys()], ...starts].map((start) => force(edges, start, budget));
  const best = candidates.reduce((a, b) => (totalSpan(edges, b) < totalSpan(edges, a) ? b : a));
  const depth = (order: readonly number[]): number => {
    const positions = positionsOf(order);
    return edges.reduce((sum, edge) => sum + extentOf(edge, positions)[0], 0);
  };
  return depth(best) >= depth(best.toReversed()) ? best : best.toReversed();
}
