import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../bes/base/errors.js";
import type { CustomSolver } from "../../bes/solvers/custom.js";
import { EngineChoice } from "../engines/auto.js";
import { ENGINES } from "../engines/registry.js";
import { Run } from "../pipeline/run.js";
import { chosenSolver } from "../pipeline/solving.js";
import { digestOfFile } from "./digest.js";

/** What decides an instance: one of mubes's solvers or engines, a module's solver, or another program. */
export interface Contestant {
  /** One of mubes's solvers, or the name of the module's solver or of the program. */
  readonly solver: string;
  /** For models, unless it is "auto". */
  readonly engine?: string;
  readonly clingo?: string;
  /** The path of a module whose default export is a solver, and a digest of that file. */
  readonly module?: string;
  readonly moduleDigest?: string;
  /** A program and its arguments, in which `{game}` and `{solution}` stand for files. */
  readonly command?: readonly string[];
}

export interface ContestantOptions {
  /** Names, or paths of modules. `auto` by default, unless `external` or `engines` gives a contestant. */
  readonly solvers?: readonly string[];
  /** For models: further contestants, each with the solver `auto`. */
  readonly engines?: readonly string[];
  /** Each is `NAME=COMMAND`. */
  readonly external?: readonly string[];
  /** An installed clingo to use in place of clingo-wasm. */
  readonly clingo?: string;
}

export async function importSolver(path: string): Promise<CustomSolver> {
  const module = (await import(pathToFileURL(resolve(path)).href)) as { default?: CustomSolver };
  if (typeof module.default?.solve === "function") return module.default;
  throw new InputError(`${path} has no solver; expected "export default { solve(system, context) { … } }"`);
}

async function solverContestant(solver: string, clingo: string | undefined): Promise<Contestant> {
  const file = /[^/\\]+\.[cm]?js$/.exec(solver)?.[0];
  if (file !== undefined) return { solver: file, module: solver, moduleDigest: await digestOfFile(solver) };
  chosenSolver(new Run({ solver }));
  return { solver, ...(clingo !== undefined && solver.startsWith("asp") && { clingo }) };
}

/** Words are parted by spaces, except within quotes. No shell reads them. */
function externalContestant(definition: string): Contestant {
  const [, solver, line = ""] = /^([^=\s]+)=(.*)$/s.exec(definition) ?? [];
  const word = /(?:[^\s'"]|'[^']*'|"[^"]*")+/g;
  if (line.replace(word, "").trim() !== "") throw new InputError(`--external ${solver}: a quote is not closed`);
  const command = (line.match(word) ?? []).map((text) => text.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
  if (["{game}", "{solution}"].every((file) => command.some((text) => text.includes(file)))) return { solver, command };
  throw new InputError("--external: expected NAME=COMMAND, with {game} and {solution} in the command");
}

export function contestantTitle({ solver, engine, clingo }: Contestant): string {
  return engine === undefined ? solver + (clingo === undefined ? "" : " (installed)") : `${engine} engine`;
}

export async function contestantsOf(options: ContestantOptions): Promise<Contestant[]> {
  const { engines = [], external = [], clingo } = options;
  const { solvers = engines.length + external.length > 0 ? [] : ["auto"] } = options;
  const contestants: Contestant[] = [];
  for (const solver of new Set(solvers)) contestants.push(await solverContestant(solver, clingo));
  for (const engine of new Set(engines)) {
    new EngineChoice(ENGINES, new Run({ engine }));
    if (engine !== "auto") contestants.push({ solver: "auto", engine, ...(engine === "bounded" && { clingo }) });
    else if (!solvers.includes("auto")) contestants.push({ solver: "auto" });
  }
  contestants.push(...external.map(externalContestant));
  const titles = contestants.map(contestantTitle);
  const twice = titles.find((title, index) => titles.indexOf(title) !== index);
  if (twice !== undefined) throw new InputError(`two solvers are called ${twice}; expected a name for each`);
  return contestants;
}
