import type { Program } from "./program.js";
import { CHOICE, CONSTANT, LABELLED, NIL, PARALLEL, PREFIX, RENAMED, UNRESTRICTED, type ProcessTerm } from "./terms.js";

const LONGEST_NAME = 240;
const LISTED_CHANNELS = 4;
const LISTED_COPIES = 3;

/** How tightly a place binds, loosest first. */
const [IN_CHOICE, IN_PARALLEL, AFTER_PREFIX, BEFORE_POSTFIX] = [0, 1, 2, 3];

/**
 * A term in the file's syntax. `named` gives the terms that are the unfolding of a definition. A long name is cut, and
 * then ends in the term's number, which keeps it unique.
 */
export function termName(program: Program, root: ProcessTerm, named: ReadonlyMap<ProcessTerm, string>): string {
  const { terms, dialect } = program;
  const channelName = (channel: number): string => program.channels[channel];
  const propositionName = (proposition: number): string => program.propositions.values[proposition];
  let text = "";

  function restrictionText(restriction: number): string {
    const channels = terms.restrictions.values[restriction];
    const [least] = channels;
    const shown = channels.size <= LISTED_CHANNELS ? [...channels] : [least];
    const alike = terms.restrictions.values.findIndex((other) => other.size > LISTED_CHANNELS && other.has(least));
    const rest = shown.length === channels.size ? "" : `, …${alike === restriction ? "" : restriction}`;
    return program.setNames.get(restriction) ?? `{${shown.map(channelName).join(", ")}${rest}}`;
  }

  function renamingText(renaming: number): string {
    const { channels, propositions } = terms.renamings.values[renaming];
    return [
      ...[...channels].map(([from, to]) =>
        dialect === "ccs" ? `${channelName(to)}/${channelName(from)}` : `${channelName(from)} -> ${channelName(to)}`,
      ),
      ...[...propositions].map(([from, to]) => `${propositionName(from)} => ${propositionName(to)}`),
    ].join(", ");
  }

  function writeParts(term: ProcessTerm, isRunning: boolean, depth: number, place: number): void {
    for (let field = 1; field < terms.fieldCount(term) && text.length <= LONGEST_NAME; field += 2) {
      const copies = terms.field(term, field + 1);
      const isPower = copies > LISTED_COPIES;
      for (let copy = 0; copy < (isPower ? 1 : copies); copy++) {
        if (field > 1 || copy > 0) text += " | ";
        write(terms.field(term, field), isPower ? BEFORE_POSTFIX : place, isRunning, depth);
      }
      if (isPower) text += `^${copies}`;
    }
  }

  function write(term: ProcessTerm, place: number, isRunning: boolean, depth: number): void {
    if (text.length > LONGEST_NAME) return;
    if (++depth > LONGEST_NAME) return void (text = text.padEnd(LONGEST_NAME + 1, "("));
    const name = term === NIL ? "0" : isRunning ? named.get(term) : undefined;
    if (name !== undefined) return void (text += name);
    const kind = terms.kind(term);
    const first = terms.field(term, 0);
    const isBracketed =
      kind === CHOICE
        ? depth > 1
        : kind === PARALLEL
          ? first === UNRESTRICTED && place > IN_PARALLEL
          : (kind === PREFIX || kind === LABELLED) && place > AFTER_PREFIX;
    if (isBracketed) text += "(";
    if (kind === CONSTANT) text += program.definitions.text(first);
    else if (kind === PREFIX || kind === LABELLED) {
      if (kind === LABELLED) text += `${propositionName(first)}:`;
      else {
        const { action, weight } = program.labels[first];
        text += dialect === "ccs" ? `${action}.` : `<${action}${weight === 0 ? "" : `,${weight}`}>.`;
      }
      write(terms.field(term, 1), AFTER_PREFIX, false, depth);
    } else if (kind === CHOICE) {
      for (let field = 0; field < terms.fieldCount(term) && text.length <= LONGEST_NAME; field++) {
        if (field > 0) text += " + ";
        write(terms.field(term, field), IN_CHOICE, false, depth);
      }
    } else if (kind === RENAMED) {
      write(terms.field(term, 1), BEFORE_POSTFIX, isRunning, depth);
      text += `[${renamingText(first)}]`;
    } else if (first === UNRESTRICTED) writeParts(term, isRunning, depth, IN_PARALLEL);
    else {
      const isSingle = terms.fieldCount(term) === 3 && terms.field(term, 2) === 1;
      if (!isSingle) text += "(";
      writeParts(term, isRunning, depth, isSingle ? BEFORE_POSTFIX : IN_PARALLEL);
      text += `${isSingle ? "" : ")"} \\ ${restrictionText(first)}`;
    }
    if (isBracketed) text += ")";
  }

  write(root, IN_CHOICE, true, 0);
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…${root}` : text;
}
