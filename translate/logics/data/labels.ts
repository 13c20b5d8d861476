import { InputError } from "../../../bes/base/errors.js";
import { Source } from "../../../bes/base/source.js";
import { actionParts } from "../../model/actions.js";
import { setOf } from "./collections.js";
import type { DeclaredAction } from "./declarations.js";
import type { Evaluator } from "./evaluate.js";
import { STANDARD_FUNCTIONS } from "./standard-types.js";
import { shorten } from "./syntax/print.js";
import { descendants, errorAt, type Syntax } from "./syntax/tree.js";
import { listTypes } from "./typecheck.js";
import { ANY, type Type } from "./types.js";
import { Unknown, type Value } from "./values.js";

/** One action of a label, with its arguments evaluated. */
export interface LabelAction {
  readonly name: string;
  readonly args: readonly Value[];
}

const SHOWN_LENGTH = 200;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const WORD = /^[\p{L}\p{N}\p{M}_']+$/u;

/** The text of `f(a, g(b, c))` as "f" and its arguments. Undefined for any other shape. */
function splitCall(text: string): [name: string, args: string[]] | undefined {
  const open = text.indexOf("(");
  if (open < 0 || !text.endsWith(")")) return undefined;
  const args: string[] = [];
  for (let at = open + 1, from = at, depth = 0; at < text.length; at++) {
    const isLast = at === text.length - 1;
    if (depth === 0 && (text[at] === "," || isLast)) {
      // The comma in `lambda x, y: Nat. x` parts no arguments.
      if (!isLast && /^(lambda|forall|exists) [^.]*$/.test(text.slice(from, at))) continue;
      args.push(text.slice(from, at));
      from = at + 1;
    } else if ("([{".includes(text[at])) depth++;
    else if (")]}".includes(text[at]) && (--depth < 0 || isLast)) return undefined;
  }
  return args.length === 0 || args.includes("") ? undefined : [text.slice(0, open), args];
}

/** Reads the arguments in labels as data expressions, and holds them against the `act` declarations. */
export class LabelReader {
  /** The constants that stand for arguments that are no expressions, such as `1.5` or `x y`. */
  readonly uninterpreted = new Set<Value>();

  /** By label: a number or a Boolean that was computed for an action that is not declared, as in `move(1-2)`. */
  readonly computed = new Map<string, Value>();

  constructor(
    private readonly evaluator: Evaluator,
    /** Gives a bound expression, or throws an InputError. */
    private readonly parse: (source: Source) => Syntax,
  ) {}

  /** The actions of a label such as `put(cross, {1} + {2})|tick`. A text of any other shape is an action without data. */
  read(label: string): LabelAction[] {
    return actionParts(label).map((part) => {
      const [name, texts] = splitCall(part) ?? [part, []];
      const overloads = this.evaluator.specification.actions.get(name);
      const args = overloads
        ? this.declared(texts, overloads, label)
        : texts.map((text) => this.undeclared(text, label));
      return { name, args };
    });
  }

  private declared(texts: readonly string[], overloads: readonly DeclaredAction[], label: string): Value[] {
    const { specification } = this.evaluator;
    const candidates = overloads.filter(({ parameters }) => parameters.length === texts.length);
    const plain = texts.map((text) => this.plainValue(text));
    const takesPlain = ({ parameters }: DeclaredAction): boolean =>
      plain.every((value, index) => value !== undefined && specification.hasType(value, parameters[index]));
    if (candidates.some(takesPlain)) return plain as Value[];
    let fault = "";
    for (const { parameters } of candidates) {
      try {
        return texts.map((text, index) => this.evaluated(text, parameters[index], label) ?? unreadable(label));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fault ||= `: ${error.message}`;
      }
    }
    const sorts = overloads.map(({ parameters }) => listTypes(parameters) || "no argument").join(" or ");
    const message = `the label "${shorten(label, SHOWN_LENGTH)}" does not fit this action, which takes ${sorts}${fault}`;
    throw errorAt(candidates[0] ?? overloads[0], message);
  }

  private undeclared(text: string, label: string): Value {
    const { table } = this.evaluator;
    try {
      const plain = this.plainValue(text);
      const value = plain ?? this.evaluated(text, ANY, label);
      if (plain === undefined && value !== undefined && typeof value !== "object") this.computed.set(label, value);
      if (value !== undefined) return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const constant = table.term(text);
    if (!WORD.test(text)) this.uninterpreted.add(constant);
    return constant;
  }

  /** Undefined if the text is no expression. Throws if it is one of another sort. */
  private evaluated(text: string, type: Type, label: string): Value | undefined {
    const { evaluator } = this;
    const { checker } = evaluator.specification;
    // The parser would take the rest for a comment.
    if (text.includes("%")) return undefined;
    let syntax: Syntax;
    try {
      syntax = this.parse(new Source("label", text));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
    checker.check(syntax, type);
    // The values of an undeclared sort come from the labels, so no label may need them.
    const variables = [...descendants(syntax)].flatMap((each) => each.variables).filter(({ sort }) => sort);
    const open = variables.map((each) => checker.typeOfVariable(each)).find(({ kind }) => kind === "undeclared");
    if (open) return unreadable(label, `the sort ${open.name} is not declared; name the specification with --data`);
    const value = evaluator.value(syntax, new Map());
    return value instanceof Unknown ? unreadable(label, value.reason) : value;
  }

  /**
   * The value of a text that holds only integers, Booleans, lists, sets and free constructors, as most labels do. This
   * is many times faster than the parser, and needs no deep stack.
   */
  private plainValue(text: string): Value | undefined {
    const { table } = this.evaluator;
    const open: { readonly head: string; readonly opener: string; readonly items: Value[] }[] = [];
    let word = "";
    let last: Value | undefined;
    for (const token of text.match(/[^()[\]{},]+|./g) ?? []) {
      if (token in CLOSERS && token.length === 1) {
        if (last !== undefined || (token === "(") === (word === "")) return undefined;
        open.push({ head: word, opener: token, items: [] });
        word = "";
      } else if (token.length === 1 && ",)]}".includes(token)) {
        const frame = open.at(-1);
        if (!frame || (token !== "," && token !== CLOSERS[frame.opener])) return undefined;
        const item = last ?? this.plainTerm(word, []);
        if (item !== undefined) frame.items.push(item);
        else if (word !== "" || ",)".includes(token) || frame.items.length > 0) return undefined;
        [word, last] = ["", undefined];
        if (token === ",") continue;
        const { head, items } = frame;
        open.pop();
        last = token === "]" ? table.list(items) : token === "}" ? setOf(items, table) : this.plainTerm(head, items);
        if (last === undefined || last instanceof Unknown) return undefined;
      } else if (last === undefined) word = token;
      else return undefined;
    }
    return open.length === 0 ? (last ?? this.plainTerm(word, [])) : undefined;
  }

  private plainTerm(name: string, args: readonly Value[]): Value | undefined {
    const { specification, table } = this.evaluator;
    if (args.length === 0 && /^(0|-?[1-9]\d*)$/.test(name)) return BigInt(name);
    if (args.length === 0 && (name === "true" || name === "false")) return name === "true";
    if (!WORD.test(name) || STANDARD_FUNCTIONS.has(`${name}/${args.length}`)) return undefined;
    const overloads = specification.functions.get(name) ?? [];
    const isFree = overloads.every((each) => each.isConstructor && !specification.rules.has(each));
    return isFree ? table.term(name, args) : undefined;
  }
}

export function unreadable(label: string, reason = "an argument is no data expression"): Unknown {
  return new Unknown(`the label "${shorten(label, SHOWN_LENGTH)}" cannot be evaluated: ${reason}`);
}
