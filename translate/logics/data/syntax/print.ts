import { infixLevel, PREFIX_LEVEL } from "./precedence.js";
import { bodyOf, type SortSyntax, type Syntax, type Variable } from "./tree.js";

export interface PrintOptions {
  /** What to write for a variable, if not its name. */
  readonly substitute?: (variable: Variable) => string | undefined;
  /** A longer text is cut. */
  readonly limit?: number;
}

export const shorten = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit)}…` : text;

export const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

export function printSort(sort: SortSyntax): string {
  const inner = (each: SortSyntax): string =>
    each.kind === "function" || each.kind === "struct" ? `(${printSort(each)})` : printSort(each);
  switch (sort.kind) {
    case "name":
      return sort.name;
    case "container":
      return `${sort.name}(${printSort(sort.element)})`;
    case "function":
      return `${sort.domain.map(inner).join(" # ")} -> ${inner(sort.range)}`;
    case "struct": {
      const constructors = sort.constructors.map(({ name, fields, recogniser }) => {
        const listed = fields.map((field) => (field.projection ? `${field.projection}: ` : "") + inner(field.sort));
        return name + (fields.length > 0 ? `(${listed.join(", ")})` : "") + (recogniser ? `?${recogniser}` : "");
      });
      return `struct ${constructors.join(" | ")}`;
    }
  }
}

export function printVariables(variables: readonly Variable[]): string {
  return variables.map(({ name, sort }) => (sort ? `${name}: ${printSort(sort)}` : name)).join(", ");
}

/** Regular operators are looser than all that they can hold, so they take the levels below 0. */
function levelOf(syntax: Syntax): number {
  const { kind, operands } = syntax;
  if (kind === "choice") return -3;
  if (kind === "sequence") return -2;
  if (kind === "star" || kind === "plus") return -1;
  if (syntax.variables.length > 0 && kind !== "comprehension") return 0;
  if (kind === "!" || kind === "box" || kind === "diamond") return PREFIX_LEVEL;
  if (kind === "operator" && operands.length === 1) return PREFIX_LEVEL;
  return infixLevel(syntax) || Infinity;
}

/** In mCRL2's syntax. Every binder under an operator is bracketed, so the text has one reading. */
export function print(root: Syntax, { substitute, limit = Infinity }: PrintOptions = {}): string {
  const above = (level: number, syntax: Syntax): string =>
    levelOf(syntax) > level ? plain(syntax) : `(${plain(syntax)})`;
  const list = (items: readonly Syntax[]): string => items.map(plain).join(", ");
  const applied = (name: string, items: readonly Syntax[]): string => (items.length ? `${name}(${list(items)})` : name);
  const regular = (level: number, syntax: Syntax): string => {
    const isCompoundAction = levelOf(syntax) >= 0 && levelOf(syntax) < PREFIX_LEVEL;
    return above(isCompoundAction ? PREFIX_LEVEL : level, syntax);
  };

  function plain(syntax: Syntax): string {
    const { kind, text, operands, variables, variable } = syntax;
    const level = levelOf(syntax);
    const body = bodyOf(syntax);
    switch (kind) {
      case "true":
      case "false":
      case "chain":
        return kind;
      case "number":
        return text;
      case "name":
      case "call":
      case "action":
        return applied((variable && substitute?.(variable)) ?? text, operands);
      case "proposition":
        return syntax.source.text[syntax.at] === '"'
          ? quote(text)
          : syntax.source.text[syntax.at] === "{"
            ? `{${text}}`
            : text;
      case "label":
        return quote(text);
      case "multi-action":
        return operands.map(plain).join("|");
      case "val":
        return `val(${plain(body)})`;
      case "!":
      case "operator":
      case "&&":
      case "||":
      case "=>":
        if (operands.length === 1)
          return (text || kind) + above(body.kind === "operator" ? level + 1 : level - 1, body);
        return operands.map((operand) => above(level, operand)).join(` ${text || kind} `);
      case "box":
        return `[${plain(operands[0])}]${above(level - 1, body)}`;
      case "diamond":
        return `<${plain(operands[0])}>${above(level - 1, body)}`;
      case "choice":
      case "sequence":
        return operands.map((operand) => regular(level, operand)).join(kind === "choice" ? " + " : " . ");
      case "star":
      case "plus":
        return regular(PREFIX_LEVEL, body) + (kind === "star" ? "*" : "+");
      case "forall":
      case "exists":
      case "lambda":
        return `${kind} ${printVariables(variables)}. ${body.kind === "whr" ? `(${plain(body)})` : plain(body)}`;
      case "mu":
      case "nu": {
        const parameters = variables
          .slice(1)
          .map((each, index) => `${printVariables([each])} = ${plain(operands[index])}`);
        return `${kind} ${variables[0].name}${parameters.length ? `(${parameters.join(", ")})` : ""}. ${plain(body)}`;
      }
      case "apply":
        return applied(above(PREFIX_LEVEL + 1, operands[0]), operands.slice(1));
      case "update":
        return `${above(PREFIX_LEVEL + 1, operands[0])}[${plain(operands[1])} -> ${plain(body)}]`;
      case "list":
        return `[${list(operands)}]`;
      case "set":
        return `{${list(operands)}}`;
      case "bag":
        return `{${operands.map((each, index) => (index % 2 ? ": " : index ? ", " : "") + plain(each)).join("") || ":"}}`;
      case "comprehension":
        return `{${printVariables(variables)} | ${plain(body)}}`;
      case "whr":
        return `${above(0, body)} whr ${variables.map(({ name }, index) => `${name} = ${plain(operands[index])}`).join(", ")} end`;
    }
  }
  return shorten(plain(root), limit);
}
