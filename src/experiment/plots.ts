import { lineChart, scatterChart, type Point } from "./chart.js";
import { instanceKey, type Instance } from "./plan.js";
import type { ScaleOptions } from "./plot-library.js";
import type { RunRecord } from "./records.js";
import { cellsOf, groupBy, instanceTitle, solversOf, spreadOf, type Cell } from "./summary.js";

export interface Chart {
  /** A file name's stem, unique among the charts of one experiment. */
  readonly name: string;
  readonly svg: string;
}

const FIGURES: readonly (readonly [stem: string, label: string, of: (run: RunRecord) => unknown])[] = [
  ["time", "milliseconds", (run) => run.milliseconds],
  ["work", "work, in each solver's own unit", (run) => atLeastOne(run.stats?.work)],
  ["calls", "calls of clingo", (run) => atLeastOne(run.stats?.clingoCalls)],
];

function atLeastOne(count: unknown): number | undefined {
  return count === undefined ? undefined : Math.max(Number(count), 1);
}

/** The runs that share a chart, each at its place on the horizontal axis. */
interface Series {
  readonly title: string;
  readonly label: string;
  readonly runs: readonly (Cell & { readonly x: number })[];
}

/** For each way to fix the other parameters. */
function byParameter(cells: readonly Cell[], axis: "depth" | "size"): Series[] {
  const others = ({ instance }: Cell): Instance => ({ ...instance, [axis]: undefined });
  return groupBy(cells, (cell) => instanceKey(others(cell))).map((group) => ({
    title: instanceTitle(others(group[0])),
    label: axis,
    runs: group.map((cell) => ({ ...cell, x: cell.instance[axis] ?? 0 })),
  }));
}

/** For files, and for families without a parameter for the depth. Any solver's run may have measured an instance. */
function byMeasuredDepth(cells: readonly Cell[]): Series[] {
  const depths = new Map<string, number>();
  for (const { instance, records } of cells) {
    for (const { alternationDepth } of records)
      if (alternationDepth !== undefined) depths.set(instanceKey(instance), alternationDepth);
  }
  const measured = cells.flatMap((cell) => {
    const x = depths.get(instanceKey(cell.instance));
    return x === undefined || cell.instance.depth !== undefined ? [] : { ...cell, x };
  });
  const titleOf = ({ instance }: Cell): string => (instance.digest === undefined ? instance.subject : "files");
  return groupBy(measured, titleOf).map((runs) => ({ title: titleOf(runs[0]), label: "alternation depth", runs }));
}

function chartsAlong(axis: string, all: readonly Series[], solvers: readonly string[]): Chart[] {
  const varying = all.filter(({ runs }) => runs.some(({ x }) => x !== runs[0].x));
  return varying.flatMap(({ title, label, runs }, index) => {
    const ticks = [...new Set(runs.map(({ x }) => x))].sort((a, b) => a - b);
    const domain = [ticks[0], ticks[ticks.length - 1]];
    const type = domain[1] >= 30 * domain[0] && domain[0] > 0 ? "log" : "linear";
    const scale: ScaleOptions = { label, type, domain, tickFormat: "d", ...(ticks.length <= 12 && { ticks }) };
    const places = groupBy(runs, ({ solver, x }) => `${x} ${solver}`).map((group) => ({
      ...group[0],
      records: group.flatMap(({ records }) => records),
    }));
    return FIGURES.flatMap(([stem, yLabel, figure]) => {
      const counting = new Set(
        places.flatMap(({ solver, records }) =>
          records.some((run) => run.status === "ok" && figure(run) !== undefined) ? solver : [],
        ),
      );
      const points = places
        .filter(({ solver }) => stem === "time" || counting.has(solver))
        .map(({ solver, x, records }): Point => {
          const { median, low, high } = spreadOf(records, figure);
          return { solver, x, y: median, low, high };
        });
      if (counting.size === 0) return [];
      return { name: `${stem}-by-${axis}-${index + 1}`, svg: lineChart(title, points, solvers, scale, yLabel) };
    });
  });
}

/** For each solver, the time within which it solves 1, 2, 3, … instances. */
function cactus(cells: readonly Cell[], solvers: readonly string[]): Chart {
  const points = solvers.flatMap((solver) =>
    cells
      .flatMap((cell) => (cell.solver === solver ? (cell.milliseconds ?? []) : []))
      .sort((a, b) => a - b)
      .map((y, index) => ({ solver, x: index + 1, y })),
  );
  const scale: ScaleOptions = { label: "instances solved", interval: 1, type: "linear", tickFormat: "d" };
  return { name: "cactus", svg: lineChart("Cactus plot", points, solvers, scale, "milliseconds") };
}

/** Each further solver against the first. */
function scatters(cells: readonly Cell[], [first, ...others]: readonly string[]): Chart[] {
  const rows = groupBy(cells, ({ instance }) => instanceKey(instance));
  return others.flatMap((other, index) => {
    const times = rows
      .map((row) => [first, other].flatMap((name) => row.filter(({ solver }) => solver === name)))
      .flatMap((pair) => (pair.length === 2 ? [pair.map(({ milliseconds }) => milliseconds)] : []));
    return times.length === 0 ? [] : { name: `scatter-${index + 1}`, svg: scatterChart([first, other], times) };
  });
}

/** Time, work and clingo's calls against each parameter that varies, then the cactus plot and the scatter plots. */
export function chartsOf(records: readonly RunRecord[]): Chart[] {
  if (!records.some(({ status }) => status === "ok")) return [];
  const [together, apart] = [cellsOf(records, "together"), cellsOf(records, "apart")];
  const solvers = solversOf(together);
  return [
    ...chartsAlong("depth", [...byParameter(together, "depth"), ...byMeasuredDepth(apart)], solvers),
    ...chartsAlong("size", byParameter(together, "size"), solvers),
    cactus(apart, solvers),
    ...scatters(apart, solvers),
  ];
}
