import { NAME, NUMBER, WORD_CONSTANT, type Lexer } from "./lexer.js";
import { PackedTrees, type Node } from "./packed.js";
import { precedence } from "./precedence.js";
import { BIT_SELECTION, INDEXING, words, type Expression, type Reference } from "./tree.js";

const UNARY = words("EX AX EF AF EG AG X F G Y Z H O");
const BOUNDED = words("EBF ABF EBG ABG");
const WINDOWED = words("F G H O");
const AFTER_NEW_NAME = words(": := , }");
const [CONDITIONAL, UNTIL, COMPARISON] = ["?", "U", "="].map(precedence);

/** Reads expressions by precedence climbing (Richards and Whitby-Strevens). */
export class ExpressionParser {
  readonly trees: PackedTrees;
  private depth = 0;
  /** Directly inside `A[…]` and `E[…]`, U is looser than every other operator. */
  private stopsAtUntil = false;

  constructor(
    private readonly lexer: Lexer,
    private readonly maxNesting: number,
  ) {
    this.trees = new PackedTrees(lexer.source.text);
  }

  expression(): Expression {
    return this.trees.expression(this.whole());
  }

  /** An expression, or an array of them such as `[[1, 2], [3, 4]]`. */
  value(): Expression {
    return this.trees.expression(this.arrayOrWhole());
  }

  reference(): Reference {
    const { start, end } = this.lexer;
    if (!this.lexer.accept(NAME)) this.lexer.unexpected("a name");
    const node = this.selected(start, end);
    if (this.trees.kind(node) !== "reference")
      this.lexer.fail("expected a whole variable, and not some of its bits", start);
    return this.trees.expression(node) as Reference;
  }

  /** Throws for a keyword that stands where a name is being declared. */
  refuseKeywordAsName(): void {
    const { lexer } = this;
    if (!lexer.isKeyword || lexer.token === "TRUE" || lexer.token === "FALSE") return;
    if (AFTER_NEW_NAME.has(lexer.peek())) lexer.fail(`"${lexer.token}" is a reserved word; expected another name`);
  }

  /** Throws if `levels` further levels are too many. */
  checkDepth(levels: number, at = this.lexer.start): void {
    if (this.depth + levels <= this.maxNesting) return;
    this.lexer.fail(`this is nested more than ${this.maxNesting} levels deep; raise --max-nesting`, at);
  }

  private arrayOrWhole(): Node {
    const { start } = this.lexer;
    if (!this.lexer.accept("[")) return this.whole();
    this.checkDepth(1);
    this.depth++;
    const first = this.listUpTo("]", () => this.arrayOrWhole());
    this.depth--;
    return this.trees.add("array", "", start, first);
  }

  private whole(stopsAtUntil = false): Node {
    const outer = this.stopsAtUntil;
    this.checkDepth(1);
    this.depth++;
    this.stopsAtUntil = stopsAtUntil;
    const node = this.from(0);
    if (this.lexer.token === "BU" && !stopsAtUntil)
      this.lexer.fail("BU is expected only in A[… BU m..n …] and E[… BU m..n …]");
    this.stopsAtUntil = outer;
    this.depth--;
    return node;
  }

  private pendingLevel(): number {
    const { token, level } = this.lexer;
    return this.stopsAtUntil && token === "U" ? -1 : level;
  }

  /** An expression whose operators have at least this precedence. */
  private from(least: number): Node {
    const { lexer, trees } = this;
    let left = this.unary();
    for (let level = this.pendingLevel(); level >= least; level = this.pendingLevel()) {
      if (level === CONDITIONAL) {
        left = this.conditional(left);
        continue;
      }
      for (let last = left, length = 0; this.pendingLevel() === level; length++) {
        if (level === UNTIL) this.checkDepth(length);
        last = trees.link(last, trees.add("operator", lexer.token, lexer.start));
        lexer.advance();
        last = trees.link(last, this.from(level + 1));
      }
      left = trees.add("chain", "", trees.at(left), left);
    }
    return left;
  }

  /** `a ? b : c ? d : e` as a case. */
  private conditional(first: Node): Node {
    const { lexer, trees } = this;
    const parts = [first];
    while (lexer.accept("?")) {
      parts.push(this.whole());
      lexer.expect(":");
      parts.push(this.from(CONDITIONAL + 1));
    }
    parts.splice(-1, 0, trees.add("boolean", "TRUE", trees.at(first)));
    return trees.add("case", "", trees.at(first), trees.list(parts));
  }

  private unary(): Node {
    const { lexer, trees } = this;
    const { token, start } = lexer;
    const isTight = token === "!" || token === "-";
    if (token === NAME || token === NUMBER || !(isTight || UNARY.has(token) || BOUNDED.has(token)))
      return this.primary();
    this.checkDepth(0);
    this.depth++;
    lexer.advance();
    let range = 0;
    if (BOUNDED.has(token)) range = this.bounds("..");
    else if (WINDOWED.has(token) && lexer.accept("[")) {
      range = this.bounds(",");
      lexer.expect("]");
    }
    const operand = trees.link(range, isTight ? this.unary() : this.from(COMPARISON));
    this.depth--;
    return trees.add("apply", token, start, range || operand);
  }

