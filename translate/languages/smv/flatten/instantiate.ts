import type { Budget } from "../../../../bes/base/budget.js";
import { LimitError } from "../../../../bes/base/errors.js";
import { nearestHint } from "../../../../bes/base/suggest.js";
import type { Declaration, Expression, Locator, ModuleSyntax, TypeSyntax, VariableRole } from "../syntax/tree.js";
import { CELL_BITS, Domain, wordType, type ValueType } from "../terms/domain.js";
import { CURRENT, INPUT } from "../terms/term.js";
import type { Elaborator } from "./elaborate.js";
import { errorAt, fullName, macro, SELECTOR, type Cell, type Entity, type Scope } from "./names.js";
import { WIDEST_WORD } from "./word-operators.js";

export interface Instance extends Scope {
  /** The innermost process round it; "" for main. */
  readonly process: string;
}

/** An assignment, constraint or specification in one instance of its module. */
export interface Statement {
  readonly declaration: Declaration;
  readonly scope: Instance;
}

export interface Hierarchy {
  /** In written order, with those of an instance where it is declared. */
  readonly statements: readonly Statement[];
  /** Their full names, starting with "" for main. */
  readonly processes: readonly string[];
}

/** Declares every name of main and the instances inside it. */
export function instantiate(
  program: readonly ModuleSyntax[],
  locate: Locator,
  elaborator: Elaborator,
  budget: Budget,
): Hierarchy {
  const { names, terms } = elaborator;
  const main: Instance = { instance: "", process: "", locate };
  const modules = new Map<string, ModuleSyntax>();
  const statements: Statement[] = [];
  const processes = new Map([["", 0]]);
  const open = new Set<string>();
  /** DEFINEs such as `left.ack`, which may reach through parameters to instances that are declared later. */
  const foreignDefines: (() => void)[] = [];

  const count = (further: number): void => {
    budget.spend(16);
    if (names.entities.size + statements.length + further <= budget.limits.maxInstances) return;
    throw new LimitError(
      `more than ${budget.limits.maxInstances} declarations in the instances of the modules; raise --max-instances`,
    );
  };

  const declare = (name: string, entity: Entity, at: number): void => {
    count(1);
    names.declare(name, entity, at, main);
  };

  /** A word is given by its type and width, and any other variable by its domain. */
  const declareVariable = (
    name: string,
    role: VariableRole,
    of: Domain | readonly [ValueType, number],
    at: number,
  ): void => {
    const [type, width] = of instanceof Domain ? [of.type, 0] : of;
    const widths = Array.from({ length: Math.ceil(width / CELL_BITS) }, (_, cell) =>
      Math.min(CELL_BITS, width - cell * CELL_BITS),
    );
    const domains = of instanceof Domain ? [of] : widths.map((bits) => new Domain("integer", 0, 2 ** bits - 1));
    const slots = domains.map((domain, cell) =>
      terms.slot(2 * (names.cells.length + cell), domain, role === "IVAR" ? INPUT : CURRENT),
    );
    const term = slots
      .map((slot, cell) => (width > 0 ? terms.onWords("fromInteger", [slot], widths[cell]) : slot))
      .reduce((low, high) => terms.onWords("concat", [high, low], high.width + low.width));
    const variable = { kind: "variable" as const, name, role, type, cells: [] as Cell[], term };
    variable.cells = slots.map((slot, cell) => ({ variable, domain: domains[cell], slot: slot.value, term: slot }));
    declare(name, variable, at);
  };

  const declareDefine = (name: string, body: Expression, scope: Scope, at: number): void => {
    if (body.kind !== "array") return declare(name, macro("define", body, scope), at);
    if (body.operands.length === 0) throw errorAt("expected at least one element", body.at, scope);
    declare(name, { kind: "array", low: 0, high: body.operands.length - 1 }, at);
    body.operands.forEach((element, index) => declareDefine(`${name}[${index}]`, element, scope, at));
  };

  const declareTyped = (name: string, type: TypeSyntax, role: VariableRole, scope: Instance, at: number): void => {
    if (type.kind === "boolean") return declareVariable(name, role, Domain.BOOLEAN, at);
    if (type.kind === "values") return declareVariable(name, role, domainOf(type.values, scope, elaborator), at);
    if (type.kind === "word") {
      const width = elaborator.checks(scope).constant(elaborator.value(type.width, scope), 1, WIDEST_WORD);
      return declareVariable(name, role, [wordType(type.isSigned, width), width], at);
    }
    if (type.kind === "array") {
      const { low, high } = rangeOf(type.range, scope, elaborator);
      count(high - low + 1);
      declare(name, { kind: "array", low, high }, at);
      for (let index = low; index <= high; index++) declareTyped(`${name}[${index}]`, type.element, role, scope, at);
      return;
    }
    if (role !== "VAR")
      throw errorAt(`an instance of a module is not allowed in ${role}; expected it in VAR`, type.at, scope);
    declare(name, { kind: "instance" }, at);
    if (type.process) processes.set(name, at);
    enter(
      type.module,
      type.actuals,
      scope,
      { instance: name, process: type.process ? name : scope.process, locate },
      type.at,
    );
  };

  const enter = (name: string, actuals: readonly Expression[], outer: Scope, scope: Instance, at: number): void => {
    const module = modules.get(name);
    if (!module) throw errorAt(`unknown module "${name}"${nearestHint(name, modules.keys())}`, at, outer);
    if (open.has(name)) throw errorAt(`the module "${name}" is circular: it contains itself`, at, outer);
    if (open.size >= budget.limits.maxNesting)
      throw errorAt("modules are nested too deeply; raise --max-nesting", at, outer);
    const { parameters, declarations } = module;
    if (parameters.length !== actuals.length) {
      throw errorAt(
        `expected ${parameters.length} parameter${parameters.length === 1 ? "" : "s"} for "${name}", but found ${actuals.length}`,
        at,
        outer,
      );
    }
    count(1);
    open.add(name);
    parameters.forEach((formal, index) => {
      declare(fullName(scope.instance, formal.name), macro("parameter", actuals[index], outer), formal.at);
    });
    // DEFINEs come first, since the bounds of a range may use them.
    for (const declaration of declarations) {
      if (declaration.kind !== "define") continue;
      const { target, body } = declaration;
      const define = (): void =>
        declareDefine(elaborator.references.target(target, scope, false), body, scope, target.at);
      if (target.selectors.length === 0) define();
      else foreignDefines.push(define);
    }
    for (const declaration of declarations) {
      if (declaration.kind === "variable") {
        const { target, type, role } = declaration;
        declareTyped(elaborator.references.target(target, scope, false), type, role, scope, target.at);
      } else if (declaration.kind === "isa") enter(declaration.module, [], scope, scope, declaration.at);
      else if (declaration.kind === "constants")
        declaration.names.forEach((constant) => names.symbols.declare(constant));
      else if (declaration.kind !== "define") statements.push({ declaration, scope });
    }
    open.delete(name);
  };

  for (const module of program) {
    if (modules.has(module.name)) throw errorAt(`the module "${module.name}" is declared twice`, module.at, main);
    modules.set(module.name, module);
  }
  const root = modules.get("main");
  if (!root) throw errorAt('expected a module named "main"', program[0].at, main);
  if (root.parameters.length > 0) throw errorAt('expected no parameters for "main"', root.at, main);
  enter("main", [], main, main, root.at);
  for (const define of foreignDefines) define();

  if (processes.size > 1) {
    const values = [...processes].map(([name, at]) => {
      const process = names.symbols.declareProcess(name || "main");
      declare(fullName(name, "running"), { kind: "running", process }, at);
      return process;
    });
    declareVariable(SELECTOR, "IVAR", Domain.of("symbolic", values), root.at);
  }
  return { statements, processes: [...processes.keys()] };
}

function rangeOf(range: Expression, scope: Scope, elaborator: Elaborator): Domain {
  if (range.kind !== "chain" || range.operators[0].symbol !== "..") {
    throw errorAt(
      "expected a type: boolean, a range such as 0..7, an enumeration, an array or a module",
      range.at,
      scope,
    );
  }
  const { low, high } = elaborator.value(range, scope).term;
  return new Domain("integer", low, high);
}

function domainOf(values: Expression, scope: Scope, elaborator: Elaborator): Domain {
  if (values.kind !== "set") return rangeOf(values, scope, elaborator);
  const types = new Set<ValueType>();
  const members = values.operands.map((member) => {
    if (member.kind === "reference" && member.selectors.every((selector) => typeof selector === "string")) {
      types.add("symbolic");
      return elaborator.names.symbols.declare([member.name, ...member.selectors].join("."));
    }
    const { term, type } = elaborator.value(member, scope);
    if (term.kind !== "constant") throw errorAt("expected a name or an integer", member.at, scope);
    types.add(type);
    return term.value;
  });
  if (types.size > 1 && types.has("boolean"))
    throw errorAt("expected no TRUE or FALSE among other values", values.at, scope);
  return Domain.of(types.size > 1 ? "mixed" : [...types][0], members);
}
