import type { Budget } from "../../../../bes/base/budget.js";
import { LimitError } from "../../../../bes/base/errors.js";
import { IntList } from "../../../../bes/base/int-list.js";
import { nearestHint } from "../../../../bes/base/suggest.js";
import type { ProgramSyntax } from "../syntax/parse.js";
import {
  words,
  type Declaration,
  type Expression,
  type Locator,
  type ModuleSyntax,
  type TypeSyntax,
  type VariableRole,
} from "../syntax/tree.js";
import { CELL_BITS, Domain, wordType, type ValueType } from "../terms/domain.js";
import { CURRENT, INPUT, type SmvTerm } from "../terms/term.js";
import type { Elaborator } from "./elaborate.js";
import { dottedName, errorAt, fullName, SELECTOR, type Cell, type Entity, type Scope } from "./names.js";
import { WIDEST_WORD } from "./word-operators.js";

export interface Instance extends Scope {
  /** The innermost process round it; "" for main. */
  readonly process: string;
}

/** A declaration in one instance of its module. */
export interface Statement {
  readonly declaration: Declaration;
  readonly scope: Instance;
}

export interface Hierarchy {
  /** The assignments and constraints, in written order, with those of an instance where it is declared. */
  eachRule(visit: (declaration: Declaration, scope: Instance) => void): void;
  /** Fairness and specifications, in that order too. */
  readonly statements: readonly Statement[];
  /** Their full names, starting with "" for main. */
  readonly processes: readonly string[];
}

type Definition = Extract<Declaration, { kind: "define" }>;

const RULES = words("assign INIT INVAR TRANS");
const NO_CELLS: readonly Cell[] = [];
const INSTANCE: Entity = { kind: "instance" };

