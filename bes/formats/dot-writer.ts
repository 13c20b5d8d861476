import { abridged, printable } from "../base/printable.js";
import { AND, type Problem, type Variable } from "../system.js";

/** Graphviz refuses a longer quoted string than 16 KB, but joins pieces with "+". */
const PIECE = /[^]{1,2000}/gu;

/** Graphviz sizes a box by guessing the font's widths, and all monospaced fonts are about as wide as it guesses. */
export const DOT_FONT = 'fontname="Courier"';

/** One line that XML can hold too, which has no place for U+FFFE, U+FFFF or half a surrogate pair. */
export function drawable(line: string): string {
  return printable(line).replace(/[\p{Cs}\ufffe\uffff]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

/** A quoted Graphviz string that shows `text` as it is. Its lines are centred, or flush left with `lineEnd` "\\l". */
export function dotString(text: string, lineEnd = "\\n"): string {
  const escaped = (piece: string): string =>
    piece
      .split("\n")
      .map((line) => drawable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"))
      .join(lineEnd);
  // An empty line in a label can crash Graphviz.
  const filled = text.replace(/(?<=^|\n)(?=\n)/g, " ");
  return (filled.match(PIECE) ?? [""]).map((piece) => `"${escaped(piece)}"`).join(" + ");
}

/** One line of text for an HTML-like label. */
export function dotHtml(text: string): string {
  return drawable(text)
    .replaceAll("\\", "\\\\")
    .replace(/[&<>"[\]]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The attributes that put a legend below a graph. */
export function dotLegend(lines: readonly string[]): string {
  return `label=${dotString(`\n${lines.join("\n")}\n`, "\\l")}, labelloc=b, labeljust=l, fontsize=11, fontcolor="#4d5866"`;
}

const BLOCK_STYLES = [
  { title: "ν block", colours: 'color="#7fa6d9", fillcolor="#eef4fc", fontcolor="#1f56a0"' },
  { title: "μ block", colours: 'color="#dba55e", fillcolor="#fdf5e8", fontcolor="#8a5300"' },
];
const MAX_LEGEND_FAMILIES = 20;

function legendOf({ system, naming }: Problem): string[] {
  const families = new Map<string, string>();
  for (let variable = 0; naming.family && variable < system.size && families.size < MAX_LEGEND_FAMILIES; variable++) {
    const { name, text } = naming.family(variable);
    families.set(name, `${name}: ${abridged(text, 90)}`);
  }
  return [
    "box: conjunction   round: disjunction   double border: the verdict",
    "ν: greatest fixpoint   μ: least fixpoint   the highest priority on a cycle decides",
    ...families.values(),
  ];
}

function nodeLine({ system, root, naming }: Problem, variable: Variable): string {
  const isAnd = system.operators[variable] === AND;
  const isConstant = system.start[variable] === system.start[variable + 1];
  const name = printable(naming.name(variable)) + (isConstant ? ` = ${isAnd}` : "");
  const state = naming.stateName?.(variable);
  const meaning = naming.meaning?.(variable);
  // A state that is called by its number already stands in the variable's name.
  const detail = naming.family ? (state === undefined || name.includes(`_s${state}`) ? undefined : state) : meaning;
  const attributes = [
    `id=v${variable}`,
    `shape=${isAnd ? "box" : "ellipse"}`,
    `label=${dotString(detail ? `${name}\n${abridged(detail, 28)}` : name)}`,
    ...(meaning ? [`tooltip=${dotString(printable(meaning))}`] : []),
    ...(variable === root ? ["peripheries=2"] : []),
  ];
  return `    ${variable} [${attributes.join(", ")}];\n`;
}

/** The dependency graph, with a cluster for each block of one priority. */
export function* writeDot(problem: Problem, hasLegend = true): Iterable<string> {
  const { size, priorities, start, targets } = problem.system;
  yield `digraph equations {\n  graph [${DOT_FONT}, nodesep=0.15, ranksep=0.3, newrank=true];\n`;
  yield `  node [${DOT_FONT}, fontsize=11, style=filled, fillcolor=white, color="#5f6b7a", margin="0.06,0.03", width=0.4, height=0.3];\n`;
  yield '  edge [color="#7b8694", arrowsize=0.6];\n';
  const order = new Int32Array(size)
    .map((_, variable) => variable)
    .sort((a, b) => priorities[b] - priorities[a] || a - b);
  for (let at = 0; at < size;) {
    const priority = priorities[order[at]];
    const { title, colours } = BLOCK_STYLES[priority & 1];
    yield `  subgraph cluster${priority} { graph [label="${title}, priority ${priority}", labelloc=t, labeljust=l, fontsize=12, style="rounded,filled", ${colours}];\n`;
    for (; at < size && priorities[order[at]] === priority; at++) yield nodeLine(problem, order[at]);
    yield "  }\n";
  }
  for (let variable = 0; variable < size; variable++) {
    for (const target of new Set(targets.subarray(start[variable], start[variable + 1])))
      yield `  ${variable} -> ${target};\n`;
  }
  yield `${hasLegend ? `  graph [${dotLegend(legendOf(problem))}];\n` : ""}}\n`;
}
