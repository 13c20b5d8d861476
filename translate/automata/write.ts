import { DOT_FONT, dotHtml, dotString } from "../../bes/formats/dot-writer.js";
import { abridged, printable } from "../../bes/base/printable.js";
import { acceptanceOf, type Automaton, type Edge } from "./automaton.js";
import { NEVER, type Guard, type Guards } from "./guards.js";
import { isAccepting, type AutomatonKind } from "./kinds.js";

/** An automaton with what it takes to show it. A satellite has no acceptance condition. */
export interface NamedAutomaton {
  readonly automaton: Automaton;
  readonly kind: AutomatonKind | "satellite";
  readonly name: string;
  /** Each letter's text, and that text as it stands in a guard. */
  readonly letters: readonly { readonly name: string; readonly inGuard: string }[];
  readonly stateNames?: readonly string[];
}

interface PlainEdge {
  readonly target: number;
  readonly guard: Guard;
  readonly marks: readonly number[];
}

/** With more marks that depend on the letter, an edge is written once for each, not once for each subset. */
const MOST_MARKS_COMBINED = 3;

function plainEdges(guards: Guards, { target, guard, marks }: Edge): PlainEdge[] {
  const always = [...marks.keys()].filter((mark) => marks[mark] === guard);
  const varying = [...marks.keys()].filter((mark) => marks[mark] !== guard && marks[mark] !== NEVER);
  let parts = [{ guard, marks: always }];
  if (varying.length > MOST_MARKS_COMBINED) {
    const unmarked = varying.reduce((rest, mark) => guards.without(rest, marks[mark]), guard);
    parts = [
      ...varying.map((mark) => ({ guard: marks[mark], marks: [...always, mark] })),
      { guard: unmarked, marks: always },
    ];
  } else {
    for (const mark of varying) {
      parts = parts.flatMap((part) => [
        { guard: guards.and(part.guard, marks[mark]), marks: [...part.marks, mark] },
        { guard: guards.without(part.guard, marks[mark]), marks: part.marks },
      ]);
    }
  }
  return parts
    .filter((part) => part.guard !== NEVER)
    .map((part) => ({ target, guard: part.guard, marks: part.marks.toSorted((a, b) => a - b) }));
}

/** Each state as the automaton's kind shows it: marks and labels sit on the state or on its edges. */
function statesOf({ automaton, kind }: NamedAutomaton): { accepting: boolean; label?: Guard; edges: PlainEdge[] }[] {
  const onEdges = kind === "tgba" || kind === "testing";
  return automaton.edges.map((own, state) => ({
    accepting: !onEdges && kind !== "satellite" && isAccepting(automaton, state),
    label: kind === "state-labelled" ? own[0]?.guard : undefined,
    edges: own.flatMap((edge) => (onEdges ? plainEdges(automaton.guards, edge) : [{ ...edge, marks: [] }])),
  }));
}

const quoted = (text: string): string => `"${printable(text).replace(/["\\]/g, "\\$&")}"`;
const markSet = (marks: readonly number[]): string => (marks.length > 0 ? ` {${marks.join(" ")}}` : "");

function acceptanceLines({ kind, automaton: { markCount } }: NamedAutomaton): string[] {
  if (kind === "satellite") return ["acc-name: all", "Acceptance: 0 t"];
  const condition = Array.from({ length: markCount }, (_, mark) => `Inf(${mark})`).join("&");
  return [
    `acc-name: ${markCount === 1 ? "Buchi" : `generalized-Buchi ${markCount}`}`,
    `Acceptance: ${markCount} ${condition}`,
  ];
}

/** The Hanoi Omega-Automata format, version 1. */
export function writeHoa(named: NamedAutomaton): string {
  const { automaton, kind, name, letters, stateNames } = named;
  const label = (guard: Guard): string => `[${automaton.guards.print(guard, String, ["f", "t"])}] `;
  const isWeak = acceptanceOf(automaton).needed.every((marks) => !marks?.length);
  const properties = [
    kind === "state-labelled" ? "state-labels" : "trans-labels",
    "explicit-labels",
    kind === "tgba" || kind === "testing" ? "trans-acc" : "state-acc",
    ...(kind === "satellite" ? ["deterministic", "complete"] : isWeak ? ["inherently-weak"] : []),
  ];
  const body = statesOf(named).flatMap(({ accepting, label: own, edges }, state) => [
    `State: ${own === undefined ? "" : label(own)}${state}${stateNames ? ` ${quoted(stateNames[state])}` : ""}${accepting ? " {0}" : ""}`,
    ...edges.map(({ guard, target, marks }) => `${own === undefined ? label(guard) : ""}${target}${markSet(marks)}`),
  ]);
  return [
    "HOA: v1",
    `name: ${quoted(name)}`,
    `States: ${automaton.edges.length}`,
    ...Array.from(new Set(automaton.initial), (state) => `Start: ${state}`),
    [`AP: ${letters.length}`, ...letters.map((letter) => quoted(letter.name))].join(" "),
    ...acceptanceLines(named),
    `properties: ${properties.join(" ")}`,
    "--BODY--",
    ...body,
    "--END--\n",
  ].join("\n");
}

