import type { Budget } from "../../../../bes/base/budget.js";
import { InputError } from "../../../../bes/base/errors.js";
import { Source } from "../../../../bes/base/source.js";
import type { Atom } from "../../../model/model.js";
import { Declarations } from "./declarations.js";
import { ExpressionParser } from "./expressions.js";
import { END, Lexer, NAME, SECTIONS } from "./lexer.js";
import {
  words,
  type Declaration,
  type Expression,
  type Locator,
  type ModuleSyntax,
  type SpecificationSyntax,
  type TypeSyntax,
} from "./tree.js";

/** A formula given apart from the model need not have a keyword. */
export type FormulaSyntax = Pick<SpecificationSyntax, "body" | "text" | "instance"> & Partial<SpecificationSyntax>;

export interface ProgramSyntax {
  readonly modules: readonly ModuleSyntax[];
  readonly declarations: Declarations;
}

const BOOLEAN: TypeSyntax = { kind: "boolean" };
const SPECIFICATIONS = words("SPEC CTLSPEC LTLSPEC INVARSPEC");
const UNBOUNDED_TYPES = words("integer Integer real Real clock");

/** The input language of NuSMV 2.5. Tools write files of many megabytes in it, so it has no generated parser. */
class Parser {
  readonly expressions: ExpressionParser;

  constructor(
    readonly lexer: Lexer,
    budget: Budget,
  ) {
    this.expressions = new ExpressionParser(lexer, budget.limits.maxNesting);
  }

  program(): ProgramSyntax {
    const declarations = new Declarations(this.expressions.trees);
    const modules = [this.module(declarations)];
    while (this.lexer.token !== END) modules.push(this.module(declarations));
    return { modules, declarations };
  }

  formulas(): FormulaSyntax[] {
    const formulas: FormulaSyntax[] = [];
    while (SPECIFICATIONS.has(this.lexer.token)) formulas.push(this.specification());
    return formulas.length > 0 ? formulas : [this.formula()];
  }

  private module(declarations: Declarations): ModuleSyntax {
    const { lexer } = this;
    lexer.expect("MODULE");
    const at = lexer.start;
    const name = lexer.name();
    const parameters = lexer.accept("(") ? this.listUpTo(")", () => ({ at: lexer.start, name: lexer.name() })) : [];
    const first = declarations.length;
    while (lexer.token !== "MODULE" && lexer.token !== END) this.section(declarations);
    return { name, parameters, first, end: declarations.length, at };
  }

  private listUpTo<Item>(close: string, item: () => Item): Item[] {
    const { lexer } = this;
    const items = lexer.token === close ? [] : [item()];
    while (lexer.accept(",")) items.push(item());
    if (!lexer.accept(close)) lexer.unexpected(`"," or "${close}"`);
    return items;
  }

  private section(into: Declarations): void {
    const { lexer, expressions } = this;
    const { token: keyword, start } = lexer;
    if (SPECIFICATIONS.has(keyword)) return into.push(this.specification());
    if (!SECTIONS.has(keyword)) lexer.unexpected("a section such as VAR or ASSIGN");
    lexer.advance();
    const hasName = (): boolean => (expressions.refuseKeywordAsName(), lexer.token === NAME);
    switch (keyword) {
      case "VAR":
      case "IVAR":
      case "FROZENVAR":
        for (; hasName(); lexer.expect(";")) {
          const target = expressions.reference();
          lexer.expect(":");
          into.push({ kind: "variable", role: keyword, target, type: this.type(0) });
        }
        return;
      case "DEFINE":
      case "MDEFINE":
        for (; hasName(); lexer.expect(";")) {
          const target = expressions.reference();
          lexer.expect(":=");
          into.push({ kind: "define", target, body: expressions.value() });
        }
        return;
      case "ASSIGN":
        for (; lexer.token === "init" || lexer.token === "next" || hasName(); lexer.expect(";"))
          into.push(this.assignment());
        return;
      case "CONSTANTS":
        return into.push({ kind: "constants", names: this.listUpTo(";", () => this.dottedName()) });
      case "ISA":
        return into.push({ kind: "isa", at: lexer.start, module: lexer.name() });
      case "PSLSPEC":
      case "COMPUTE":
        while (!SECTIONS.has(lexer.token) && lexer.token !== END) lexer.advance();
        return into.push({ kind: "skipped", keyword, at: start });
      case "INIT":
      case "INVAR":
      case "TRANS":
        into.push({ kind: keyword, body: expressions.expression() });
        break;
      case "FAIRNESS":
      case "JUSTICE":
        into.push({ kind: "justice", body: expressions.expression() });
        break;
      case "COMPASSION":
        into.push({ kind: "compassion", pair: [this.after("("), this.after(",")] });
        lexer.expect(")");
        break;
      default:
        lexer.fail(`${keyword} declarations are not supported`, start);
    }
    lexer.accept(";");
  }

  /** The expression that follows a sign. */
  private after(sign: string): Expression {
    this.lexer.expect(sign);
    return this.expressions.expression();
  }

