import type { Budget } from "../../../bes/base/budget.js";
import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import { PairTable } from "../../../bes/base/pair-table.js";
import type { LabelId } from "../../model/model.js";
import type { Program } from "./program.js";
import { CHOICE, CONSTANT, LABELLED, NIL, PARALLEL, PREFIX, RENAMED, TAU, TermFunction } from "./terms.js";
import type { ProcessTerm, Terms } from "./terms.js";

const MOST_WALKED = 8;

/**
 * Milner's rules, on unfolded terms: those in which no running constant stands for a composition, a renaming or another
 * constant. The moves of every part are kept, so a composition costs only its own synchronisations.
 */
export class Semantics {
  /** List i of moves is those from starts[i] up to starts[i + 1]. */
  readonly starts = new IntList();
  readonly labels = new IntList();
  readonly targets = new IntList();
  readonly unfolded: TermFunction;
  /** The list of moves of an unfolded term. */
  readonly moves: TermFunction;
  private readonly terms: Terms;
  /** By target: the last move to it. With `earlierMove`, a list that finds repeated moves. */
  private lastMove = new Int32Array(0);
  private readonly earlierMove = new IntList();
  /** By label and target: the moves that have MOST_WALKED later ones to their target. */
  private olderMoves: PairTable | undefined;
  /** The outputs of the composition in hand, as triples of move, part's field and the previous triple of that port. */
  private readonly offers = new IntList();
  private readonly lastOffer: Int32Array;

  constructor(
    private readonly program: Program,
    private readonly context: { readonly budget: Budget },
  ) {
    this.terms = program.terms;
    this.lastOffer = new Int32Array(program.channels.length).fill(NONE);
    this.starts.push(0);
    this.unfolded = new TermFunction(
      (term, list) => this.foldedParts(term, list),
      (term) => this.unfold(term),
    );
    this.moves = new TermFunction(
      (term, list) => this.runningParts(term, list),
      (term) => this.listMoves(term),
    );
  }

  /** The unfolded terms whose moves and propositions make up those of this one. */
  runningParts(term: ProcessTerm, list: IntList): void {
    const { terms, unfolded } = this;
    switch (terms.kind(term)) {
      case CONSTANT:
        return list.push(unfolded.of(this.program.bodies[terms.field(term, 0)]));
      case LABELLED:
        return list.push(unfolded.of(terms.field(term, 1)));
      case CHOICE:
        for (let index = 0; index < terms.fieldCount(term); index++) list.push(unfolded.of(terms.field(term, index)));
        return;
      default:
        return this.foldedParts(term, list);
    }
  }

  private foldedParts(term: ProcessTerm, list: IntList): void {
    const { terms } = this;
    const kind = terms.kind(term);
    if (kind === CONSTANT) list.push(this.program.bodies[terms.field(term, 0)]);
    if (kind !== RENAMED && kind !== PARALLEL) return;
    for (let index = 1; index < terms.fieldCount(term); index += 2) list.push(terms.field(term, index));
  }

  private unfold(term: ProcessTerm): ProcessTerm {
    const { terms, unfolded } = this;
    switch (terms.kind(term)) {
      case CONSTANT: {
        const body = this.program.bodies[terms.field(term, 0)];
        return [CONSTANT, RENAMED, PARALLEL].includes(terms.kind(body)) ? unfolded.of(body) : term;
      }
      case RENAMED:
        return terms.renamed(terms.field(term, 0), unfolded.of(terms.field(term, 1)));
      case PARALLEL:
        terms.begin();
        for (let index = 1; index < terms.fieldCount(term); index += 2) {
          terms.add(unfolded.of(terms.field(term, index)), terms.field(term, index + 1));
        }
        return terms.finish(terms.field(term, 0));
      default:
        return term;
    }
  }

  private listMoves(term: ProcessTerm): number {
    const { terms, starts } = this;
    // Drops what a run that was stopped by a limit left unfinished.
    this.labels.length = this.targets.length = starts.items[starts.length - 1];
    this.earlierMove.length = 0;
    this.olderMoves = undefined;
    const kind = terms.kind(term);
    if (kind === PREFIX) this.emit(terms.field(term, 0), this.unfolded.of(terms.field(term, 1)));
    else if (kind === PARALLEL) this.listComposed(term);
    else {
      const parts = new IntList();
      this.runningParts(term, parts);
      if (kind !== RENAMED && parts.length === 1) return this.moves.of(parts.items[0]);
      for (const part of parts.view()) this.listPassedOn(part, kind === RENAMED ? terms.field(term, 0) : NONE);
    }
    starts.push(this.labels.length);
    return starts.length - 2;
  }

