import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { abridged } from "../../bes/base/printable.js";
import { instanceKey } from "./plan.js";
import type { RunRecord } from "./records.js";
import { cellsOf, groupBy, instanceTitle, solversOf, type Cell } from "./summary.js";

export interface Chart {
  /** A file name's stem, unique among the charts of one experiment. */
  readonly name: string;
  readonly svg: string;
}

interface Point {
  readonly solver: string;
  readonly x: number;
  readonly y: number;
}

const COLOURS = [
  "#4269d0",
  "#e08a00",
  "#d6404e",
  "#1d9a8a",
  "#3ca951",
  "#d868b0",
  "#8a55d9",
  "#4aa3df",
  "#9c6b4e",
  "#6b7280",
  "#111827",
  "#a3a300",
  "#7f1d1d",
];
/** A logarithmic axis has no place for zero. */
const LEAST_SHOWN = 0.01;

/** The powers of ten from just below the least value to just above the greatest. */
function decadesAround(values: readonly number[]): number[] {
  const [least, greatest] = [Math.min, Math.max].map((pick) =>
    Math.log10(values.reduce((a, b) => pick(a, b), values[0] ?? 1)),
  );
  const lowest = Math.floor(least);
  return Array.from({ length: Math.max(Math.ceil(greatest) - lowest, 1) + 1 }, (_, above) => 10 ** (lowest + above));
}

function lineChart(
  title: string,
  points: readonly Point[],
  solvers: readonly string[],
  x: Plot.ScaleOptions,
  yLabel: string,
): string {
  const shown = points.map((point) => ({ ...point, y: Math.max(point.y, LEAST_SHOWN) })).sort((a, b) => a.x - b.x);
  const ticks = decadesAround(shown.map(({ y }) => y));
  const colourOf = (solver: string): string => COLOURS[solvers.indexOf(solver) % COLOURS.length];
  const chart = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 420,
    marginTop: 44,
    marginRight: 170,
    marginBottom: 44,
    marginLeft: 72,
    style: { fontSize: "13px", background: "white", color: "#1c2430" },
    x: { ...x, labelAnchor: "center", inset: 10 },
    y: {
      type: "log",
      label: yLabel,
      labelAnchor: "center",
      grid: true,
      domain: [ticks[0], ticks[ticks.length - 1]],
      ticks,
      tickFormat: (tick: number) => tick.toLocaleString("en", { notation: "compact" }),
    },
    color: { type: "identity" },
    marks: [
      Plot.text([abridged(title, 64)], { frameAnchor: "top", dy: -34, fontWeight: "bold", fontSize: 15 }),
      Plot.line(shown, {
        x: "x",
        y: "y",
        z: "solver",
        stroke: ({ solver }: Point) => colourOf(solver),
        marker: "dot",
        strokeWidth: 2,
      }),
      ...solvers.map((solver, index) =>
        Plot.text([`● ${abridged(solver, 24)}`], {
          frameAnchor: "top-right",
          textAnchor: "start",
          dx: 14,
          dy: 20 * index,
          fill: colourOf(solver),
        }),
      ),
    ],
  });
  chart.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return chart.outerHTML;
}

/** For each solver, the time within which it solves 1, 2, 3, … instances. */
function cactus(cells: readonly Cell[], solvers: readonly string[]): Chart {
  const points = solvers.flatMap((solver) =>
    cells
      .flatMap((cell) => (cell.solver === solver ? (cell.milliseconds ?? []) : []))
      .sort((a, b) => a - b)
      .map((y, index) => ({ solver, x: index + 1, y })),
  );
  return {
    name: "cactus",
    svg: lineChart(
      "Cactus plot",
      points,
      solvers,
      { label: "instances solved", interval: 1, type: "linear", tickFormat: "d" },
      "milliseconds",
    ),
  };
}

/** Time and work against each parameter that varies, then the cactus plot. */
export function chartsOf(records: readonly RunRecord[]): Chart[] {
  const cells = cellsOf(records, "together");
  const solvers = solversOf(cells);
  const charts: Chart[] = [];
  for (const axis of ["depth", "size"] as const) {
    const series = groupBy(cells, ({ instance }) => instanceKey({ ...instance, [axis]: undefined }));
    for (const [index, group] of series
      .filter((each) => new Set(each.map(({ instance }) => instance[axis])).size > 1)
      .entries()) {
      const ticks = [...new Set(group.map(({ instance }) => instance[axis] ?? 0))];
      const type = Math.max(...ticks) >= 30 * Math.min(...ticks) ? "log" : "linear";
      const scale: Plot.ScaleOptions = {
        label: axis,
        type,
        domain: [Math.min(...ticks), Math.max(...ticks)],
        tickFormat: "d",
        ...(ticks.length <= 12 && { ticks }),
      };
      const title = instanceTitle({ ...group[0].instance, [axis]: undefined });
      for (const [figure, stem, label] of [
        ["milliseconds", "time", "milliseconds"],
        ["work", "work", "work, in each solver's own unit"],
      ] as const) {
        const points = group.flatMap(({ solver, instance, [figure]: y }) =>
          y === undefined ? [] : { solver, x: instance[axis] ?? 0, y: figure === "work" ? Math.max(y, 1) : y },
        );
        if (points.length > 0)
          charts.push({
            name: `${stem}-by-${axis}-${index + 1}`,
            svg: lineChart(title, points, solvers, scale, label),
          });
      }
    }
  }
  return records.some(({ status }) => status === "ok")
    ? [...charts, cactus(cellsOf(records, "apart"), solvers)]
    : charts;
}
