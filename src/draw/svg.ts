import type { Viz } from "@viz-js/viz";
import { InputError } from "../../bes/base/errors.js";

/** Graphviz's layered layout takes minutes beyond about this many nodes and edges. */
const MAX_DRAWN_ITEMS = 1500;
/** Up to this many, a second layout costs little. */
const MAX_TWICE_DRAWN_ITEMS = 400;
/** In points. A larger drawing is scaled down to open within it. */
const PAGE = { width: 1000, height: 750 };
const FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace";
const SIZE = /<svg width="([\d.]+)pt" height="([\d.]+)pt"/;
/** Graphviz repeats each node's and edge's name in the DOT text, which means nothing to a reader. */
const GRAPHVIZ_NAMES = /<!-- \S+ -->\n|<title>.*?<\/title>\n/g;
/** The first line of a node of the class `titled`. */
const TITLE_LINE = /class="node titled">.*?<text/gs;

let graphviz: Promise<Viz> | undefined;

/** The factor by which a drawing fits the page. */
function fitOf(svg: string): number {
  const [, width, height] = SIZE.exec(svg) ?? [];
  return Math.min(1, PAGE.width / Number(width), PAGE.height / Number(height));
}

/** Lays out a DOT graph that has one node or edge a line: from the top down or, if that fits far better, from the left. */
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
  const viz = await (graphviz ??= import("@viz-js/viz").then(({ instance }) => instance()));
  const layOut = (rankdir: string): string => {
    try {
      return viz.renderString(text, { format: "svg", graphAttributes: { rankdir } });
    } catch (error) {
      // A failure may leave its memory in disorder.
      graphviz = undefined;
      throw error;
    }
  };
  let svg = layOut("TB");
  if (fitOf(svg) < 1 && items <= MAX_TWICE_DRAWN_ITEMS) {
    const sideways = layOut("LR");
    if (fitOf(sideways) > 1.15 * fitOf(svg)) svg = sideways;
  }
  const scaled = (points: string): number => Math.ceil(Number(points) * fitOf(svg));
  return svg
    .replace(SIZE, (_, width: string, height: string) => `<svg width="${scaled(width)}pt" height="${scaled(height)}pt"`)
    .replace(GRAPHVIZ_NAMES, "")
    .replace(TITLE_LINE, '$& font-weight="bold"')
    .replaceAll('font-family="Courier,monospace"', `font-family="${FONTS}"`);
}
