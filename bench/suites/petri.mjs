import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { input, measure, mubes, report, scratch } from "../support/measure.mjs";

const CELLS = [1, 2, 3, 4];

/** The Kanban system of Ciardo and Tilgner: a part passes cell 1, then cells 2 and 3 together, then cell 4. */
const PLACES = CELLS.flatMap((cell) => ["cards", "busy", "faulty", "done"].map((stage) => stage + cell));
const TRANSITIONS = [
  ["enter", ["cards1"], ["busy1"]],
  ["split", ["done1", "cards2", "cards3"], ["cards1", "busy2", "busy3"]],
  ["merge", ["done2", "done3", "cards4"], ["cards2", "cards3", "busy4"]],
  ["leave", ["done4"], ["cards4"]],
  ...CELLS.flatMap((cell) => [
    [`pass${cell}`, [`busy${cell}`], [`done${cell}`]],
    [`fail${cell}`, [`busy${cell}`], [`faulty${cell}`]],
    [`redo${cell}`, [`faulty${cell}`], [`busy${cell}`]],
  ]),
];

const tokensOn = (place, cards) => (place.startsWith("cards") ? cards : 0);

export const kanban = (cards) =>
  input(`kanban-${cards}.pnml`, function* () {
    yield '<pnml><net id="kanban" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="page">';
    for (const place of PLACES) {
      yield `<place id="${place}"><initialMarking><text>${tokensOn(place, cards)}</text></initialMarking></place>`;
    }
    for (const [name, takes, gives] of TRANSITIONS) {
      yield `<transition id="${name}"/>`;
      for (const place of takes) yield `<arc id="${place}-${name}" source="${place}" target="${name}"/>`;
      for (const place of gives) yield `<arc id="${name}-${place}" source="${name}" target="${place}"/>`;
    }
    yield "</page></net></pnml>";
  });

/** One state for each marking and one step for each firing. */
const kanbanInPromela = (cards) =>
  input(`kanban-${cards}.pml`, function* () {
    for (const place of PLACES) yield `byte ${place} = ${tokensOn(place, cards)};`;
    yield "active proctype net() {\n  do";
    for (const [, takes, gives] of TRANSITIONS) {
      const changes = [...takes.map((place) => `${place}--`), ...gives.map((place) => `${place}++`)];
      yield `  :: d_step { ${takes.map((place) => `${place} > 0`).join(" && ")} -> ${changes.join("; ")} }`;
    }
    yield "  od\n}";
  });

/** The verifier's own run, without the time to generate and compile it. Undefined without Spin or a C compiler. */
function spin(model) {
  if (["spin", "cc"].some((program) => spawnSync(program, ["-V"]).error)) return undefined;
  const cwd = join(scratch, "spin");
  mkdirSync(cwd, { recursive: true });
  execFileSync("spin", ["-a", model], { cwd });
  execFileSync("cc", ["-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-DNOFAIR", "-o", "pan", "pan.c"], { cwd });
  return measure(join(cwd, "pan"), ["-m3000000", "-w24", "-n"], { cwd, statuses: [0] });
}

export default function petri() {
  const states = 2_546_432;
  const net = kanban(5);
  const yardstick = spin(kanbanInPromela(5));
  const explored = mubes(["info", net, "--json", "--engine", "explicit"]);
  const counts = [JSON.parse(explored.stdout).model.states];
  if (yardstick) counts.push(Number(/(\d+) states, stored/.exec(yardstick.stdout)?.[1]));
  if (counts.some((count) => count !== states)) throw new Error(`expected ${states} states, but counted ${counts}`);
  if (yardstick) report("Kanban 5, Spin", yardstick);
  report("Kanban 5, info", explored, yardstick, "Spin");
  if (explored.megabytes) {
    console.log(`  ${((explored.megabytes * 2 ** 20) / states).toFixed(0)} bytes a state, counting all of Node`);
  }

  for (const formula of ["AG !deadlock", "AG EF (cards1 = 5 & cards4 = 5)"]) {
    const args = ["check", net, "-e", formula];
    report(`Kanban 5, ${formula}`, mubes(args, { holds: true }));
    report("  explicit and unreduced", mubes([...args, "--engine", "explicit"], { holds: true }), explored, "info");
  }
}
