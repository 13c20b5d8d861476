import { complement, join, type Predicate } from "../../../../translate/languages/petri/predicate.js";
import { existential, isJunction, isQuantified, partsOf, predicateOf, type Query } from "../query.js";

/** What a stubborn set must do, beyond commuting with the transitions outside it. */
export interface Demands {
  /** Hold an up-set: transitions of which one must fire before this can hold. */
  readonly goal?: Predicate;
  /** Hold no enabled transition that may make one of these false, or else hold all. */
  readonly guarded: readonly Predicate[];
  /** Hold a key transition: an enabled one that none outside can disable. */
  readonly key: boolean;
  /** Be full once on each cycle. */
  readonly cycles: boolean;
  /** How many X stand above the rest. Markings fewer steps from the start keep all their steps. */
  readonly depth: number;
}

/**
 * What stubborn sets must do to keep a state formula's truth. Undefined if it is no simple query.
 * `live` gives the predicate that some transition is enabled.
 */
export function demandsOf(query: Query, live: () => Predicate): Demands | undefined {
  const cores = new Map<string, Query>();
  const depth = depthAbove(query, cores);
  const all = [...cores.values()];
  const simple =
    all.length === 1 && isQuantified(all[0]) ? simpleDemands(existential(all[0]).operands[0], live) : undefined;
  if (simple) return { ...simple, depth };
  if (all.length === 0 || !all.every(isStutterInvariant)) return undefined;
  const seen = all.flatMap(partsOf).flatMap((part) => predicateOf(part) ?? []);
  return { guarded: [...seen, ...seen.map(complement)], key: true, cycles: true, depth };
}

/** Goes down through X and Boolean operators, with their quantifiers, and collects what lies below. */
function depthAbove(query: Query, cores: Map<string, Query>): number {
  const { kind, operands } = query;
  if (kind === "test") return 0;
  if (kind === "X" || isJunction(query) || (isQuantified(query) && partsOf(query).some((part) => part.kind === "X"))) {
    return Number(kind === "X") + operands.reduce((deepest, each) => Math.max(deepest, depthAbove(each, cores)), 0);
  }
  cores.set(query.key, query);
  return 0;
}

/** For `E path`, where the path formula is one operator over tests. */
function simpleDemands({ kind, operands }: Query, live: () => Predicate): Omit<Demands, "depth"> | undefined {
  const tests = operands.flatMap((operand) => predicateOf(operand) ?? []);
  if (tests.length < operands.length) return undefined;
  const [first, second] = tests;
  if (kind === "F") return { goal: first, guarded: [], key: false, cycles: false };
  if (kind === "U") return { goal: second, guarded: [first], key: false, cycles: false };
  if (kind === "G") {
    // An infinite run stays infinite in any order, so `EG !deadlock` has nothing to guard.
    const isLive = first.kind !== "atMost" && first.key === live().key;
    return { guarded: isLive ? [] : [first], key: true, cycles: false };
  }
  return kind === "R" ? { goal: join("and", tests), guarded: [second], key: true, cycles: false } : undefined;
}

function isStutterInvariant(core: Query): boolean {
  return isQuantified(core) ? hasSinglePath(existential(core)) : isPlainPath(core);
}

/** LTL without X. */
function isPlainPath(path: Query): boolean {
  return partsOf(path).every((part) => part.kind !== "X" && !isQuantified(part));
}

/** True if one path is a witness, so that the state formula equals `E ψ` for some ψ in LTL without X. */
function hasSinglePath(query: Query): boolean {
  const { kind, operands } = query;
  if (kind === "test") return true;
  if (kind === "or") return operands.every(hasSinglePath);
  if (kind === "and")
    return operands.filter((each) => each.kind !== "test").length < 2 && operands.every(hasSinglePath);
  if (kind !== "E") return false;
  const [path] = operands;
  if (isPlainPath(path)) return true;
  const [first, second] = path.operands;
  if (path.kind === "F") return hasSinglePath(first);
  if (path.kind === "U") return first.kind === "test" && hasSinglePath(second);
  return path.kind === "R" && second.kind === "test" && hasSinglePath(first);
}
