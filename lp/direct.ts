import { addCount, type Solver } from "../bes/solver.js";
import { writeCertifiedRules } from "./encodings/certificate.js";
import { firstAnswer } from "./clingo/run.js";
import { RuleText } from "./encodings/rule-text.js";
import { countRules, valuesOfModel } from "./rules.js";

/** Pieces are gathered to this length before they are encoded; the whole may be too long for one string. */
const CHUNK_LENGTH = 1 << 16;

/** Runs the program of `export --to asp` in one call, showing every variable's atom in place of `holds`. */
export const directSolver: Solver = {
  async solve(system, context) {
    const { budget, stats } = context;
    const text = new RuleText(system, { name: String });
    const chunks: Buffer[] = [];
    let pending = "#show.\n";
    const write = (piece: string): void => {
      budget.spend(piece.length);
      pending += piece;
      if (pending.length < CHUNK_LENGTH) return;
      chunks.push(Buffer.from(pending));
      pending = "";
    };
    for (let variable = 0; variable < system.size; variable++) {
      write(`#show ${variable} : ${text.atom(variable)}.\n`);
    }
    for (const piece of writeCertifiedRules(system, text, budget)) write(piece);
    addCount(stats, "clingoRules", countRules(system));
    const program = new Uint8Array(Buffer.concat([...chunks, Buffer.from(pending)]));
    const atoms = await firstAnswer({ format: "text", program, flags: ["--warn=none"] }, context);
    addCount(stats, "clingoAtoms", system.size);
    return { values: valuesOfModel(system, atoms) };
  },
};
