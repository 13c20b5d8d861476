// Runs the Model Checking Contest's query files on a folder of nets, and prints the share of queries answered.
//
//   node bench/contest.mjs FOLDER [--timeout SECONDS] [--no-reduction] [--only PATTERN] [--queries]
//
// FOLDER holds one folder for each net, with model.pnml and the query files. --only keeps the files whose NET/FILE
// matches, and --queries lists those that take a second or more. If FOLDER/cases.jsonl has lines of the form
// {"id": "NET/FILE", "results": [{"holds": true}, …]}, with FILE less its extension, the answers are compared with them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { mubes } from "./support/measure.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: "string" },
    only: { type: "string", default: "" },
    "no-reduction": { type: "boolean" },
    queries: { type: "boolean" },
  },
});
const [folder] = positionals;
if (!folder) {
  console.error(
    "usage: node bench/contest.mjs FOLDER [--timeout SECONDS] [--no-reduction] [--only PATTERN] [--queries]",
  );
  process.exit(2);
}

const casesFile = join(folder, "cases.jsonl");
const cases = existsSync(casesFile) ? readFileSync(casesFile, "utf8").trim().split("\n").map(JSON.parse) : [];
const expected = new Map(cases.map(({ id, results }) => [id, results]));
const flags = [
  ...(values.timeout ? ["--timeout", values.timeout] : []),
  ...(values["no-reduction"] ? ["--no-reduction"] : []),
];

function checkFile(net, file) {
  const id = `${net}/${file.replace(/\.xml$/, "")}`;
  const args = ["check", join(folder, net, "model.pnml"), join(folder, net, file), "--json", ...flags];
  const { seconds, megabytes, stdout } = mubes(args, { repeats: 1, statuses: [0, 1, 3] });
  const { results } = JSON.parse(stdout);
  const answered = results.filter(({ holds }) => holds !== null).length;
  const wrong = results.filter(({ holds }, at) => holds !== null && holds === !(expected.get(id)?.[at].holds ?? holds));
  const memory = megabytes ? `${megabytes.toFixed(0)} MB` : "";
  console.log(
    `${id.padEnd(56)}${`${answered}/${results.length}`.padStart(6)}${seconds.toFixed(1).padStart(8)} s${memory.padStart(9)}`,
  );
  for (const { name } of wrong) console.log(`  WRONG: ${name}`);
  for (const { name, holds, stats } of values.queries ? results : []) {
    const taken = ((stats.translateMs ?? 0) + (stats.solveMs ?? 0)) / 1000;
    if (taken >= 1) console.log(`  ${name}: ${holds}, ${taken.toFixed(1)} s, ${stats.states ?? "?"} states`);
  }
  if (wrong.length > 0) process.exitCode = 1;
  return { answered, asked: results.length, wrong: wrong.length };
}

const shares = [];
for (const net of readdirSync(folder).filter((name) => existsSync(join(folder, name, "model.pnml")))) {
  const files = readdirSync(join(folder, net)).filter(
    (file) => /^(CTL|LTL|Reachability).*\.xml$/.test(file) && new RegExp(values.only).test(`${net}/${file}`),
  );
  const counts = files.map((file) => checkFile(net, file));
  const [answered, asked, wrong] = ["answered", "asked", "wrong"].map((key) =>
    counts.reduce((sum, each) => sum + each[key], 0),
  );
  if (asked === 0) continue;
  const compared = expected.size > 0 ? `, ${wrong} wrong` : "";
  shares.push(`${net}: ${answered} of ${asked} answered (${((100 * answered) / asked).toFixed(0)}%)${compared}`);
}
console.log(`\n${shares.join("\n")}`);
