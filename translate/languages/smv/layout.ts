import type { Cell } from "./flatten/names.js";
import { FunctionText } from "./terms/compile.js";
import type { Slot } from "./terms/term.js";

interface Field {
  readonly cell: Cell;
  readonly word: number;
  readonly shift: number;
  readonly mask: number;
}

/** Packs the values of some cells into words: each as its index in its domain, and none across two words. */
export class Layout {
  readonly words: number;
  private readonly fields = new Map<Cell, Field>();

  constructor(readonly cells: readonly Cell[]) {
    let [word, shift] = [0, 0];
    for (const cell of cells) {
      const bits = 32 - Math.clz32(cell.domain.size - 1);
      if (shift + bits > 32) [word, shift] = [word + 1, 0];
      this.fields.set(cell, { cell, word, shift, mask: (2 ** bits - 1) | 0 });
      shift += bits;
    }
    this.words = word + 1;
  }

  has(cell: Cell): boolean {
    return this.fields.has(cell);
  }

  /** A function that writes `vector` from `values`, where `slotOf` finds each cell. */
  packer(values: Int32Array, slotOf: (slot: Slot) => Slot, vector: Int32Array): () => void {
    const text = new FunctionText();
    const parts = Array.from({ length: this.words }, () => ["0"]);
    for (const { cell, word, shift } of this.fields.values()) {
      const { domain, slot } = cell;
      const value = `${text.nameOf(values)}[${slotOf(slot)}]`;
      const index = domain.sparse ? `${text.nameOf(domain)}.indexOf(${value})` : `(${value} - (${domain.low}))`;
      if (domain.size > 1) parts[word].push(`${index} << ${shift}`);
    }
    return text.build(
      "",
      parts.map((part, word) => `${text.nameOf(vector)}[${word}] = ${part.join(" | ")};`).join("\n"),
    );
  }

  /** A function that reads the cells wanted into `values`, from the vector of a number in a store's data. */
  unpacker(values: Int32Array, wanted = this.cells): (data: Int32Array, number: number) => void {
    const text = new FunctionText();
    const statements = wanted.map((cell) => {
      const { word, shift, mask } = this.fields.get(cell) as Field;
      const { domain, slot } = cell;
      const index = `(data[start + ${word}] >>> ${shift} & ${mask})`;
      const value = domain.sparse
        ? `${text.nameOf(Int32Array.from(domain.sparse))}[${index}]`
        : `${index} + (${domain.low})`;
      return `${text.nameOf(values)}[${slot}] = ${value};`;
    });
    return text.build("data, number", `const start = number * ${this.words}; ${statements.join("\n")}`);
  }
}
