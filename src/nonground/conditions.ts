import { InputError } from "../../bes/base/errors.js";
import { abridged, printable } from "../../bes/base/printable.js";
import { conditionText, dependenceOf, not, type Condition } from "../../translate/modal/condition.js";
import { ownProposition, type Model, type Proposition } from "../../translate/model/model.js";
import { Strings } from "./strings.js";

export function refusal(what: string): InputError {
  return new InputError(`not supported by repair and by asp-nonground: ${what}`);
}

/** How rules speak of the states that the formula is evaluated in, and of the steps between them. */
export interface Frame {
  /** The predicate of the states, such as `state`. */
  readonly states: string;
  /** The predicate of the steps, such as `step`. */
  readonly steps: string;
  /** Where a path from the model's state S begins. */
  readonly start: string;
  /** The atom that says that S has a step with action A. */
  readonly actions: string;
  /** The atom that says that a register is set in S. */
  register(memory: number, index: number): string;
}

/** Writes conditions as literals about a state S and the action A of a step from it. */
export class ConditionRules {
  /** The rules for the conditions that take more than a list of literals. */
  readonly rules: string[] = [];
  /** By clingo string, what the facts `prop` and `during` must tell. */
  readonly propositions = new Map<string, Proposition>();
  /** By clingo string, the actions that the facts `matches` must list. */
  readonly actionSets = new Map<string, readonly string[]>();
  /** The model's own propositions among these, by their text. */
  readonly asked = new Map<string, Proposition>();
  usesDeadlock = false;
  private readonly atoms = new Map<Condition, string>();
  private readonly defined = new Map<string, string>();
  private readonly propositionNames = new Strings();
  private readonly setNames = new Strings();
  private readonly actions: readonly string[];

  constructor(
    private readonly model: Model,
    private readonly frame: Frame,
  ) {
    this.actions = [...new Set(model.labels.map(({ action }) => action))];
  }

  /** Literals that together say that the condition has this value. */
  literals(condition: Condition | undefined, value = true): string[] {
    if (condition === undefined) return value ? [] : ["#false"];
    if (condition.kind === "constant") return condition.value === value ? [] : ["#false"];
    if (condition.kind === "not") return this.literals(condition.operand, !value);
    if (condition.kind === (value ? "and" : "or") && "operands" in condition) {
      return [...new Set(condition.operands.flatMap((operand) => this.literals(operand, value)))];
    }
    if (condition.kind === "decision") {
      const { test, high, low } = condition;
      const fails = (branch: Condition): boolean => branch.kind === "constant" && branch.value !== value;
      if (fails(low)) return [...this.literals(test), ...this.literals(high, value)];
      if (fails(high)) return [...this.literals(test, false), ...this.literals(low, value)];
    }
    let atom = this.atoms.get(condition);
    if (atom === undefined) this.atoms.set(condition, (atom = this.atom(condition)));
    return [value ? atom : `not ${atom}`];
  }

  private atom(condition: Exclude<Condition, { kind: "constant" | "not" }>): string {
    const all = (...parts: Condition[]): string[] => parts.flatMap((part) => this.literals(part));
    switch (condition.kind) {
      case "atom":
        return this.proposition(condition);
      case "action": {
        const actions = this.actions.filter((action) => condition.matches(action));
        const name = this.setNames.of(condition.text, JSON.stringify([condition.text, actions]));
        this.actionSets.set(name, actions);
        return `matches(${name},A)`;
      }
      case "deadlock":
        this.usesDeadlock = true;
        return "deadlock(S)";
      case "register":
        return this.frame.register(condition.memory, condition.index);
      case "node":
        throw refusal("a path quantifier under a past operator, or under one that remembers");
      case "computed":
        throw refusal(condition.source);
      case "enabled":
        return this.define(condition, [[this.frame.actions, ...all(condition.operand)]]);
      case "and":
        return this.define(condition, [all(...condition.operands)]);
      case "or":
        return this.define(
          condition,
          condition.operands.map((operand) => all(operand)),
        );
      case "iff":
        return this.define(condition, [
          all(condition.left, condition.right),
          all(not(condition.left), not(condition.right)),
        ]);
      case "decision":
        return this.define(condition, [all(condition.test, condition.high), all(not(condition.test), condition.low)]);
    }
  }

  private proposition({ atom, about }: Condition & { kind: "atom" }): string {
    const { model } = this;
    // As a fact it would not follow the steps that remain.
    if (atom.onEveryStep && ownProposition(model, { text: atom.text })?.about !== "state") {
      throw refusal("an invariant that speaks of steps");
    }
    const test = atom.namesState ? model.stateNamed?.(atom.text) : undefined;
    const proposition = test ? ({ about: "state", holds: test } as const) : model.proposition(atom);
    if (!proposition) throw new Error("a condition reads an atom that its model does not have");
    const name = this.propositionNames.of(atom.text, `${Boolean(test)} ${atom.text}`);
    this.propositions.set(name, proposition);
    if (!test) this.asked.set(atom.text, proposition);
    return about === "state" ? `prop(S,${name})` : `during(S,A,${name})`;
  }

  /** An atom that holds if one of the bodies does. */
  private define(condition: Condition, bodies: readonly string[][]): string {
    const key = JSON.stringify(bodies);
    let atom = this.defined.get(key);
    if (atom !== undefined) return atom;
    const isAboutStep = dependenceOf(condition).step;
    atom = `condition_${this.defined.size + 1}(${isAboutStep ? "S,A" : "S"})`;
    this.defined.set(key, atom);
    const domain = isAboutStep ? this.frame.actions : `${this.frame.states}(S)`;
    if (condition.describe) this.rules.push(`% ${printable(abridged(conditionText(condition), 200))}\n`);
    for (const body of bodies) this.rules.push(`${atom} :- ${[domain, ...body].join(", ")}.\n`);
    return atom;
  }
}
