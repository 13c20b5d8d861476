import type { Specification } from "../data/specification.js";
import type { Syntax } from "../data/syntax/tree.js";
import type { Normal } from "./normal-form.js";

/** A formula of the mu-calculus, as written and in normal form, with the declarations of its data. */
export interface MuFormula {
  readonly syntax: Syntax;
  readonly normal: Normal;
  readonly specification: Specification;
}
