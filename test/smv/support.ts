import fc from "fast-check";
import { Budget, type BudgetOptions } from "../../bes/base/budget.js";
import { check, type CheckOptions } from "../../src/index.js";
import { openInput } from "../../src/input/open.js";
import { readSmv } from "../../translate/languages/smv/read.js";
import type { CircuitDescription, Valuation } from "../../translate/symbolic/model.js";

export function fileOf(text: string, limits: BudgetOptions = {}) {
  const budget = new Budget(limits);
  return readSmv(openInput({ name: "test.smv", text }, budget), { budget, notes: { warn() {}, note() {} } });
}

export async function modelOf(text: string, limits: BudgetOptions = {}) {
  return (await fileOf(text, limits)).model;
}

export async function circuitOf(text: string) {
  return ((await fileOf(text)).symbolic as CircuitDescription).load();
}

/** The values of the circuit's leaves. */
export function leavesOf(current: Valuation, next: Valuation = new Map()) {
  const leaves = new Map<number, boolean>();
  const put = (bits: readonly number[], code: bigint) =>
    bits.forEach((bit, at) => leaves.set(bit, ((code >> BigInt(at)) & 1n) === 1n));
  for (const [{ bits }, code] of current) put(bits, code);
  for (const [{ nextBits }, code] of next) put(nextBits, code);
  return leaves;
}

export function checked(text: string, formulas: string[] = [], options: CheckOptions = {}) {
  return check({ name: "test.smv", text }, formulas, options);
}

export async function verdicts(text: string, formulas: string[] = [], options: CheckOptions = {}) {
  return (await checked(text, formulas, options)).results.map(({ holds }) => holds);
}

export interface Dice {
  below(count: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** A source of choices that shrinks towards taking the first of everything. */
export const dice = fc.noBias(fc.array(fc.nat(5039), { minLength: 500, maxLength: 500 })).map((rolls) => (): Dice => {
  let used = 0;
  const below = (count: number) => (rolls[used++] ?? 0) % count;
  return { below, pick: (items) => items[below(items.length)] };
});
