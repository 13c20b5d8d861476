import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";

const TOKENS = [
  '"',
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  "<",
  ">",
  ";",
  ",",
  ".",
  ":",
  "-",
  "\n",
  "\0",
  "\\",
  "é",
  "𝜇",
  "0",
  "-1",
  "1e9",
  "4294967296",
  "99999999999999999999",
  "__proto__",
  "constructor",
];

/** A few edits of the kinds that slips and damage make: cuts, copies, swaps of words, and odd tokens or bytes. */
export function mutate(original, random) {
  let bytes = Buffer.from(original);
  const words = original.match(/\w+|[^\w\s]+/g);
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(bytes.length + 1);
    const splice = (removed, inserted) =>
      Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);
    const replaceWord = (replacement) => {
      const text = bytes.toString("latin1");
      const found = [...text.matchAll(/\w+/g)];
      if (found.length === 0) return bytes;
      const { 0: word, index } = found[random(found.length)];
      return Buffer.concat([bytes.subarray(0, index), Buffer.from(replacement), bytes.subarray(index + word.length)]);
    };
    const from = random(bytes.length + 1);
    bytes = [
      () => splice(1 + random(8), ""),
      () => splice(0, bytes.subarray(from, from + random(60))),
      () => splice(random(2), TOKENS[random(TOKENS.length)]),
      () => splice(0, words[random(words.length)].repeat(1 + random(2) * random(40))),
      () => splice(1, [random(256)]),
      () => bytes.subarray(0, at),
      () => replaceWord(TOKENS[random(TOKENS.length)]),
      () => replaceWord(words[random(words.length)]),
      () => replaceWord(words[random(words.length)]),
    ][random(9)]();
  }
  return bytes;
}

const MODELS = ["aut", "json", "ks", "smv", "pnml", "ccs", "wccs", "wks", "wkp"];
const FORMULAS = ["mcf", "ctl", "ltl", "ctlstar", "mctl", "wctl"];
const LIMITS = {
  maxStates: 300,
  maxVariables: 20_000,
  maxInstances: 2000,
  maxAutomaton: 300,
  timeout: 2,
  explain: true,
};

function samples() {
  return ["examples", "test/fuzz/samples"].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
}

/** For each sample, the call that reads it. Together they reach every parser. */
export function fuzzTargets({ check, solve, verify }) {
  const callFor = (format) => {
    if (["smv", "wkp"].includes(format)) return (input) => check(input, [], LIMITS);
    if (MODELS.includes(format)) return (input) => check(input, ["[true*]<true>true", "EG true"], LIMITS);
    if (FORMULAS.includes(format)) return (file) => check("test/fuzz/samples/model.json", { file }, LIMITS);
    if (format === "sync")
      return (file) => check("test/fuzz/samples/model.json", { file }, { ...LIMITS, logic: "sync" });
    if (format === "xml") return (file) => check("test/fuzz/samples/net.pnml", { file }, LIMITS);
    if (format === "mcrl2")
      return (data) =>
        check("test/fuzz/samples/model.json", "forall c: Colour. [true*.paint(other(c), limit)]false", {
          ...LIMITS,
          data,
        });
    if (format === "sol") return (solution) => verify("examples/trap.bes", solution, LIMITS);
    if (["bes", "pg"].includes(format)) return (input) => solve(input, LIMITS);
  };
  return samples().flatMap((path) => {
    const call = callFor(extname(path).slice(1));
    return call ? { path, text: readFileSync(path, "utf8"), call: (text) => call({ name: path, text }) } : [];
  });
}

/** Refusals of a file as a whole, which has then no line to point at. */
const WHOLE_FILE = /empty|binary|no formula/;

/** What is wrong with the outcome of one call, or undefined for a result, a limit or a placed error. */
export async function faultOf(call, bytes) {
  try {
    await call(bytes);
  } catch (error) {
    const isPlaced = error.name === "InputError" && (error.place?.line >= 1 || WHOLE_FILE.test(error.message));
    if (!isPlaced && error.name !== "LimitError") return error.stack;
  }
}
