import { Arithmetic, constantBits, resized, widthFor, type Bits } from "../../../symbolic/arithmetic.js";
import { FALSE, not, TRUE, type Circuit, type Literal } from "../../../symbolic/circuit.js";
import type { Domain } from "../terms/domain.js";
import { isCondition, isWordOperation, type Slot, type SmvTerm } from "../terms/term.js";
import type { Terms } from "../terms/terms.js";

/** The integer `offset` + `bits`. A range such as 100..103 thus needs two bits, and no sign. */
interface Vector {
  readonly offset: bigint;
  readonly bits: Bits;
}

/** A slot holds the index of its value in its domain. */
export interface SlotCode {
  readonly domain: Domain;
  readonly bits: Bits;
}

export const codeWidth = ({ size }: Domain): number => 32 - Math.clz32(size - 1);
const truth = (literal: Literal): Vector => ({ offset: 0n, bits: [literal] });
const greatest = ({ offset, bits }: Vector): bigint => offset + (1n << BigInt(bits.length)) - 1n;

/** The offset and width that hold the term's values. Bounds beyond 2^53 are rounded, but no product leaves 64 bits. */
function layoutOf({ low, high, width }: SmvTerm): [offset: bigint, width: number] {
  if (width > 0) return [0n, width];
  if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high)) return [-(1n << 63n), 64];
  return [BigInt(low), widthFor(BigInt(high) - BigInt(low))];
}

/** Turns terms that cannot fail into gates ("bit-blasting"). The gates are right wherever all codes are valid. */
export class Encoder {
  private readonly arithmetic: Arithmetic;
  private readonly vector: (term: SmvTerm) => Vector;

  constructor(
    private readonly circuit: Circuit,
    private readonly terms: Terms,
    readonly slotCode: (slot: Slot) => SlotCode,
  ) {
    this.arithmetic = new Arithmetic(circuit, (work) => terms.context.budget.spend(work));
    this.vector = terms.bottomUp(
      (term) => term.low !== term.high && !this.asCodeTest(term) && term.operands,
      (term) => this.encode(term),
    );
  }

  literal(term: SmvTerm): Literal {
    return this.relative(this.vector(term), 0n, 1)[0];
  }

  /** True if the slot's code stands for a value. */
  isValid(slot: Slot): Literal {
    const { domain, bits } = this.slotCode(slot);
    return not(this.arithmetic.less(constantBits(BigInt(domain.size - 1), bits.length), bits));
  }

  /** The code of the term's value, wherever that is in the domain. */
  code(root: SmvTerm, domain: Domain): Bits {
    const width = codeWidth(domain);
    const { sparse } = domain;
    if (!sparse) return this.relative(this.vector(root), BigInt(domain.low), width);
    const code: (term: SmvTerm) => Bits = this.terms.bottomUp(
      (term) => term.kind === "case" && term.operands.filter((_, at) => !isCondition(term, at)),
      (term) => {
        if (term.kind === "case") return this.cases(term, code);
        if (term.kind === "constant") return constantBits(BigInt(domain.indexOf(term.value)), width);
        const source = term.kind === "slot" ? this.slotCode(term.value) : undefined;
        if (source?.domain.size === domain.size && domain.includes(source.domain.intervals)) return source.bits;
        const rows = sparse.map((value) => this.literal(this.terms.equal(term, this.terms.constant(value))));
        return this.table(rows, (index) => BigInt(index), width);
      },
    );
    return code(root);
  }

  private encode(term: SmvTerm): Vector {
    const { circuit, arithmetic } = this;
    const { kind, operands } = term;
    if (term.low === term.high) return { offset: layoutOf(term)[0], bits: [] };
    if (isWordOperation(term)) return { offset: 0n, bits: this.wordBits(term) };
    const literals = (): Literal[] => operands.map((operand) => this.literal(operand));
    switch (kind) {
      case "word":
        return { offset: 0n, bits: constantBits(this.terms.words[term.value], term.width) };
      case "slot":
        return this.slotValue(term.value);
      case "not":
        return truth(not(this.literal(operands[0])));
      case "and":
        return truth(circuit.all(literals()));
      case "or":
        return truth(circuit.any(literals()));
      case "equal":
      case "less": {
        const test = this.asCodeTest(term);
        if (test) return truth(this.hasValue(test.slot, test.value));
        const [left, right] = operands.map(this.vector);
        const offset = left.offset < right.offset ? left.offset : right.offset;
        const width = Math.max(widthFor(greatest(left) - offset), widthFor(greatest(right) - offset));
        return truth(arithmetic[kind](this.relative(left, offset, width), this.relative(right, offset, width)));
      }
      default: {
        const [offset, width] = layoutOf(term);
        return { offset, bits: this.relative(this.modular(term, offset, width), offset, width) };
      }
    }
  }

