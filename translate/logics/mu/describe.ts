import { AND } from "../../../bes/system.js";
import { firstGeneric } from "../data/cases.js";
import { print, printVariables, shorten } from "../data/syntax/print.js";
import type { Syntax, Variable } from "../data/syntax/tree.js";
import { show, showRegion, type Environment } from "../data/values.js";
import type { NodeDescription } from "../../modal/modal-system.js";
import type { Modality, Normal } from "./normal-form.js";

const LONGEST_TEXT = 300;

function nameOf(formula: Normal): string {
  if (formula.kind === "fixpoint") return formula.name;
  if (formula.kind === "step") return formula.operator === AND ? "box" : "diamond";
  if (formula.kind === "junction") return formula.operator === AND ? "and" : "or";
  if (formula.kind === "quantifier") return formula.operator === AND ? "forall" : "exists";
  return "atom";
}

export const negatedText = (text: string): string => (/^[^"{].*[ =<>]/.test(text) ? `!(${text})` : `!${text}`);

/** The subformula with the values of its variables written in. */
export function describe(root: Normal, environment: Environment): NodeDescription {
  // Counts down what has been written, so that a long or much shared formula is not printed whole.
  let room = LONGEST_TEXT;
  const spend = (text: string): string => ((room -= text.length), text);
  const parameters = root.kind === "fixpoint" ? root.parameters : [];
  const valueOf = (variable: Variable): string | undefined => {
    const value = environment.get(variable);
    return value === undefined ? undefined : show(value);
  };
  const written = (syntax: Syntax): string =>
    spend(print(syntax, { substitute: (variable) => (parameters.includes(variable) ? undefined : valueOf(variable)) }));
  const bracket = (text: string, isOperand: boolean): string => (isOperand ? `(${text})` : text);
  const modality = ({ operator, regular, next }: Modality): string =>
    (operator === AND ? `[${written(regular)}]` : `<${written(regular)}>`) + text(next, true);
  const quantified = (formula: Normal & { kind: "step" | "quantifier" }): string =>
    spend(`${formula.operator === AND ? "forall" : "exists"} ${printVariables(formula.variables)}. `);

  function text(formula: Normal, isOperand: boolean, args: readonly Syntax[] = []): string {
    if (room-- < 0) return "…";
    switch (formula.kind) {
      case "constant":
        return String(formula.value);
      case "proposition":
        return formula.negated ? negatedText(written(formula.syntax)) : written(formula.syntax);
      case "val":
        return `${formula.negated ? "!" : ""}val(${written(formula.syntax)})`;
      case "junction":
        if (formula.origin) return modality(formula.origin);
        return bracket(
          formula.operands.map((operand) => text(operand, true)).join(formula.operator === AND ? " && " : " || "),
          isOperand,
        );
      case "step": {
        const step = { ...formula, regular: formula.action };
        return formula.variables.length === 0
          ? modality(step)
          : bracket(quantified(formula) + modality(step), isOperand);
      }
      case "quantifier":
        return bracket(quantified(formula) + text(formula.body, false), isOperand);
      case "call":
        if (formula.enters || formula.fixpoint.origin) return text(formula.fixpoint, isOperand, formula.args);
        return formula.fixpoint.name + bracket(formula.args.map(written).join(", "), formula.args.length > 0);
      case "fixpoint": {
        if (formula.origin) return modality(formula.origin);
        const values = formula.parameters.map(
          (each, index) => `${printVariables([each])} = ${args[index] ? written(args[index]) : (valueOf(each) ?? "_")}`,
        );
        const head = `${formula.isGreatest ? "nu" : "mu"} ${formula.name}${bracket(values.join(", "), values.length > 0)}`;
        return bracket(`${spend(head)}. ${text(formula.body, false)}`, isOperand);
      }
    }
  }

  const regions = [...environment.values()].flatMap((value) => firstGeneric([value]) ?? []).map(showRegion);
  const where = regions.length > 0 ? `, where ${[...new Set(regions)].join(" and ")}` : "";
  const description = { name: nameOf(root), text: shorten(text(root, false), LONGEST_TEXT) + where };
  if (root.kind !== "fixpoint") return description;
  const sign = root.isGreatest ? "nu" : "mu";
  const repeated = root.origin && shorten(written(root.origin.regular), 60);
  const fixpoint =
    repeated === undefined ? `${sign} ${root.name}` : root.isGreatest ? `[${repeated}]` : `<${repeated}>`;
  return { ...description, fixpoint };
}
