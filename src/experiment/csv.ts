import type { RunRecord } from "./records.js";

/** A spreadsheet runs a cell that begins like a formula, so such a text gets an apostrophe before it. */
function cell(value: string | number | boolean | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(value) ? `'${value}` : value;
  return /^[\w.-]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** One row for each run, and a column for each figure that any solver gave. */
export function csvOf(records: readonly RunRecord[]): string {
  const own = [
    "subject",
    "formula",
    "size",
    "depth",
    "seed",
    "solver",
    "preprocess",
    "repeat",
    "status",
    "holds",
    "milliseconds",
    "megabytes",
    "message",
    ...["engine", "cpuMilliseconds", "alternationDepth", "inputDigest", "mubes", "machine", "command"],
  ];
  const columns = [...new Set([...own, ...records.flatMap(({ stats }) => Object.keys(stats ?? {}))])];
  const rows = records.map(({ instance, stats, command, ...rest }) => {
    const values = new Map(Object.entries({ ...stats, ...instance, ...rest, command: command?.join(" ") }));
    return columns.map((column) => values.get(column));
  });
  return [columns, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}
