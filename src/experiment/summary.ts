import { abridged } from "../../bes/base/printable.js";
import { contestantTitle } from "./contestants.js";
import { instanceKey, type Instance } from "./plan.js";
import type { RunRecord } from "./records.js";

/** The runs of one solver on one instance, over all repeats and perhaps all seeds. */
export interface Cell {
  readonly instance: Instance;
  readonly solver: string;
  readonly records: readonly RunRecord[];
  /** The median, as `spreadOf` takes it. */
  readonly milliseconds?: number;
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

/** A run without a verdict counts as endless, so the median is undefined if it is such a run. The rest ignore those. */
export function spreadOf(
  records: readonly RunRecord[],
  figure: (run: RunRecord) => unknown,
): { median?: number; low?: number; high?: number } {
  const values = records.map((run) => (run.status === "ok" ? Number(figure(run) ?? Infinity) : Infinity));
  values.sort((a, b) => a - b);
  const median = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  return Number.isFinite(median) ? { median, low: values[0], high: values.findLast(Number.isFinite) } : {};
}

/** In the order of the instances' parameters, however the runs were scheduled. */
export function cellsOf(all: readonly RunRecord[], seeds: "apart" | "together"): Cell[] {
  const isMixed = new Set(all.map(({ preprocess }) => preprocess)).size > 1;
  const instanceOf = ({ instance }: RunRecord): Instance =>
    seeds === "apart" ? instance : { ...instance, seed: undefined };
  const solverOf = (record: RunRecord): string =>
    contestantTitle(record) + (isMixed && !record.preprocess ? " (bare)" : "");
  const cells = groupBy(all, (record) => instanceKey(instanceOf(record)) + solverOf(record)).map((records): Cell => ({
    instance: instanceOf(records[0]),
    solver: solverOf(records[0]),
    records,
    milliseconds: spreadOf(records, (run) => run.milliseconds).median,
    failure: records.find(({ status }) => status !== "ok")?.status,
  }));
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
