import { actionParts } from "../../model/actions.js";
import type { DataTerm, Value, ValueTable } from "./values.js";

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

interface Frame {
  readonly head: string;
  readonly opener: string;
  readonly items: Value[];
}

function leaf(text: string, table: ValueTable): Value {
  if (/^(0|-?[1-9]\d*)(\/1)?$/.test(text)) return BigInt(text.split("/")[0]);
  return text === "true" || text === "false" ? text === "true" : table.term(text);
}

function close({ head, opener, items }: Frame, table: ValueTable): Value {
  if (head === "" && opener === "[") return table.list(items);
  // A colon marks a bag or a set given by a condition, whose elements are not the items.
  const listsElements = !items.some((item) => typeof item === "object" && (item as DataTerm).name.includes(":"));
  if (head === "" && opener === "{" && listsElements) return table.set(items);
  return table.term(opener === "(" && items.length > 0 ? head : head + opener, items);
}

/** One pass with a stack of open brackets. Undefined if the text is no term. */
function readTerm(text: string, table: ValueTable): Value | undefined {
  const open: Frame[] = [];
  let word = "";
  let last: Value | undefined;
  for (const [token] of text.matchAll(/[^()[\]{},]+|./g)) {
    if (CLOSERS.has(token)) {
      // Brackets after brackets, as in a function update, apply what came before.
      open.push({ head: last === undefined ? word : "@", opener: token, items: last === undefined ? [] : [last] });
      [word, last] = ["", undefined];
    } else if (",)]}".includes(token)) {
      const frame = open.at(-1);
      if (!frame || (token !== "," && token !== CLOSERS.get(frame.opener))) return undefined;
      if (last !== undefined || word !== "") frame.items.push(last ?? leaf(word, table));
      else if (token === "," || frame.items.length > 0) return undefined;
      [word, last] = ["", token === "," ? undefined : close(open.pop() as Frame, table)];
    } else if (last === undefined) word = token;
    else last = table.term(`@${token}`, [last]);
  }
  return open.length === 0 ? last : undefined;
}

/** The actions of a label such as `put(cross, 3, [1])|tick`, as terms. Any other text is an action without data. */
export function readLabel(label: string, table: ValueTable): DataTerm[] {
  return actionParts(label).map(
    (part) => (part.endsWith(")") ? readTerm(part, table) : undefined) ?? table.term(part),
  ) as DataTerm[];
}