  private listPassedOn(part: ProcessTerm, renaming: number): void {
    const { program, terms } = this;
    const list = this.moves.of(part);
    this.context.budget.spend(this.starts.items[list + 1] - this.starts.items[list] + 1);
    for (let move = this.starts.items[list]; move < this.starts.items[list + 1]; move++) {
      const label = this.labels.items[move];
      const target = this.targets.items[move];
      if (renaming === NONE) this.emit(label, target);
      else {
        const port = program.ports[label];
        const channel = terms.renamings.values[renaming].channels.get(port >> 1) ?? port >> 1;
        this.emit(
          program.label(2 * channel + (port % 2), program.labels[label].weight),
          terms.renamed(renaming, target),
        );
      }
    }
  }

  private listComposed(term: ProcessTerm): void {
    if (term === NIL) return;
    const { terms, offers, lastOffer, starts } = this;
    const { ports, labels } = this.program;
    const { budget } = this.context;
    const restriction = terms.field(term, 0);
    const hidden = terms.restrictions.values[restriction];
    const fieldCount = terms.fieldCount(term);
    for (let at = 0; at < offers.length; at += 3) lastOffer[ports[this.labels.items[offers.items[at]]] >> 1] = NONE;
    offers.length = 0;

    for (let field = 1; field < fieldCount; field += 2) {
      const list = this.moves.of(terms.field(term, field));
      for (let move = starts.items[list]; move < starts.items[list + 1]; move++) {
        const port = ports[this.labels.items[move]];
        if (port % 2 === 0) continue;
        offers.push(move);
        offers.push(field);
        offers.push(lastOffer[port >> 1]);
        lastOffer[port >> 1] = offers.length - 3;
      }
    }

    for (let field = 1; field < fieldCount; field += 2) {
      const part = terms.field(term, field);
      const list = this.moves.of(part);
      for (let move = starts.items[list]; move < starts.items[list + 1]; move++) {
        const label = this.labels.items[move];
        const channel = ports[label] >> 1;
        if (!hidden.has(channel)) {
          budget.spend(fieldCount);
          terms.begin(term);
          this.replace(part, move);
          this.emit(label, terms.finish(restriction));
        }
        if (ports[label] % 2 === 1) continue;
        for (let at = lastOffer[channel]; at !== NONE; at = offers.items[at + 2]) {
          const output = offers.items[at];
          const otherField = offers.items[at + 1];
          if (otherField === field && terms.field(term, field + 1) === 1) continue;
          budget.spend(fieldCount);
          terms.begin(term);
          this.replace(part, move);
          this.replace(terms.field(term, otherField), output);
          const weight = Math.max(labels[label].weight, labels[this.labels.items[output]].weight);
          this.emit(this.program.label(2 * TAU, weight), terms.finish(restriction));
        }
      }
    }
  }

  private replace(part: ProcessTerm, move: number): void {
    const target = this.targets.items[move];
    if (target === part) return;
    this.terms.add(part, -1);
    this.terms.add(target, 1);
  }

  private emit(label: LabelId, target: ProcessTerm): void {
    const { labels, targets, earlierMove } = this;
    const first = this.starts.items[this.starts.length - 1];
    this.lastMove = withCapacity(this.lastMove, target + 1);
    let last = this.lastMove[target];
    if (last < first || last >= targets.length || targets.items[last] !== target) last = NONE;
    for (let move = last, walked = 1; move !== NONE; move = earlierMove.items[move - first], walked++) {
      if (labels.items[move] === label) return;
      if (walked < MOST_WALKED) continue;
      (this.olderMoves ??= new PairTable()).set(labels.items[move], target, move);
      if (this.olderMoves.get(label, target) !== NONE) return;
      break;
    }
    this.lastMove[target] = targets.length;
    earlierMove.push(last);
    labels.push(label);
    targets.push(target);
  }
}
