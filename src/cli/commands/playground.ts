import type { Command } from "commander";
import { addExamples, wholeNumber } from "../flags.js";
import { print, printMessage } from "../terminal.js";

export function addPlayground(program: Command): void {
  const command = program
    .command("playground")
    .description("serve the playground on localhost, or write it as a static site")
    .option("--out <folder>", "write the site there instead")
    .option("--port <number>", "the port to serve on; 0 takes any free one", wholeNumber)
    .action(async ({ out, port }: { out?: string; port?: number }) => {
      const { serveSite, writeSite } = await import("../../host/node/site.js");
      if (out !== undefined) return writeSite(out);
      print(`${await serveSite(port)}\n`);
      printMessage("note", "open this address in a browser; Ctrl-C ends the server");
    });
  addExamples(command, "mubes playground", "mubes playground --out site");
}
