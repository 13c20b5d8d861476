import { IntList } from "../../../bes/base/int-list.js";
import type { LabelId, State, Steps } from "../../model/model.js";

/** The steps of one state, in the order found, each once. */
export class StepList {
  private readonly labels = new IntList();
  private readonly targets = new IntList();
  /** Open addressing, at most half full. A cell holds `base` plus the number of a step; a smaller one is free. */
  private cells = new Float64Array(64);
  private base = 1;

  get length(): number {
    return this.targets.length;
  }

  clear(): void {
    this.base += this.length;
    this.labels.length = this.targets.length = 0;
  }

  add(label: LabelId, target: State): void {
    const cell = this.cellOf(label, target);
    if (this.cells[cell] >= this.base) return;
    this.cells[cell] = this.base + this.length;
    this.labels.push(label);
    this.targets.push(target);
    if (2 * this.length <= this.cells.length) return;
    this.cells = new Float64Array(2 * this.cells.length);
    for (let step = 0; step < this.length; step++) {
      this.cells[this.cellOf(this.labels.items[step], this.targets.items[step])] = this.base + step;
    }
  }

  show(window: Steps): void {
    window.labels = this.labels.items;
    window.targets = this.targets.items;
    window.first = 0;
    window.end = this.length;
  }

  private cellOf(label: LabelId, target: State): number {
    const { cells, base, labels, targets } = this;
    const mask = cells.length - 1;
    const hash = Math.imul(target + Math.imul(label, 0x85ebca6b), 0x9e3779b1);
    for (let cell = (hash ^ (hash >>> 16)) & mask; ; cell = (cell + 1) & mask) {
      const step = cells[cell] - base;
      if (step < 0 || (targets.items[step] === target && labels.items[step] === label)) return cell;
    }
  }
}
