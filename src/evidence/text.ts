import { abridged } from "../../bes/base/printable.js";
import { markedPlaces } from "../draw/marking.js";
import type { Annotation } from "./annotation.js";
import type { Trace, TraceStep } from "./trace.js";

/** The reason for a verdict. */
export interface Explanation extends Trace {
  readonly kind: "witness" | "counterexample";
  /** The states that the whole reason visits, of which a tree may show only a few. */
  readonly size: number;
}

const TEXT_WIDTH = 160;
/** A longer path is printed without its middle. */
const MAX_PRINTED_STEPS = 200;
const MAX_PRINTED_ANNOTATIONS = 12;
export const ENDINGS = { shown: "covered elsewhere", cut: "and so on" };
const ANNOTATION_PREFIXES: Record<Annotation["kind"], string> = {
  holds: "holds: ",
  fails: "fails: ",
  fair: "fairness met: ",
  detail: "",
};

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function headline({ kind, steps, loop, branches, size }: Explanation): string {
  const length = steps.length - 1;
  const title = kind === "witness" ? "Witness" : "Counterexample";
  if (branches) return `${title}: a tree over ${counted(size, "state")}.`;
  if (length < 0) return `${title}: no initial state counts.`;
  if (loop !== undefined)
    return `${title}: a stem of ${counted(loop, "step")} and a loop of ${counted(length - loop, "step")}.`;
  return `${title}: ${length === 0 ? "the initial state" : `a path of ${counted(length, "step")}`}.`;
}

export function explanationLines(explanation: Explanation): string[] {
  return [headline(explanation), ...traceLines(explanation, "  ", undefined, 0)];
}

export function annotationText({ kind, text }: Annotation): string {
  return ANNOTATION_PREFIXES[kind] + abridged(text, TEXT_WIDTH);
}

/** Plain propositions are always shown; other facts, such as `x = 3`, when they change. */
function shownFacts(facts: readonly string[], before: readonly string[] = []): string[] {
  const nameOf = (fact: string): string | undefined => /^(.*?) = /.exec(fact)?.[1];
  const earlier = new Set(before);
  const names = new Set(facts.map(nameOf));
  const gone = before.map(nameOf).filter((name) => name !== undefined && !names.has(name));
  return [...facts.filter((fact) => !fact.includes(" ") || !earlier.has(fact)), ...gone.map((name) => `no ${name}`)];
}

/** The name and the facts to show for an entry. A net's marking is shown whole if short, and else by its changes. */
export function stateParts(
  { state, facts }: TraceStep,
  before: TraceStep | undefined,
): [name: string, facts: string[]] {
  const isMarking = markedPlaces(state, facts) !== undefined;
  if (isMarking && (state.length <= TEXT_WIDTH || !before)) return [state, []];
  return [isMarking ? "…" : state, shownFacts(facts, before?.facts)];
}

function arrow({ action, weight }: TraceStep, total: number): string {
  if (action === undefined) return "";
  const label = [action, weight === undefined ? "" : `weight ${weight}, sum ${total}`].filter(Boolean).join(", ");
  return label === "" ? "--> " : `--${label}--> `;
}

function traceLines(trace: Trace, indent: string, parent: TraceStep | undefined, weightBefore: number): string[] {
  const { steps, loop, branches = [], omitted, stops } = trace;
  const lines: string[] = [];
  const hidden = steps.length - MAX_PRINTED_STEPS;
  let total = weightBefore;
  let previous = parent;
  steps.forEach((step, index) => {
    total += step.weight ?? 0;
    const intoMiddle = index - MAX_PRINTED_STEPS / 2;
    if (intoMiddle === 0 && hidden > 0) lines.push(`${indent}… ${counted(hidden, "step")}; --json gives them all`);
    const isShown = intoMiddle < 0 || intoMiddle >= hidden || step.remarks.length > 0 || index === loop;
    if (!isShown) return;
    const closesLoop = loop !== undefined && index === steps.length - 1;
    const staysPut = index === 0 && parent !== undefined && step.action === undefined;
    const ending = index === steps.length - 1 ? stops : undefined;
    const asides = [
      step.repeats && "the deadlock repeats",
      closesLoop && "back at the start of the loop",
      ending && ENDINGS[ending],
    ].filter(Boolean);
    const [name, facts] = stateParts(step, previous);
    const isBare = facts.length === 0 || ((closesLoop || staysPut || ending === "shown") && name === step.state);
    const state = `${staysPut ? "in " : ""}${name}${isBare ? "" : ` {${facts.join(", ")}}`}`;
    lines.push(`${indent}${arrow(step, total)}${state}${asides.length > 0 ? ` (${asides.join("; ")})` : ""}`);
    const notes = step.remarks.map(annotationText);
    const extra = notes.length - MAX_PRINTED_ANNOTATIONS;
    if (extra > 1) notes.splice(MAX_PRINTED_ANNOTATIONS / 2, extra, `… ${extra} more`);
    for (const annotation of notes) lines.push(`${indent}    ${annotation}`);
    if (index === loop) lines.push(`${indent}loop:`);
    previous = step;
  });
  for (const branch of branches) {
    const [first, ...rest] = traceLines(branch, "", steps.at(-1), total);
    lines.push(`${indent}* ${first}`, ...rest.map((line) => `${indent}  ${line}`));
  }
  if (omitted) lines.push(`${indent}* … and ${omitted} more`);
  return lines;
}
