import type { Notes } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import type { Formula } from "../../formula/formula.js";
import { firstReading } from "../../formula/parse.js";
import type { Model } from "../../model/model.js";
import type { ModelFile } from "../format.js";

/** A modality where an operand begins, a fixpoint, a definition, or nothing but T and F. */
const MODAL_SIGN =
  /(^|[(!&|>¬∧∨→]|\b(not|and|or|implies))\s*(\[(?!\s*\])|<(?!>)|⟨)|\b(mu|nu)\s+\S|[μν]|\s(max|min)\s*=|^(?:[\s();]|\b(?:T|F|and|or)\b)+$/i;
/** Elsewhere a star is a repetition. */
const COMMENT = /\*(?<=(?:^|;)[ \t]*\*).*/gm;

/** On CCS, the mu-calculus also takes CAAL's notation. */
export function withCaalFormulas(model: Model): ModelFile {
  return {
    model,
    async parseFormulas(source, context, standard) {
      const text = source.text.replace(COMMENT, (comment) => " ".repeat(comment.length));
      const isModal = context.logic ? context.logic === "mu" : MODAL_SIGN.test(text.replace(/%.*/g, ""));
      if (!isModal) return standard();
      const { parseMuFormulas } = await import("../../logics/mu/index.js");
      const asCaal = (notes: Notes): Formula[] =>
        parseMuFormulas(new Source(source.name, text), { ...context, notes }, { caal: true });
      return firstReading([asCaal, standard], context.notes);
    },
  };
}
