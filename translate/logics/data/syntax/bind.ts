import type { Notes } from "../../../../bes/base/errors.js";
import { ParseError } from "../../../formula/parse.js";
import { infixLevel, PREFIX_LEVEL } from "./precedence.js";
import { print } from "./print.js";
import { bodyOf, descendants, errorAt, union, type Placed, type Syntax, type Variable } from "./tree.js";

export interface BindOptions {
  readonly maxNesting: number;
  readonly notes?: Notes;
  /** Tells whether a name means something without any binder. */
  readonly isDeclared?: (name: string) => boolean;
}

export function tooDeep(where: Placed, maxNesting: number): Error {
  return errorAt(where, `this is nested more than ${maxNesting} levels deep; raise --max-nesting`);
}

/** Gives operators their operands, and names their variables. `outer` are in scope throughout. */
export function bind(syntax: Syntax, options: BindOptions, outer: readonly Variable[] = []): Syntax {
  const binder = new Binder(options);
  return binder.within(outer, () => binder.bind(syntax, 0));
}

const binds = (syntax: Syntax, name: string): boolean => syntax.variables.some((variable) => variable.name === name);

/** Whether a name is free in the unbound `tokens` from index `from` on. */
function mentions(tokens: readonly Syntax[], from: number, name: string): boolean {
  for (let index = from; index < tokens.length; index++) {
    const token = tokens[index];
    if ((token.kind === "name" || token.kind === "call") && token.text === name) return true;
    const shadowed = binds(token, name);
    if (mentions(shadowed && !token.role ? token.operands.slice(0, -1) : token.operands, 0, name)) return true;
    if (shadowed && token.role) return false;
  }
  return false;
}

function complete(syntax: Syntax, operands: readonly Syntax[], variable?: Variable): Syntax {
  const lists = operands.map(({ free }) => free);
  if (syntax.variables.length > 0) lists.push((lists.pop() ?? []).filter((each) => !syntax.variables.includes(each)));
  if (variable) lists.push([variable]);
  // The fields come in the grammar's order, so that all nodes have one layout.
  const { source, at, kind, text, end, variables } = syntax;
  return { source, at, kind, text, end, operands, variables, role: undefined, variable, free: union(lists) };
}

interface Cursor {
  readonly tokens: readonly Syntax[];
  next: number;
  /** The first binder that ended before the chain did, and the operator that ended it. */
  cut?: readonly [Syntax, Syntax];
  /** For each name, the last token in which it is written. It keeps long chains of binders linear. */
  lastUse?: Map<string, number>;
}

class Binder {
  private readonly scope = new Map<string, Variable[]>();

  constructor(private readonly options: BindOptions) {}

  within(variables: readonly Variable[], body: () => Syntax): Syntax {
    for (const variable of variables) {
      this.scope.set(variable.name, [...(this.scope.get(variable.name) ?? []), variable]);
    }
    const result = body();
    for (const { name } of variables) this.scope.get(name)?.pop();
    return result;
  }

  bind(syntax: Syntax, depth: number): Syntax {
    this.checkDepth(syntax, depth);
    if (syntax.kind === "chain") return this.chain(syntax.operands, depth);
    const visible = this.scope.get(syntax.text);
    if (syntax.kind === "name")
      return complete(
        syntax,
        [],
        visible?.findLast(({ isFixpoint }) => !isFixpoint),
      );
    if (syntax.kind === "call" && !visible?.length) {
      const text = syntax.operands.length > 0 ? syntax.source.text.slice(syntax.at, syntax.end).trim() : syntax.text;
      return this.bind({ ...syntax, kind: "proposition", text, operands: [] }, depth);
    }
    if (syntax.kind === "proposition") this.checkProposition(syntax);
    const operands = syntax.operands.map((operand) =>
      this.within(operand === bodyOf(syntax) ? syntax.variables : [], () => this.bind(operand, depth + 1)),
    );
    return complete(syntax, operands, syntax.kind === "call" ? visible?.at(-1) : undefined);
  }

  private checkDepth(syntax: Syntax, depth: number): void {
    if (depth > this.options.maxNesting) throw tooDeep(syntax, this.options.maxNesting);
  }

