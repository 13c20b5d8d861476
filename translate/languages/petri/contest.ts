import type { InputError } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import type { ParseContext } from "../../formula/formula.js";
import { pathFormula, type PathLogicFormula } from "../../logics/path/formula.js";
import { isQuantifier, isTemporal, nestingError, childrenOf, subformulas } from "../../logics/path/structure.js";
import type { PathFormula } from "../../logics/path/tree.js";
import { spelled, type NetAtoms } from "./atoms.js";
import { CONTEST_START } from "./contest-start.js";
import { childNamed, parseXml, type XmlElement } from "./xml.js";

const UNARY = new Map<string, "not" | "A" | "E" | "X" | "F" | "G">([
  ["negation", "not"],
  ["all-paths", "A"],
  ["exists-path", "E"],
  ["next", "X"],
  ["finally", "F"],
  ["globally", "G"],
]);

const RELATIONS = new Map([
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

/** The CTL, LTL and reachability queries of a property file of the Model Checking Contest. */
export function parseContest(source: Source, atoms: NetAtoms, context: ParseContext): PathLogicFormula[] {
  return new ContestReader(source, atoms, context).read(parseXml(source, context.budget, new Set(["description"])));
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

  read(root: XmlElement): PathLogicFormula[] {
    if (root.name !== "property-set") throw this.error(`expected <property-set> but found <${root.name}>`, root);
    return this.childrenNamed(root, "property").map((property) => {
      const name = this.required(property, "id").text;
      const tree = this.formula(this.operands(this.required(property, "formula"), 1)[0], 0);
      // `A X p` is both CTL and LTL, and the two differ at a deadlock. Only the examination's name tells them apart.
      const examination = /([LC]TL)(Cardinality|Fireability)/.exec(`${name} ${this.source.name}`)?.[1];
      const linear = this.context.logic === "ltl" || examination === "LTL" || !isBranching(tree);
      return pathFormula(tree, { name, deadlocks: linear ? "loop" : "finite", maxNesting: this.maxNesting });
    });
  }

  private formula(element: XmlElement, depth: number): PathFormula {
    const { name } = element;
    const place = this.source.place(element.offset);
    if (depth > this.maxNesting) throw nestingError(this.maxNesting, place);
    const below = (child: XmlElement): PathFormula => this.formula(child, depth + 1);
    const inside = (parent: XmlElement): PathFormula => below(this.operands(parent, 1)[0]);
    const atom = (text: string): PathFormula => {
      this.atoms.resolve({ text, place });
      return { kind: "atom", text, place };
    };
    const unary = UNARY.get(name);
    if (unary) return { kind: unary, operand: inside(element), place };
    const relation = RELATIONS.get(name);
    if (relation) {
      const sides = this.operands(element, 2).map((side) => this.integer(side, depth + 1));
      return atom(sides.join(` ${relation} `));
    }
    switch (name) {
      case "true":
      case "false":
        return { kind: "constant", value: name === "true", place };
      case "deadlock":
        return atom("deadlock");
      case "is-fireable":
        return atom(`fireable(${this.names(element, "transition").join(", ")})`);
      case "conjunction":
      case "disjunction": {
        const kind = name === "conjunction" ? "and" : "or";
        return this.chain(element)
          .map(below)
          .reduce((left, right) => ({ kind, left, right, place }));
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

  private integer(element: XmlElement, depth: number): string {
    if (depth > this.maxNesting) throw nestingError(this.maxNesting, this.source.place(element.offset));
    const terms = (count?: number): string[] =>
      this.operands(element, count).map((term) => this.integer(term, depth + 1));
    switch (element.name) {
      case "integer-constant":
        if (/^[-+]?\d+$/.test(element.text)) return element.text.replace("+", "");
        throw this.error(`expected a whole number but found "${element.text.slice(0, 40)}"`, element);
      case "tokens-count":
        return this.names(element, "place").join(" + ");
      case "integer-sum":
        return terms().join(" + ");
      case "integer-difference":
        return `${terms(2).join(" - (")})`;
      default:
        throw this.unsupported(element, "<integer-constant> or <tokens-count>");
    }
  }

  private names(element: XmlElement, kind: "place" | "transition"): string[] {
    return this.childrenNamed(element, kind).map(({ text, offset }) => {
      this.atoms.numberOf(kind, text, this.source.place(offset));
      return spelled(text);
    });
  }

  private childrenNamed(element: XmlElement, name: string): XmlElement[] {
    const other = element.children.find((child) => child.name !== name);
    if (other) throw this.error(`expected <${name}> but found <${other.name}>`, other);
    this.required(element, name);
    return element.children;
  }

  /** Exactly `count` children, or else at least one. */
  private operands(element: XmlElement, count?: number): XmlElement[] {
    const found = element.children.length;
    if (count === undefined ? found > 0 : found === count) return element.children;
    const wanted = count === 2 ? "two elements" : count === 1 ? "one element" : "an element";
    throw this.error(`expected ${wanted} inside <${element.name}> but found ${found}`, element);
  }

  private required(element: XmlElement, name: string): XmlElement {
    const child = childNamed(element, name);
    if (!child) throw this.error(`expected <${name}> inside <${element.name}>`, element);
    return child;
  }

  private unsupported(element: XmlElement, expected: string): InputError {
    const examination = element.name === "place-bound" ? " (UpperBounds)" : "";
    return this.error(`<${element.name}>${examination} is not supported; expected ${expected}`, element);
  }

  private error(message: string, element: XmlElement): InputError {
    return this.source.error(message, element.offset);
  }
}
