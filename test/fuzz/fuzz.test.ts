import { expect, it } from "vitest";
import { seededRandom } from "../../bes/base/random.js";
import * as mubes from "../../src/index.js";
import { faultOf, fuzzTargets, mutate } from "./mutate.mjs";

const ROUNDS = 15;

it.each(fuzzTargets(mubes))("gives a result or a placed error for each mutation of $path", async ({ text, call }) => {
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const bytes = mutate(text, seededRandom(seed));
    expect(await faultOf(call, bytes), bytes.toString()).toBeUndefined();
  }
});
