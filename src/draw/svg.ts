import { InputError } from "../../bes/base/errors.js";

/** Graphviz's layered layout takes minutes beyond about this many nodes and edges. */
export const MAX_DRAWN_ITEMS = 1500;

/** Lays out a DOT graph that has one node or edge a line. */
export async function svgOf(dot: Iterable<string>): Promise<string> {
  let text = "";
  let items = 0;
  for (const piece of dot) {
    text += piece;
    items += piece.split("\n").length - 1;
    if (items > MAX_DRAWN_ITEMS) {
      throw new InputError(`too large to draw: more than ${MAX_DRAWN_ITEMS} nodes and edges. Write it as dot instead`);
    }
  }
  const graphviz = await (await import("@viz-js/viz")).instance();
  return graphviz.renderString(text, { format: "svg" });
}
