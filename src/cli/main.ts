import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError, LimitError } from "../../bes/base/errors.js";
import { explainExhaustion } from "../pipeline/memory.js";
import { COMMANDS } from "./commands/index.js";
import { addExamples } from "./flags.js";
import { EXIT } from "./results.js";
import { clearProgress, print, printError, printMessage } from "./terminal.js";

function makeProgram(): Command {
  const program = new Command("mubes")
    .description("A model checker that compiles temporal logics to Boolean equation systems.")
    .configureOutput({ writeOut: print, writeErr: printError })
    .showHelpAfterError("(--help shows the usage)")
    .exitOverride()
    .option("-V, --version", "print the version")
    .on("option:version", () => {
      print(`${(createRequire(import.meta.url)("#manifest") as { version: string }).version}\n`);
      process.exit();
    });
  // Declaring the flags of all commands would be a tenth of a small run.
  const named = COMMANDS.get(process.argv[2]);
  for (const addCommand of named ? [named] : COMMANDS.values()) addCommand(program);
  addExamples(
    program,
    "mubes check examples/abp.aut -e '[true*]<true>true'",
    "mubes check examples/abp.aut examples/abp-fair.mcf --solver asp",
    "mubes help check",
  );
  return program.addHelpText(
    "after",
    "\nExit status: 0 all hold, 1 one does not, 2 bad input, 3 a limit was met, 4 a bug in mubes.",
  );
}

function statusAfter(thrown: unknown): number {
  const error = explainExhaustion(thrown);
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.holds : EXIT.badInput;
  if (error instanceof InputError) {
    printMessage("error", error.message, error.place);
    return EXIT.badInput;
  }
  if (error instanceof LimitError) {
    printMessage("stopped", error.message);
    return EXIT.limit;
  }
  printMessage(
    "internal error",
    `${error instanceof Error ? error.message : String(error)}. This is a bug in mubes; MUBES_DEBUG=1 shows where`,
  );
  if (process.env.MUBES_DEBUG && error instanceof Error) printError(`${error.stack}\n`);
  return EXIT.bug;
}

// Node's own status for these is 1, which would read as "false".
process.on("uncaughtException", (error) => process.exit(statusAfter(error)));
makeProgram()
  .parseAsync()
  .then(clearProgress, (error: unknown) => {
    process.exitCode = statusAfter(error);
  });
