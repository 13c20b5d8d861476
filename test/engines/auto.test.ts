import { describe, expect, it } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { InputError, LimitError } from "../../bes/base/errors.js";
import { EngineChoice } from "../../src/engines/auto.js";
import { Refusal } from "../../src/engines/engine.js";
import { Run } from "../../src/pipeline/run.js";

function spendForEver(budget: Budget): never {
  for (;;) budget.spend(1);
}

describe("a slice of a budget", () => {
  it("ends after its work, and leaves the budget usable", () => {
    const budget = new Budget();
    expect(budget.slice({ work: 100_000 }, () => spendForEver(budget))).toBeUndefined();
    expect(budget.spent).toBe(100_001);
    expect(budget.slice({ work: 5 }, () => (budget.spend(5), "done"))).toBe("done");
    expect(() => budget.spend(1 << 20)).not.toThrow();
  });

  it("ends an inner slice with the outer one", () => {
    const budget = new Budget();
    const inner = () => budget.slice({ work: 1000 }, () => spendForEver(budget)) ?? "the inner one ended";
    expect(budget.slice({ work: 10 }, inner)).toBeUndefined();
    expect(budget.slice({ work: 2000 }, inner)).toBe("the inner one ended");
  });

  it("lets the limits of the run through", () => {
    const budget = new Budget({ timeout: 0.001 });
    expect(() => budget.slice({}, () => spendForEver(budget))).toThrow(LimitError);
  });
});

describe("the choice of an engine", () => {
  const engine = (name: string, resume: (run: Run) => string | undefined, more = {}) => ({
    name,
    refusal: () => undefined,
    share: () => 0.01,
    load: async (run: Run) => ({ attempt: () => ({ resume: async () => resume(run) }) }),
    ...more,
  });
  const endless = (name: string, more = {}) => engine(name, (run) => spendForEver(run.budget), more);
  const failing = (name: string, error: Error) =>
    engine(name, () => {
      throw error;
    });
  const answer = async (entries, options = {}) => {
    const stats = {};
    return { answer: await new EngineChoice(entries, new Run(options)).answer(undefined, stats), ...stats };
  };

  it("resumes each engine in turn until one answers", async () => {
    let slices = 0;
    const late = engine("late", (run) => (++slices < 3 ? spendForEver(run.budget) : "yes"));
    expect(await answer([endless("explicit"), late])).toEqual({ answer: "yes", engine: "late" });
  });

  it("loads no engine after the one that answers", async () => {
    const unloadable = engine("other", () => "no", { load: () => Promise.reject(new Error("loaded")) });
    expect(await answer([engine("explicit", () => "yes"), unloadable])).toMatchObject({ answer: "yes" });
  });

  it("goes on after a limit or a refusal, but not after bad input", async () => {
    const last = engine("last", () => "yes", { share: () => 0 });
    const stopped = [failing("a", new LimitError("full")), failing("b", new Refusal("b", "this"))];
    expect(await answer([...stopped, last])).toMatchObject({ engine: "last" });
    await expect(answer(stopped.toReversed())).rejects.toThrow("full");
    await expect(answer([failing("a", new InputError("bad")), last])).rejects.toThrow("bad");
  });

  it("does not wait for ever on an incomplete engine", async () => {
    const entries = [failing("explicit", new LimitError("full")), endless("bounded", { isIncomplete: true })];
    await expect(answer(entries)).rejects.toThrow("full");
  });

  it("takes the engine that is named, and the explicit one for a named solver", async () => {
    const entries = [engine("first", () => "no"), engine("explicit", () => "no"), engine("third", () => "no")];
    expect(await answer(entries, { engine: "third" })).toMatchObject({ engine: "third" });
    expect(await answer(entries, { solver: "asp" })).toMatchObject({ engine: "explicit" });
    await expect(answer(entries, { engine: "thrid" })).rejects.toThrow(/nearest is "third"/);
    const choosy = engine("choosy", () => "no", { refusal: () => "weights" });
    await expect(answer([choosy], { engine: "choosy" })).rejects.toThrow("the choosy engine does not take weights");
  });
});
