import { realpath, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError } from "../../bes/base/errors.js";
import type { ExportFormat } from "../api/export.js";
import { extensionOf } from "../input/open.js";
import { cannotWrite } from "./save.js";

/** A file to write, and the extension that its content would have. */
export type Output = readonly [path: string | undefined, extension: string];

/** What the files with these extensions hold. Only content of the same kind may replace one. */
const KINDS: readonly (readonly [kind: string, ...extensions: string[]])[] = [
  ["an equation system or a game", "bes", "pg", "gm"],
  ["a logic program", "lp", "asp"],
  ["a state space", "aut", "json"],
  ["a model's source", "ks", "smv", "pnml", "ccs", "wccs", "wks", "wkp", "mcrl2", "lps", "lts", "fsm", "ord"],
  ["mu-calculus formulas", "mcf", "mu"],
  ["formulas", "ctl", "ltl", "ctlstar", "mctl", "wctl", "xml", "q"],
  ["automata", "hoa"],
  ["a drawing", "dot", "gv", "svg"],
  ["a web page", "html", "htm"],
  ["a solution", "sol"],
  ["an experiment's results", "jsonl", "csv"],
  ["a program", "js", "mjs", "cjs", "ts", "py", "sh", "c", "cpp", "h", "java", "rs"],
  ["a document", "md", "tex", "bib", "pdf", "png", "jpg", "docx", "xlsx"],
  ["an archive", "zip", "tar", "tgz", "bz2", "xz", "zst"],
];

const FORMAT_BY_EXTENSION: ReadonlyMap<string, ExportFormat> = new Map([
  ...(["bes", "pg", "lp", "asp", "dot", "svg", "hoa", "mcf", "aut", "json"] as const).map(
    (format) => [format, format] as const,
  ),
  ["gm", "pg"],
  ["gv", "dot"],
  ["mu", "mcf"],
]);

function kindOf(extension: string): string | undefined {
  return KINDS.find(([, ...extensions]) => extensions.includes(extension))?.[0];
}

/** The format that an output's extension asks for; undefined if the extension says nothing. */
export function formatFor(path: string | undefined): ExportFormat | undefined {
  const extension = extensionOf(path ?? "");
  const format = FORMAT_BY_EXTENSION.get(extension);
  if (format || !kindOf(extension)) return format;
  const known = [...FORMAT_BY_EXTENSION.keys()].join(", .");
  throw new InputError(`cannot write ${path} as .${extension}; expected a file that ends in .${known}, or --to`);
}

/** Before the work: a slip in the arguments must not cost the user a file, or a long run. */
export async function checkOutputs(outputs: readonly Output[], inputs: readonly unknown[]): Promise<void> {
  const resolved = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const read = await Promise.all(inputs.filter((input) => typeof input === "string").map(resolved));
  const written: string[] = [];
  for (const [output, extension] of outputs) {
    if (output === undefined || output === "-") continue;
    const path = await resolved(output);
    const [existing, folder] = await Promise.all(
      [output, dirname(path)].map((each) => stat(each).catch(() => undefined)),
    );
    if (existing?.isDirectory() || output === "") throw cannotWrite(output, "EISDIR");
    if (existing && !existing.isFile()) continue;
    if (!folder?.isDirectory()) throw cannotWrite(output, "ENOENT");
    if (read.includes(path)) throw new InputError(`${output} is an input of this run; choose another file to write`);
    if (written.includes(path)) throw new InputError(`${output} is named for two outputs; choose another file for one`);
    written.push(path);
    const [held, coming] = [kindOf(extensionOf(path)), kindOf(extension)];
    if (existing?.size && held && held !== coming) {
      throw new InputError(
        `${output} holds ${held}, and would be replaced by ${coming ?? "something else"}; is the output's name missing?`,
      );
    }
  }
}
