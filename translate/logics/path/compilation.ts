import type { CompileContext } from "../../formula/formula.js";
import type { Condition } from "../../modal/condition.js";
import type { ModalSystemBuilder, Node } from "../../modal/modal-system.js";
import type { Atoms } from "./atoms.js";
import type { Fairness } from "./fairness.js";
import type { FairCycles } from "./linear/fair-cycles.js";
import type { Part } from "./parts.js";
import type { SubformulaTable } from "./subformula-table.js";
import type { PathFormula } from "./tree.js";

/** What the translation of one operator needs of the compiler: the system being written, and its operands' truth. */
export interface Compilation {
  readonly context: CompileContext;
  readonly settings: { readonly fairness: Fairness; readonly fairCycles?: FairCycles };
  readonly equations: ModalSystemBuilder;
  readonly atoms: Atoms;
  readonly table: SubformulaTable;
  /** Present if the equations may meet states without steps: how those count. */
  readonly ends?: "finite" | "ignore";
  /** True if a state may have no path that counts. */
  readonly restrictsPaths: boolean;
  /** For the fairness conditions themselves. */
  readonly withoutFairness: Compilation;
  /** A state formula, or its negation, in its cheapest form. */
  part(tree: PathFormula, negated: boolean): Part;
  node(tree: PathFormula, negated: boolean): Node;
  /** A condition if it needs no equation, else its node. */
  compile(tree: PathFormula, negated: boolean): Node | Condition;
  /** The node for "some path from here counts", or for its negation. All quantifiers share it. */
  fairNode(negated: boolean): Node;
}
