import { SystemBuilder } from "../build.js";
import type { Budget } from "../base/budget.js";
import type { Input } from "../base/input.js";
import { IntList, NONE } from "../base/int-list.js";
import { nearestHint } from "../base/suggest.js";
import { AND, OR, type Naming, type Operator, type Problem } from "../system.js";
import { BesTokens, type Token } from "./bes-tokens.js";
import { ByteTable } from "./scanning/byte-table.js";
import { placedLater, textOf } from "./scanning/scanner.js";

/** Kinds of node. The operators are in order of binding, loosest first. */
const [BRACKET, IMPLIES, EITHER, BOTH, NOT, NAME, CONSTANT] = [0, 1, 2, 3, 4, 5, 6];
const NO_DATA = "; data is not supported, so instantiate the system first";
const CADP_SYSTEM = `this is CADP's form of .bes, which mubes does not read; write its blocks in mCRL2's form, outermost first: "pbes nu X0 = X1 && X0; mu X1 = X0 || false; init X0;"`;
const SUGGESTED_NAMES = 20_000;

/** Parses each right-hand side into a tree, then flattens that. Neither step recurses. */
class BesReader extends BesTokens {
  readonly names = new ByteTable();
  /** A target is an auxiliary variable, or the complement of a name's number. Priorities count blocks inwards. */
  readonly builder = new SystemBuilder();
  /** By name, NONE until it is defined. */
  readonly variables = new IntList();
  /** By variable, the name of the equation that it is or comes from. */
  readonly equations = new IntList();
  root = NONE;
  /** Even for ν. */
  block = 0;
  private opened = false;

  /** The tree in hand. A name has its number and offset as parts, a constant its operator. */
  private readonly kinds = new IntList();
  private readonly lefts = new IntList();
  private readonly rights = new IntList();
  private readonly operands = new IntList();
  private readonly pending = new IntList();

  /** Given a fault, the reader stops at the first use of its name. */
  constructor(
    input: Input,
    private readonly budget: Budget,
    private readonly fault?: { readonly name: number; readonly message: string },
  ) {
    super(input);
  }

  read(): Promise<void> {
    return this.run(() => {
      if (!this.opened) this.readOpening();
      this.opened = true;
      for (;;) {
        this.mark();
        const token = this.next();
        if (token === "end" && this.root !== NONE) return;
        if (this.root !== NONE) throw this.expected('nothing after the "init" line', this.from);
        if (token === "mu" || token === "nu") this.readEquation(token);
        else if (token === "init") this.root = this.readHead(";");
        else throw this.expected('"mu", "nu" or "init"', this.from);
      }
    });
  }