  private dottedName(): string {
    let name = this.lexer.name();
    while (this.lexer.accept(".")) name += `.${this.lexer.name()}`;
    return name;
  }

  private assignment(): Declaration {
    const { lexer, expressions } = this;
    const moment = lexer.accept("init") ? "init" : lexer.accept("next") ? "next" : "always";
    if (moment !== "always") lexer.expect("(");
    const target = expressions.reference();
    if (moment !== "always") lexer.expect(")");
    return { kind: "assign", moment, target, body: this.after(":=") };
  }

  private type(depth: number): TypeSyntax {
    const { lexer, expressions } = this;
    const { start } = lexer;
    expressions.checkDepth(depth);
    if (lexer.accept("boolean")) return BOOLEAN;
    if (lexer.accept("array")) {
      if (this.isWordType())
        lexer.fail("arrays with a word as index are not supported; expected a range such as 0..7", start);
      const range = expressions.expression();
      lexer.expect("of");
      return { kind: "array", range, element: this.type(depth + 1) };
    }
    if (this.isWordType()) {
      const isSigned = lexer.written === "signed";
      while (lexer.token === NAME) lexer.advance();
      const width = this.after("[");
      lexer.expect("]");
      return { kind: "word", isSigned, width };
    }
    if (UNBOUNDED_TYPES.has(lexer.written) && lexer.peek() === ";")
      lexer.fail(`the type ${lexer.written} is not supported; expected a finite type such as 0..7`);
    const process = lexer.accept("process");
    const values = expressions.expression();
    const { at } = values;
    if (values.kind === "reference" && values.selectors.length === 0)
      return { kind: "instance", module: values.name, actuals: [], process, at };
    if (values.kind === "apply" && /^[\w"]/.test(values.symbol))
      return { kind: "instance", module: values.symbol, actuals: values.operands.slice(), process, at };
    return process ? lexer.fail("expected a module after process", at) : { kind: "values", values };
  }

  private isWordType(): boolean {
    const { lexer } = this;
    return (
      lexer.token === NAME &&
      lexer.lookAhead(() => {
        if (!lexer.acceptName("unsigned")) lexer.acceptName("signed");
        return (lexer.acceptName("word") || lexer.acceptName("Word")) && lexer.token === "[";
      })
    );
  }

  private specification(): SpecificationSyntax {
    const { lexer } = this;
    const keyword = lexer.token as SpecificationSyntax["keyword"];
    lexer.advance();
    let name = null;
    if (lexer.written === "NAME" && lexer.peek() === NAME) {
      lexer.advance();
      name = this.withText(() => this.expressions.reference()).text;
      lexer.expect(":=");
    }
    return { kind: "specification", keyword, name, ...this.formula() };
  }

  private formula(): Pick<SpecificationSyntax, "body" | "text" | "instance"> {
    const { body, text } = this.withText(() => this.expressions.expression());
    const instance = this.lexer.acceptName("IN") ? this.expressions.reference() : null;
    this.lexer.accept(";");
    return { body, text, instance };
  }

  /** The text is on one line, without comments. */
  private withText(read: () => Expression): { body: Expression; text: string } {
    const { lexer } = this;
    const { start } = lexer;
    const body = read();
    const written = lexer.source.text.slice(start, lexer.previousEnd);
    const text = written.replace(
      /("[^"\n]*"|[A-Za-z_][\w$#-]*)|(?:\s|\/--[^]*?--\/|--.*)+/g,
      (_, name?: string) => name ?? " ",
    );
    return { body, text };
  }
}

function parse<Tree>(source: Source, budget: Budget, read: (parser: Parser) => Tree, takesForeignSigns = false): Tree {
  const lexer = new Lexer(source, budget, takesForeignSigns);
  try {
    const tree = read(new Parser(lexer, budget));
    return lexer.token === END ? tree : lexer.unexpected("an operator or end of input");
  } catch (error) {
    if (error instanceof RangeError && /call stack/.test(error.message))
      lexer.fail("the text is nested too deeply to be read");
    throw error;
  }
}

export function parseProgram(source: Source, budget: Budget): ProgramSyntax {
  return parse(source, budget, (parser) => parser.program());
}

export function parseFormulas(source: Source, budget: Budget): FormulaSyntax[] {
  return parse(source, budget, (parser) => parser.formulas());
}

/** Reads an atom of another logic's formula. Places are given in that formula, where the atom has one. */
export function parseAtom({ text, place }: Atom, budget: Budget): { body: Expression; locate: Locator } {
  const source = new Source("proposition", text);
  const isVerbatim = place?.excerpt?.startsWith(text, place.column - (place.excerptColumn ?? 1));
  const locate: Locator = (offset) =>
    place ? { ...place, column: place.column + (isVerbatim ? offset : 0) } : source.place(offset);
  try {
    return { body: parse(source, budget, ({ expressions }) => expressions.expression(), true), locate };
  } catch (error) {
    if (error instanceof InputError && error.place) throw new InputError(error.message, locate(error.place.column - 1));
    throw error;
  }
}
