import fc from "fast-check";
import type { PlainModel } from "../support/models.js";

type Values = ReadonlyMap<string, unknown>;
type States = readonly boolean[];
/** The value of each fixpoint variable, as a function of its parameter. */
type Fixpoints = ReadonlyMap<string, (parameter: unknown) => States>;

/** A random formula: its text, fully bracketed, and its meaning, computed from the definitions. */
export interface RandomFormula {
  readonly text: string;
  meaning(model: PlainModel, fixpoints?: Fixpoints, values?: Values): States;
}

interface Expression<Result> {
  readonly text: string;
  value(values: Values): Result;
}
interface Action {
  readonly text: string;
  matches(action: string, values: Values): boolean;
}
interface Regular {
  readonly text: string;
  /** The states from which some matching path leads into `goal`. */
  before(model: PlainModel, goal: States, values: Values): States;
}

/** Formulas and labels mention no number above 3, so a few larger ones behave as all the rest do. */
const SORTS = { Bool: [false, true], D: ["d1", "d2", "d3"], Nat: [0, 1, 2, 3, 4, 5, 6, 7] } as const;
type SortName = keyof typeof SORTS;
const ACTIONS = { Bool: "flag", D: "put", Nat: "num" } as const;

export const DATA_DECLARATIONS = "sort D = struct d1 | d2 | d3;";
export const DATA_LABELS = ["a", "flag(true)", "put(d1)", "put(d2)", "num(0)", "num(2)", "num(3)", "num(2)|put(d1)"];

interface Scope {
  readonly fixpoints: readonly { name: string; negated: boolean; sort?: SortName }[];
  readonly data: readonly { name: string; sort: SortName }[];
  readonly negated: boolean;
}

const withEntry = <Item>(map: ReadonlyMap<string, Item>, name: string, item: Item) => new Map(map).set(name, item);
const complement = (states: States) => states.map((holds) => !holds);

function iterate(start: States[], step: (current: States[]) => States[]): States[] {
  for (let current = start; ;) {
    const next = step(current);
    if (String(next) === String(current)) return next;
    current = next;
  }
}

/** Builds formulas from a list of choices. A choice of 0 ends a branch, so shrinking the list shrinks the formula. */
class Builder {
  private next = 0;

  constructor(
    private readonly choices: readonly number[],
    private readonly withData: boolean,
  ) {}

  private pick<Item>(items: readonly Item[]): Item {
    return items[(this.choices[this.next++] ?? 0) % items.length];
  }

  private declare(scope: Scope) {
    const variable = { name: `v${scope.data.length}`, sort: this.pick(["Nat", "D", "Bool", "Nat"] as const) };
    return { ...variable, inner: { ...scope, data: [...scope.data, variable] } };
  }

  private term(sort: SortName, scope: Scope): Expression<unknown> {
    const names = scope.data.filter((each) => each.sort === sort).map(({ name }) => name);
    const name = this.pick([...names, ...names, ...names, undefined]);
    if (name) return { text: name, value: (values) => values.get(name) };
    const constant = this.pick<unknown>(SORTS[sort].slice(0, 4));
    return { text: String(constant), value: () => constant };
  }

  private sortInUse(scope: Scope): SortName {
    return this.pick(scope.data.length > 0 ? scope.data.map(({ sort }) => sort) : (["Nat", "D"] as const));
  }

  private condition(scope: Scope): Expression<boolean> {
    const sort = this.sortInUse(scope);
    const left = this.term(sort, scope);
    if (sort === "Nat" && this.pick([false, true])) {
      const bound = this.pick([0, 1, 2, 3]);
      const [text, test] = this.pick<[string, (value: number) => boolean]>([
        [`${left.text} < ${bound}`, (value) => value < bound],
        [`${left.text} >= ${bound}`, (value) => value >= bound],
        [`${left.text} + 1 == ${bound}`, (value) => value + 1 === bound],
        [`3 - 2 * ${left.text} > ${bound} - 4`, (value) => 3 - 2 * value > bound - 4],
        [`min(${left.text}, 3) mod 2 == 0`, (value) => Math.min(value, 3) % 2 === 0],
      ]);
      return { text: `val(${text})`, value: (values) => test(left.value(values) as number) };
    }
    const right = this.term(sort, scope);
    const sign = this.pick(["==", "!="]);
    return {
      text: `val(${left.text} ${sign} ${right.text})`,
      value: (values) => (left.value(values) === right.value(values)) === (sign === "=="),
    };
  }

