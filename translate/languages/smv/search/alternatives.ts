import { IntList } from "../../../../bes/base/int-list.js";
import { checkRange, type Assignment } from "../terms/system.js";
import type { Rule } from "./goal.js";

/** A stack of what the open choices may still take: intervals (low, high) of values or of branch numbers. */
export class Alternatives extends IntList {
  /** The assignment whose values are being offered, and where they start. */
  private offering: Assignment | undefined = undefined;
  private offersStart = 0;

  add(low: number, high: number): void {
    this.push(low);
    this.push(high);
  }

  /** Adds the values of a slot, and gives their start. Only a slot without an assignment has limits of its own. */
  addValues({ domain, assignment, enumerate }: Rule, low: number, high: number): number {
    const start = this.length;
    if (enumerate) {
      this.offering = assignment;
      this.offersStart = start;
      enumerate(this.offer);
      return start;
    }
    const { intervals } = domain;
    for (let at = 0; at < intervals.length; at += 2) {
      const from = Math.max(intervals[at], low);
      const to = Math.min(intervals[at + 1], high);
      if (from <= to) this.add(from, to);
    }
    return start;
  }

  /** Keeps the intervals sorted and apart, so that no value is tried twice. */
  private readonly offer = (low: number, high: number): void => {
    checkRange(this.offering as Assignment, low, high);
    this.reserve(2);
    const { items, length, offersStart } = this;
    let end = length;
    while (end > offersStart && items[end - 2] > high + 1) end -= 2;
    let start = end;
    for (; start > offersStart && items[start - 1] >= low - 1; start -= 2) {
      if (items[start - 2] < low) low = items[start - 2];
      if (items[start - 1] > high) high = items[start - 1];
    }
    if (end < length) items.copyWithin(start + 2, end, length);
    items[start] = low;
    items[start + 1] = high;
    this.length = start + 2 + length - end;
  };
}
