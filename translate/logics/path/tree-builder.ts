import type { Notes } from "../../../bes/base/errors.js";
import type { Source } from "../../../bes/base/source.js";
import { isStateFormula, nestingError, subformulas } from "./structure.js";
import type { Bound, PathFormula, SyncOperator } from "./tree.js";
import { INFIX_WORDS, PREFIX_WORDS, Words } from "./words.js";

type PrefixKind = "not" | "A" | "E" | "X" | "F" | "G" | "Y" | "Z" | "O" | "H" | SyncOperator;
type InfixKind = "and" | "or" | "implies" | "iff" | "xor" | "xnor" | "U" | "R" | "W" | "M" | "S" | "T" | "UA" | "UE";

interface Token<Kind> {
  readonly kind: Kind;
  readonly at: number;
  readonly bound?: Bound;
  readonly steps?: StepRange;
  /** The run of letters that this quantifier ends, if that is an operator of CTL+Sync. */
  readonly syncRun?: string;
}

/** The positions, counted from now, that X, F or G speaks of. */
interface StepRange {
  readonly low: number;
  readonly high: number;
}

interface BuilderSettings {
  readonly sync: boolean;
  readonly maxNesting: number;
  readonly notes?: Notes;
  readonly hasName?: (word: string) => boolean;
}

/** A step range repeats its operand, so ranges within ranges multiply. */
const MOST_UNFOLDED_SUBFORMULAS = 100_000;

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
const LEVEL = {
  iff: 0,
  implies: 1,
  xor: 2,
  xnor: 2,
  or: 3,
  and: 4,
  U: 5,
  R: 5,
  W: 5,
  M: 5,
  S: 5,
  T: 5,
  UA: 5,
  UE: 5,
} as const;

/** By level: the tighter level that some other tool ranks differently, and how it is read here. */
const DISPUTED = new Map<number, readonly [number, string]>([
  [LEVEL.iff, [LEVEL.implies, "-> binds tighter than <-> here, unlike in NuSMV and Spot"]],
  [LEVEL.xor, [LEVEL.or, "| binds tighter than xor and xnor here, as in Spot but not in NuSMV"]],
  [TEMPORAL, [TEMPORAL, "U, R, W, S and T group to the right here, as in Spot but not in NuSMV"]],
]);

/** In CTL+Sync, `FE` is `EF` and `GA` is `AG`. */
const SYNC_RUN = /[AE][XFG]|GF[AE]|FG[AE]|[FG][AE]|./g;
const SWAPPED = new Set(["FE", "GA"]);

/** The actions of path.peggy. */
export class TreeBuilder {
  readonly words: Words;

  constructor(
    private readonly source: Source,
    private readonly settings: BuilderSettings,
  ) {
    this.words = new Words(source.text, settings.hasName);
  }

  /** An atom without quotes. */
  name(text: string, at: number): PathFormula {
    const length = this.words.gluedOperators(text);
    if (length === 0) return this.atom(text, at);
    const [letters, rest] = [text.slice(0, length), text.slice(length)];
    this.settings.notes?.note(
      `the model has no "${text}", so this is read as ${letters} ${rest}`,
      this.source.place(at),
    );
    return this.prefixed(this.run(letters, undefined, at), this.atom(rest, at + length));
  }

  prefixWord(word: string, at: number): Token<PrefixKind>[] {
    return [{ kind: PREFIX_WORDS.get(word) as PrefixKind, at }];
  }

  infixWord(word: string, at: number): Token<InfixKind> {
    return { kind: INFIX_WORDS.get(word) as InfixKind, at };
  }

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
    const syncRun = this.settings.sync ? undefined : /(GF|FG|F|G)[AE]$/.exec(letters)?.[0];
    return kinds.map((kind, index) => {
      const token = { kind, at };
      at += kind.length;
      return index < kinds.length - 1 ? token : bound === undefined ? { ...token, syncRun } : { ...token, bound };
    });
  }

  /** A run whose last operator has a range of steps. */
  counted(letters: string, steps: StepRange, at: number): Token<PrefixKind>[] {
    const tokens = this.run(letters, undefined, at);
    const last = tokens[tokens.length - 1];
    if (!["X", "F", "G"].includes(last.kind))
      throw this.source.error("expected X, F or G before a number of steps", at);
    if (steps.high < steps.low || (last.kind === "X" && steps.high !== steps.low))
      throw this.source.error("expected a number of steps such as X[2], or a rising range such as F[0:2]", at);
    return tokens.with(-1, { ...last, steps });
  }

  /** `F[1:2] p` is `X (p | X p)`, and G is its dual. */
  private unrolled(kind: PrefixKind, { low, high }: StepRange, operand: PathFormula, at: number): PathFormula {
    const place = this.source.place(at);
    const last = high === Infinity ? low : high;
    if (last > this.settings.maxNesting) throw nestingError(this.settings.maxNesting, place);
    if ([...subformulas(operand)].length * (last - low + 1) > MOST_UNFOLDED_SUBFORMULAS)
      throw this.source.error("these ranges of steps unfold into too large a formula", at);
    const signed = (tree: PathFormula): PathFormula => (kind === "G" ? { kind: "not", operand: tree, place } : tree);
    const goal = signed(operand);
    let tree: PathFormula = high === Infinity ? { kind: "F", operand: goal, place } : goal;
    for (let step = last; step > 0; step--) {
      tree = { kind: "X", operand: tree, place };
      if (step > low) tree = { kind: "or", left: goal, right: tree, place };
    }
    return signed(tree);
  }

  prefixed(prefixes: readonly Token<PrefixKind>[], primary: PathFormula | Bracketed): PathFormula {
    const innermost = prefixes.at(-1)?.kind;
    let tree: PathFormula;
    if (primary.kind !== "bracketed") tree = primary;
    else tree = innermost === "A" || innermost === "E" ? this.quantified(primary) : this.chain(primary.chain);
    for (const { at, steps, syncRun, ...operator } of prefixes.toReversed()) {
      if (syncRun && isStateFormula(tree)) {
        const message = `${syncRun} is read as ${[...syncRun].join(" ")}; for the operator of CTL+Sync, use --logic sync`;
        this.settings.notes?.warn(message, this.source.place(at + 1 - syncRun.length));
      }
      tree = steps
        ? this.unrolled(operator.kind, steps, tree, at)
        : { ...operator, operand: tree, place: this.source.place(at) };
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
