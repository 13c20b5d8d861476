import { InputError } from "./base/errors.js";
import { NONE } from "./base/int-list.js";
import { nearestHint } from "./base/suggest.js";
import { SystemBuilder } from "./build.js";
import { AND, OR, type EquationSystem, type Naming, type Problem, type Variable } from "./system.js";

/** An equation system as the library's users hold it: the four arrays, the initial variable and the names. */
export class NamedSystem implements EquationSystem, Naming {
  readonly size: number;
  readonly operators: Uint8Array;
  readonly priorities: Int32Array;
  readonly start: Int32Array;
  readonly targets: Int32Array;
  readonly root: Variable;
  readonly #naming: Naming;
  #numbers: Map<string, Variable> | undefined;

  constructor({ system, root, naming }: Problem) {
    ({ size: this.size, operators: this.operators, priorities: this.priorities } = system);
    ({ start: this.start, targets: this.targets } = system);
    this.root = root;
    this.#naming = naming;
  }

  name(variable: Variable): string {
    return this.#naming.name(variable);
  }

  /** What the variable stands for, such as its state and subformula; "" if that is not known. */
  meaning(variable: Variable): string {
    return this.#naming.meaning?.(variable) ?? "";
  }

  isAuxiliary(variable: Variable): boolean {
    return this.#naming.isAuxiliary?.(variable) ?? false;
  }

  /** The variable with this name. The first call indexes all names. */
  variable(name: string): Variable | undefined {
    this.#numbers ??= new Map(Array.from({ length: this.size }, (_, variable) => [this.name(variable), variable]));
    return this.#numbers.get(name);
  }
}

/** The right-hand side of a variable's equation, as a view on `targets`. */
export function targetsOf({ start, targets }: EquationSystem, variable: Variable): Int32Array {
  return targets.subarray(start[variable], start[variable + 1]);
}

/** `mu X = Y || Z` is `{ mu: "X", or: ["Y", "Z"] }`. An empty `and` is true, and an empty `or` false. */
export type Equation = ({ readonly mu: string } | { readonly nu: string }) &
  ({ readonly and: readonly string[] } | { readonly or: readonly string[] });

/** The first equation is the outermost. `init` is by default its variable. */
export function buildSystem(equations: readonly Equation[], init?: string): NamedSystem {
  if (equations.length === 0) throw new InputError("a system needs an equation");
  const numbers = new Map<string, Variable>();
  const names = equations.map((equation, variable) => {
    if ("mu" in equation === "nu" in equation || "and" in equation === "or" in equation) {
      throw new InputError(`equation ${variable + 1}: expected one of "mu" and "nu", and one of "and" and "or"`);
    }
    const name = "mu" in equation ? equation.mu : equation.nu;
    if (numbers.has(name)) throw new InputError(`the variable ${name} is defined twice`);
    numbers.set(name, variable);
    return name;
  });
  const numberOf = (name: string): Variable => {
    const variable = numbers.get(name) ?? NONE;
    if (variable === NONE) throw new InputError(`the variable ${name} has no equation${nearestHint(name, names)}`);
    return variable;
  };
  const priorities = new Int32Array(equations.length);
  for (let variable = equations.length - 1, priority = 0; variable >= 0; variable--) {
    if ((priority & 1) !== Number("mu" in equations[variable])) priority++;
    priorities[variable] = priority;
  }
  const builder = new SystemBuilder();
  equations.forEach((equation, variable) => {
    const targets = ("and" in equation ? equation.and : equation.or).map(numberOf);
    builder.add("and" in equation ? AND : OR, priorities[variable], targets);
  });
  const naming = { name: (variable: Variable) => names[variable] };
  return new NamedSystem({ system: builder.build(), root: numberOf(init ?? names[0]), naming });
}
