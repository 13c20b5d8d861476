import { printable } from "../base/printable.js";
import { AND, type Problem } from "../system.js";

/** Graphviz refuses a longer quoted string than 16 KB, but joins pieces with "+". */
const PIECE = /[^]{1,2000}/gu;

/** A quoted Graphviz string that shows `text` as it is, with its line breaks. */
export function dotString(text: string): string {
  const escaped = (piece: string): string =>
    piece
      .split("\n")
      .map((line) => printable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"))
      .join("\\n");
  return (text.match(PIECE) ?? [""]).map((piece) => `"${escaped(piece)}"`).join(" + ");
}

/** The dependency graph. A conjunction is a box and a disjunction is round; the root has a double border. */
export function* writeDot({ system, root, naming }: Problem): Iterable<string> {
  const { size, operators, priorities, start, targets } = system;
  yield 'digraph equations {\n  node [fontname="Helvetica"];\n';
  for (let variable = 0; variable < size; variable++) {
    const conjunction = operators[variable] === AND;
    const successors = new Set(targets.subarray(start[variable], start[variable + 1]));
    const priority = priorities[variable];
    const name = printable(naming.name(variable));
    const head = successors.size > 0 ? `${priority & 1 ? "μ" : "ν"} ${name} (${priority})` : `${name} = ${conjunction}`;
    const meaning = naming.meaning?.(variable);
    const label = dotString(meaning ? `${head}\n${printable(meaning)}` : head);
    yield `  ${variable} [shape=${conjunction ? "box" : "ellipse"}, label=${label}${variable === root ? ", peripheries=2" : ""}];\n`;
    for (const target of successors) yield `  ${variable} -> ${target};\n`;
  }
  yield "}\n";
}
