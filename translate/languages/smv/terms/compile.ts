import { checkRange, type Assignment, type ConstraintSystem } from "./system.js";
import { Interpreter } from "./interpret.js";
import { wordFunction } from "./words.js";
import { CURRENT, type SmvTerm } from "./term.js";
import type { Terms } from "./terms.js";

/** Receives the values of a set, an interval at a time. */
export type Offer = (low: number, high: number) => void;

/** The entries of `Compiler.clocks`. */
const STATE_CLOCK = 0;
export const STEP_CLOCK = 1;

/** A shared term above this size gets a function that remembers its value. */
const LARGEST_INLINED = 16;
const LONGEST_CONDITIONAL = 9;
/** Compiled code recurses as deeply as its term. */
const DEEPEST_COMPILED = 500;
/** In operands. V8 takes long over a larger function, and never optimises it. */
const WIDEST_COMPILED = 20_000;

/** The text of one function. It holds only numbers and names made here: no text of the user's becomes code. */
export class FunctionText {
  private readonly names = new Map<unknown, string>();

  /** The name by which the code knows an object. */
  nameOf(object: unknown): string {
    if (!this.names.has(object)) this.names.set(object, `$${this.names.size}`);
    return this.names.get(object) as string;
  }

  build<Built>(parameters: string, body: string, remembered = ""): Built {
    const constants = [...this.names.values()].map((name, index) => `const ${name} = objects[${index}];`).join("");
    const text = `"use strict"; ${constants} ${remembered} return function (${parameters}) { ${body} };`;
    return new Function("objects", text)([...this.names.keys()]) as Built;
  }
}

/** Turns terms into functions that read one valuation. Code and time are linear in the number of distinct terms. */
export class Compiler {
  readonly values: Int32Array;
  /** Whoever changes a current value advances both clocks; whoever changes another slot advances STEP_CLOCK. */
  readonly clocks = new Float64Array(2);
  private readonly interpreter: Interpreter;
  private readonly evaluators = new Map<SmvTerm, () => number>();
  private readonly enumerators = new Map<SmvTerm, (offer: Offer) => void>();
  private readonly fail = (failure: number): never => {
    throw this.terms.failures[failure]();
  };

  constructor(
    private readonly terms: Terms,
    cellCount: number,
  ) {
    this.values = new Int32Array(2 * cellCount);
    this.interpreter = new Interpreter(terms, this.values);
  }

  stateChanged(): void {
    this.clocks[STATE_CLOCK]++;
    this.clocks[STEP_CLOCK]++;
  }

  evaluator(term: SmvTerm): () => number {
    let evaluate = this.evaluators.get(term);
    if (!evaluate) this.evaluators.set(term, (evaluate = this.buildEvaluator(term)));
    return evaluate;
  }

  private interpret(term: SmvTerm): number {
    return this.interpreter.evaluate(term, this.clocks[STEP_CLOCK] + 1) as number;
  }

  private buildEvaluator(term: SmvTerm): () => number {
    const { values } = this;
    const { value } = term;
    if (term.kind === "constant") return () => value;
    if (term.kind === "slot") return () => values[value];
    if (isInterpreted(term)) return () => this.interpret(term);
    const text = new FunctionText();
    const body =
      term.kind === "case"
        ? this.branches(term, text, (result) => `return ${this.number(result, text)};`)
        : `return ${this.spell(term, text)}${isTruth(term) ? " ? 1 : 0" : ""};`;
    if (!isShared(term)) return text.build("", body);
    const clock = `${text.nameOf(this.clocks)}[${term.reads & ~CURRENT ? STEP_CLOCK : STATE_CLOCK}]`;
    const compute = `const time = new Float64Array(1).fill(-1); let last = 0; function compute() { ${body} }`;
    return text.build("", `if (time[0] !== ${clock}) { last = compute(); time[0] = ${clock}; } return last;`, compute);
  }

  /** A function that offers each value of a term. It may repeat one. */
  enumerator(term: SmvTerm): (offer: Offer) => void {
    let enumerate = this.enumerators.get(term);
    if (!enumerate) this.enumerators.set(term, (enumerate = this.buildEnumerator(term)));
    return enumerate;
  }

  private buildEnumerator(term: SmvTerm): (offer: Offer) => void {
    if (term.kind === "case" && isInterpreted(term)) {
      const { operands } = term;
      return (offer) => {
        let at = 0;
        while (at + 1 < operands.length && !this.interpret(operands[at])) at += 2;
        this.enumerator(operands[Math.min(at + 1, operands.length - 1)])(offer);
      };
    }
    const text = new FunctionText();
    const offers = (part: SmvTerm): string => {
      if (!part.isSet) return `value = ${this.number(part, text)}; offer(value, value);`;
      if (part.kind === "range") return `offer(${part.low}, ${part.high});`;
      if (part !== term && (part.kind === "case" || isShared(part)))
        return `${text.nameOf(this.enumerator(part))}(offer);`;
      if (part.kind === "set") return part.operands.map(offers).join("");
      return this.branches(part, text, (result) => `{ ${offers(result)} return; }`);
    };
    return text.build("offer", `let value; ${offers(term)}`);
  }

