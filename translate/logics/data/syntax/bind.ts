import type { Budget } from "../../../../bes/base/budget.js";
import type { Notes } from "../../../../bes/base/errors.js";
import { ParseError } from "../../../formula/parse.js";
import { infixLevel, PREFIX_LEVEL } from "./precedence.js";
import { print } from "./print.js";
import { bodyOf, descendants, errorAt, union, type Placed, type Syntax, type Variable } from "./tree.js";

export interface BindOptions {
  readonly maxNesting: number;
  readonly budget?: Budget;
  readonly notes?: Notes;
  /** Tells whether a name means something without any binder. */
  readonly isDeclared?: (name: string) => boolean;
  /** Tells whether a name in a state formula is a Boolean function, and no proposition. */
  readonly isCondition?: (name: string) => boolean;
  /** True if the text is known to be no path formula, in which `[]` would mean "always". */
  readonly isMuCalculus?: boolean;
}

export function tooDeep(where: Placed, maxNesting: number): Error {
  return errorAt(where, `this is nested more than ${maxNesting} levels deep; raise --max-nesting`);
}

/** Gives operators their operands, and names their variables. `outer` are in scope throughout. */
export function bind(syntax: Syntax, options: BindOptions, outer: readonly Variable[] = []): Syntax {
  const binder = new Binder(options);
  return binder.within(outer, () => binder.bind(syntax, 0));
}

/** A call or an action as `val(…)` of the data expression that is written alike. */
export function asCondition(syntax: Syntax): Syntax {
  const name: Syntax = { ...syntax, kind: "name", operands: [] };
  const applied: Syntax = { ...syntax, kind: "apply", text: "", operands: [name, ...syntax.operands] };
  return { ...syntax, kind: "val", text: "", operands: [syntax.operands.length > 0 ? applied : name] };
}

const binds = (syntax: Syntax, name: string): boolean => syntax.variables.some((variable) => variable.name === name);

/** Whether a name is free in the unbound `tokens` from index `from` on. */
function mentions(tokens: readonly Syntax[], from: number, name: string): boolean {
  for (let index = from; index < tokens.length; index++) {
    const token = tokens[index];
    if (["name", "call"].includes(token.kind) && token.text === name) return true;
    const shadowed = binds(token, name);
    if (mentions(shadowed && !token.role ? token.operands.slice(0, -1) : token.operands, 0, name)) return true;
    if (shadowed && token.role) return false;
  }
  return false;
}

export function complete(syntax: Syntax, operands: readonly Syntax[], variable?: Variable): Syntax {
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
  /** True if every binder reaches to the end of the chain. */
  readonly isWide: boolean;
}

class Binder {
  private readonly scope = new Map<string, Variable[]>();
  /** How many are in scope. */
  private fixpoints = 0;

  constructor(private readonly options: BindOptions) {}

  within(variables: readonly Variable[], body: () => Syntax): Syntax {
    for (const variable of variables) {
      this.scope.set(variable.name, [...(this.scope.get(variable.name) ?? []), variable]);
    }
    const isFixpoint = Number(variables[0]?.isFixpoint ?? false);
    this.fixpoints += isFixpoint;
    const result = body();
    this.fixpoints -= isFixpoint;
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
      if (this.options.isCondition?.(syntax.text)) return this.bind(asCondition(syntax), depth);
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
    this.options.budget?.spend(20);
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
    const { needsWide, other } = this.shortBinders(tokens);
    const cursor: Cursor = { tokens, next: 0, isWide: needsWide !== undefined };
    const result = this.climb(cursor, 0, 0, depth);
    const warn = ({ source, at }: Syntax, cause: string): void =>
      this.options.notes?.warn(
        `${cause}: this reads as ${print(result, { limit: 200 })}; add brackets to say what you mean`,
        source.place(at),
      );
    const quoted = ({ kind, variables }: Syntax): string => `"${kind} ${variables[0].name}"`;
    if (cursor.cut) {
      const [binder, operator] = cursor.cut;
      warn(binder, `as in mCRL2, ${quoted(binder)} ends before "${operator.text || operator.kind}"`);
    } else if (needsWide && other) warn(other, `${quoted(other)} reaches to the end, as ${quoted(needsWide)} must`);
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
    if (token.text !== "" && (token.kind === "box" || token.kind === "diamond")) this.checkUnderFixpoint(token);
    const leading = token.operands.map((operand) => this.bind(operand, depth + 1));
    const isBinder = token.variables.length > 0;
    const level = !isBinder ? PREFIX_LEVEL : cursor.isWide ? 0 : reach;
    const body = this.within(token.variables, () => this.climb(cursor, level, level, depth + 1));
    if (isBinder && cursor.next < cursor.tokens.length) cursor.cut ??= [token, cursor.tokens[cursor.next]];
    return complete(token, [...leading, body]);
  }

  private checkUnderFixpoint({ kind, text, source, at }: Syntax): void {
    if (this.options.isMuCalculus || this.fixpoints > 0) return;
    const [step, path] = kind === "box" ? ["[true]", "[true*]"] : ["<true>", "<true*>"];
    const message = `expected ${step} for one step or ${path} for any number; ${text} means a step only under a fixpoint`;
    throw new ParseError(message, source.place(at));
  }

  /**
   * In mCRL2, a binder after a tighter operator ends where that operator's operand does. Of the binders that so end
   * before the chain, this finds one whose variable is used later, and one whose variable is not.
   */
  private shortBinders(tokens: readonly Syntax[]): { needsWide?: Syntax; other?: Syntax } {
    const found: { needsWide?: Syntax; other?: Syntax } = {};
    // For each name, the last token in which it is written. It keeps long chains of binders linear.
    let lastUse: Map<string, number> | undefined;
    const boundToEnd = new Set<string>();
    let reach = 0;
    let end = 0;
    for (const [index, token] of tokens.entries()) {
      if (!token.role) continue;
      if (token.variables.length === 0) {
        [reach, end] = [token.role === "infix" ? infixLevel(token) : PREFIX_LEVEL, index];
        continue;
      }
      while (++end < tokens.length && !(tokens[end].role === "infix" && infixLevel(tokens[end]) < reach));
      const after = end--;
      if (after >= tokens.length) {
        for (const { name } of token.variables) boundToEnd.add(name);
        continue;
      }
      const uses = (lastUse ??= new Map(
        tokens.flatMap((each, at) => Array.from(descendants(each), ({ text }) => [text, at])),
      ));
      const isLeftUnbound = ({ name, isFixpoint }: Variable): boolean =>
        (uses.get(name) ?? -1) >= after &&
        !boundToEnd.has(name) &&
        !this.scope.get(name)?.length &&
        (isFixpoint || !this.options.isDeclared?.(name)) &&
        mentions(tokens, after, name);
      found[token.variables.some(isLeftUnbound) ? "needsWide" : "other"] ??= token;
    }
    return found;
  }
}
