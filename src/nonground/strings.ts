import { printable } from "../../bes/base/printable.js";

/** Turns users' texts into clingo strings. Different keys never get the same string. */
export class Strings {
  private readonly byKey = new Map<string, string>();
  private readonly taken = new Set<string>();

  of(text: string, key = text): string {
    let string = this.byKey.get(key);
    if (string !== undefined) return string;
    string = `"${printable(text.replace(/\p{Cs}/gu, "?")).replace(/["\\]/g, "\\$&")}"`;
    for (let copy = 2, first = string; this.taken.has(string); copy++) string = `${first.slice(0, -1)} #${copy}"`;
    this.taken.add(string);
    this.byKey.set(key, string);
    return string;
  }
}
