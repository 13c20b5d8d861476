export type { DependencyGraph, EdgeFunction, EdgeWriter, Operands, OrderedDomain } from "./graph.js";
export { OrderedSolver } from "./solver.js";
export { heaviest, WEIGHTS } from "./weights.js";
