import { InputError } from "../../../bes/base/errors.js";
import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import { SequenceTable } from "../../model/sequence-table.js";

/** A hash-consed process: equal terms have equal numbers. It is stored as its kind, then the fields named below. */
export type ProcessTerm = number;

/** label, next */
export const PREFIX = 0;
/** proposition, body */
export const LABELLED = 1;
/** the alternatives */
export const CHOICE = 2;
/** definition */
export const CONSTANT = 3;
/** renaming, body */
export const RENAMED = 4;
/** restriction, then pairs of part and number of copies, by rising part */
export const PARALLEL = 5;

/** The composition of nothing. */
export const NIL: ProcessTerm = 0;
export const UNRESTRICTED = 0;
/** Channel 0. */
export const TAU = 0;

const MAX_COPIES = 2 ** 31 - 1;

export interface Renaming {
  readonly channels: ReadonlyMap<number, number>;
  readonly propositions: ReadonlyMap<number, number>;
}

/** Numbers values by a key. */
export class Numbering<Value> {
  readonly values: Value[] = [];
  readonly ids = new Map<string, number>();

  intern(key: string, value: Value): number {
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.values.push(value) - 1));
    return id;
  }
}

/**
 * Builds terms modulo laws that keep strong bisimilarity and the counts of propositions: `|` is commutative and
 * associative with unit 0, and a restriction of a restriction is one, as is a renaming of a renaming.
 */
export class Terms {
  readonly table = new SequenceTable();
  readonly restrictions = new Numbering<ReadonlySet<number>>();
  readonly renamings = new Numbering<Renaming>();
  /** The composition being built, laid out as a term. */
  private readonly draft = new IntList();
  private scratch = new Int32Array(16);
  /** By term: the first that `make` has made with it as last field, or 0. Most are found here, and are never hashed. */
  private firstUser = new Int32Array(16);

  constructor() {
    this.restriction([]);
    this.table.intern(Int32Array.of(PARALLEL, UNRESTRICTED));
  }

  kind(term: ProcessTerm): number {
    return this.table.items[this.table.start(term)];
  }

  field(term: ProcessTerm, index: number): number {
    return this.table.items[this.table.start(term) + 1 + index];
  }

  fieldCount(term: ProcessTerm): number {
    return this.table.end(term) - this.table.start(term) - 1;
  }

  /** For a definition that has none yet. */
  addConstant(definition: number): void {
    this.scratch[0] = CONSTANT;
    this.scratch[1] = definition;
    this.table.add(this.scratch, 2);
  }

  /** Any term but a constant or a composition. */
  make(fields: readonly number[]): ProcessTerm {
    const { table } = this;
    const scratch = (this.scratch = withCapacity(this.scratch, fields.length));
    for (let at = 0; at < fields.length; at++) scratch[at] = fields[at];
    const last = fields[fields.length - 1];
    if (last >= this.firstUser.length) this.firstUser = withCapacity(this.firstUser, last + 1);
    const user = (this.firstUser[last] ||= table.add(scratch, fields.length));
    return table.equals(user, scratch, fields.length) ? user : table.intern(scratch, fields.length);
  }

  restriction(channels: Iterable<number>): number {
    const sorted = [...new Set(channels)].sort((a, b) => a - b);
    return this.restrictions.intern(sorted.join(), new Set(sorted));
  }

  renaming(channels: Iterable<[number, number]>, propositions: Iterable<[number, number]>): number {
    const maps = [channels, propositions].map((pairs) =>
      [...pairs].filter(([from, to]) => from !== to).sort(([a], [b]) => a - b),
    );
    return this.renamings.intern(maps.join(";"), { channels: new Map(maps[0]), propositions: new Map(maps[1]) });
  }

