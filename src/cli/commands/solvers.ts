import type { Command } from "commander";
import { print, printJson, table } from "../terminal.js";

export function addSolvers(program: Command): void {
  program
    .command("solvers")
    .description("list the solvers, with their bounds")
    .option("--json", "print one JSON object")
    .action(async ({ json }: { json?: boolean }) => {
      const solvers = (await import("../../pipeline/solving.js")).solvers();
      if (json) return printJson({ solvers });
      print(table([["name", "time", "method"], ...solvers.map(({ name, bound, summary }) => [name, bound, summary])]));
      print("\nn variables, m edges, d priorities\n");
    });
}
