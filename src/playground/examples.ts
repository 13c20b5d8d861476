import type { EditorName, Inputs } from "./inputs.js";

interface Example extends Partial<Inputs> {
  readonly title: string;
  /** Under examples/. */
  readonly files?: Partial<Record<EditorName, string>>;
}

/** The menu, by groups. A new visitor sees the first. */
export const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  Logics: [
    { title: "CTL: a microwave oven", files: { model: "microwave.ks", formulas: "microwave.ctl" }, result: "2" },
    {
      title: "LTL: mutual exclusion",
      files: { model: "mutex.ks" },
      formulas: `exclusion: G !(crit1 & crit2)
# Fails, as a process may keep the lock for ever. Under Options, assume fairness: !crit1; !crit2
served:    G (wait1 -> F crit1)
`,
      result: "1",
    },
    {
      title: "CTL*: what CTL cannot say",
      files: { model: "persistence.ks" },
      formulas: `linear:    A F G p
branching: AF AG p
mixed:     E (G F p & G EX !p)
`,
      result: "1",
    },
    {
      title: "Mu-calculus: infinitely often",
      model: `# A student who never fails twice.
# Add resit -fail-> resit, and see.
studying -sit-> exam
exam -pass-> party
exam -fail-> resit -pass-> party
party -sleep-> studying
`,
      formulas: `% Every run passes infinitely often: only X may be unfolded for ever.
nu X. mu Y. [pass]X && [!pass]Y
`,
      view: "Game",
    },
    { title: "Mu-calculus: a protocol under fairness", files: { model: "abp.aut", formulas: "abp-fair.mcf" } },
    { title: "Mu-calculus with data: a queue", files: { model: "abp.aut", formulas: "abp-buffer.mcf" } },
    {
      title: "Memoryfull CTL*: a courier drone",
      files: { model: "courier.ks", formulas: "courier.mctl" },
      logic: "mctlstar",
    },
    {
      title: "Weighted CTL: delivery times",
      files: { model: "courier.wks" },
      formulas: `in_time:  A[loaded U[<=21] delivered]
too_soon: A[loaded U[<=20] delivered]
# The question mark asks for the least bound.
no_toll:  E[!toll U[<=?] delivered]
`,
      result: "1",
    },
    {
      title: "CTL+Sync: two gears",
      files: { model: "gears.ks" },
      formulas: `# At one and the same depth, every path is at a mark.
together: FA mark
`,
      logic: "sync",
    },
  ],
  Languages: [
    { title: "SMV: Peterson's algorithm", files: { model: "mutex.smv" }, result: "4" },
    { title: "SMV: two jugs", files: { model: "jugs.smv" } },
    {
      title: "Petri net: two diners",
      files: { model: "diners.pnml" },
      formulas: `exclusion: AG (annEats + bobEats <= 1)
progress:  AG !deadlock
`,
      result: "1",
    },
    { title: "CCS: a buffer", files: { model: "buffer.ccs" }, formulas: "<in><tau><in>[in]false\n", process: "Buffer" },
  ],
  "Other questions": [
    { title: "Equations with two stable models", files: { model: "trap.bes" }, solver: "asp", view: "Stable models" },
    {
      title: "Bisimilarity: two drinks machines",
      task: "compare",
      files: { model: "compare/late.ks", other: "compare/early.ks" },
    },
    {
      title: "Satisfiability: find a model",
      task: "sat",
      formulas: `# p is always within reach, and yet some path never meets it.
tempting:   AG EF p & EG !p
impossible: AG AF p & EG !p
`,
    },
    {
      title: "Satisfiability: requirements in conflict",
      task: "sat",
      question: "together",
      files: { formulas: "lift-door.ltl" },
    },
    {
      title: "Repair: the microwave oven",
      task: "repair",
      files: { model: "microwave.ks" },
      formulas: "responsive: AG (started -> AF heat)\n",
    },
  ],
};
