import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { boundedEngine } from "../../src/engines/bounded/engine.js";
import { host } from "../../src/host/index.js";
import { check, exportAs, InputError } from "../../src/index.js";
import { Run } from "../../src/pipeline/run.js";
import { loadSubject } from "../../src/pipeline/subject.js";
import { printPath } from "../../translate/logics/path/print.js";
import { arbitraryLtl } from "../path/formulas.js";
import { arbitraryNet, arbitraryTest, pnmlOf } from "../petri/nets.js";
import { randomSmv } from "../smv/random-model.js";
import { runs } from "../support/runs.js";

const smv = (text: string) => ({ text: `MODULE main ${text}`, format: "smv" });
const seeds = fc.noBias(fc.nat());

/** The result, or the InputError. */
async function outcome(model, formula: string, options) {
  try {
    return (await check(model, formula, options)).results[0];
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const bounded = (model, formula: string, bound: number, more = {}) =>
  outcome(model, formula, { engine: "bounded", bound, ...more });

/** A verdict must be the explicit engine's, and a counterexample that the explicit engine shows must be found. */
async function expectAgreement(model, formula: string, options = {}) {
  const explicit = await outcome(model, formula, { engine: "explicit", explain: true, ...options });
  const isLinear = explicit.trace && !explicit.trace.branches && !explicit.trace.stops;
  const steps = isLinear ? explicit.trace.steps.length : 0;
  const found = await bounded(model, formula, Math.max(2 * steps, 6), options);
  if (found instanceof InputError && /does not take/.test(found.message)) return undefined;
  expect(found, formula).not.toBeInstanceOf(Error);
  if (found.holds !== null) expect(found.holds, formula).toBe(explicit.holds);
  return { found, explicit };
}

/** Random LTL over the given atoms, in the syntax that every model takes. */
const filled = (tree, atoms: readonly string[]) =>
  printPath(tree).replace(/\b[pqr]\b/g, (name) => atoms["pqr".indexOf(name) % atoms.length]);

const SMV_SIGNS = { not: "!", and: "&", or: "|", implies: "->", iff: "<->", R: "V" };

function inSmv(tree, atoms: readonly string[]): string {
  const sign = SMV_SIGNS[tree.kind] ?? tree.kind;
  if (tree.kind === "atom") return atoms["pqr".indexOf(tree.text) % atoms.length];
  if (tree.kind === "constant") return tree.value ? "TRUE" : "FALSE";
  if (tree.operand) return `(${sign} ${inSmv(tree.operand, atoms)})`;
  const [left, right] = [inSmv(tree.left, atoms), inSmv(tree.right, atoms)];
  return tree.kind === "W" ? `((${left} U ${right}) | (G ${left}))` : `(${left} ${sign} ${right})`;
}

describe("on random SMV models", () => {
  it("finds the counterexamples to LTL with past, under fairness and deadlocks", async () => {
    let refuted = 0;
    const property = fc.asyncProperty(seeds, arbitraryLtl({ past: true }), async (seed, tree) => {
      const { text, atoms, stepAtoms } = randomSmv(seed);
      const formula = `LTLSPEC ${inSmv(tree, [...stepAtoms.slice(0, seed % 2), ...atoms])}`;
      const both = await expectAgreement({ text, format: "smv" }, formula, { logic: "ltl" });
      if (both?.explicit.holds !== false) return;
      refuted++;
      // The explicit trace may stop at a bad prefix, where fairness still needs a lasso.
      const found =
        both.found.holds === null ? await bounded({ text, format: "smv" }, formula, 40, { logic: "ltl" }) : both.found;
      expect(found.holds, `${text}\n${formula}`).toBe(false);
    });
    await fc.assert(property, runs(70));
    expect(refuted).toBeGreaterThan(15);
  });

  it("decides invariants, by a shortest counterexample or by induction", async () => {
    const verdicts = new Set();
    const property = fc.asyncProperty(seeds, async (seed) => {
      const { text, atoms } = randomSmv(seed);
      const formula = `INVARSPEC ${atoms[0]} | ${atoms[1 % atoms.length]} | !${atoms[2 % atoms.length]}`;
      const { found, explicit } = (await expectAgreement({ text, format: "smv" }, formula))!;
      verdicts.add(found.holds);
      if (explicit.holds) return;
      expect(found.holds).toBe(false);
      expect(found.stats.steps).toBeLessThanOrEqual(explicit.trace.steps.length - 1);
      if (found.stats.steps > 0)
        expect((await bounded({ text, format: "smv" }, formula, found.stats.steps - 1)).holds).toBeNull();
    });
    await fc.assert(property, runs(50));
    expect([...verdicts]).toEqual(expect.arrayContaining([true, false]));
  });

  it("never proves an invariant of a model that the explicit engine refuses", async () => {
    const property = fc.asyncProperty(seeds, async (seed) => {
      const model = { text: randomSmv(seed, { failures: true }).text, format: "smv" };
      const explicit = await outcome(model, "INVARSPEC TRUE", { engine: "explicit", states: true });
      const found = await bounded(model, "INVARSPEC TRUE", 12);
      if (found.holds !== null) expect(found instanceof InputError).toBe(explicit instanceof InputError);
    });
    await fc.assert(property, runs(40));
  });
});

describe("on random nets", () => {
  const tests = fc.array(arbitraryTest(), { minLength: 3, maxLength: 3 });

  it.each([true, false])("finds the counterexamples to LTL, with X: %s", async (next) => {
    const property = fc.asyncProperty(
      arbitraryNet(),
      arbitraryLtl({ next, past: next }),
      tests,
      async (net, tree, atoms) => {
        const model = { text: pnmlOf(net), format: "pnml" };
        const formula = `A (${filled(
          tree,
          atoms.map((atom) => `(${atom})`),
        )})`;
        const { found, explicit } = (await expectAgreement(model, formula, { logic: "ltl" }))!;
        if (!explicit.holds) expect(found.holds, formula).toBe(false);
      },
    );
    await fc.assert(property, runs(30));
  });

  it("agrees on reachability and on CTL, however deadlocks are read", async () => {
    const patterns = fc.constantFrom(
      "EF p",
      "AG p",
      "!EF (p & q)",
      "E[p U q]",
      "EG p",
      "AG (p -> AF q)",
      "EF (p & EG q)",
    );
    const modes = fc.constantFrom("loop", "finite");
    const property = fc.asyncProperty(
      arbitraryNet(),
      patterns,
      tests,
      modes,
      async (net, pattern, atoms, deadlocks) => {
        const formula = pattern.replace(/\b[pq]\b/g, (name) => `(${atoms["pq".indexOf(name)]})`);
        expect(await expectAgreement({ text: pnmlOf(net), format: "pnml" }, formula, { deadlocks })).toBeDefined();
      },
    );
    await fc.assert(property, runs(40));
  });

  it("fires independent transitions in one step, and widens its counters", async () => {
    const transitions = Array.from({ length: 20 }, (_, place) => ({ takes: [place], gives: [] }));
    const independent = { text: pnmlOf({ initial: Array(20).fill(1), transitions }), format: "pnml" };
    expect(await bounded(independent, "AG !deadlock", 1)).toMatchObject({ holds: false, stats: { steps: 20 } });
    const source = { text: pnmlOf({ initial: [0], transitions: [{ takes: [], gives: [0, 0, 0] }] }), format: "pnml" };
    expect(await bounded(source, "AG (p0 < 30)", 10)).toMatchObject({ holds: false });
    expect(await bounded(source, "AG (p0 < 31)", 10)).toMatchObject({ holds: null });
  });
});

describe("a verdict", () => {
  const counter = smv(
    "VAR x : 0..15; ASSIGN init(x) := 0; next(x) := case x = 3 : 0; x = 15 : 15; TRUE : x + 1; esac;",
  );

  it("is unknown where the bound ends the search", async () => {
    const result = await bounded(counter, "LTLSPEC G F x = 0", 7);
    expect(result).toMatchObject({ holds: null, stopped: expect.stringContaining("none within 7 steps") });
  });

  it("may take several calls of clingo in one turn", async () => {
    const clingo = await host.openClingo(undefined);
    const start = (...given) => {
      const { ending, stop } = clingo.start(...given);
      return { stop, ending: new Promise((resolve) => setTimeout(() => resolve(ending), 150)) };
    };
    const slowed = vi.spyOn(host, "openClingo").mockResolvedValue({ start });
    onTestFinished(() => slowed.mockRestore());
    const [run, stats] = [new Run({}), {}];
    const { file, formulas } = await loadSubject(counter, "INVARSPEC x != 12", run);
    const attempt = boundedEngine(run).attempt({ file, formula: formulas[0], wantsEvidence: false }, stats);
    expect(await attempt.resume()).toMatchObject({ holds: true });
    expect(stats.clingoCalls).toBeGreaterThan(2);
  });

  it("is true only once induction is deep enough", async () => {
    expect((await bounded(counter, "INVARSPEC x != 12", 4)).holds).toBeNull();
    expect((await bounded(counter, "INVARSPEC x != 12", 12)).holds).toBe(true);
  });

  it("rests on loop-free paths where an unreachable state can wait for ever", async () => {
    const waiting = smv("VAR x : 0..3; ASSIGN init(x) := 0; next(x) := case x = 2 : {2, 3}; TRUE : x; esac;");
    expect((await bounded(waiting, "INVARSPEC x != 3", 4)).holds).toBe(true);
  });

  it("does not rest on an unfair loop, or on a path that ends", async () => {
    const unfair = smv(
      "VAR x : 0..2; ASSIGN init(x) := 0; next(x) := case x = 0 : {1, 2}; TRUE : x; esac; JUSTICE x = 1",
    );
    const ending = smv("VAR x : 0..2; INIT x = 0 TRANS (x = 0 & next(x) > 0) | (x = 1 & next(x) = 1)");
    for (const model of [unfair, ending]) {
      expect((await bounded(model, "LTLSPEC G x != 2", 8)).holds).toBeNull();
      expect((await bounded(model, "INVARSPEC x != 2", 8)).holds).toBe(false);
    }
  });

  it("is refused where one path cannot give it", async () => {
    expect((await bounded(counter, "AG EF x = 0", 5)).message).toMatch(/no single path/);
    expect((await bounded(smv("VAR x : boolean;"), "EG x", 5)).message).toMatch(/several initial states/);
  });
});

it("exports a program with the model's names", async () => {
  const model = smv("VAR light : {red, green}; ASSIGN init(light) := red;");
  const pieces = await exportAs(model, "INVARSPEC light = red", { to: "asp", engine: "bounded", bound: 2 });
  expect([...pieces].join("")).toContain('#show value("light","green",1) :');
});