/** Okabe and Ito's, which stay apart under colour blindness. */
const MARK_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const CAPTION_WIDTH = 40;

const inColourOf = (mark: number, text: string): string =>
  `<font color="${MARK_COLOURS[mark % MARK_COLOURS.length]}">${text}</font>`;

/** An HTML-like label with a row for each line. */
function tableOf(lines: readonly string[]): string {
  const rows = lines.map((line) => `<tr><td align="left">${line}</td></tr>`);
  return `<<table border="0" cellspacing="1" cellpadding="1">${rows.join("")}</table>>`;
}

function drawnAcceptance({ kind, automaton: { markCount } }: NamedAutomaton): string[] {
  if (kind === "satellite") return ["deterministic, with no acceptance condition"];
  if (kind === "ba" || kind === "state-labelled") return ["accepts if a double border recurs for ever"];
  if (markCount === 0) return ["accepts every infinite run"];
  const condition = Array.from({ length: markCount }, (_, mark) => inColourOf(mark, `Inf(●${mark})`)).join("&amp; ");
  return [condition, `accepts if ${markCount === 1 ? "the" : "each"} mark recurs for ever`];
}

function clusterLines(named: NamedAutomaton, index: number): string[] {
  const { automaton, name, letters, stateNames } = named;
  const id = (state: number): string => `a${index}s${state}`;
  const text = (guard: Guard): string => automaton.guards.print(guard, (letter) => letters[letter].inGuard);
  const states = statesOf(named).flatMap(({ accepting, label, edges }, state) => {
    const caption = label === undefined ? stateNames?.[state] : text(label);
    const title =
      caption === undefined
        ? `${state}`
        : `${state}\n${label === undefined ? abridged(caption, CAPTION_WIDTH) : caption}`;
    // Parallel edges share an arrow, with a line for each.
    const lines = new Map<number, string[]>();
    for (const { guard, target, marks } of edges) {
      const drawn = marks.map((mark) => inColourOf(mark, `●${mark}`)).join("");
      const line = `${dotHtml(label === undefined ? text(guard) : "")} ${drawn}`;
      lines.set(target, [...(lines.get(target) ?? []), line]);
    }
    return [
      `${id(state)} [label=${dotString(title)}${caption ? `, tooltip=${dotString(caption)}` : ""}${accepting ? ", peripheries=2" : ""}];`,
      ...Array.from(lines, ([target, own]) => `${id(state)} -> ${id(target)} [label=${tableOf(own)}];`),
    ];
  });
  return [
    `label=${tableOf([`<b>${dotHtml(abridged(name, 100))} </b>`, ...drawnAcceptance(named)])};`,
    `a${index}start [shape=point, width=0.08, fillcolor=black, style=filled];`,
    ...Array.from(new Set(automaton.initial), (state) => `a${index}start -> ${id(state)};`),
    ...states,
  ];
}

/** One graph, with a cluster for each automaton. */
export function writeAutomataDot(automata: readonly NamedAutomaton[]): string {
  // Drawn from the left, clusters stack from the bottom up.
  const clusters = [...automata.entries()]
    .reverse()
    .flatMap(([index, named]) => [
      `  subgraph cluster${index} {`,
      ...clusterLines(named, index).map((line) => `    ${line}`),
      "  }",
    ]);
  return [
    "digraph automata {",
    `  graph [rankdir=LR, ${DOT_FONT}, fontsize=12, style=rounded, color="#c5ccd6", nodesep=0.35];`,
    `  node [${DOT_FONT}, fontsize=12, shape=box, style="rounded,filled", fillcolor=white, color="#5f6b7a", width=0.4, height=0.35];`,
    `  edge [${DOT_FONT}, fontsize=11, color="#7b8694", arrowsize=0.7];`,
    ...clusters,
    "}\n",
  ].join("\n");
}
