import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { input, measure, mubes, report } from "../support/measure.mjs";
import { kanban } from "./petri.mjs";

const { NUSMV, SMV_MODELS } = process.env;
/** Each set of flags gets this long, or as long as the best so far took. */
const NUSMV_SECONDS = Number(process.env.NUSMV_SECONDS ?? 30);
const FLAGS = [["-coi", "-dynamic"], ["-dynamic"], ["-coi"], [], ["-coi", "-df"], ["-coi", "-dynamic", "-df"]];

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** Each takes the left fork, and the last one the right fork first. */
const philosophers = (count) =>
  input(`philosophers-${count}.smv`, () => [
    "MODULE main",
    ...upTo(count).flatMap((at) => {
      const forks = [at, (at + 1) % count].sort((a, b) => a - b);
      return [`VAR fork${at} : boolean; p${at} : process diner(fork${forks[0]}, fork${forks[1]});`, `INIT !fork${at}`];
    }),
    "INVARSPEC !(p0.state = eating & p1.state = eating)",
    "CTLSPEC AG EF p0.state = eating",
    "MODULE diner(first, second)",
    "VAR state : {thinking, waiting, eating};",
    "ASSIGN init(state) := thinking;",
    "next(state) := case state = thinking & !first : waiting; state = waiting & !second : eating;",
    "  state = eating : thinking; TRUE : state; esac;",
    "next(first) := state != eating;",
    "next(second) := case state = waiting : TRUE; state = eating : FALSE; TRUE : second; esac;",
  ]);

/** A token goes round, and a station that holds it may serve its request. */
const arbiter = (count) =>
  input(`arbiter-${count}.smv`, () => [
    "MODULE main",
    ...upTo(count).map((at) => `VAR s${at} : station(s${(at + count - 1) % count}, ${at === 0 ? "TRUE" : "FALSE"});`),
    `INVARSPEC !(s0.serving & s${count >> 1}.serving)`,
    "LTLSPEC G (s1.asking -> F s1.serving)",
    "MODULE station(before, first)",
    "VAR token : boolean; asking : boolean; serving : boolean;",
    "DEFINE passing := token & !asking & !serving;",
    "ASSIGN init(token) := first; init(asking) := FALSE; init(serving) := FALSE;",
    "next(token) := before.passing | token & !passing;",
    "next(asking) := case token : FALSE; asking : TRUE; TRUE : {FALSE, TRUE}; esac;",
    "next(serving) := token & asking | serving & slow;",
    "VAR slow : boolean;",
    "JUSTICE !serving",
  ]);

const verdictsIn = ({ stdout }) => [...stdout.matchAll(/(?:^|\bis )(true|false)\b/gm)].map((match) => match[1]).sort();

/** NuSMV's best time, or undefined if no set of flags finishes. */
function nusmv(model, order, expected) {
  let best;
  for (const flags of FLAGS) {
    const line = [
      String(best?.seconds ?? NUSMV_SECONDS),
      NUSMV,
      "-dcx",
      ...flags,
      ...(order ? ["-i", order] : []),
      model,
    ];
    const run = measure("timeout", line, { repeats: 1, statuses: [0, 1, 124] });
    if (run.status !== 0 || run.seconds > best?.seconds) continue;
    if (String(verdictsIn(run)) !== String(expected)) throw new Error(`NuSMV gives other verdicts on ${model}`);
    best = run;
  }
  return best;
}

/** Times are of `check` with default options. The start of either program, on a one-bit model, is taken off. */
export default function symbolic() {
  const given = SMV_MODELS ? readdirSync(SMV_MODELS).filter((name) => name.endsWith(".smv")) : [];
  const models = [philosophers(40), arbiter(30), ...given.map((name) => join(SMV_MODELS, name))];
  const tiny = input("bit.smv", () => ["MODULE main", "VAR bit : boolean;", "INVARSPEC bit | !bit"]);
  const starts = [mubes(["check", tiny]), NUSMV && measure(NUSMV, [tiny])];
  const lessStart = (run, start) => run && { ...run, seconds: Math.max(run.seconds - start.seconds, 0.001) };
  const sums = [{ seconds: 0 }, { seconds: 0 }];
  for (const model of models) {
    const order = [model.replace(/smv$/, "ord")].find(existsSync);
    const line = ["check", model, "--timeout", "60", ...(order ? ["--variable-order", order] : [])];
    const own = lessStart(mubes(line, { statuses: [0, 1, 2, 3] }), starts[0]);
    if (own.status > 1) {
      report(`${basename(model)}: NO VERDICT`, own);
      continue;
    }
    const peer = NUSMV && lessStart(nusmv(model, order, verdictsIn(own)), starts[1]);
    report(basename(model), own, peer, "NuSMV");
    if (peer) [own, peer].forEach(({ seconds }, at) => (sums[at].seconds += seconds));
  }
  if (NUSMV) report("in sum, where NuSMV finishes", ...sums, "NuSMV");
  const count = (cards) => mubes(["info", kanban(cards), "--engine", "symbolic"]);
  report("info on Kanban with 50 cards", count(50), count(20), "20 cards");
}
