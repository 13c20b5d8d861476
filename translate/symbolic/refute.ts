import type { Budget } from "../../bes/base/budget.js";
import { FALSE, Gate, nodeOf, type Circuit, type Literal } from "./circuit.js";

/** In gates, each simulated on 32 valuations. */
const MOST_WORK = 1 << 20;
/** With these, five bits take all their 32 valuations at once. */
const PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** True if the literal reads few enough bits to try all their valuations, and is false in each. */
export function isRefuted(circuit: Circuit, literal: Literal, budget: Budget): boolean {
  if (literal === FALSE) return true;
  const nodes = circuit.nodesUnder([literal]);
  const bits = nodes.filter((node) => circuit.kind(node) === Gate.BIT);
  const rounds = 2 ** Math.max(bits.length - PATTERNS.length, 0);
  budget.spend(nodes.length);
  if (rounds * nodes.length > MOST_WORK) return false;
  const lanes = circuit.lanes();
  for (let round = 0; round < rounds; round++) {
    budget.spend(nodes.length);
    bits.forEach((bit, at) => (lanes[bit] = PATTERNS[at] ?? -((round >> (at - PATTERNS.length)) & 1)));
    circuit.simulate(nodes, lanes);
    if ((lanes[nodeOf(literal)] ^ -(literal & 1)) !== 0) return false;
  }
  return true;
}
