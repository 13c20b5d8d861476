import type { SolverEntry } from "../solver.js";

/** In the bounds, a system has n variables, m edges and d priorities. */
export const NATIVE_SOLVERS: readonly SolverEntry[] = [
  {
    name: "auto",
    summary: "components bottom-up; interleaves three game algorithms; on the fly for generated models",
    bound: "O(m) without alternation",
    load: async () => (await import("./auto.js")).solver,
  },
  {
    name: "local",
    summary: "on the fly from the root, with certain zero, early stop and saved-value restarts",
    bound: "O(d m n^(⌊d/2⌋+1)) on the explored part",
    load: async () => (await import("./local.js")).solver,
  },
  {
    name: "naive",
    summary: "nested fixpoint iteration",
    bound: "O(m n^d)",
    load: async () => (await import("./naive.js")).solver,
  },
  {
    name: "emerson-lei",
    summary: "nested iteration that resets only on a change of sign",
    bound: "O(d m n^a), a the alternation depth",
    load: async () => (await import("./emerson-lei.js")).solver,
  },
  {
    name: "monotone",
    summary: "nested iteration that restarts from saved values",
    bound: "O(d m n^(⌊d/2⌋+1))",
    load: async () => (await import("./monotone.js")).solver,
  },
  {
    name: "zielonka",
    summary: "the recursive algorithm of McNaughton and Zielonka",
    bound: "O(m n^d)",
    load: async () => (await import("./zielonka.js")).solver,
  },
  {
    name: "priority-promotion",
    summary: "promotes closed regions until one is a dominion",
    bound: "O(m n^d)",
    load: async () => (await import("./priority-promotion.js")).solver,
  },
  {
    name: "tangle-learning",
    summary: "learns tangles and attracts them whole",
    bound: "exponential in d",
    load: async () => (await import("./tangle-learning.js")).solver,
  },
  {
    name: "strategy-improvement",
    summary: "switches all profitable choices until none is left",
    bound: "exponential in n",
    load: async () => (await import("./strategy-improvement.js")).solver,
  },
  {
    name: "progress-measures",
    summary: "Jurdziński's small progress measures, for both players",
    bound: "O(d m n^⌈d/2⌉)",
    load: async () => (await import("./progress-measures.js")).solver,
  },
  {
    name: "scc",
    summary: "Couvreur's emptiness check; one-player Büchi systems only",
    bound: "O(m)",
    load: async () => (await import("./scc.js")).solver,
  },
  {
    name: "nested-dfs",
    summary: "nested depth-first search; one-player Büchi systems only",
    bound: "O(m)",
    load: async () => (await import("./nested-dfs.js")).solver,
  },
];