  /** The model reads a proposition's text, and knows nothing of the formula's variables. */
  private checkProposition(syntax: Syntax): void {
    if (syntax.source.text[syntax.at] === '"') return;
    if (/^(?:[AEXFG]+\s*\(|[AE]\[.*\s[URW][\s[(])/s.test(syntax.text) && !this.scope.get(syntax.text[0])?.length) {
      const message = `expected a mu-calculus formula, but no fixpoint binds ${/^\w+/.exec(syntax.text)?.[0]}`;
      throw new ParseError(message, syntax.source.place(syntax.at));
    }
    for (const [name] of syntax.text.matchAll(/(?<![\w'.])[a-z_][\w']*/gi)) {
      const variable = this.scope.get(name)?.at(-1);
      if (!variable) continue;
      const advice = variable.isFixpoint
        ? `expected the fixpoint variable ${name} alone, or with data expressions in brackets`
        : `${name} is a data variable; expected val(…) round a condition on data`;
      throw errorAt(syntax, advice);
    }
  }

  private chain(tokens: readonly Syntax[], depth: number): Syntax {
    const cursor: Cursor = { tokens, next: 0 };
    const result = this.climb(cursor, 0, 0, depth);
    if (cursor.cut && this.options.notes) {
      const [{ kind, variables, source, at }, operator] = cursor.cut;
      this.options.notes.warn(
        `as in mCRL2, "${kind} ${variables[0].name}" ends before "${operator.text || operator.kind}": this reads as ` +
          `${print(result, { limit: 200 })}; add brackets to say what you mean`,
        source.place(at),
      );
    }
    return result;
  }

  /** Precedence climbing over operators from level `least`. A binder at the start takes those from level `reach`. */
  private climb(cursor: Cursor, least: number, reach: number, depth: number): Syntax {
    const { tokens } = cursor;
    let left = this.operand(cursor, reach, depth);
    while (cursor.next < tokens.length && infixLevel(tokens[cursor.next]) >= least) {
      const operator = tokens[cursor.next];
      const level = infixLevel(operator);
      const operands = [left];
      this.checkDepth(operator, ++depth);
      do {
        cursor.next++;
        operands.push(this.climb(cursor, operator.text === "|>" ? level : level + 1, level, depth));
      } while (operator.kind !== "operator" && tokens[cursor.next]?.kind === operator.kind);
      left = complete(operator, operands);
    }
    return left;
  }

  private operand(cursor: Cursor, reach: number, depth: number): Syntax {
    const token = cursor.tokens[cursor.next++];
    if (!token.role) return this.bind(token, depth);
    this.checkDepth(token, depth);
    const leading = token.operands.map((operand) => this.bind(operand, depth + 1));
    const isBinder = token.variables.length > 0;
    const level = !isBinder ? PREFIX_LEVEL : this.needsWideScope(token, cursor, reach) ? 0 : reach;
    const body = this.within(token.variables, () => this.climb(cursor, level, level, depth + 1));
    if (isBinder && cursor.next < cursor.tokens.length) cursor.cut ??= [token, cursor.tokens[cursor.next]];
    return complete(token, [...leading, body]);
  }

  /** After a tighter operator a binder ends where that operator's operand does, unless a variable is then unbound. */
  private needsWideScope(binder: Syntax, cursor: Cursor, reach: number): boolean {
    if (reach === 0) return false;
    const { tokens, next } = cursor;
    const lastUse = (cursor.lastUse ??= new Map(
      tokens.flatMap((token, index) => Array.from(descendants(token), ({ text }) => [text, index])),
    ));
    let end = next;
    while (end < tokens.length && !(tokens[end].role === "infix" && infixLevel(tokens[end]) < reach)) end++;
    return binder.variables.some(
      ({ name, isFixpoint }) =>
        (lastUse.get(name) ?? -1) >= end &&
        !this.scope.get(name)?.length &&
        (isFixpoint || !this.options.isDeclared?.(name)) &&
        mentions(tokens, end, name),
    );
  }
}