  private action(scope: Scope, depth: number): Action {
    const atoms = this.withData ? ["data", "data", "true", "data", "val", "multi"] : ["name", "name", "true"];
    const kind = this.pick([
      ...atoms,
      ...(depth > 0 ? ["!", "&&", "||", ...(this.withData && scope.data.length < 3 ? ["exists", "forall"] : [])] : []),
    ]);
    if (kind === "true") return { text: "true", matches: () => true };
    if (kind === "name") {
      const name = this.pick(["a", "b", "c"]);
      return { text: name, matches: (action) => action === name };
    }
    if (kind === "data" || kind === "multi") {
      const sorts = kind === "data" ? [this.sortInUse(scope)] : (["D", "Nat"] as const);
      const parts = sorts.map((sort) => ({ name: ACTIONS[sort], term: this.term(sort, scope) }));
      return {
        text: parts.map(({ name, term }) => `${name}(${term.text})`).join("|"),
        matches: (action, values) =>
          action ===
          parts
            .map(({ name, term }) => `${name}(${term.value(values)})`)
            .sort()
            .join("|"),
      };
    }
    if (kind === "val") {
      const { text, value } = this.condition(scope);
      return { text, matches: (_, values) => value(values) };
    }
    if (kind === "exists" || kind === "forall") {
      const { name, sort, inner } = this.declare(scope);
      const body = this.action(inner, depth);
      const all: readonly unknown[] = SORTS[sort];
      return {
        text: `(${kind} ${name}: ${sort}. ${body.text})`,
        matches: (action, values) =>
          all[kind === "exists" ? "some" : "every"]((value) => body.matches(action, withEntry(values, name, value))),
      };
    }
    const left = this.action(scope, depth - 1);
    if (kind === "!") return { text: `!${left.text}`, matches: (...args) => !left.matches(...args) };
    const both = [left, this.action(scope, depth - 1)];
    return {
      text: `(${both[0].text} ${kind} ${both[1].text})`,
      matches: (...args) => both[kind === "&&" ? "every" : "some"]((each) => each.matches(...args)),
    };
  }

  private regular(scope: Scope, depth: number): Regular {
    const kind = this.pick(["action", "action", "action", ...(depth > 0 ? ["action", ".", "or", "*", "*", "+"] : [])]);
    if (kind === "action") {
      const { text, matches } = this.action(scope, 2);
      return {
        text,
        before: ({ states, transitions }, goal, values) =>
          states.map((_, state) =>
            transitions.some(({ from, to, action = "" }) => from === state && goal[to] && matches(action, values)),
          ),
      };
    }
    const union = (left: States, right: States) => left.map((holds, state) => holds || right[state]);
    const first = this.regular(scope, depth - 1);
    if (kind === "*" || kind === "+") {
      return {
        text: `(${first.text}${kind})`,
        before(model, goal, values) {
          const start = kind === "*" ? goal : first.before(model, goal, values);
          return iterate([start], ([current]) => [union(current, first.before(model, current, values))])[0];
        },
      };
    }
    const second = this.regular(scope, depth - 1);
    return {
      text: `(${first.text} ${kind === "." ? "." : "+"} ${second.text})`,
      before(model, goal, values) {
        const later = second.before(model, goal, values);
        return kind === "." ? first.before(model, later, values) : union(first.before(model, goal, values), later);
      },
    };
  }

  private leaf(scope: Scope): RandomFormula {
    const visible = scope.fixpoints.filter(
      (each) => scope.fixpoints.findLast(({ name }) => name === each.name) === each,
    );
    const usable = visible.filter(({ negated }) => negated === scope.negated);
    const choice = this.pick([...usable, ...usable, ...usable, "true", "false", "p", this.withData ? "val" : "q"]);
    if (typeof choice === "object") {
      const argument = choice.sort && this.term(choice.sort, scope);
      return {
        text: argument ? `${choice.name}(${argument.text})` : choice.name,
        meaning: (_, fixpoints, values) => fixpoints!.get(choice.name)!(argument?.value(values!)),
      };
    }
    if (choice !== "val")
      return {
        text: choice,
        meaning: ({ states }) => states.map((names) => choice === "true" || names.includes(choice)),
      };
    const { text, value } = this.condition(scope);
    return { text, meaning: ({ states }, _, values = new Map()) => states.map(() => value(values)) };
  }