/** Declares every name of main and the instances inside it. */
export function instantiate(
  program: ProgramSyntax,
  locate: Locator,
  elaborator: Elaborator,
  budget: Budget,
): Hierarchy {
  const { names, terms } = elaborator;
  const { declarations } = program;
  const main: Instance = { instance: "", process: "", locate };
  const modules = new Map<string, ModuleSyntax>();
  const statements: Statement[] = [];
  const rules = new IntList();
  const ruleScopes: Instance[] = [];
  const processes = new Map([["", 0]]);
  const open = new Set<string>();
  /** DEFINEs such as `left.ack`, which may reach through parameters to instances that are declared later. */
  const foreignDefines: [Definition, Scope][] = [];

  const count = (further: number): void => {
    budget.spend(16);
    // The limit is on what expanding modules and arrays adds to the text.
    const total = names.entities.values.length + statements.length + rules.length + further;
    if (total <= budget.limits.maxInstances + declarations.length) return;
    throw new LimitError(
      `more than ${budget.limits.maxInstances} declarations in the instances of the modules; raise --max-instances`,
    );
  };

  const declare = (name: string, entity: Entity, at: number): void => {
    count(1);
    names.declare(name, entity, at, main);
  };

  const slotOf = (cell: number, domain: Domain, role: VariableRole): SmvTerm =>
    terms.slot(2 * (names.cells.length + cell), domain, role === "IVAR" ? INPUT : CURRENT);

  const declareVariable = (name: string, role: VariableRole, domain: Domain, at: number): void => {
    const term = slotOf(0, domain, role);
    const variable = { kind: "variable" as const, name, role, type: domain.type, cells: NO_CELLS, term };
    variable.cells = [{ variable, domain, slot: term.value, term }];
    declare(name, variable, at);
  };

  const declareWord = (name: string, role: VariableRole, type: ValueType, width: number, at: number): void => {
    const widths = Array.from({ length: Math.ceil(width / CELL_BITS) }, (_, cell) =>
      Math.min(CELL_BITS, width - cell * CELL_BITS),
    );
    const domains = widths.map((bits) => new Domain("integer", 0, 2 ** bits - 1));
    const slots = domains.map((domain, cell) => slotOf(cell, domain, role));
    const term = slots
      .map((slot, cell) => terms.onWords("fromInteger", [slot], widths[cell]))
      .reduce((low, high) => terms.onWords("concat", [high, low], high.width + low.width));
    const variable = { kind: "variable" as const, name, role, type, cells: NO_CELLS, term };
    variable.cells = slots.map((slot, cell) => ({ variable, domain: domains[cell], slot: slot.value, term: slot }));
    declare(name, variable, at);
  };

  const declareDefine = (name: string, body: Expression, scope: Scope, at: number): void => {
    if (body.kind !== "array") return declare(name, names.macro("define", body, scope), at);
    if (body.operands.length === 0) throw errorAt("expected at least one element", body.at, scope);
    declare(name, { kind: "array", low: 0, high: body.operands.length - 1 }, at);
    body.operands.forEach((element, index) => declareDefine(`${name}[${index}]`, element, scope, at));
  };

  const define = ({ target, body }: Definition, scope: Scope): void =>
    declareDefine(elaborator.references.target(target, scope, false), body, scope, target.at);

  const declareTyped = (name: string, type: TypeSyntax, role: VariableRole, scope: Instance, at: number): void => {
    if (type.kind === "boolean") return declareVariable(name, role, Domain.BOOLEAN, at);
    if (type.kind === "values") return declareVariable(name, role, domainOf(type.values, scope, elaborator), at);
    if (type.kind === "word") {
      const width = elaborator.checks(scope).constant(elaborator.value(type.width, scope), 1, WIDEST_WORD);
      return declareWord(name, role, wordType(type.isSigned, width), width, at);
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
    declare(name, INSTANCE, at);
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
    const { parameters, first, end } = module;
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
      declare(fullName(scope.instance, formal.name), names.macro("parameter", actuals[index], outer), formal.at);
    });
    // DEFINEs come first, since the bounds of a range may use them.
    for (let index = first; index < end; index++) {
      const declaration = declarations.at(index);
      if (declaration.kind !== "define") continue;
      if (declaration.target.selectors.length === 0) define(declaration, scope);
      else foreignDefines.push([declaration, scope]);
    }
    for (let index = first; index < end; index++) {
      const declaration = declarations.at(index);
      if (declaration.kind === "variable") {
        const { target, type, role } = declaration;
        declareTyped(elaborator.references.target(target, scope, false), type, role, scope, target.at);
      } else if (declaration.kind === "isa") enter(declaration.module, [], scope, scope, declaration.at);
      else if (declaration.kind === "constants")
        declaration.names.forEach((constant) => names.symbols.declare(constant));
      else if (RULES.has(declaration.kind)) {
        rules.push(index);
        ruleScopes.push(scope);
      } else if (declaration.kind !== "define") statements.push({ declaration, scope });
    }
    open.delete(name);
  };

  for (const module of program.modules) {
    if (modules.has(module.name)) throw errorAt(`the module "${module.name}" is declared twice`, module.at, main);
    modules.set(module.name, module);
  }
  const root = modules.get("main");
  if (!root) throw errorAt('expected a module named "main"', program.modules[0].at, main);
  if (root.parameters.length > 0) throw errorAt('expected no parameters for "main"', root.at, main);
  enter("main", [], main, main, root.at);
  for (const [definition, scope] of foreignDefines) define(definition, scope);

  if (processes.size > 1) {
    const values = [...processes].map(([name, at]) => {
      const process = names.symbols.declareProcess(name || "main");
      declare(fullName(name, "running"), { kind: "running", process }, at);
      return process;
    });
    declareVariable(SELECTOR, "IVAR", Domain.of("symbolic", values), root.at);
  }
  const eachRule: Hierarchy["eachRule"] = (visit) =>
    ruleScopes.forEach((scope, rule) => visit(declarations.at(rules.items[rule]), scope));
  return { eachRule, statements, processes: [...processes.keys()] };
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
  const valueOf = (member: Expression): number => {
    if (member.kind === "reference" && member.selectors.every((selector) => typeof selector === "string")) {
      types.add("symbolic");
      return elaborator.names.symbols.declare(dottedName(member));
    }
    const { term, type } = elaborator.value(member, scope);
    if (term.kind !== "constant") throw errorAt("expected a name or an integer", member.at, scope);
    types.add(type);
    return term.value;
  };
  const members: number[] = [];
  for (let member = values.first; member; member = member.next) members.push(valueOf(member));
  if (types.size > 1 && types.has("boolean"))
    throw errorAt("expected no TRUE or FALSE among other values", values.at, scope);
  return Domain.of(types.size > 1 ? "mixed" : [...types][0], members);
}
