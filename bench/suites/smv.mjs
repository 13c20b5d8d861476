import { ring } from "../support/inputs.mjs";
import { floor, input, mubes, report } from "../support/measure.mjs";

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
  largeFiles();
}

/** Lines from `line(0)` on, 30 MB in all, and then `end(count)`. */
function* filled(start, line, end) {
  yield start;
  let count = 0;
  for (let bytes = 0; bytes < 30e6; count++) {
    const text = line(count);
    bytes += text.length + 1;
    yield text;
  }
  yield end(count);
}

/** What tools write: a netlist of definitions, and a table of steps in two forms. The formulas take no time. */
function largeFiles() {
  const netlist = input("netlist.smv", () =>
    filled(
      "MODULE main VAR a : boolean; b : boolean; DEFINE node0 := a; node1 := b;",
      (gate) => `DEFINE node${gate + 2} := !node${(gate + 1) >> 1} & node${Math.floor(gate / 3)};`,
      (gates) => `ASSIGN next(a) := node${gates}; SPEC AG EF b`,
    ),
  );
  const table = input("table.smv", () =>
    filled(
      "MODULE main VAR s : 0..2000000; ASSIGN init(s) := 0; next(s) := case",
      (state) => `    s = ${state} : {${state + 1}, ${(7 * state) % 1000}};`,
      () => "TRUE : 0; esac; SPEC EX s = 1",
    ),
  );
  const row = (index) =>
    `| s = ${index >> 1} & next(s) = ${(7919 * index) % 1000} & next(a) = ${index & 1 ? "!a" : "a"}`;
  const steps = input("steps.smv", () =>
    filled("MODULE main VAR s : 0..1000000; a : boolean; INIT s = 0 TRANS FALSE", row, () => "SPEC EX s = 919"),
  );
  for (const [name, path] of Object.entries({ "a netlist": netlist, "one case": table, "one TRANS": steps }))
    report(`SMV, 30 MB: ${name}`, mubes(["check", path], { holds: true, repeats: 1 }), floor(path));
}
