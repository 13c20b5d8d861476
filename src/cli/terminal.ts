import { fstatSync, writeSync } from "node:fs";
import type { Place } from "../../bes/base/errors.js";
import { printable } from "../../bes/base/printable.js";
import type { Note } from "../pipeline/options.js";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const QUIET_SECONDS = 1.5;

let showsProgress = false;

/** Synchronous, so that output keeps its order and is not queued in memory while a solver holds the thread. */
function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      else if (descriptor === STANDARD_ERROR) return;
      else if (code === "EPIPE" || code === "EOF") process.exit();
      else {
        write(STANDARD_ERROR, `error: cannot write to standard output (${code})\n`);
        process.exit(2);
      }
    }
  }
}

export function clearProgress(): void {
  if (showsProgress) write(STANDARD_ERROR, "\r\x1b[K");
  showsProgress = false;
}

/** Writes to standard output. A closed pipe ends the run quietly. */
export function print(text: string): void {
  clearProgress();
  write(STANDARD_OUTPUT, text);
}

export function printError(text: string): void {
  clearProgress();
  write(STANDARD_ERROR, text);
}

export function printJson(value: object): void {
  // JSON leaves the control characters above 0x7e as they are; within its strings, our escapes are its own.
  print(`${printable(JSON.stringify(value))}\n`);
}

/** Keeps one line up to date on a terminal, once the run has lasted a while. */
export function showProgress(activity: string): void {
  const seconds = process.uptime();
  if (seconds < QUIET_SECONDS || !fstatSync(STANDARD_ERROR).isCharacterDevice() || !process.stderr.isTTY) return;
  const megabytes = Math.round(process.memoryUsage.rss() / (1 << 20));
  write(STANDARD_ERROR, `\r\x1b[K${printable(activity)}… ${seconds.toFixed(0)} s, ${megabytes} MB`);
  showsProgress = true;
}

export function printMessage(kind: string, message: string, place?: Place): void {
  const where = place ? `${printable(place.file)}:${place.line}:${place.column}: ` : "";
  printError(`${where}${kind}: ${printable(message)}\n`);
  if (!place?.excerpt) return;
  const shown = (text: string): string => printable(text.replaceAll("\t", " "));
  const before = place.excerpt.slice(0, place.column - (place.excerptColumn ?? 1));
  printError(`  ${shown(place.excerpt)}\n  ${" ".repeat([...shown(before)].length)}^\n`);
}

export function printNote({ kind, message, place }: Note): void {
  printMessage(kind, message, place);
}

/** Rows in aligned columns. */
export function table(rows: readonly (readonly string[])[], indent = ""): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows
    .map((row) => `${(indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd()}\n`)
    .join("");
}
