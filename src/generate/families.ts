import { friedmann, jurdzinski, ladder, twoCounters } from "../../bes/families/hard.js";
import { randomSystem } from "../../bes/families/random.js";
import type { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import { nearestHint } from "../../bes/base/suggest.js";
import type { Problem } from "../../bes/system.js";
import { defineModel, type CustomModel } from "../../translate/languages/defined.js";
import { allPathsFormula, gameFormula, somePathFormula } from "./formulas.js";
import { philosophers, randomModel, scheduler } from "./models.js";

export interface Parameters {
  readonly size: number;
  readonly depth: number;
  readonly seed: number;
  readonly budget: Budget;
}

export type Family = { readonly summary: string; readonly uses?: readonly ("depth" | "seed")[] } & (
  | { readonly kind: "system"; readonly format: "bes" | "pg"; make(parameters: Parameters): Problem }
  /** `stem` and a number name the actions that formula families speak of. */
  | { readonly kind: "model"; readonly stem: string; make(parameters: Parameters): CustomModel }
  | { readonly kind: "formula"; make(depth: number, stem: string): string }
);

export const FAMILIES: ReadonlyMap<string, Family> = new Map<string, Family>([
  [
    "random",
    {
      summary: "SIZE equations of true alternation depth --depth",
      kind: "system",
      format: "bes",
      uses: ["depth", "seed"],
      make: ({ size, depth, seed, budget }) => randomSystem(size, depth, seed, budget),
    },
  ],
  [
    "ladder",
    {
      summary: "a ladder game of SIZE rungs",
      kind: "system",
      format: "pg",
      make: ({ size, budget }) => ladder(size, budget),
    },
  ],
  [
    "jurdzinski",
    {
      summary: "Jurdziński's game, SIZE blocks wide and --depth levels high",
      kind: "system",
      format: "pg",
      uses: ["depth"],
      make: ({ size, depth, budget }) => jurdzinski(size, depth, budget),
    },
  ],
  [
    "friedmann",
    {
      summary: "Friedmann's game for the recursive algorithm, of 5 × SIZE vertices",
      kind: "system",
      format: "pg",
      make: ({ size, budget }) => friedmann(size, budget),
    },
  ],
  [
    "two-counters",
    {
      summary: "van Dijk's two counters of SIZE bits",
      kind: "system",
      format: "pg",
      make: ({ size, budget }) => twoCounters(size, budget),
    },
  ],
  [
    "random-model",
    {
      summary: "SIZE states with --depth actions a0, a1, …",
      kind: "model",
      stem: "a",
      uses: ["depth", "seed"],
      make: ({ size, depth, seed }) => defineModel(randomModel(size, depth, seed)),
    },
  ],
  [
    "philosophers",
    {
      summary: "SIZE dining philosophers",
      kind: "model",
      stem: "eat",
      make: ({ size }) => defineModel(philosophers(size)),
    },
  ],
  [
    "scheduler",
    {
      summary: "Milner's scheduler of SIZE tasks",
      kind: "model",
      stem: "a",
      make: ({ size }) => defineModel(scheduler(size)),
    },
  ],
  [
    "some-path",
    { summary: "a formula of depth SIZE: some path meets a parity condition", kind: "formula", make: somePathFormula },
  ],
  ["all-paths", { summary: "a formula of depth SIZE: all paths meet it", kind: "formula", make: allPathsFormula }],
  ["game-formula", { summary: "a formula of depth SIZE: a player can enforce it", kind: "formula", make: gameFormula }],
]);

export function familyNamed(name: string): Family {
  const family = FAMILIES.get(name);
  if (family) return family;
  throw new InputError(
    `unknown family "${name}"${nearestHint(name, FAMILIES.keys())}. The families are ${[...FAMILIES.keys()].join(", ")}`,
  );
}

export function standardFormat(family: Family): "bes" | "pg" | "aut" | "mcf" {
  return family.kind === "system" ? family.format : family.kind === "model" ? "aut" : "mcf";
}