  private fixpoint(kind: string, scope: Scope, depth: number): RandomFormula {
    const name = this.pick(["X", "Y", "Z"]);
    const parameter =
      this.withData && scope.data.length < 2 && this.pick([false, true]) ? this.declare(scope) : undefined;
    const first = parameter && this.term(parameter.sort, scope);
    const fixpoints = [...scope.fixpoints, { name, negated: scope.negated, sort: parameter?.sort }];
    const body = this.formula({ ...(parameter?.inner ?? scope), fixpoints }, depth);
    const domain: readonly unknown[] = parameter ? SORTS[parameter.sort] : [undefined];
    return {
      text: `(${kind} ${name}${parameter ? `(${parameter.name}: ${parameter.sort} = ${first!.text})` : ""}. ${body.text})`,
      meaning(model, outer = new Map(), values = new Map()) {
        const step = (current: States[]) => {
          const inner = withEntry(outer, name, (value) => current[domain.indexOf(value)]);
          return domain.map((value) => body.meaning(model, inner, withEntry(values, parameter?.name ?? "", value)));
        };
        return iterate(
          domain.map(() => model.states.map(() => kind === "nu")),
          step,
        )[domain.indexOf(first?.value(values))];
      },
    };
  }

  formula(scope: Scope, depth: number): RandomFormula {
    const quantifiers = this.withData && scope.data.length < 2 ? ["forall", "exists", "forall", "exists"] : [];
    const kinds = ["&&", "||", "&&", "||", "[]", "<>", "[]", "<>", "mu", "nu", "mu", "nu", "!", "=>", ...quantifiers];
    const kind = depth === 0 ? "leaf" : this.pick(["leaf", ...kinds]);
    if (kind === "leaf") return this.leaf(scope);
    if (kind === "mu" || kind === "nu") return this.fixpoint(kind, scope, depth - 1);
    if (kind === "forall" || kind === "exists") {
      const { name, sort, inner } = this.declare(scope);
      const body = this.formula(inner, depth);
      return {
        text: `(${kind} ${name}: ${sort}. ${body.text})`,
        meaning(model, fixpoints, values = new Map()) {
          const cases = SORTS[sort].map((value) => body.meaning(model, fixpoints, withEntry(values, name, value)));
          return model.states.map((_, state) => cases[kind === "exists" ? "some" : "every"]((each) => each[state]));
        },
      };
    }
    const flips = kind === "!" || kind === "=>";
    const first = this.formula({ ...scope, negated: scope.negated !== flips }, depth - 1);
    if (kind === "!") return { text: `!${first.text}`, meaning: (...args) => complement(first.meaning(...args)) };
    if (kind === "[]" || kind === "<>") {
      const { text, before } = this.regular(scope, 2);
      const dual = kind === "[]" ? complement : (states: States) => states;
      return {
        text: `${kind[0]}${text}${kind[1]}${first.text}`,
        meaning: (model, fixpoints, values = new Map()) =>
          dual(before(model, dual(first.meaning(model, fixpoints, values)), values)),
      };
    }
    const second = this.formula(scope, depth - 1);
    return {
      text: `(${first.text} ${kind} ${second.text})`,
      meaning(...args) {
        const [left, right] = [first.meaning(...args), second.meaning(...args)];
        return left.map((holds, state) => (kind === "&&" ? holds && right[state] : holds !== flips || right[state]));
      },
    };
  }
}

/**
 * Closed, monotone formulas over the propositions and actions of `arbitraryModel`. With `data`, they have quantifiers
 * and parameters, need DATA_DECLARATIONS, and speak of DATA_LABELS.
 */
export function arbitraryMuFormula({ depth = 5, data = false } = {}): fc.Arbitrary<RandomFormula> {
  return fc.array(fc.noBias(fc.nat(1 << 20)), { maxLength: 200, size: "max" }).map((choices) => {
    const formula = new Builder(choices, data).formula({ fixpoints: [], data: [], negated: false }, depth);
    return { ...formula, [fc.toStringMethod]: () => formula.text };
  });
}
