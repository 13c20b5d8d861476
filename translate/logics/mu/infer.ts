import { append } from "../data/declarations.js";
import type { LabelAction } from "../data/labels.js";
import type { Specification } from "../data/specification.js";
import type { Syntax } from "../data/syntax/tree.js";
import { domainOf, UNDECLARED_TERM, type Type } from "../data/types.js";
import { BAG, COFINITE, CONS, DataTerm, EMPTY, fractionOf, SET, Unknown, unroll } from "../data/values.js";
import type { Value, ValueTable } from "../data/values.js";

/** An argument of an action or a constructor, as `put/2#0`. The elements of a container there are at `put/2#0[]`. */
type Position = string;

const positionOf = (name: string, arity: number, index: number): Position => `${name}/${arity}#${index}`;

function elementsOf(value: Value): readonly Value[] | undefined {
  if (!(value instanceof DataTerm)) return undefined;
  if (value.name === CONS || value.name === EMPTY) return unroll(value)[0];
  if (value.name === BAG) return value.args.filter((_, at) => at % 2 === 0);
  return value.name === SET || value.name === COFINITE ? value.args : undefined;
}

/** The values that the labels show at each position, in the order in which they come. */
function valuesByPosition(actions: readonly LabelAction[]): Map<Position, Set<Value>> {
  const positions = new Map<Position, Set<Value>>();
  const pending: [Position, Value][] = [];
  const addArguments = ({ name, args }: LabelAction): void =>
    args.forEach((arg, index) => pending.push([positionOf(name, args.length, index), arg]));
  actions.forEach(addArguments);
  for (const [position, value] of pending) {
    const values = positions.get(position) ?? new Set();
    if (value instanceof Unknown || values.has(value)) continue;
    positions.set(position, values.add(value));
    const elements = elementsOf(value);
    for (const element of elements ?? []) pending.push([`${position}[]`, element]);
    if (!elements && value instanceof DataTerm && !value.call && !fractionOf(value)) addArguments(value);
  }
  return positions;
}

/**
 * The values of an undeclared sort: those that labels show where the formula or a declaration puts the sort, those that
 * its variables are compared with, and then all of their kind that share a position with any of these.
 */
export function inferValues(
  sort: Type,
  formula: readonly Syntax[],
  actions: readonly LabelAction[],
  specification: Specification,
  table: ValueTable,
): Value[] {
  const { checker } = specification;
  const positions = valuesByPosition(actions);
  const found = new Set<Value>();
  const takeAt = (position: Position, type: Type): void => {
    if (type === sort) for (const value of positions.get(position) ?? []) found.add(value);
    else if (type.kind === "container") takeAt(`${position}[]`, type.element);
  };
  const takeArguments = (name: string, types: readonly Type[]): void =>
    types.forEach((type, index) => takeAt(positionOf(name, types.length, index), type));
  const typesOf = (args: readonly Syntax[]): Type[] =>
    args.map((arg) => checker.typingOf(arg)?.type ?? UNDECLARED_TERM);
  for (const [name, overloads] of specification.actions)
    for (const each of overloads) takeArguments(name, each.parameters);
  for (const [name, overloads] of specification.functions)
    for (const each of overloads) if (each.isConstructor) takeArguments(name, domainOf(each.type));
  for (const syntax of formula) {
    const { kind, text, operands } = syntax;
    if (kind === "action") takeArguments(text, typesOf(operands));
    else if (kind === "apply" && checker.typingOf(syntax)?.applies?.isConstructor)
      takeArguments(operands[0].text, typesOf(operands.slice(1)));
  }
  if (found.size === 0) return [];
  for (const { kind, text, operands } of formula) {
    if (kind !== "operator" || (text !== "==" && text !== "!=") || !typesOf(operands).includes(sort)) continue;
    for (const each of operands)
      if (each.kind === "name" && checker.typingOf(each)?.type === UNDECLARED_TERM) found.add(table.term(each.text));
  }

  const holders = new Map<Value, Set<Value>[]>();
  for (const values of positions.values()) {
    for (const value of values) append(holders, value, values);
  }
  const kinds = new Set([...found].map((value) => typeof value));
  const taken = new Set<Set<Value>>();
  for (const value of found) {
    for (const values of holders.get(value) ?? []) {
      if (taken.has(values)) continue;
      taken.add(values);
      for (const other of values) if (kinds.has(typeof other)) found.add(other);
    }
  }
  return [...found];
}
