import type { Budget } from "../../../../bes/base/budget.js";
import { Gate, nodeOf, type Circuit, type Literal } from "../../../../translate/symbolic/circuit.js";
import type { SymbolicVariable, TransitionSystem } from "../../../../translate/symbolic/model.js";
import { force, totalSpan } from "../arrangement.js";
import { conjunctsOf } from "./gates.js";

/** Bit `index` of a variable's code, counting from the least significant. */
export interface Bit {
  readonly variable: SymbolicVariable;
  readonly index: number;
}

/** Comparing or copying two variables of this many bits is costly unless their bits alternate. */
const WIDE = 4;
const BYTE = 8;
const FEW = 4;
/** A variable this many times narrower than another is taken to select among its values, unless it has a byte. */
const SELECTOR_RATIO = 3;

/** Most significant first, and bits of equal significance together. */
function interleaved(variables: readonly SymbolicVariable[]): Bit[] {
  const bits = variables.flatMap((variable) => variable.bits.map((_, index) => ({ variable, index })));
  return bits.sort((a, b) => b.index - a.index);
}

/** The variables that the literals read, in the order in which a depth-first search meets them. */
function variablesUnder(
  circuit: Circuit,
  literals: readonly Literal[],
  owners: ReadonlyMap<number, SymbolicVariable>,
  budget: Budget,
): SymbolicVariable[] {
  const seen = new Set([0]);
  const found = new Set<SymbolicVariable>();
  for (let pending = literals.map(nodeOf).reverse(), node; (node = pending.pop()) !== undefined;) {
    if (seen.has(node)) continue;
    seen.add(node);
    if (circuit.kind(node) === Gate.BIT) found.add(owners.get(node) as SymbolicVariable);
    else for (const index of [2, 1, 0] as const) pending.push(nodeOf(circuit.operand(node, index)));
  }
  budget.spend(8 * seen.size);
  return [...found];
}

/** Puts wide variables that meet in one of `sets` into one bundle, and each other variable into its own. */
function bundlesOf(
  variables: readonly SymbolicVariable[],
  sets: readonly SymbolicVariable[][],
): Map<SymbolicVariable, SymbolicVariable[]> {
  const bundles = new Map(variables.map((variable) => [variable, [variable]]));
  for (const set of sets) {
    const numbers = set.filter(({ bits }) => bits.length >= WIDE);
    // Many narrow numbers in one constraint are more likely the program counters of interleaved tasks than data.
    const data = numbers.length > FEW ? numbers.filter(({ bits }) => bits.length >= BYTE) : numbers;
    const [widest, ...others] = data.sort((a, b) => b.bits.length - a.bits.length);
    for (const other of others) {
      const [into, from] = [bundles.get(widest), bundles.get(other)] as SymbolicVariable[][];
      if (into === from || (other.bits.length < BYTE && SELECTOR_RATIO * other.bits.length < widest.bits.length))
        continue;
      for (const moved of from) bundles.set(moved, into);
      into.push(...from);
    }
  }
  return bundles;
}

/** A first order, from the top down: variables near those that their next values read, and wide ones interleaved last. */
export function staticOrder(
  circuit: Circuit,
  system: TransitionSystem,
  atoms: readonly Literal[],
  budget: Budget,
): Bit[] {
  const { variables, steps, initial } = system;
  const owners = new Map(
    variables.flatMap((each) => [...each.bits, ...each.nextBits].map((leaf) => [nodeOf(leaf), each] as const)),
  );
  const under = (literals: readonly Literal[]): SymbolicVariable[] => variablesUnder(circuit, literals, owners, budget);
  const setsOf = ({ assignments, constraints }: TransitionSystem["initial"]): SymbolicVariable[][] => [
    ...assignments.map(({ bits, values }) => under([...values, ...bits])),
    ...conjunctsOf(circuit, constraints).map((conjunct) => under([conjunct])),
  ];
  const sets = steps.flatMap(setsOf).filter((set) => set.length > 1);
  const bundleOf = bundlesOf(variables, [...sets, ...setsOf(initial), ...atoms.map((atom) => under([atom]))]);
  const bundles = [...new Set(variables.map((variable) => bundleOf.get(variable) as SymbolicVariable[]))];
  const numbers = new Map(bundles.flatMap((bundle, number) => bundle.map((variable) => [variable, number] as const)));
  const edges = sets.map((set) => [...new Set(set.map((variable) => numbers.get(variable) as number))]);
  const declared = [...bundles.keys()];
  const searched = [...new Set([...edges.toSorted((a, b) => b.length - a.length).flat(), ...declared])];
  const [best] = [declared, searched]
    .map((start) => force(edges, start, budget))
    .sort((a, b) => totalSpan(edges, a) - totalSpan(edges, b));
  // People declare variables in a meaningful order, and generators often do not.
  const order = 2 * totalSpan(edges, best) < totalSpan(edges, declared) ? best : declared;
  // Control comes before the data that it steers.
  const rank = (bundle: SymbolicVariable[]): number =>
    bundle.length > 1 ? 2 : bundle[0].role === "input" && steps.length > 1 ? 0 : 1;
  return order
    .map((number) => bundles[number])
    .sort((a, b) => rank(a) - rank(b))
    .flatMap(interleaved);
}

/** A variable's bits, or with `.N` one of them: as in NuSMV, bit 0 is a word's least significant, and else the most. */
export function bitsNamed(name: string, variables: ReadonlyMap<string, SymbolicVariable>): Bit[] | undefined {
  const whole = variables.get(name);
  if (whole) return interleaved([whole]);
  const [, stem, digits] = /^(.*)\.(\d+)$/.exec(name) ?? [];
  const variable = variables.get(stem);
  if (!variable || Number(digits) >= variable.bits.length) return undefined;
  return [{ variable, index: variable.type === "word" ? Number(digits) : variable.bits.length - 1 - Number(digits) }];
}
