// The translation of lp/rules.ts, with a variable for the state: true(N,S) is the atom p of a μ-node N, and false(N,S)
// the atom q of a ν-node.
import type { Budget } from "../../bes/base/budget.js";
import { abridged, printable } from "../../bes/base/printable.js";
import { OR, type EquationSystem } from "../../bes/system.js";
import { findLevels, type Levels } from "../../lp/preferred/levels.js";
import { hasOneRule, isLeast } from "../../lp/rules.js";
import { TRUE_NODE, type Node } from "../../translate/modal/modal-system.js";
import type { ConditionRules, Frame } from "./conditions.js";
import { graphOf, type NodeEquation, type NodeSystem, type Reference } from "./nodes.js";

export function rule(head: string, body: readonly string[], separator = ", "): string {
  return body.includes("#false") ? "" : `${head} :- ${body.filter((each) => each !== "#true").join(separator)}.\n`;
}

export class EquationRules {
  private readonly levels: Levels;
  private readonly graph: EquationSystem;
  private readonly positionOf: (node: Node) => number;

  constructor(
    private readonly system: NodeSystem,
    /** Whether a node on a cycle with both signs gets the rules that the proof needs. */
    private readonly isProved: boolean,
    private readonly conditions: ConditionRules,
    private readonly frame: Frame,
    private readonly budget: Budget,
  ) {
    ({ graph: this.graph, positionOf: this.positionOf } = graphOf(system.equations));
    this.levels = findLevels(this.graph, budget);
  }

  /** About the pairs of an outer variable and an operand in the proof. 0 if the program needs no proof. */
  proofPairs(states: number, steps: number): number {
    const { components, depth, level } = this.levels;
    const [outer, operands] = [new Float64Array(depth.length), new Float64Array(depth.length)];
    this.system.equations.forEach(({ references }, position) => {
      const component = components.componentOf[position];
      if (level[position] > 0) outer[component] += states;
      for (const { node, isStep } of references) {
        if (this.isInProofWith(position, node)) operands[component] += isStep ? steps + 1 : states;
      }
    });
    return outer.reduce((pairs, count, component) => pairs + count * operands[component], 0);
  }

  /** The literal that holds if the node has this value in the state. */
  private literal(node: Node, state: string, value: boolean): string {
    if (node < 0) return (node === TRUE_NODE) === value ? "#true" : "#false";
    const least = isLeast(this.graph, this.positionOf(node));
    return `${least === value ? "" : "not "}${least}(${this.nameOf(node)},${state})`;
  }

  /** The rules for `holds` and for each node. */
  write(): string[] {
    const { root, fair, equations } = this.system;
    const { start } = this.frame;
    const counted = ["initial(S)", ...(fair === undefined ? [] : [this.literal(fair, start, true)])];
    const definitions = equations.map((equation, position) => {
      const { text } = this.system.describe(equation.node);
      const sign = isLeast(this.graph, position) ? "mu" : "nu";
      const title = `\n% ${this.nameOf(equation.node)} (${sign}): ${printable(abridged(text, 200))}\n`;
      this.budget.spend(256 * equation.references.length);
      return title + this.definition(equation, position) + this.proof(equation, position);
    });
    return [`holds :- ${this.literal(root, start, true)} : ${counted.join(", ")}.\n`, ...definitions];
  }

  private nameOf(node: Node): string {
    return `${/[a-z][a-z\d]*/.exec(this.system.describe(node).name.toLowerCase())?.[0] ?? "node"}_${node}`;
  }

  private isInProofWith(position: number, node: Node): boolean {
    const { components, depth } = this.levels;
    const component = components.componentOf[position];
    return (
      this.isProved && node >= 0 && depth[component] > 1 && components.componentOf[this.positionOf(node)] === component
    );
  }

  /** The literals under which the reference counts. They bind T if it is a step. */
  private guard({ isStep, when, along, isBack }: Reference): string[] {
    const step = isStep ? [`${this.frame.steps}(S,A,T)`] : [];
    if (isBack !== undefined) step.push(`${isBack ? "" : "not "}back(S,T)`);
    return [...step, ...this.conditions.literals(when), ...this.conditions.literals(along)];
  }

  private definition({ node, references }: NodeEquation, position: number): string {
    const value = isLeast(this.graph, position);
    const head = this.literal(node, "S", value);
    const domain = `${this.frame.states}(S)`;
    const operand = ({ node: next, isStep }: Reference): string => {
      const state = isStep ? "T" : "S";
      const literal = this.literal(next, state, value);
      // The guess stands in for negation on a cycle, where clingo's preprocessing could lose an answer set.
      const isGuessed = literal.startsWith("not ") && this.isInProofWith(position, next);
      return isGuessed ? `value((${this.nameOf(next)},${state}),${Number(value)})` : literal;
    };
    if (!hasOneRule(this.graph, position)) {
      const bodies = references.map((each) => [...(each.isStep ? [] : [domain]), ...this.guard(each), operand(each)]);
      return bodies.map((body) => rule(head, body)).join("") || `${head} :- ${domain}, #false.\n`;
    }
    const parts = references.flatMap((each) => {
      const literal = operand(each);
      if (literal === "#true") return [];
      if (literal === "#false" && !each.isStep) return this.conditions.literals(each.when, false);
      const guard = this.guard(each);
      return guard.includes("#false") ? [] : guard.length > 0 ? `${literal} : ${guard.join(", ")}` : literal;
    });
    return rule(head, [domain, ...parts], "; ") || `${head} :- ${domain}, #false.\n`;
  }

  /** What the rules of the proof need to know of a node that lies on a cycle with both signs. */
  private proof({ node, operator, references }: NodeEquation, position: number): string {
    if (!this.isInProofWith(position, node)) return "";
    const { components, level } = this.levels;
    const variable = `(${this.nameOf(node)},S)`;
    const domain = `${this.frame.states}(S)`;
    const deciding = operator === OR;
    const place = [components.componentOf[position], level[position], Number(!isLeast(this.graph, position))];
    const operands = references.map((each) => {
      const state = each.isStep ? "T" : "S";
      const guard = [...(each.isStep ? [] : [domain]), ...this.guard(each)];
      return this.isInProofWith(position, each.node)
        ? rule(`operand(${variable},(${this.nameOf(each.node)},${state}),${Number(deciding)})`, guard)
        : rule(`exit(${variable})`, [...guard, this.literal(each.node, state, deciding)]);
    });
    return [
      rule(`variable(${variable},${place.join(",")})`, [domain]),
      ...[true, false].map((value) => `:- value(${variable},${Number(value)}), ${this.literal(node, "S", !value)}.\n`),
      ...operands,
    ].join("");
  }
}