  private readOpening(): void {
    if (this.next() === "pbes") return;
    // A system of CADP opens with a block, or with a comment in (* and *).
    if (/^(block\s|\(\*)/.test(textOf(this.bytes, this.from, this.from + 6))) throw this.error(CADP_SYSTEM, this.from);
    throw this.expected('"pbes", with no data declarations before it', this.from);
  }

  private name(): number {
    const name = this.names.intern(this.view, this.from, this.at);
    if (name === this.variables.length) this.variables.push(NONE);
    if (name === this.fault?.name) throw this.error(this.fault.message, this.from);
    return name;
  }

  private readHead(end: "=" | ";"): number {
    this.need("name", "a variable");
    const name = this.name();
    if (end === "=" && this.variables.items[name] !== NONE) {
      throw this.error(`the variable ${this.names.text(name)} is defined twice`, this.from);
    }
    const token = this.next();
    if (token === "(") throw this.error(`expected "${end}"${NO_DATA}`, this.from);
    if (token !== end) throw this.expected(`"${end}"`, this.from);
    return name;
  }

  private readEquation(sign: "mu" | "nu"): void {
    const name = this.readHead("=");
    const tree = this.readTree();
    if ((this.block & 1) !== Number(sign === "mu")) this.block++;
    const first = this.builder.size;
    this.flatten(tree, name);
    this.variables.items[name] = first;
    this.budget.enforce("maxVariables", this.builder.size);
  }

  private node(kind: number, left: number, right: number): void {
    this.operands.push(this.kinds.length);
    this.kinds.push(kind);
    this.lefts.push(left);
    this.rights.push(right);
  }

  /** Applies the pending operators that bind tighter than `kind`. */
  private reduce(kind: number): void {
    const { pending, operands } = this;
    while (pending.length > 0 && pending.items[pending.length - 1] > kind) {
      const operator = pending.pop();
      const right = operands.pop();
      this.node(operator, operator === NOT ? right : operands.pop(), right);
    }
  }

  private readOperand(token: Token): void {
    if (token === "name") return this.node(NAME, this.name(), this.from);
    const wrapped = token === "val";
    if (wrapped) this.need("(");
    const constant = wrapped ? this.next() : token;
    if (constant !== "true" && constant !== "false") {
      if (wrapped) throw this.error(`expected "true" or "false"${NO_DATA}`, this.from);
      throw this.expected('a variable, "true", "false" or "("', this.from);
    }
    if (wrapped) this.need(")");
    this.node(CONSTANT, constant === "true" ? AND : OR, 0);
  }

  /** Dijkstra's shunting yard. */
  private readTree(): number {
    const { pending } = this;
    pending.length = this.operands.length = this.kinds.length = this.lefts.length = this.rights.length = 0;
    for (let depth = 0; ;) {
      let token = this.next();
      for (; token === "(" || token === "!"; token = this.next()) {
        pending.push(token === "!" ? NOT : BRACKET);
        if (token === "(") depth++;
      }
      this.readOperand(token);
      for (token = this.next(); token === ")" && depth > 0; token = this.next(), depth--) {
        this.reduce(BRACKET);
        pending.pop();
      }
      if (token === ";" && depth === 0) break;
      const kind = token === "&&" ? BOTH : token === "||" ? EITHER : token === "=>" ? IMPLIES : NONE;
      if (kind === NONE) throw this.expected(`"&&", "||" or "${depth > 0 ? ")" : ";"}"`, this.from);
      this.reduce(kind);
      pending.push(kind);
    }
    this.reduce(BRACKET);
    return this.operands.pop();
  }

  /**
   * Pushes negations down, merges nested uses of one operator, and gives every other subtree an auxiliary variable.
   * An entry is twice a node, plus one if it is negated.
   */
  private flatten(tree: number, name: number): void {
    const { builder, operands: queue, pending: stack } = this;
    const [kinds, lefts, rights] = [this.kinds.items, this.lefts.items, this.rights.items];
    const first = builder.size;
    queue.push(2 * tree);
    for (let next = 0; next < queue.length; next++) {
      let operator = NONE;
      for (stack.push(queue.items[next]); stack.length > 0;) {
        const entry = stack.pop();
        const node = entry >> 1;
        const negated = entry & 1;
        const kind = kinds[node];
        if (kind === NOT) {
          stack.push(2 * lefts[node] + (negated ^ 1));
        } else if (kind === NAME) {
          if (negated)
            throw this.error(
              `${this.names.text(lefts[node])} is under an odd number of negations, so the system is not monotone`,
              rights[node],
            );
          builder.targets.push(~lefts[node]);
        } else {
          const own = (kind === CONSTANT ? lefts[node] : kind === BOTH ? AND : OR) ^ negated;
          if (operator === NONE) operator = own;
          if (own !== operator) {
            builder.targets.push(first + queue.length);
            queue.push(entry);
          } else if (kind !== CONSTANT) {
            stack.push(2 * rights[node] + negated);
            stack.push(2 * lefts[node] + (kind === IMPLIES ? negated ^ 1 : negated));
          }
        }
      }
      builder.close(operator === NONE ? OR : (operator as Operator), this.block);
      this.equations.push(name);
    }
  }
}

function namingOf(names: ByteTable, variables: Int32Array, equations: Int32Array): Naming {
  const part = (variable: number): number => variable - variables[equations[variable]];
  return {
    name: (variable) => names.text(equations[variable]) + (part(variable) > 0 ? `#${part(variable)}` : ""),
    isAuxiliary: (variable) => part(variable) > 0,
  };
}

/** Reads a Boolean equation system in mCRL2's text form. */
export async function readBes(input: Input, budget: Budget): Promise<Problem> {
  const reader = new BesReader(input, budget);
  await reader.read();
  const { names, block } = reader;
  const variables = reader.variables.view();
  const name = variables.indexOf(NONE);
  if (name !== NONE) {
    const known = Array.from(reader.equations.view().subarray(0, SUGGESTED_NAMES), (each) => names.text(each));
    const message = `the variable ${names.text(name)} has no equation${nearestHint(names.text(name), known)}`;
    throw await placedLater(input, message, () => new BesReader(input, budget, { name, message }).read());
  }
  const system = reader.builder.build();
  const { targets, priorities } = system;
  for (let edge = 0; edge < targets.length; edge++) if (targets[edge] < 0) targets[edge] = variables[~targets[edge]];
  const top = block + (block & 1);
  for (let variable = 0; variable < system.size; variable++) priorities[variable] = top - priorities[variable];
  return { system, root: variables[reader.root], naming: namingOf(names, variables, reader.equations.view()) };
}
