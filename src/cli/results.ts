import { abridged, printable } from "../../bes/base/printable.js";
import type { Result } from "../pipeline/run.js";
import type { Flags } from "./flags.js";
import { print, printJson, printMessage, table } from "./terminal.js";

export const EXIT = { holds: 0, fails: 1, badInput: 2, limit: 3, bug: 4 } as const;

const NAME_WIDTH = 100;

function verdictWord({ holds }: Result): string {
  return holds === null ? "unknown" : String(holds);
}

/** Raises the exit status to what the result calls for. It is set before printing, which a closed pipe may end. */
export function recordStatus({ holds, stopped }: Result): void {
  const status = stopped !== undefined ? EXIT.limit : holds ? EXIT.holds : EXIT.fails;
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

export function reportStop({ stopped, name }: Result, alone: boolean): void {
  if (stopped !== undefined) printMessage("stopped", alone ? stopped : `${abridged(name, NAME_WIDTH)}: ${stopped}`);
}

/** A result alone starts with its verdict. One of several is a row of a table, with its details indented. */
export function printResult(result: Result, flags: Flags, alone: boolean, details: readonly string[] = []): void {
  const indent = alone ? "" : " ".repeat(9);
  print(
    alone ? `${verdictWord(result)}\n` : `${verdictWord(result).padEnd(7)}  ${abridged(result.name, NAME_WIDTH)}\n`,
  );
  const lines = result.states
    ? [`states (${result.states.length}): ${result.states.join(" ")}`.trimEnd(), ...details]
    : details;
  print(lines.map((line) => `${(indent + printable(line)).trimEnd()}\n`).join(""));
  if (flags.stats)
    print(
      table(
        Object.entries(result.stats).map(([name, figure]) => [name, printable(String(figure))]),
        indent,
      ),
    );
}

/** All output of a command that gives one result. `details` are the lines after the verdict. */
export function finishWith(result: Result, flags: Flags, details: readonly string[] = []): void {
  recordStatus(result);
  if (flags.json) printJson({ results: [result] });
  else printResult(result, flags, true, details);
  reportStop(result, true);
}
