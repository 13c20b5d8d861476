import { NONE } from "../../bes/base/int-list.js";
import { AND, OR, type Operator } from "../../bes/system.js";
import type { Label, LabelId, State } from "../model/model.js";
import { dependenceOf } from "./condition.js";
import { FALSE_NODE, TRUE_NODE, type LabelTerm, type ModalEquation, type Node, type StepTerm } from "./modal-system.js";
import type { ConditionTests, StateTest, StepTest } from "./tests.js";
import { Row } from "./variable-index.js";

/** Compiled terms have one shape each, which keeps the loops over them monomorphic. */
interface HereTerm {
  readonly node: Node;
  readonly when: StateTest | undefined;
}

export interface CachedStepTerm {
  readonly when: StateTest | undefined;
  /** The node after a label, or NONE. It takes in a guard that reads only the label; `along` is any other. */
  readonly after: (label: Label, id: LabelId) => Node;
  readonly along: StepTest | undefined;
  byLabel: Int32Array;
  /** The node that the last step led to, as an entry of `byLabel`, and its row. */
  code: number;
  row: Row;
}

/** A modal equation, sorted for expansion. */
export interface Compiled {
  readonly equation: ModalEquation;
  readonly operator: Operator;
  readonly priority: number;
  /** The constant that decides the equation: true for OR, false for AND. */
  readonly decisive: Node;
  readonly constants: readonly HereTerm[];
  readonly here: readonly HereTerm[];
  readonly steps: readonly CachedStepTerm[];
}

export function constantEquation(node: Node): ModalEquation {
  return { operator: node === FALSE_NODE ? OR : AND, priority: 0, terms: [] };
}

const NO_LABELS = new Int32Array(0);
const NO_ROW = new Row(NONE);

export function anyApplies(terms: readonly HereTerm[], state: State): boolean {
  for (let index = 0; index < terms.length; index++) {
    const { when } = terms[index];
    if (when === undefined || when(state)) return true;
  }
  return false;
}

function compileStep(term: StepTerm | LabelTerm, when: StateTest | undefined, tests: ConditionTests): CachedStepTerm {
  const test = term.along && tests.ofStep(term.along);
  const readsOnlyLabel = term.along !== undefined && !dependenceOf(term.along).state;
  const after = (label: Label, id: LabelId): Node =>
    readsOnlyLabel && !test?.(NONE, id, NONE) ? NONE : "next" in term ? term.next : term.after(label, id);
  return { when, after, along: readsOnlyLabel ? undefined : test, byLabel: NO_LABELS, code: NONE, row: NO_ROW };
}

export function sortTerms(equation: ModalEquation, tests: ConditionTests): Compiled {
  const { operator, priority, terms } = equation;
  const decisive = operator === OR ? TRUE_NODE : FALSE_NODE;
  const constants: HereTerm[] = [];
  const here: HereTerm[] = [];
  const steps: CachedStepTerm[] = [];
  for (const term of terms) {
    const when = term.when && tests.ofState(term.when);
    if (!("node" in term)) steps.push(compileStep(term, when, tests));
    else if (term.node === decisive) constants.push({ node: term.node, when });
    else if (term.node >= 0) here.push({ node: term.node, when });
  }
  return { equation, operator, priority, decisive, constants, here, steps };
}
