import { described, type Condition } from "../../modal/condition.js";
import type { Memory, Register } from "../../modal/query.js";
import type { Compilation } from "./compilation.js";
import { connectiveOf } from "./connectives.js";
import { printPath } from "./print.js";
import { isPast, operandsOf } from "./structure.js";
import type { PathFormula } from "./tree.js";

/**
 * O, H, S or T in terms of the present position and of its own value one step back: `p S q` is `q | (p & Y (p S q))`.
 * So only Y and Z need memory.
 */
export function unfoldPast(tree: PathFormula): PathFormula {
  const isDual = tree.kind === "H" || tree.kind === "T";
  const [outer, inner] = isDual ? (["and", "or"] as const) : (["or", "and"] as const);
  const before: PathFormula = { kind: isDual ? "Z" : "Y", operand: tree };
  if ("left" in tree) return { kind: outer, left: tree.right, right: { kind: inner, left: tree.left, right: before } };
  return { kind: outer, left: operandsOf(tree)[0], right: before };
}

/** The memories of one formula, in the order in which they may read each other. */
export class Memories {
  readonly list: Memory[] = [];
  /** The registers of the last memory, while past operators can still join it. */
  private open?: Register[];

  add(memory: Memory): void {
    this.open = undefined;
    this.list.push(memory);
  }

  /** A node may depend on any register so far, so a register that reads one begins a new memory. */
  addRegister(initial: boolean, readsNode: boolean, next: (self: Condition) => Condition): Condition {
    if (readsNode || !this.open) this.list.push({ registers: (this.open = []) });
    const self: Condition = { kind: "register", memory: this.list.length - 1, index: this.open.length };
    this.open.push({ initial, next: next(self) });
    return self;
  }
}

/** Gives each past operator one register (Havelund and Roşu). Its operands must not speak of the future. */
export class PastRegisters {
  /** Both by the id of a subformula. */
  private readonly registers = new Map<number, Condition>();
  private readonly values = new Map<number, Condition>();

  constructor(
    private readonly compiler: Compilation,
    private readonly memories: Memories,
  ) {}

  /** The truth of a Y or Z formula. */
  before(tree: PathFormula & { operand: PathFormula }): Condition {
    const { id, quantified } = this.compiler.table.of(tree);
    const known = this.registers.get(id);
    if (known) return known;
    // The update of `Y O p` reads this very register, so the operands of O are made first, and O itself last.
    const { operand, kind } = tree;
    const isOwn = isPast(operand) && (kind === "Y" ? "OS" : "HT").includes(operand.kind);
    for (const part of isOwn ? operandsOf(operand) : [operand]) this.truthOf(part);
    const text = (negated: boolean): string => printPath(negated ? { kind: "not", operand: tree } : tree);
    this.memories.addRegister(kind === "Z", quantified, (self) => {
      this.registers.set(id, described(self, text));
      return this.truthOf(operand);
    });
    return this.before(tree);
  }

  /** The truth at one position of a path, from its state, its step and the registers. */
  truthOf(tree: PathFormula): Condition {
    const { id } = this.compiler.table.of(tree);
    let value = this.values.get(id);
    if (value === undefined) this.values.set(id, (value = this.evaluate(tree)));
    return value;
  }

  private evaluate(tree: PathFormula): Condition {
    if (tree.kind === "atom") return this.compiler.atoms.meaning(tree);
    if (tree.kind === "Y" || tree.kind === "Z") return this.before(tree);
    if (isPast(tree)) return this.truthOf(unfoldPast(tree));
    const truth = connectiveOf(tree, (operand) => this.truthOf(operand)) ?? this.compiler.compile(tree, false);
    return typeof truth === "number" ? { kind: "node", node: truth } : truth;
  }
}
