import { InputError } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import type { Formula, ParseContext } from "../../formula/formula.js";
import { pathFormula } from "../../logics/path/formula.js";
import { isQuantifier, isTemporal, nestingError, childrenOf, subformulas } from "../../logics/path/structure.js";
import type { PathFormula } from "../../logics/path/tree.js";
import { spelled, type NetAtoms, type Relation, type Sum } from "./atoms.js";
import { CONTEST_START } from "./contest-start.js";
import type { Predicate } from "./predicate.js";
import { upperBoundFormula } from "./upper-bound.js";
import { parseXml, type XmlElement } from "./xml.js";

const UNARY = new Map<string, "not" | "A" | "E" | "X" | "F" | "G">([
  ["negation", "not"],
  ["not", "not"],
  ["all-paths", "A"],
  ["exists-path", "E"],
  ["next", "X"],
  ["finally", "F"],
  ["globally", "G"],
]);

const JUNCTIONS = new Map<string, "and" | "or">([
  ["conjunction", "and"],
  ["and", "and"],
  ["disjunction", "or"],
  ["or", "or"],
]);

/** These say what a query is about, which logics it belongs to, and what answer someone expects. None changes it. */
const SKIPPED = new Set(["description", "tags", "expected-result"]);

/** What looking up and spelling a name costs the budget. */
const NAME_COST = 16;

/** A query whose atoms have more characters goes by its name alone: no one reads it, and printing takes seconds. */
const MAX_PRINTED = 10_000;

/** An integer expression: as an atom would spell it, and what it means. */
interface Quantity {
  readonly text: string;
  readonly sum: Sum;
}

const RELATIONS = new Map<string, Relation>([
  ["integer-le", "<="],
  ["integer-lt", "<"],
  ["integer-ge", ">="],
  ["integer-gt", ">"],
  ["integer-eq", "="],
  ["integer-ne", "!="],
]);

export function isContestXml({ name, text }: Source): boolean {
  return /\.xml(\.gz)?$/i.test(name) || CONTEST_START.test(text);
}

/** The CTL, LTL, reachability and UpperBounds queries of a property file of the Model Checking Contest. */
export function parseContest(source: Source, atoms: NetAtoms, context: ParseContext): Formula[] {
  return new ContestReader(source, atoms, context).read(parseXml(source, context.budget, SKIPPED));
}

/** True if each temporal operator stands directly under a quantifier. */
function isBranching(tree: PathFormula): boolean {
  const parts = [...subformulas(tree)];
  return !isTemporal(tree) && parts.every((part) => isQuantifier(part) || !childrenOf(part).some(isTemporal));
}

class ContestReader {
  private readonly maxNesting: number;

  constructor(
    private readonly source: Source,
    private readonly atoms: NetAtoms,
    private readonly context: ParseContext,
  ) {
    this.maxNesting = context.budget.limits.maxNesting;
  }

  read(root: XmlElement): Formula[] {
    if (root.name !== "property-set") throw this.error(`expected <property-set> but found <${root.name}>`, root);
    return this.childrenNamed(root, "property").map((property) => {
      const other = property.children.find(({ name }) => name !== "id" && name !== "formula");
      if (other) throw this.unsupported(other, "<id>, <description> or <formula>");
      const name = this.required(property, "id").text;
      const [body] = this.operands(this.required(property, "formula"), 1);
      if (body.name === "place-bound") {
        // The contest has bounds on no places, and agrees that they are 0.
        const isEmpty = body.children.length === 0 && body.text === "";
        const text = isEmpty ? "0" : this.names(body, "place").map(spelled).join(" + ");
        return upperBoundFormula(name, { text, place: this.source.place(body.offset) });
      }
      const tree = this.formula(body, 0);
      // `A X p` is both CTL and LTL, and the two differ at a deadlock. Only the examination's name tells them apart.
      const examination = /([LC]TL)(Cardinality|Fireability)/.exec(`${name} ${this.source.name}`)?.[1];
      const linear = this.context.logic === "ltl" || examination === "LTL" || !isBranching(tree);
      const length = [...subformulas(tree)].reduce(
        (sum, part) => sum + (part.kind === "atom" ? part.text.length : 0),
        0,
      );
      const text = length > MAX_PRINTED ? name : undefined;
      return pathFormula(tree, { name, text, deadlocks: linear ? "loop" : "finite", maxNesting: this.maxNesting });
    });
  }

