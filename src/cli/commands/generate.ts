import type { Command } from "commander";
import type { GenerateOptions } from "../../api/generate.js";
import { addExamples, addLimitFlags, asOptions, positiveInteger, wholeNumber, type Flags } from "../flags.js";
import { print, printJson, table } from "../terminal.js";

interface GenerateFlags extends Flags, GenerateOptions {
  readonly output?: string;
}

export function addGenerate(program: Command): void {
  const command = program
    .command("generate")
    .description("write a system, game, model or formula of a family; with no arguments, list the families")
    .argument("[family]", "such as random, two-counters, philosophers or some-path")
    .argument("[size]", "its size", positiveInteger)
    .option("--depth <n>", "the alternation depth (default: 2)", positiveInteger)
    .option("--seed <n>", "the seed of a random family (default: 1)", wholeNumber)
    .option("--to <format>", "the format; by default as the extension of -o says, or else the family's own")
    .option("-o, --output <file>", "write here, not to standard output")
    .option("--json", "print one JSON object, with the text or the file's name")
    .action(run);
  addExamples(
    addLimitFlags(command),
    "mubes generate random 1000 --depth 5 --seed 7 -o random.bes",
    "mubes generate two-counters 8 | mubes solve - --format pg",
  );
}

async function run(
  family: string | undefined,
  size: number | undefined,
  flags: GenerateFlags,
  command: Command,
): Promise<void> {
  const { FAMILIES, familyNamed, standardFormat } = await import("../../generate/families.js");
  if (family === undefined) {
    const families = [...FAMILIES].map(([name, { summary }]) => ({ name, summary }));
    return flags.json ? printJson({ families }) : print(table(families.map(({ name, summary }) => [name, summary])));
  }
  if (size === undefined) return command.error("error: missing required argument 'size'");
  const [{ generate }, { checkOutputs, formatFor }, { deliver }] = await Promise.all([
    import("../../api/generate.js"),
    import("../outputs.js"),
    import("../save.js"),
  ]);
  const to = flags.to ?? formatFor(flags.output) ?? standardFormat(familyNamed(family));
  await checkOutputs([[flags.output, to]], []);
  await deliver(await generate(family, size, { ...asOptions(flags), to }), flags);
}