  private wordBits({ kind, operands, width, value }: SmvTerm): Bits {
    const { arithmetic, circuit } = this;
    if (kind === "fromInteger") return this.relative(this.vector(operands[0]), 0n, width);
    const [left, right] = operands.map((operand) => this.vector(operand).bits);
    switch (kind) {
      case "add":
      case "subtract":
      case "multiply":
        return arithmetic[kind](left, right);
      case "quotient":
        return arithmetic.divide(left, right).quotient;
      case "modulo":
        return arithmetic.divide(left, right).remainder;
      case "bitAnd":
        return left.map((bit, at) => circuit.and(bit, right[at]));
      case "bitOr":
        return left.map((bit, at) => circuit.or(bit, right[at]));
      case "bitXor":
        return left.map((bit, at) => circuit.xor(bit, right[at]));
      case "shiftLeft":
      case "shiftRight":
        return arithmetic.shift(left, right, kind === "shiftLeft" ? 1 : -1);
      case "concat":
        return [...right, ...left];
      case "extract":
        return left.slice(value, value + width);
      default:
        return left;
    }
  }

  /** The value of an integer operation, modulo 2^width. */
  private modular(term: SmvTerm, offset: bigint, width: number): Vector {
    const { arithmetic } = this;
    if (term.kind === "case")
      return { offset, bits: this.cases(term, (value) => this.relative(this.vector(value), offset, width)) };
    const operands = term.operands.map(this.vector);
    const [left, right] = operands;
    switch (term.kind) {
      case "negate":
        return { offset: -greatest(left), bits: left.bits.map(not) };
      case "sum":
        return operands.reduce((sum, part) => ({
          offset: sum.offset + part.offset,
          bits: arithmetic.add(resized(sum.bits, width), resized(part.bits, width)),
        }));
      case "times":
        return {
          offset: 0n,
          bits: arithmetic.multiply(this.relative(left, 0n, width), this.relative(right, 0n, width)),
        };
      case "divide":
      case "remainder": {
        const [dividend, divisor] = operands.map((operand) => this.signAndMagnitude(operand));
        const size = Math.max(dividend.bits.length, divisor.bits.length);
        const { quotient, remainder } = arithmetic.divide(resized(dividend.bits, size), resized(divisor.bits, size));
        const sign = term.kind === "divide" ? this.circuit.xor(dividend.sign, divisor.sign) : dividend.sign;
        return {
          offset: 0n,
          bits: arithmetic.negateIf(sign, resized(term.kind === "divide" ? quotient : remainder, width)),
        };
      }
      default:
        throw new Error(`a term of kind ${term.kind} has no single value`);
    }
  }

  /** The bits of `vector` - `offset`, modulo 2^width. */
  private relative(vector: Vector, offset: bigint, width: number): Bits {
    const bits = resized(vector.bits, width);
    return vector.offset === offset ? bits : this.arithmetic.add(bits, constantBits(vector.offset - offset, width));
  }

  private signAndMagnitude(vector: Vector): { readonly sign: Literal; readonly bits: Bits } {
    const top = greatest(vector);
    if (vector.offset >= 0n) return { sign: FALSE, bits: this.relative(vector, 0n, widthFor(top)) };
    const width = widthFor(top > -vector.offset ? top : -vector.offset) + 1;
    const bits = this.relative(vector, 0n, width);
    return { sign: bits[width - 1], bits: this.arithmetic.negateIf(bits[width - 1], bits) };
  }

  private cases({ operands }: SmvTerm, bitsOf: (value: SmvTerm) => Bits): Bits {
    let bits = bitsOf(operands[operands.length - 1]);
    for (let at = operands.length - 3; at >= 0; at -= 2)
      bits = this.arithmetic.choose(this.literal(operands[at]), bitsOf(operands[at + 1]), bits);
    return bits;
  }

  /** `x = c` needs only the code of x, and not its value. */
  private asCodeTest({ kind, operands }: SmvTerm): { readonly slot: Slot; readonly value: number } | undefined {
    if (kind !== "equal") return undefined;
    const slot = operands.find((operand) => operand.kind === "slot");
    const constant = operands.find((operand) => operand.kind === "constant");
    return slot && constant && { slot: slot.value, value: constant.value };
  }

  private hasValue(slot: Slot, value: number): Literal {
    const { domain, bits } = this.slotCode(slot);
    const index = domain.indexOf(value);
    return index < 0 ? FALSE : this.arithmetic.equal(bits, constantBits(BigInt(index), bits.length));
  }

  private slotValue(slot: Slot): Vector {
    const { domain, bits } = this.slotCode(slot);
    const { sparse, low, high } = domain;
    if (!sparse) return { offset: BigInt(low), bits };
    const rows = sparse.map((value) => this.hasValue(slot, value));
    return {
      offset: BigInt(low),
      bits: this.table(rows, (index) => BigInt(sparse[index] - low), widthFor(BigInt(high - low))),
    };
  }

  /** The entry of the one row that is true. */
  private table(rows: readonly Literal[], entry: (index: number) => bigint, width: number): Bits {
    this.terms.context.budget.spend(rows.length * width);
    const entries = rows.map((_, index) => constantBits(entry(index), width));
    return Array.from({ length: width }, (_, at) =>
      this.circuit.any(rows.filter((_, index) => entries[index][at] === TRUE)),
    );
  }
}