  /** Two numbers, as the range `m..n`. */
  private bounds(separator: string): Node {
    const { lexer, trees } = this;
    const parts = [this.number(), trees.add("operator", "..", lexer.start)];
    lexer.expect(separator);
    return trees.add("chain", "", trees.at(parts[0]), trees.list([...parts, this.number()]));
  }

  private number(): Node {
    const { lexer } = this;
    lexer.accept("+");
    const { start, end } = lexer;
    if (lexer.token !== NUMBER) lexer.unexpected("a number");
    lexer.advance();
    if (
      lexer.start === end &&
      (lexer.token === "." || lexer.token === NAME) &&
      /^(\.\d|[eE][+-]?\d)/.test(lexer.source.text.slice(end, end + 3))
    )
      lexer.fail("real numbers are not supported", start);
    return this.trees.addVerbatim("number", start, end);
  }

  private primary(): Node {
    const { lexer, trees } = this;
    const { token, start, end } = lexer;
    if (token === NUMBER || (token === "+" && lexer.peek() === NUMBER)) return this.number();
    switch (token) {
      case NAME:
      case "next":
        lexer.advance();
        if (token === NAME && lexer.token !== "(") return this.selected(start, end);
        lexer.expect("(");
        return this.indexed(
          trees.add(
            "apply",
            token === NAME ? lexer.source.text.slice(start, end) : token,
            start,
            this.listUpTo(")", () => this.whole()),
          ),
        );
      case "TRUE":
      case "FALSE":
      case WORD_CONSTANT:
        lexer.advance();
        return this.indexed(
          token === WORD_CONSTANT ? trees.addVerbatim("word", start, end) : trees.add("boolean", token, start),
        );
      case "(": {
        lexer.advance();
        const inner = this.whole();
        lexer.expect(")");
        return this.indexed(inner);
      }
      case "{":
        lexer.advance();
        if (lexer.token === "}") lexer.unexpected("an expression");
        return trees.add(
          "set",
          "",
          start,
          this.listUpTo("}", () => (this.refuseKeywordAsName(), this.whole())),
        );
      case "case":
        return this.indexed(this.cases());
      case "A":
      case "E":
        return this.quantifiedUntil();
      default:
        return lexer.unexpected("an expression");
    }
  }

  /** Items with commas between them. */
  private listUpTo(close: string, item: () => Node): Node {
    const { lexer } = this;
    if (lexer.accept(close)) return 0;
    const first = item();
    for (let last = first; lexer.accept(",");) last = this.trees.link(last, item());
    if (!lexer.accept(close)) lexer.unexpected(`"," or "${close}"`);
    return first;
  }

  private cases(): Node {
    const { lexer, trees } = this;
    const { start } = lexer;
    lexer.advance();
    const first = this.whole();
    for (let last = first; ; last = trees.link(last, this.whole())) {
      lexer.expect(":");
      last = trees.link(last, this.whole());
      lexer.expect(";");
      if (lexer.accept("esac")) return trees.add("case", "", start, first);
    }
  }

  private quantifiedUntil(): Node {
    const { lexer, trees } = this;
    const { token: quantifier, start } = lexer;
    const isUntil = (): boolean => lexer.token === "U" || lexer.token === "BU";
    const complain = (): never => lexer.fail(`expected one U or BU inside ${quantifier}[…]`, start);
    lexer.advance();
    lexer.expect("[");
    const left = this.whole(true);
    const until = lexer.token;
    if (until === "]") complain();
    if (!isUntil()) lexer.unexpected('"U"');
    lexer.advance();
    const range = until === "BU" ? [this.bounds("..")] : [];
    const right = this.whole(true);
    if (isUntil()) complain();
    lexer.expect("]");
    return trees.add("apply", quantifier + until, start, trees.list([...range, left, right]));
  }

  /** A name that has been read, with the selectors that follow it. */
  private selected(start: number, end: number): Node {
    const { lexer, trees } = this;
    let first = 0;
    for (let last = 0; lexer.token === "." || lexer.token === "["; first ||= last) {
      if (lexer.accept(".")) {
        const { start: from, end: to } = lexer;
        if (!lexer.accept(NUMBER)) lexer.name();
        last = trees.link(last, trees.addVerbatim("field", from, to));
        continue;
      }
      const [index, low] = this.subscript();
      if (low) return this.indexed(this.bits(trees.addVerbatim("reference", start, end, first), index, low));
      last = trees.link(last, index);
    }
    return trees.addVerbatim("reference", start, end, first);
  }

  /** Any other operand, with the subscripts that follow it. */
  private indexed(node: Node): Node {
    const { trees } = this;
    for (let length = 0; this.lexer.token === "["; length++) {
      this.checkDepth(length);
      const [index, low] = this.subscript();
      node = low
        ? this.bits(node, index, low)
        : trees.add("apply", INDEXING, trees.at(node), trees.list([node, index]));
    }
    return node;
  }

  /** `[index]` or `[high:low]`. */
  private subscript(): [Node, Node] {
    const { lexer } = this;
    lexer.advance();
    const parts: [Node, Node] = [this.whole(), lexer.accept(":") ? this.whole() : 0];
    lexer.expect("]");
    return parts;
  }

  private bits(word: Node, high: Node, low: Node): Node {
    return this.trees.add("apply", BIT_SELECTION, this.trees.at(word), this.trees.list([word, high, low]));
  }
}
