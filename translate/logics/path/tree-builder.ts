import type { Notes } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import { isStateFormula } from "./structure.js";
import type { Bound, PathFormula, SyncOperator } from "./tree.js";

type PrefixKind = "not" | "A" | "E" | "X" | "F" | "G" | SyncOperator;
type InfixKind = "and" | "or" | "implies" | "iff" | "xor" | "xnor" | "U" | "R" | "W" | "M" | "UA" | "UE";

interface Token<Kind> {
  readonly kind: Kind;
  readonly at: number;
  readonly bound?: Bound;
}

interface Chain {
  readonly first: PathFormula;
  readonly rest: readonly (readonly [Token<InfixKind>, PathFormula])[];
}

interface Bracketed {
  readonly kind: "bracketed";
  readonly bracket: "(" | "[";
  readonly chain: Chain;
}

const TEMPORAL = 5;
const LEVEL = { iff: 0, implies: 1, xor: 2, xnor: 2, or: 3, and: 4, U: 5, R: 5, W: 5, M: 5, UA: 5, UE: 5 } as const;

/** By level: the tighter level that some other tool ranks differently, and how it is read here. */
const DISPUTED = new Map<number, readonly [number, string]>([
  [LEVEL.iff, [LEVEL.implies, "-> binds tighter than <-> here, unlike in NuSMV and Spot"]],
  [LEVEL.xor, [LEVEL.or, "| binds tighter than xor and xnor here, as in Spot but not in NuSMV"]],
  [TEMPORAL, [TEMPORAL, "U, R and W group to the right here, as in Spot but not in NuSMV"]],
]);

/** In CTL+Sync, `FE` is `EF` and `GA` is `AG`. */
const SYNC_RUN = /[AE][XFG]|GF[AE]|FG[AE]|[FG][AE]|./g;
const SWAPPED = new Set(["FE", "GA"]);

/** The actions of path.peggy. */
export class TreeBuilder {
  constructor(
    private readonly source: Source,
    private readonly settings: { readonly sync: boolean; readonly notes?: Notes },
  ) {}

  atom(text: string, at: number): PathFormula {
    return { kind: "atom", text, place: this.source.place(at) };
  }

  constant(value: boolean, at: number): PathFormula {
    return { kind: "constant", value, place: this.source.place(at) };
  }

  present(at: number): PathFormula {
    return { kind: "present", place: this.source.place(at) };
  }

  bracketed(chain: Chain, bracket: "(" | "["): Bracketed {
    return { kind: "bracketed", bracket, chain };
  }

  /** Weights are whole numbers, so `[<6]` is `[<=5]`. */
  bound(relation: string, limit: string, closed: boolean, at: number): Bound {
    if (limit === "" || !closed || (limit === "?" && relation === "<")) {
      throw this.source.error("expected a bound such as [<=6], [<6] or [<=?], with a whole number", at);
    }
    if (limit === "?") return "?";
    if (!Number.isSafeInteger(Number(limit))) throw this.source.error("expected a bound below 2^53", at);
    return Number(limit) - (relation === "<" ? 1 : 0);
  }

  /** The operators in a run such as `AGEF`. A bound belongs to the last. */
  run(letters: string, bound: Bound | undefined, at: number): Token<PrefixKind>[] {
    const words = this.settings.sync ? Array.from(letters.matchAll(SYNC_RUN), ([word]) => word) : [...letters];
    const kinds = words.flatMap((word) =>
      SWAPPED.has(word) ? [word[1], word[0]] : /^[AE]/.test(word) ? [...word] : [word],
    ) as PrefixKind[];
    if (bound !== undefined && !["X", "F", "G"].includes(kinds[kinds.length - 1])) {
      throw this.source.error("expected X, F, G, U, R or W before a bound", at);
    }
    return kinds.map((kind, index) => {
      const token = { kind, at };
      at += kind.length;
      return bound !== undefined && index === kinds.length - 1 ? { ...token, bound } : token;
    });
  }

  prefixed(prefixes: readonly Token<PrefixKind>[], primary: PathFormula | Bracketed): PathFormula {
    const innermost = prefixes.at(-1)?.kind;
    let tree: PathFormula;
    if (primary.kind !== "bracketed") tree = primary;
    else tree = innermost === "A" || innermost === "E" ? this.quantified(primary) : this.chain(primary.chain);
    for (const { at, ...operator } of prefixes.toReversed()) {
      tree = { ...operator, operand: tree, place: this.source.place(at) };
    }
    return tree;
  }

  /** CTL's `E[p & q U r]` has U as its main operator, although U binds tighter than & elsewhere. */
  private quantified({ chain, bracket }: Bracketed): PathFormula {
    const { first, rest } = chain;
    const temporal = rest.filter(([operator]) => LEVEL[operator.kind] === TEMPORAL);
    const ambiguous = rest.length > 1 && temporal.length === 1;
    if (!ambiguous || !isStateFormula(first) || !rest.every(([, operand]) => isStateFormula(operand))) {
      return this.chain(chain);
    }
    const [operator, next] = temporal[0];
    if (bracket === "(") {
      this.settings.notes?.warn(
        `${operator.kind} binds tighter than the Boolean operators here; in square brackets it is the main operator`,
        this.source.place(operator.at),
      );
      return this.chain(chain);
    }
    const split = rest.indexOf(temporal[0]);
    const left = this.chain({ first, rest: rest.slice(0, split) });
    return this.binary(operator, left, this.chain({ first: next, rest: rest.slice(split + 1) }));
  }

  /** Splits at the loosest operators. Associative ones give a balanced tree, so that a long chain stays shallow. */
  chain({ first, rest }: Chain, level = 0): PathFormula {
    if (rest.length === 0) return first;
    const operators: Token<InfixKind>[] = [];
    const groups = [{ first, rest: [] as Chain["rest"][number][] }];
    for (const link of rest) {
      if (LEVEL[link[0].kind] > level) groups[groups.length - 1].rest.push(link);
      else {
        operators.push(link[0]);
        groups.push({ first: link[1], rest: [] });
      }
    }
    const [rival, reading] = DISPUTED.get(level) ?? [];
    const clash = operators.length > 0 && rest.find(([each]) => each !== operators[0] && LEVEL[each.kind] === rival);
    if (clash)
      this.settings.notes?.warn(`${reading}; add brackets to say what you mean`, this.source.place(clash[0].at));
    const operands = groups.map((group) => this.chain(group, level + 1));
    if (level === LEVEL.implies || level === TEMPORAL) {
      return operands.reduceRight((right, left, index) => this.binary(operators[index], left, right));
    }
    const join = (from: number, to: number): PathFormula => {
      const middle = (from + to) >> 1;
      return from === to ? operands[from] : this.binary(operators[middle], join(from, middle), join(middle + 1, to));
    };
    return join(0, operands.length - 1);
  }

  private binary({ kind, at, bound }: Token<InfixKind>, left: PathFormula, right: PathFormula): PathFormula {
    const place = this.source.place(at);
    const not = (operand: PathFormula): PathFormula => ({ kind: "not", operand, place });
    if (kind === "xor") return not({ kind: "iff", left, right, place });
    if (kind === "xnor") return { kind: "iff", left, right, place };
    if (kind === "M") return not(this.binary({ kind: "W", at, bound }, not(left), not(right)));
    if ((kind === "UA" || kind === "UE") && !this.settings.sync) {
      throw this.source.error(`${kind} belongs to CTL with synchronisation; use --logic sync`, at);
    }
    return { kind, left, right, place, ...(bound === undefined ? {} : { bound }) };
  }
}
