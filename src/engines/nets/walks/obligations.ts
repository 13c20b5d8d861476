import { join, type Predicate } from "../../../../translate/languages/petri/predicate.js";
import { constant, isJunction, isQuantified, node, partsOf, type Query } from "../query.js";
import type { Literal, Monitor } from "./monitor.js";
import type { Visits } from "./visits.js";

/**
 * A query in the form that walks prove it in. `F` and `G` are written with `U` and `R`. "lasso" is `E` of an LTL
 * formula, and "unprovable" is what no walk can show.
 */
export interface Obligation {
  readonly kind: "test" | "and" | "or" | "EX" | "AX" | "EU" | "AU" | "ER" | "AR" | "lasso" | "unprovable";
  readonly query: Query;
  /** Those of a junction are kept in the order in which they are best tried. */
  readonly operands: Obligation[];
  /** For `E[φ R ψ]`: the conjuncts of ψ that need proof only at the path's end, since they then hold all along it. */
  atEnd: readonly Obligation[];
  /** For a test. */
  readonly literal: Literal;
  /** True if its proof ends the proof of the whole, on the path that the trace shows. */
  readonly isOnTrace: boolean;
  /** How many walks have been made for it, and how many tries where it need not hold. */
  walks: number;
  tries: number;
  /** For `E[φ R ψ]`, once it is walked. */
  visits: Visits | undefined;
  /** For `X` of a test, once it is tried: the transitions that may make the test true under `E`, or false under `A`. */
  movers: Int32Array | undefined;
  /** What a walk that looks for it may head for. */
  goals: readonly (readonly Predicate[])[] | undefined;
  /** The last walk that proved it, last step first, and how often that has failed since. It often fits nearby too. */
  precedent: { readonly fired: readonly number[]; failures: number } | undefined;
}

export function obligationOf(query: Query, monitor: Monitor, isOnTrace: boolean): Obligation {
  const make = (kind: Obligation["kind"], parts: readonly Query[], onTrace: (at: number) => boolean): Obligation => ({
    kind,
    query,
    operands: parts.map((part, at) => obligationOf(part, monitor, isOnTrace && onTrace(at))),
    literal: query.kind === "test" ? monitor.watch(query.predicate) : 0,
    atEnd: [],
    isOnTrace,
    walks: 0,
    tries: 0,
    visits: undefined,
    movers: undefined,
    goals: undefined,
    precedent: undefined,
  });
  const { kind, operands } = query;
  if (kind === "test" || kind === "or") return make(kind, operands, () => true);
  if (kind === "and") return make(kind, operands, () => operands.filter((each) => each.kind !== "test").length === 1);
  const [path] = operands;
  const isSome = kind === "E";
  if (path.operands.every(({ isState }) => isState)) {
    const [first] = path.operands;
    if (path.kind === "X") return make(isSome ? "EX" : "AX", [first], () => isSome);
    const sides = path.kind === "F" || path.kind === "G" ? [constant(path.kind === "F"), first] : path.operands;
    if (path.kind === "F" || path.kind === "U") return make(isSome ? "EU" : "AU", sides, (at) => isSome && at === 1);
    if ((path.kind === "G" || path.kind === "R") && !isSome) return make("AR", sides, () => false);
    if (path.kind === "G" || path.kind === "R") {
      const conjuncts = sides[1].kind === "and" ? sides[1].operands : [sides[1]];
      const late = path.kind === "G" ? conjuncts.filter(holdsEarlierToo) : [];
      const within =
        late.length === 0
          ? sides[1]
          : node(
              "and",
              conjuncts.filter((each) => !late.includes(each)),
            );
      const atEnd = late.map((each) => obligationOf(each, monitor, false));
      return { ...make("ER", [sides[0], within], (at) => at === 0), atEnd };
    }
  }
  return make(isSome && !partsOf(path).some(isQuantified) ? "lasso" : "unprovable", [], () => false);
}

/** True of `EF φ` and the like: where it holds, it holds in every marking that leads there. */
function holdsEarlierToo(query: Query): boolean {
  if (isJunction(query)) return query.operands.every(holdsEarlierToo);
  const [path] = query.operands;
  return query.kind === "E" && (path.kind === "F" || (path.kind === "X" && holdsEarlierToo(path.operands[0])));
}

/** The truth where the tests on the current marking settle it, and else undefined. */
export function atOnce({ kind, operands, literal }: Obligation, monitor: Monitor): boolean | undefined {
  if (kind === "test") return monitor.holds(literal);
  if (kind === "and" || kind === "or") {
    let truth: boolean | undefined = kind === "and";
    for (const operand of operands) {
      const own = atOnce(operand, monitor);
      if (own === (kind === "or")) return own;
      if (own === undefined) truth = undefined;
    }
    return truth;
  }
  if (operands.length < 2) return undefined;
  const right = atOnce(operands[1], monitor);
  if (right === undefined || right === (kind === "EU" || kind === "AU")) return right;
  return atOnce(operands[0], monitor) === right ? right : undefined;
}

/** A predicate under which the query is likely to hold. It only guides walks. */
export function hintFor(query: Query): Predicate {
  if (query.kind === "test") return query.predicate;
  const { kind, operands } = query;
  if (kind === "and" || kind === "or") return join(kind, operands.map(hintFor));
  return hintFor(operands[operands.length - 1]);
}