  private formula(element: XmlElement, depth: number): PathFormula {
    const { name } = element;
    const place = this.source.place(element.offset);
    if (depth > this.maxNesting) throw nestingError(this.maxNesting, place);
    const below = (child: XmlElement): PathFormula => this.formula(child, depth + 1);
    const inside = (parent: XmlElement): PathFormula => below(this.operands(parent, 1)[0]);
    const atom = (text: string, meaning: () => Predicate): PathFormula => {
      this.atoms.define(text, meaning);
      return { kind: "atom", text, place };
    };
    const unary = UNARY.get(name);
    if (unary) return { kind: unary, operand: inside(element), place };
    const relation = RELATIONS.get(name);
    if (relation) {
      const [left, right] = this.operands(element, 2).map((side) => this.integer(side, depth + 1));
      const predicate = this.placed(element, () => this.atoms.compare(left.sum, relation, right.sum));
      return atom(`${left.text} ${relation} ${right.text}`, () => predicate);
    }
    const kind = JUNCTIONS.get(name);
    if (kind) {
      const operands = this.chain(element).map(below);
      return operands.reduce((left, right) => ({ kind, left, right, place }));
    }
    switch (name) {
      case "true":
      case "false":
        this.operands(element, 0);
        return { kind: "constant", value: name === "true", place };
      case "deadlock":
        this.operands(element, 0);
        return atom("deadlock", () => this.atoms.deadlock());
      case "is-fireable": {
        const names = this.names(element, "transition");
        return atom(`fireable(${names.map(spelled).join(", ")})`, () => this.atoms.fireable(names));
      }
      case "implication":
      case "equivalence": {
        const [left, right] = this.operands(element, 2).map(below);
        return { kind: name === "implication" ? "implies" : "iff", left, right, place };
      }
      case "until": {
        this.operands(element, 2);
        const [left, right] = ["before", "reach"].map((side) => inside(this.required(element, side)));
        return { kind: "U", left, right, place };
      }
      default:
        throw this.unsupported(element, "a CTL, LTL or reachability formula");
    }
  }

  /** The operands of nested elements of one name, which count as one level. */
  private chain(element: XmlElement): XmlElement[] {
    const operands: XmlElement[] = [];
    const pending = [element];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.name !== element.name) operands.push(next);
      else for (const child of this.operands(next).toReversed()) pending.push(child);
    }
    return operands;
  }

  private integer(element: XmlElement, depth: number): Quantity {
    if (depth > this.maxNesting) throw nestingError(this.maxNesting, this.source.place(element.offset));
    const { atoms } = this;
    const terms = (): Quantity[] => this.operands(element).map((term) => this.integer(term, depth + 1));
    const added = (parts: Quantity[]): Quantity => ({
      text: parts.map(({ text }) => text).join(" + "),
      sum: parts.flatMap(({ sum }) => sum),
    });
    switch (element.name) {
      case "integer-constant":
        if (/^[-+]?\d+$/.test(element.text) && element.children.length === 0)
          return { text: element.text.replace("+", ""), sum: atoms.number(element.text) };
        throw this.error(`expected a whole number but found "${element.text.slice(0, 40)}"`, element);
      case "tokens-count":
        return added(this.names(element, "place").map((name) => ({ text: spelled(name), sum: atoms.tokens(name) })));
      case "integer-sum":
        return added(terms());
      case "integer-difference": {
        const [first, ...rest] = terms();
        if (rest.length === 0) throw this.error("expected at least two elements inside <integer-difference>", element);
        const { text, sum } = added(rest);
        return { text: `${first.text} - (${text})`, sum: [...first.sum, ...atoms.negated(sum)] };
      }
      case "integer-product":
        return terms().reduce((left, right) => ({
          text: `(${left.text}) * (${right.text})`,
          sum: this.placed(element, () => atoms.multiply(left.sum, right.sum)),
        }));
      default:
        throw this.unsupported(element, "<integer-constant> or <tokens-count>");
    }
  }

  private names(element: XmlElement, kind: "place" | "transition"): string[] {
    this.context.budget.spend(NAME_COST * element.children.length);
    return this.childrenNamed(element, kind).map((child) => {
      if (child.children.length > 0) throw this.error(`expected only a name inside <${kind}>`, child);
      this.placed(child, () => this.atoms.numberOf(kind, child.text));
      return child.text;
    });
  }

  private childrenNamed(element: XmlElement, name: string): readonly XmlElement[] {
    const other = element.children.find((child) => child.name !== name);
    if (other) throw this.error(`expected <${name}> but found <${other.name}>`, other);
    if (element.children.length === 0) throw this.error(`expected <${name}> inside <${element.name}>`, element);
    return this.operands(element);
  }

  /** Exactly `count` children, or else at least one. */
  private operands(element: XmlElement, count?: number): readonly XmlElement[] {
    const found = element.children.length;
    if (element.text !== "") throw this.error(`expected no text inside <${element.name}>`, element);
    if (count === undefined ? found > 0 : found === count) return element.children;
    const wanted = count === undefined ? "an element" : ["no element", "one element", "two elements"][count];
    throw this.error(`expected ${wanted} inside <${element.name}> but found ${found}`, element);
  }

  private required(element: XmlElement, name: string): XmlElement {
    const [child, second] = element.children.filter((each) => each.name === name);
    if (!child) throw this.error(`expected <${name}> inside <${element.name}>`, element);
    if (second) throw this.error(`expected one <${name}>, but this is a second`, second);
    return child;
  }

  /** Gives the element's place to an error in its meaning. */
  private placed<T>(element: XmlElement, meaning: () => T): T {
    try {
      return meaning();
    } catch (error) {
      throw error instanceof InputError ? this.error(error.message, element) : error;
    }
  }

  private unsupported(element: XmlElement, expected: string): InputError {
    return this.error(`<${element.name}> is not supported; expected ${expected}`, element);
  }

  private error(message: string, element: XmlElement): InputError {
    return this.source.error(message, element.offset);
  }
}
