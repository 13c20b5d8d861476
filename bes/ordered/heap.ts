import { withCapacity } from "../base/int-list.js";

/** A binary heap of integers by least key. Equal keys leave in the order of arrival. */
export class Heap {
  size = 0;
  private keys = new Float64Array(16);
  private arrivals = new Float64Array(16);
  private items = new Int32Array(16);
  private arrived = 0;

  get leastKey(): number {
    return this.keys[0];
  }

  push(item: number, key: number): void {
    let at = this.size++;
    if (at === this.items.length) {
      this.keys = withCapacity(this.keys, this.size);
      this.arrivals = withCapacity(this.arrivals, this.size);
      this.items = withCapacity(this.items, this.size);
    }
    for (let parent; at > 0 && this.keys[(parent = (at - 1) >> 1)] > key; at = parent) this.move(parent, at);
    this.keys[at] = key;
    this.arrivals[at] = this.arrived++;
    this.items[at] = item;
  }

  pop(): number {
    const least = this.items[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (this.precedes(last, child)) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    return least;
  }

  private precedes(left: number, right: number): boolean {
    const { keys, arrivals } = this;
    return keys[left] < keys[right] || (keys[left] === keys[right] && arrivals[left] < arrivals[right]);
  }

  private move(from: number, to: number): void {
    this.keys[to] = this.keys[from];
    this.arrivals[to] = this.arrivals[from];
    this.items[to] = this.items[from];
  }
}
