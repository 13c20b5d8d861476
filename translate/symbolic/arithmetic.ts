import { FALSE, not, TRUE, type Circuit, type Literal } from "./circuit.js";

/** An unsigned number, least significant bit first. */
export type Bits = readonly Literal[];

/** How many bits the numbers from 0 to `greatest` need. */
export function widthFor(greatest: bigint): number {
  return greatest === 0n ? 0 : greatest.toString(2).length;
}

/** The value modulo 2^width. */
export function constantBits(value: bigint, width: number): Bits {
  const digits = BigInt.asUintN(width, value).toString(2);
  return Array.from({ length: width }, (_, at) => (digits[digits.length - 1 - at] === "1" ? TRUE : FALSE));
}

/** Cuts off high bits, or adds zeros. */
export function resized(bits: Bits, width: number): Bits {
  return bits.length === width ? bits : Array.from({ length: width }, (_, at) => bits[at] ?? FALSE);
}

/** Builds arithmetic modulo 2^width into a circuit. Both operands and the result have one width. */
export class Arithmetic {
  /** `spend` is told of the work ahead, in gates. */
  constructor(
    private readonly circuit: Circuit,
    private readonly spend: (work: number) => void,
  ) {}

  choose(condition: Literal, then: Bits, otherwise: Bits): Bits {
    this.spend(then.length);
    return then.map((bit, at) => this.circuit.ite(condition, bit, otherwise[at]));
  }

  equal(left: Bits, right: Bits): Literal {
    return this.circuit.all(left.map((bit, at) => this.circuit.iff(bit, right[at])));
  }

  /** The highest bit in which they differ decides. */
  less(left: Bits, right: Bits): Literal {
    return left.reduce((below, bit, at) => this.majority(not(bit), right[at], below), FALSE);
  }

  /** A ripple-carry adder. */
  add(left: Bits, right: Bits, carry = FALSE): Bits {
    const { circuit } = this;
    this.spend(4 * left.length);
    return left.map((bit, at) => {
      const sum = circuit.xor(circuit.xor(bit, right[at]), carry);
      if (at + 1 < left.length) carry = this.majority(bit, right[at], carry);
      return sum;
    });
  }

  subtract(left: Bits, right: Bits): Bits {
    return this.add(left, right.map(not), TRUE);
  }

  negateIf(condition: Literal, bits: Bits): Bits {
    const flipped = bits.map((bit) => this.circuit.xor(bit, condition));
    return this.add(flipped, resized([], bits.length), condition);
  }

  /** Shifts and adds. */
  multiply(left: Bits, right: Bits): Bits {
    if (left.every((bit) => bit <= TRUE)) [left, right] = [right, left];
    const row = (factor: Literal, shift: number): Bits =>
      left.map((_, at) => (at < shift ? FALSE : this.circuit.and(left[at - shift], factor)));
    return right.reduce<Bits>(
      (sum, factor, shift) => (factor === FALSE ? sum : this.add(sum, row(factor, shift))),
      resized([], left.length),
    );
  }

  /** Restoring division. The result means nothing where the divisor is 0. */
  divide(dividend: Bits, divisor: Bits): { readonly quotient: Bits; readonly remainder: Bits } {
    // The remainder is below the divisor, and so needs none of the bits in which that is always 0.
    const width = divisor.findLastIndex((bit) => bit !== FALSE) + 1;
    const wide = resized(divisor, width + 1);
    const quotient = [...dividend];
    let remainder = resized([], width);
    for (let at = dividend.length - 1; at >= 0; at--) {
      const shifted = [dividend[at], ...remainder];
      quotient[at] = not(this.less(shifted, wide));
      remainder = resized(this.choose(quotient[at], this.subtract(shifted, wide), shifted), width);
    }
    return { quotient, remainder: resized(remainder, dividend.length) };
  }

  /** A barrel shifter, towards the high bits for direction 1. The amount may have any width. */
  shift(bits: Bits, amount: Bits, direction: 1 | -1): Bits {
    const moved = (from: Bits, distance: number): Bits => from.map((_, at) => from[at - direction * distance] ?? FALSE);
    return amount.reduce<Bits>((from, bit, stage) => this.choose(bit, moved(from, 2 ** stage), from), bits);
  }

  private majority(first: Literal, second: Literal, third: Literal): Literal {
    const { circuit } = this;
    if (first <= TRUE) return first === TRUE ? circuit.or(second, third) : circuit.and(second, third);
    if (second <= TRUE || third <= TRUE) return this.majority(second, third, first);
    return circuit.ite(circuit.xor(first, second), third, first);
  }
}
