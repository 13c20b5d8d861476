import type { Formula } from "../../translate/formula/formula.js";
import type { Model, State } from "../../translate/model/model.js";
import type { Decision } from "../engines/explicit/decide.js";
import type { ModelPart } from "./part.js";
import type { Proof } from "./proof.js";
import type { Explanation } from "./text.js";
import type { TraceStep } from "./trace.js";

/** The reason for one verdict, in the form that traces, saved files and reports are made from. */
export interface Evidence {
  readonly formula: Formula;
  readonly holds: boolean;
  /** The answer to a query for a number. */
  readonly value?: number | null;
  readonly explanation: Explanation;
  /** With a `decision`, the user's whole model. Without, only the path that an engine found. */
  readonly model: Model;
  /** The solved equations, if the evidence comes from them. */
  readonly decision?: Decision;
  readonly proof?: Proof;
  /** The state of `model` at an entry of the trace, or NONE. */
  stateAt(step: TraceStep): State;
  /** With a `decision`: the state of its product's model there, which may carry memory. */
  productStateAt?(step: TraceStep): State;
  /** Keeps in a part of `model` every step that the reason takes. False if it is not about states of `model`. */
  mark(part: ModelPart): boolean;
}
