import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { groundProgram } from "../../dist/lp/ground/program.js";
import { findLevels } from "../../dist/lp/preferred/levels.js";
import { planBatches } from "../../dist/lp/preferred/plan.js";
import { loadSystem } from "../../dist/src/pipeline/load.js";
import { Run } from "../../dist/src/pipeline/run.js";
import { bipartite } from "../support/games.mjs";
import { randomGame, seededRandom } from "../support/inputs.mjs";
import { input, mubes, node, report } from "../support/measure.mjs";

const ONCE = fileURLToPath(new URL("../support/clingo-once.mjs", import.meta.url));
const ROUNDS = fileURLToPath(new URL("../support/clingo-rounds.mjs", import.meta.url));

/** The seconds after which a method counts as blown up. */
const LIMIT = "4";

/** Ten blocks of alternating sign. An equation has two operands, in its own block or a later one, or is a constant. */
function alternationFree(size) {
  return input(`alternation-free-${size}.bes`, function* () {
    const random = seededRandom();
    const blockSize = size / 10;
    yield "pbes";
    for (let variable = 0; variable < size; variable++) {
      const block = Math.floor(variable / blockSize);
      const first = block * blockSize;
      const operand = () => `X${first + random(random(10) === 0 ? size - first : blockSize)}`;
      const body = random(20) === 0 ? random(2) === 0 : `${operand()} ${random(2) === 0 ? "&&" : "||"} ${operand()}`;
      yield `${block % 2 === 0 ? "nu" : "mu"} X${variable} = ${body};`;
    }
    yield "init X0;";
  });
}

async function compare(work, file, flags) {
  const run = new Run({});
  const { system } = await loadSystem(file, run);
  const { urgency } = planBatches(system, findLevels(system, run.budget), run.budget);
  writeFileSync(`${file}.aspif`, groundProgram(system, run.budget, urgency).finish());
  const once = node([ONCE, `${file}.aspif`, "--mode=clasp", "--eq=0", ...flags], { statuses: [0] });
  const holds = mubes(["solve", file], { repeats: 1 }).status === 0;
  report(work, mubes(["solve", file, "--solver", "asp"], { holds }), once, "one clingo call");
}

function family(name, size, depth) {
  const args = [name, String(size), ...(depth ? ["--depth", String(depth)] : [])];
  return input(`${name}-${size}-${depth ?? 0}.pg`, () => [
    mubes(["generate", ...args, "--to", "pg"], { repeats: 1 }).stdout,
  ]);
}

function twoWayPath(size) {
  return input(`two-way-path-${size}.pg`, function* () {
    for (let v = 0; v < size; v++) yield `${v} ${v} ${v % 2} ${[v - 1, v + 1].filter((w) => w >= 0 && w < size)};`;
  });
}

/** asp against the quicker of the two methods that it races. */
function race(work, file) {
  const holds = mubes(["solve", file], { repeats: 1 }).status === 0;
  const alone = { repeats: 1, statuses: [Number(!holds), 3] };
  const rounds = node([ROUNDS, file, LIMIT], alone);
  const direct = mubes(["solve", file, "--solver", "asp-direct", "--timeout", LIMIT], alone);
  const [name, better] = rounds.seconds < direct.seconds ? ["rounds alone", rounds] : ["asp-direct", direct];
  const measured = mubes(["solve", file, "--solver", "asp"], { holds, repeats: 1 });
  report(`asp, ${work}`, measured, better, better.status === 3 ? "the limit" : name);
}

/** A ring with three chords from each state. A tenth of the states has p, and a fifth q. */
function chordedRing(size) {
  return input(`chorded-ring-${size}.json`, () => {
    const random = seededRandom();
    const all = Array.from({ length: size }, (_, state) => state);
    const states = all.map((state) => [state, [...(random(10) ? [] : ["p"]), ...(random(5) ? [] : ["q"])]]);
    const targets = (from) => [(from + 1) % size, random(size), random(size), random(size)];
    const transitions = all.flatMap((from) => targets(from).map((to) => ({ from: `${from}`, to: `${to}` })));
    return [JSON.stringify({ initial: ["0"], states: Object.fromEntries(states), transitions })];
  });
}

function manyPriorities(seed) {
  const file = bipartite(19_000, seed);
  const native = mubes(["solve", file, "--solver", "zielonka"], { repeats: 1 });
  const measured = mubes(["solve", file, "--solver", "asp"], { holds: native.status === 0, repeats: 1 });
  report(`asp, bipartite 19,000, seed ${seed}`, measured, native, "zielonka");
}

/** The rounds on an installed clingo, if there is one. */
function keptProcess() {
  if (spawnSync("clingo", ["--version"]).status !== 0) return;
  const rounds = (...mode) => node([ROUNDS, bipartite(1500, 0), "60", "clingo", ...mode], { repeats: 1 });
  report("rounds, installed clingo, bipartite 1,500", rounds(), rounds("unkept"), "a process a call");
}

function repair(logic, formula) {
  const subject = [chordedRing(500), "-e", formula];
  const repaired = mubes(["repair", ...subject], { holds: true, repeats: 1 });
  const checked = mubes(["check", ...subject, "--solver", "asp"], { repeats: 1 });
  report(`repair, 2,000 transitions, ${logic}`, repaired, checked, "check by asp");
}

export default async function clingo() {
  await compare("asp, alternation-free, 1,000,000 equations", alternationFree(1_000_000), []);
  await compare("asp, two levels, 100,000 equations", randomGame(100_000, 2), ["--heuristic=Domain"]);
  race("friedmann 20", family("friedmann", 20));
  race("two-counters 13", family("two-counters", 13));
  race("jurdzinski 20 × 10", family("jurdzinski", 20, 10));
  race("random 10,000 of depth 10", family("random", 10_000, 10));
  race("two-way path of 3,000 priorities", twoWayPath(3000));
  const twoLevels = (solver) => mubes(["solve", family("random", 10_000, 2), "--solver", solver], { repeats: 1 });
  report("asp-direct, random 10,000 of depth 2", twoLevels("asp-direct"), twoLevels("asp"), "asp");
  for (const seed of [0, 4]) manyPriorities(seed);
  keptProcess();
  repair("CTL", "AG (p -> AF q)");
  repair("LTL", "G F p -> G F q");
}
