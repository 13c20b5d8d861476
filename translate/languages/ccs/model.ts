import { IntList, NONE, withCapacity } from "../../../bes/base/int-list.js";
import type { Atom, Label, Model, Proposition, State, Steps } from "../../model/model.js";
import type { ReadContext } from "../format.js";
import { countedProposition, type Counter } from "./counts.js";
import { termName } from "./names.js";
import type { Program } from "./program.js";
import { Semantics } from "./semantics.js";
import { Tally } from "./tally.js";
import { PARALLEL, RENAMED, type ProcessTerm } from "./terms.js";

/** The transition system of a CCS program, generated on demand. */
export class ProcessModel implements Model {
  readonly onDemand = true;
  readonly initial: readonly State[];
  readonly labels: readonly Label[];
  readonly propositionNames: readonly string[];
  readonly alphabet: readonly string[];
  readonly pathRules: Model["pathRules"];
  private readonly semantics: Semantics;
  private readonly termOf = new IntList();
  /** By term: its state plus 1, or 0. */
  private stateOf = new Int32Array(0);
  private readonly targets = new IntList();
  private readonly tally: Tally;
  private named?: Map<ProcessTerm, string>;

  constructor(
    private readonly program: Program,
    start: number,
    private readonly context: ReadContext,
  ) {
    this.semantics = new Semantics(program, context);
    this.tally = new Tally(program.terms, this.semantics);
    this.labels = program.labels;
    this.propositionNames = program.propositions.values;
    const ports = Array.from({ length: 2 * program.channels.length }, (_, port) => port);
    this.alphabet = ports.filter((port) => port !== 1).map((port) => program.action(port));
    this.pathRules = program.dialect === "wccs" ? { deadlocks: "finite" } : undefined;
    this.initial = [this.stateOfDefinition(start)];
  }

  get stateCount(): number {
    return this.termOf.length;
  }

  stateOfDefinition(definition: number): State {
    return this.state(this.semantics.unfolded.of(this.program.constant(definition)));
  }

  steps(state: State, window: Steps): void {
    const { semantics, targets } = this;
    const list = semantics.moves.of(this.termOf.items[state]);
    const first = semantics.starts.items[list];
    const end = semantics.starts.items[list + 1];
    targets.length = 0;
    for (let move = first; move < end; move++) targets.push(this.state(semantics.targets.items[move]));
    window.labels = semantics.labels.items.subarray(first, end);
    window.targets = targets.items;
    window.first = 0;
    window.end = end - first;
  }

  stateName(state: State): string {
    const { program } = this;
    if (this.named === undefined) {
      const named = new Map<ProcessTerm, string>();
      program.bodies.forEach((_, definition) => {
        const term = this.semantics.unfolded.of(program.constant(definition));
        const kind = program.terms.kind(term);
        if ((kind === PARALLEL || kind === RENAMED) && !named.has(term))
          named.set(term, program.definitions.text(definition));
      });
      this.named = named;
    }
    return termName(program, this.termOf.items[state], this.named);
  }

  /** Only a process that has a definition. */
  stateNamed(name: string): ((state: State) => boolean) | undefined {
    const definition = this.program.definitions.numberOf(name);
    if (definition === NONE) return undefined;
    const term = this.semantics.unfolded.of(this.program.constant(definition));
    return (state) => this.termOf.items[state] === term;
  }

  proposition(atom: Atom): Proposition | undefined {
    return countedProposition(atom, this, this.context.notes);
  }

  facts(state: State): string[] {
    const term = this.termOf.items[state];
    return this.tally.present(term).map((proposition) => {
      const count = this.tally.count(term, proposition);
      return `${this.propositionNames[proposition]}${count === 1 ? "" : ` = ${count}`}`;
    });
  }

  counter(name: string): Counter | undefined {
    const proposition = this.program.propositions.ids.get(name);
    if (proposition === undefined) return undefined;
    return (state) => this.tally.count(this.termOf.items[state], proposition);
  }

  private state(term: ProcessTerm): State {
    this.stateOf = withCapacity(this.stateOf, term + 1);
    if (this.stateOf[term] === 0) {
      this.context.budget.enforce("maxStates", this.termOf.length + 1);
      this.termOf.push(term);
      this.stateOf[term] = this.termOf.length;
    }
    return this.stateOf[term] - 1;
  }
}