  /** The values of a term in the present valuation, as intervals. */
  offers(term: SmvTerm): [low: number, high: number][] {
    if (!term.isSet) {
      const value = this.evaluator(term)();
      return [[value, value]];
    }
    const found: [number, number][] = [];
    this.enumerator(term)((low, high) => found.push([low, high]));
    return found;
  }

  /** True if the present valuation is a solution. Evaluates everything as it was written, and so may throw. */
  admits({ assignments, constraints }: ConstraintSystem): boolean {
    const isFollowed = (assignment: Assignment): boolean => {
      const offers = this.offers(assignment.term);
      const value = this.values[assignment.slot];
      for (const [low, high] of offers) checkRange(assignment, low, high);
      return offers.some(([low, high]) => low <= value && value <= high);
    };
    return assignments.every(isFollowed) && constraints.every((constraint) => this.evaluator(constraint)() !== 0);
  }

  /** A function that carries out assignments of one value each, in order. */
  assigner(assignments: readonly Assignment[]): () => void {
    const text = new FunctionText();
    const statements = assignments.map(({ slot, domain, term, origin }) => {
      const outside = domain.sparse
        ? `${text.nameOf(domain)}.indexOf(value) < 0`
        : (term.low < domain.low || term.high > domain.high) && `value < ${domain.low} || value > ${domain.high}`;
      const check = origin && outside ? `if (${outside}) throw ${text.nameOf(origin)}.reject(value);` : "";
      return `value = ${this.number(term, text)}; ${check} ${text.nameOf(this.values)}[${slot}] = value;`;
    });
    return text.build("", `let value; ${statements.join("\n")}`);
  }

  private branches({ operands }: SmvTerm, text: FunctionText, leave: (result: SmvTerm) => string): string {
    const statement = (operand: SmvTerm, at: number): string =>
      at % 2 === 0 && at + 1 < operands.length ? `if (${this.condition(operand, text)})` : leave(operand);
    return operands.map(statement).join(" ");
  }

  private number(term: SmvTerm, text: FunctionText): string {
    if (isCalled(term)) return `${text.nameOf(this.evaluator(term))}()`;
    return isTruth(term) ? `(${this.spell(term, text)} ? 1 : 0)` : this.spell(term, text);
  }

  private condition(term: SmvTerm, text: FunctionText): string {
    return isTruth(term) && !isCalled(term) ? this.spell(term, text) : `(${this.number(term, text)} !== 0)`;
  }

  /** The term's own operation, as a Boolean if `isTruth`, else as a number. */
  private spell(term: SmvTerm, text: FunctionText): string {
    const { operands } = term;
    const numbers = (sign: string): string => `(${operands.map((operand) => this.number(operand, text)).join(sign)})`;
    const conditions = (sign: string): string =>
      `(${operands.map((operand) => this.condition(operand, text)).join(sign)})`;
    switch (term.kind) {
      case "constant":
        return `(${term.value})`;
      case "slot":
        return `${text.nameOf(this.values)}[${term.value}]`;
      case "fail":
        return `${text.nameOf(this.fail)}(${term.value})`;
      case "not":
        return `!${conditions("")}`;
      case "and":
        return conditions(" && ");
      case "or":
        return conditions(" || ");
      case "equal":
        return numbers(" === ");
      case "less":
        return numbers(" < ");
      case "negate":
        return `(0 - ${numbers("")})`;
      case "sum":
        return numbers(" + ");
      case "times":
        return numbers(" * ");
      case "divide":
        return `(${numbers(" / ")} | 0)`;
      case "remainder":
        return `(${numbers(" % ")} | 0)`;
      case "case": {
        const part = (operand: SmvTerm, at: number): string => {
          if (at + 1 === operands.length) return this.number(operand, text);
          return at % 2 === 0 ? `${this.condition(operand, text)} ? ` : `${this.number(operand, text)} : `;
        };
        return `(${operands.map(part).join("")})`;
      }
      case "word":
        return text.nameOf(this.terms.words[term.value]);
      case "set":
      case "range":
        throw new Error("a set has no single value");
      default:
        return `${text.nameOf(wordFunction(term))}${numbers(", ")}`;
    }
  }
}

function isTruth({ kind }: SmvTerm): boolean {
  return kind === "not" || kind === "and" || kind === "or" || kind === "equal" || kind === "less";
}

function isInterpreted(term: SmvTerm): boolean {
  return term.depth > DEEPEST_COMPILED || (term.size > WIDEST_COMPILED && term.operands.length > WIDEST_COMPILED);
}

function isShared(term: SmvTerm): boolean {
  return term.isReused && term.size > LARGEST_INLINED;
}

function isCalled(term: SmvTerm): boolean {
  return isShared(term) || isInterpreted(term) || (term.kind === "case" && term.operands.length > LONGEST_CONDITIONAL);
}
