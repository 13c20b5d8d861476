import { abridged } from "../../bes/base/printable.js";
import { drawable } from "../../bes/formats/dot-writer.js";
import { areaY, dot, line, parseHTML, plot, text, type Markish, type ScaleOptions } from "./plot-library.js";

/** Without `y`, the median run gave no verdict. `low` and `high` are the spread over seeds and repeats. */
export interface Point {
  readonly solver: string;
  readonly x: number;
  readonly y?: number;
  readonly low?: number;
  readonly high?: number;
}

const COLOURS = ["#4269d0", "#e08a00", "#d6404e", "#1d9a8a", "#8a55d9", "#3ca951", "#d868b0", "#4aa3df", "#9c6b4e"];
const MORE_COLOURS = ["#6b7280", "#111827", "#a3a300", "#7f1d1d"];
/** A logarithmic axis has no place for zero. */
const LEAST_SHOWN = 0.01;

/** From the power of ten just below the least value to that just above the greatest. */
function logScale(label: string, values: readonly number[]): ScaleOptions & { domain: number[] } {
  const [least, greatest] = [Math.min, Math.max].map((pick) =>
    Math.log10(
      Math.max(
        values.reduce((a, b) => pick(a, b), values[0] ?? 1),
        LEAST_SHOWN,
      ),
    ),
  );
  const lowest = Math.floor(least);
  const length = Math.max(Math.ceil(greatest) - lowest, 1) + 1;
  const ticks = Array.from({ length }, (_, above) => 10 ** (lowest + above));
  const tickFormat = (tick: number): string => tick.toLocaleString("en", { notation: "compact" });
  return { type: "log", label, grid: true, clamp: true, domain: [ticks[0], ticks[length - 1]], ticks, tickFormat };
}

function svgOf(title: string, x: ScaleOptions, y: ScaleOptions, marks: Markish[], legend: string[][]): string {
  const chart = plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 420,
    marginTop: 56,
    marginRight: 190,
    marginBottom: 44,
    marginLeft: 72,
    style: { fontSize: "13px", background: "white", color: "#1c2430" },
    x: { ...x, labelAnchor: "center", inset: 10 },
    y: { ...y, labelAnchor: "center" },
    color: { type: "identity" },
    marks: [
      text([drawable(abridged(title, 64))], { frameAnchor: "top", dy: -48, fontWeight: "bold", fontSize: 15 }),
      ...marks,
      ...legend.map(([entry, fill], row) =>
        text([drawable(abridged(entry, 26))], {
          frameAnchor: "top-right",
          textAnchor: "start",
          dx: 14,
          dy: 20 * row,
          fill,
        }),
      ),
    ],
  });
  chart.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return chart.outerHTML;
}

/** A line for each solver that has a point. `solvers` lists all of the experiment, so that each keeps its colour. */
export function lineChart(
  title: string,
  points: readonly Point[],
  solvers: readonly string[],
  x: ScaleOptions,
  yLabel: string,
): string {
  const palette = [...COLOURS, ...MORE_COLOURS];
  const colour = ({ solver }: Pick<Point, "solver">): string => palette[solvers.indexOf(solver) % palette.length];
  const sorted = points.toSorted((a, b) => a.x - b.x);
  const decided = sorted.filter(({ y }) => y !== undefined);
  const stopped = sorted.filter(({ y }) => y === undefined);
  const y = logScale(
    yLabel,
    decided.flatMap((point) => [point.y ?? 1, point.low ?? [], point.high ?? []].flat()),
  );
  const shown = solvers.filter((solver) => points.some((point) => point.solver === solver));
  const atLeast = (key: "y" | "low" | "high") => (point: Point) => Math.max(point[key] ?? point.y ?? 0, LEAST_SHOWN);
  const marks = [
    areaY(decided, { x: "x", y1: atLeast("low"), y2: atLeast("high"), z: "solver", fill: colour, fillOpacity: 0.15 }),
    line(decided, { x: "x", y: atLeast("y"), z: "solver", stroke: colour, marker: "dot", strokeWidth: 2 }),
    ...shown.map((solver, index) =>
      dot(
        stopped.filter((point) => point.solver === solver),
        {
          x: "x",
          frameAnchor: "top",
          dx: 7 * index - 3.5 * (shown.length - 1),
          dy: -12,
          symbol: "times",
          stroke: colour,
        },
      ),
    ),
  ];
  const legend = shown.map((solver) => [`● ${solver}`, colour({ solver })]);
  return svgOf(
    title,
    x,
    y,
    marks,
    stopped.length > 0 ? [...legend, ["× no verdict in the limits", "#1c2430"]] : legend,
  );
}

/** A dot for each instance, at the two solvers' times. A run without a verdict lies on the edge. */
export function scatterChart(solvers: readonly [string, string], times: readonly (number | undefined)[][]): string {
  const known = times.flat().filter((time) => time !== undefined);
  const [x, y] = solvers.map((solver) => logScale(`${drawable(abridged(solver, 30))}, milliseconds`, known));
  const placed = (pairs: typeof times): number[][] =>
    pairs.map((pair) => pair.map((time) => Math.max(time ?? x.domain[1], LEAST_SHOWN)));
  const stopped = times.filter((pair) => pair.includes(undefined));
  const marks = [
    line(
      x.domain.map((end) => [end, end]),
      { stroke: "#9aa3b2", strokeDasharray: "4 4" },
    ),
    dot(placed(times.filter((pair) => !pair.includes(undefined))), { fill: COLOURS[0], fillOpacity: 0.7, r: 4 }),
    dot(placed(stopped), { symbol: "times", stroke: COLOURS[2] }),
  ];
  const legend = [
    ["● an instance", COLOURS[0]],
    ...(stopped.length > 0 ? [["× one gave no verdict", COLOURS[2]]] : []),
  ];
  return svgOf(`${solvers[1]} against ${solvers[0]}`, x, y, marks, legend);
}
