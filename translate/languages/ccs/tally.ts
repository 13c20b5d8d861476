import { IntList } from "../../../bes/base/int-list.js";
import { SequenceTable } from "../../model/sequence-table.js";
import type { Semantics } from "./semantics.js";
import { addToBag, LABELLED, PARALLEL, RENAMED, TermFunction, type ProcessTerm, type Terms } from "./terms.js";

/** Counts the propositions that stand before no action in a term. Terms with equal counts share one list. */
export class Tally {
  /** Pairs of proposition and count, by rising proposition. */
  private readonly lists = new SequenceTable();
  private readonly listOf: TermFunction;
  private readonly parts = new IntList();
  private readonly draft = new IntList();

  constructor(
    private readonly terms: Terms,
    private readonly semantics: Semantics,
  ) {
    this.listOf = new TermFunction(
      (term, list) => semantics.runningParts(term, list),
      (term) => this.sum(term),
    );
  }

  count(term: ProcessTerm, proposition: number): number {
    const list = this.listOf.of(term);
    const { items } = this.lists;
    for (let at = this.lists.start(list); at < this.lists.end(list); at += 2) {
      if (items[at] === proposition) return items[at + 1];
    }
    return 0;
  }

  present(term: ProcessTerm): number[] {
    return [...this.lists.view(this.listOf.of(term))].filter((_, at) => at % 2 === 0);
  }

  private sum(term: ProcessTerm): number {
    const { terms, parts, lists, draft } = this;
    const kind = terms.kind(term);
    const renamed = kind === RENAMED ? terms.renamings.values[terms.field(term, 0)].propositions : undefined;
    parts.length = draft.length = 0;
    this.semantics.runningParts(term, parts);
    if (kind === LABELLED) addToBag(draft, 0, terms.field(term, 0), 1);
    for (let index = 0; index < parts.length; index++) {
      const list = this.listOf.of(parts.items[index]);
      const copies = kind === PARALLEL ? terms.field(term, 2 * index + 2) : 1;
      for (let at = lists.start(list); at < lists.end(list); at += 2) {
        addToBag(draft, 0, renamed?.get(lists.items[at]) ?? lists.items[at], copies * lists.items[at + 1]);
      }
    }
    return lists.intern(draft.items, draft.length);
  }
}
