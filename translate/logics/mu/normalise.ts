import { AND, OR, type Operator } from "../../../bes/system.js";
import { bodyOf, errorAt, type Syntax, type Variable } from "../data/syntax/tree.js";
import { NormalForms, type Fixpoint, type Normal } from "./normal-form.js";

const isRegular = ({ kind }: Syntax): boolean => ["sequence", "choice", "star", "plus"].includes(kind);

function checkAction(action: Syntax): void {
  if (isRegular(action))
    throw errorAt(
      action,
      "expected an action formula: !, &&, || and quantifiers do not apply to sequences, choices or repetitions",
    );
  if (action.kind !== "multi-action" && action.kind !== "val") action.operands.forEach(checkAction);
}

/** Pushes negations inwards and turns regular formulas into fixpoints, in linear size. */
export function normalise(root: Syntax): Normal {
  const forms = new NormalForms();
  const fixpoints = new Map<Variable, { fixpoint: Fixpoint; negated: boolean }>();

  function modality(operator: Operator, regular: Syntax, next: Normal): Normal {
    const { kind, operands } = regular;
    const origin = { operator, regular, next };
    if (kind === "sequence") return operands.reduceRight((rest, operand) => modality(operator, operand, rest), next);
    if (kind === "choice")
      return forms.junction(
        operator,
        operands.map((operand) => modality(operator, operand, next)),
        origin,
      );
    if (kind !== "star" && kind !== "plus") {
      checkAction(regular);
      return forms.step(operator, regular, next);
    }
    const head = { name: kind, isGreatest: operator === AND, parameters: [], origin };
    return forms.remember(`repeat ${operator} ${next.id} ${forms.keyOf(regular)}`, () =>
      forms.fixpoint(head, [], (self) => {
        const again = forms.call(self, []);
        if (kind === "plus") return modality(operator, operands[0], forms.junction(operator, [next, again]));
        const body = forms.junction(operator, [next, modality(operator, operands[0], again)]);
        return next.kind === "constant" ? next : body;
      }),
    );
  }

  function call(syntax: Syntax, negated: boolean): Normal {
    const { text, operands, variable } = syntax;
    const bound = variable && fixpoints.get(variable);
    if (!bound) {
      if (operands.length > 0)
        throw errorAt(syntax, `${text} is a data variable; expected val(…) round a condition on data`);
      return forms.atom("val", syntax, negated);
    }
    if (bound.negated !== negated) {
      throw errorAt(
        syntax,
        `${text} stands under an odd number of negations (the left of => counts as one), so its fixpoint is not monotone`,
      );
    }
    const { length } = bound.fixpoint.parameters;
    if (operands.length !== length) {
      throw errorAt(
        syntax,
        `expected ${length} argument${length === 1 ? "" : "s"} for ${text}, but found ${operands.length}`,
      );
    }
    return forms.call(bound.fixpoint, operands);
  }

  function convert(syntax: Syntax, negated: boolean): Normal {
    const { kind, operands, variables } = syntax;
    const operator = (isConjunctive: boolean): Operator => (isConjunctive !== negated ? AND : OR);
    const shared = (make: () => Normal): Normal =>
      syntax.free.length === 0 ? forms.remember(`closed ${negated} ${forms.keyOf(syntax)}`, make) : make();
    switch (kind) {
      case "true":
      case "false":
        return forms.constant((kind === "true") !== negated);
      case "!":
        return convert(operands[0], !negated);
      case "&&":
      case "||":
      case "=>": {
        const isPremise = (index: number): boolean => kind === "=>" && index < operands.length - 1;
        return forms.junction(
          operator(kind === "&&"),
          operands.map((operand, index) => convert(operand, negated !== isPremise(index))),
        );
      }
      case "box":
      case "diamond":
        return modality(operator(kind === "box"), operands[0], convert(operands[1], negated));
      case "forall":
      case "exists":
        return shared(() => forms.quantifier(operator(kind === "forall"), variables, convert(operands[0], negated)));
      case "mu":
      case "nu": {
        const [variable, ...parameters] = variables;
        const head = { name: variable.name, isGreatest: (kind === "nu") !== negated, parameters };
        return shared(() =>
          forms.fixpoint(head, operands.slice(0, -1), (fixpoint) => {
            fixpoints.set(variable, { fixpoint, negated });
            return convert(bodyOf(syntax), negated);
          }),
        );
      }
      case "call":
        return call(syntax, negated);
      case "val":
        return forms.atom("val", operands[0], negated);
      default:
        return forms.atom("proposition", syntax, negated);
    }
  }

  return convert(root, false);
}
