import { dotString } from "../../bes/formats/dot-writer.js";
import { printable } from "../../bes/base/printable.js";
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

/** One graph, with a cluster for each automaton. */
export function writeAutomataDot(automata: readonly NamedAutomaton[]): string {
  const clusters = automata.flatMap((named, index) => {
    const { automaton, name, letters, stateNames } = named;
    const id = (state: number): string => `a${index}s${state}`;
    const text = (guard: Guard): string => automaton.guards.print(guard, (letter) => letters[letter].inGuard);
    const states = statesOf(named).flatMap(({ accepting, label, edges }, state) => {
      const caption = label === undefined ? stateNames?.[state] : text(label);
      const title = caption === undefined ? `${state}` : `${state}\n${caption}`;
      return [
        `${id(state)} [label=${dotString(title)}${accepting ? ", peripheries=2" : ""}];`,
        ...edges.map(({ guard, target, marks }) => {
          const shown = label === undefined ? text(guard) + markSet(marks) : "";
          return `${id(state)} -> ${id(target)} [label=${dotString(shown)}];`;
        }),
      ];
    });
    const starts = Array.from(new Set(automaton.initial), (state) => `a${index}start -> ${id(state)};`);
    const lines = [`label=${dotString(name)};`, `a${index}start [shape=point];`, ...starts, ...states];
    return [`  subgraph cluster${index} {`, ...lines.map((line) => `    ${line}`), "  }"];
  });
  return ["digraph automata {", "  rankdir=LR;", ...clusters, "}\n"].join("\n");
}
