import { abridged } from "../../bes/base/printable.js";
import { instanceKey, type Instance } from "./plan.js";
import type { RunRecord } from "./records.js";

/** The runs of one solver on one instance, over all repeats and perhaps all seeds. */
export interface Cell {
  readonly instance: Instance;
  readonly solver: string;
  /** Medians, in which a run without a verdict counts as endless. Undefined if the median is such a run. */
  readonly milliseconds?: number;
  readonly work?: number;
  /** Why there is no median. */
  readonly failure?: string;
}

export function instanceTitle({ subject, formula, size, depth, seed }: Instance): string {
  const numbers = Object.entries({ size, depth, seed }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name} ${value}`,
  );
  return [subject, ...(formula === undefined ? [] : [abridged(formula, 40)]), ...numbers].join(", ");
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function median(values: number[]): number | undefined {
  values.sort((a, b) => a - b);
  const middle = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  return Number.isFinite(middle) ? middle : undefined;
}

/** In the order of the instances' parameters, however the runs were scheduled. */
export function cellsOf(records: readonly RunRecord[], seeds: "apart" | "together"): Cell[] {
  const isMixed = new Set(records.map(({ preprocess }) => preprocess)).size > 1;
  const runs = records.map((record) => ({
    ...record,
    instance: seeds === "apart" ? record.instance : { ...record.instance, seed: undefined },
    solver: isMixed && !record.preprocess ? `${record.solver} (bare)` : record.solver,
  }));
  const cells = groupBy(runs, ({ instance, solver }) => instanceKey(instance) + solver).map((group): Cell => {
    const medianOf = (figure: (run: RunRecord) => unknown): number | undefined =>
      median(group.map((run) => (run.status === "ok" ? Number(figure(run) ?? Infinity) : Infinity)));
    const { instance, solver } = group[0];
    const failure = group.find(({ status }) => status !== "ok")?.status;
    return {
      instance,
      solver,
      milliseconds: medianOf((run) => run.milliseconds),
      work: medianOf((run) => run.stats?.work),
      failure,
    };
  });
  const order = new Intl.Collator("en", { numeric: true });
  return cells.sort((a, b) => order.compare(instanceTitle(a.instance), instanceTitle(b.instance)));
}

export function solversOf(cells: readonly Cell[]): string[] {
  return [...new Set(cells.map(({ solver }) => solver))];
}

/** A header, then one row for each instance, with each solver's median milliseconds. */
export function summaryRows(records: readonly RunRecord[]): string[][] {
  const cells = cellsOf(records, "together");
  const solvers = solversOf(cells);
  const shown = (cell: Cell | undefined): string => cell?.milliseconds?.toFixed(1) ?? cell?.failure ?? "";
  const rows = groupBy(cells, ({ instance }) => instanceKey(instance)).map((row) => [
    instanceTitle(row[0].instance),
    ...solvers.map((solver) => shown(row.find((cell) => cell.solver === solver))),
  ]);
  return [["median milliseconds", ...solvers], ...rows];
}
