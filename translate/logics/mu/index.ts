import type { Source } from "../../../bes/base/source.js";
import { print } from "../data/syntax/print.js";
import type { Formula, ParseContext } from "../../formula/formula.js";
import { depthOf } from "./depth.js";
import { normalise } from "./normalise.js";
import { parseFormulaFile, type MuDialect } from "./parse.js";
import { compileMu, translateMu, usesData } from "./translate.js";

function readFormulas(source: Source, context: ParseContext, dialect?: MuDialect): Formula[] {
  const { specification, preamble, formulas } = parseFormulaFile(source, context, dialect);
  return formulas.map(({ syntax }) => {
    const normal = normalise(syntax);
    const text = context.isFile || formulas.length > 1 ? print(syntax) : source.text.trim();
    const mu = { syntax, normal, specification };
    const mcf = (): string => (preamble ? `${preamble}\n\nform ${print(syntax)};\n` : `${print(syntax)}\n`);
    return {
      name: text,
      text,
      logic: "mu",
      mu,
      needsLabels: usesData(syntax),
      compile: async (signature, compiling) => compileMu(mu, signature, compiling),
      translate: async (model, translation) => translateMu(mu, model, translation),
      depth: () => depthOf(normal),
      render: async (format) => (format === "mcf" ? mcf() : undefined),
    };
  });
}

export function parseMuFormulas(source: Source, context: ParseContext, dialect?: MuDialect): Formula[] {
  try {
    return readFormulas(source, context, dialect);
  } catch (error) {
    // With a raised --max-nesting, the stack may end first.
    throw error instanceof RangeError ? source.error("the text is nested too deeply to be read", 0) : error;
  }
}
