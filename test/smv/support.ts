import fc from "fast-check";
import { Budget, type BudgetOptions } from "../../bes/base/budget.js";
import { check, type CheckOptions } from "../../src/index.js";
import { openInput } from "../../src/input/open.js";
import { readSmv } from "../../translate/languages/smv/read.js";
import type { Model } from "../../translate/model/model.js";

export async function modelOf(text: string, limits: BudgetOptions = {}): Promise<Model> {
  const budget = new Budget(limits);
  const input = openInput({ name: "test.smv", text }, budget);
  return (await readSmv(input, { budget, notes: { warn() {}, note() {} } })).model;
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

export const RUNS = Number(process.env.RUNS ?? 1);
