import { ring } from "../support/inputs.mjs";
import { input, mubes, report } from "../support/measure.mjs";

const PROCESSES = 11;
const all = Array.from({ length: PROCESSES }, (_, process) => process);
const phase = (process) => `phase[${(process + PROCESSES) % PROCESSES}]`;

/** The ring of inputs.mjs, written in the two usual styles. The yardstick is the same ring read from an .aut file. */
export default function smv() {
  const header = ["MODULE main", `VAR phase : array 0..${PROCESSES - 1} of 0..2;`];
  const start = all.map((process) => `INIT ${phase(process)} = 0`);
  const withProcesses = input(`ring-processes-${PROCESSES}.smv`, () => [
    ...header,
    ...all.map((process) => `p${process} : process member(${phase(process)}, ${phase(process - 1)});`),
    ...start,
    "TRANS !running",
    "MODULE member(own, left)",
    "TRANS running -> own = 2 | left != 2",
    "ASSIGN next(own) := (own + 1) mod 3;",
  ]);
  const command = (process) =>
    [
      `(${phase(process)} = 2 | ${phase(process - 1)} != 2)`,
      ...all.map(
        (other) => `next(${phase(other)}) = ${other === process ? `(${phase(other)} + 1) mod 3` : phase(other)}`,
      ),
    ].join(" & ");
  const withCommands = input(`ring-commands-${PROCESSES}.smv`, () => [
    ...header,
    ...start,
    `TRANS ${all.map(command).join("\n | ")}`,
  ]);

  const deadlockFree = (model) => mubes(["check", model, "-e", "[true*]<true>true"], { holds: true });
  const yardstick = deadlockFree(ring(PROCESSES));
  report(`SMV ring ${PROCESSES}, processes and ASSIGN`, deadlockFree(withProcesses), yardstick, ".aut");
  report(`SMV ring ${PROCESSES}, TRANS alone`, deadlockFree(withCommands), yardstick, ".aut");
}
