// Runs the Model Checking Contest's query files on a folder of nets, and prints the share of queries answered.
//
//   node bench/contest.mjs FOLDER [--timeout SECONDS] [--engine NAME] [--no-reduction] [--only PATTERN] [--queries]
//
// FOLDER holds one folder for each net, with model.pnml and the query files. --only keeps the files whose NET/FILE
// matches, and --queries says what decided each query. If FOLDER/cases.jsonl has lines of the form
// {"id": "NET/FILE", "results": [{"holds": true}, …]}, with FILE less its extension, the answers are compared with them.
// A bound is given as "value". A query whose "holds" is null has no known answer, and is not counted.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { mubes } from "./support/measure.mjs";

const EXAMINATIONS = ["Reachability", "CTL", "LTL", "UpperBounds"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: "string" },
    engine: { type: "string" },
    only: { type: "string", default: "" },
    "no-reduction": { type: "boolean" },
    queries: { type: "boolean" },
  },
});
const [folder] = positionals;
if (!folder) {
  console.error(
    "usage: node bench/contest.mjs FOLDER [--timeout SECONDS] [--engine NAME] [--no-reduction] [--only PATTERN] [--queries]",
  );
  process.exit(2);
}

const casesFile = join(folder, "cases.jsonl");
const cases = existsSync(casesFile) ? readFileSync(casesFile, "utf8").trim().split("\n").map(JSON.parse) : [];
const expected = new Map(cases.map(({ id, results }) => [id, results]));
const flags = [
  ...(values.timeout ? ["--timeout", values.timeout] : []),
  ...(values.engine ? ["--engine", values.engine] : []),
  ...(values["no-reduction"] ? ["--no-reduction"] : []),
];

function checkFile(net, file) {
  const id = `${net}/${file.replace(/\.xml$/, "")}`;
  const args = ["check", join(folder, net, "model.pnml"), join(folder, net, file), "--json", ...flags];
  const { seconds, megabytes, stdout } = mubes(args, { repeats: 1, statuses: [0, 1, 3] });
  const queries = JSON.parse(stdout)
    .results.map((result, at) => ({ ...result, known: expected.get(id)?.[at] }))
    .filter(({ known }) => known?.holds !== null);
  const answered = queries.filter(({ holds }) => holds !== null);
  const wrong = answered.filter(({ holds, value, known }) => known && (known.holds !== holds || known.value !== value));
  const memory = megabytes ? `${megabytes.toFixed(0)} MB` : "";
  const share = `${answered.length}/${queries.length}`;
  console.log(`${id.padEnd(64)}${share.padStart(6)}${seconds.toFixed(1).padStart(8)} s${memory.padStart(9)}`);
  for (const { name } of wrong) console.log(`  WRONG: ${name}`);
  for (const { name, holds, stats } of values.queries ? queries : [])
    console.log(`  ${name}: ${holds === null ? "open" : `${holds}, by ${stats.reduction ?? stats.engine}`}`);
  if (wrong.length > 0) process.exitCode = 1;
  return { file, answered: answered.length, asked: queries.length, wrong: wrong.length, megabytes };
}

const counts = readdirSync(folder)
  .filter((net) => existsSync(join(folder, net, "model.pnml")))
  .flatMap((net) =>
    readdirSync(join(folder, net))
      .filter((file) => EXAMINATIONS.some((name) => file.startsWith(name)) && file.endsWith(".xml"))
      .filter((file) => new RegExp(values.only).test(`${net}/${file}`))
      .map((file) => checkFile(net, file)),
  );
console.log();
for (const examination of [...EXAMINATIONS, ""]) {
  const own = counts.filter(({ file }) => file.startsWith(examination));
  const [answered, asked, wrong] = ["answered", "asked", "wrong"].map((key) =>
    own.reduce((sum, each) => sum + each[key], 0),
  );
  if (asked === 0) continue;
  const compared = expected.size > 0 ? `, ${wrong} wrong` : "";
  const peak = Math.max(...own.map(({ megabytes }) => megabytes));
  const memory = peak ? `, at most ${peak.toFixed(0)} MB` : "";
  console.log(
    `${examination || "All"}: ${answered} of ${asked} answered (${((100 * answered) / asked).toFixed(1)}%)${compared}${memory}`,
  );
}