  renamed(renaming: number, body: ProcessTerm): ProcessTerm {
    if (body === NIL) return NIL;
    const outer = this.renamings.values[renaming];
    if (outer.channels.size + outer.propositions.size === 0) return body;
    if (this.kind(body) !== RENAMED) return this.make([RENAMED, renaming, body]);
    const inner = this.renamings.values[this.field(body, 0)];
    const both = this.renaming(
      compose(inner.channels, outer.channels),
      compose(inner.propositions, outer.propositions),
    );
    return this.renamed(both, this.field(body, 1));
  }

  /** Begins a composition as a copy of another. `add` changes it, and `finish` ends it. */
  begin(composition: ProcessTerm = NIL): void {
    const { draft, table } = this;
    const [start, end] = [table.start(composition), table.end(composition)];
    draft.length = 0;
    draft.reserve(end - start);
    const { items } = table;
    for (let at = start; at < end; at++) draft.items[draft.length++] = items[at];
  }

  /** A negative number of copies takes them out. */
  add(part: ProcessTerm, copies: number): void {
    if (this.kind(part) !== PARALLEL || this.field(part, 0) !== UNRESTRICTED)
      return addToBag(this.draft, 2, part, copies);
    for (let index = 1; index < this.fieldCount(part); index += 2) {
      addToBag(this.draft, 2, this.field(part, index), copies * this.field(part, index + 1));
    }
  }

  finish(restriction: number): ProcessTerm {
    const { items, length } = this.draft;
    if (length === 2) return NIL;
    if (length === 4 && items[3] === 1) {
      const only = items[2];
      if (restriction === UNRESTRICTED) return only;
      if (this.kind(only) === PARALLEL) {
        const { values } = this.restrictions;
        this.begin(only);
        return this.finish(this.restriction([...values[restriction], ...values[this.field(only, 0)]]));
      }
    }
    items[1] = restriction;
    return this.table.intern(items, length);
  }
}

/** Changes a multiset that lies in `bag` from index `first` on, as pairs of member and copies, by rising member. */
export function addToBag(bag: IntList, first: number, member: number, copies: number): void {
  bag.reserve(2);
  const { items } = bag;
  let at = bag.length;
  while (at > first && items[at - 2] >= member) at -= 2;
  if (at === bag.length || items[at] !== member) {
    for (let from = bag.length - 1; from >= at; from--) items[from + 2] = items[from];
    bag.length += 2;
    items[at] = member;
    items[at + 1] = 0;
  }
  if (items[at + 1] + copies > MAX_COPIES) {
    throw new InputError(`expected at most ${MAX_COPIES} copies of one process or proposition`);
  }
  if ((items[at + 1] += copies) > 0) return;
  bag.length -= 2;
  for (; at < bag.length; at++) items[at] = items[at + 2];
}

function compose(first: ReadonlyMap<number, number>, second: ReadonlyMap<number, number>): Map<number, number> {
  const both = new Map(second);
  for (const [from, to] of first) both.set(from, second.get(to) ?? to);
  return both;
}

/** A function on terms that is computed once for each, from its values on other terms, without recursion. */
export class TermFunction {
  private known = new Uint8Array(0);
  private values = new Float64Array(0);
  private readonly pending = new IntList();

  /** `inputs` lists the terms whose values `compute` will ask for. They must not lead back to the term. */
  constructor(
    private readonly inputs: (term: ProcessTerm, list: IntList) => void,
    private readonly compute: (term: ProcessTerm) => number,
  ) {}

  of(term: ProcessTerm): number {
    if (this.known[term] === 1) return this.values[term];
    const { pending } = this;
    pending.length = 0;
    pending.push(term);
    // NONE on the stack marks the term below it as one whose inputs are done.
    while (pending.length > 0) {
      const top = pending.pop();
      if (top === NONE) this.store(pending.pop());
      else if (this.known[top] !== 1) {
        pending.push(top);
        pending.push(NONE);
        this.inputs(top, pending);
      }
    }
    return this.values[term];
  }

  private store(term: ProcessTerm): void {
    const value = this.compute(term);
    this.known = withCapacity(this.known, term + 1);
    this.values = withCapacity(this.values, term + 1);
    this.known[term] = 1;
    this.values[term] = value;
  }
}
