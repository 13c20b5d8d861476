import { IntList, NONE, withCapacity } from "../../bes/support/int-list.js";
import { PairTable } from "../../bes/support/pair-table.js";
import type { Variable } from "../../bes/system.js";
import type { Model, State } from "../model/model.js";
import type { Node } from "./modal-system.js";

/** This many nodes get a row at once. A later one gets it when it has met a sixteenth of the states. */
const FREE_ROWS = 24;
const NO_ROW = new Int32Array(0);

/** A node's variables: byState[s] is the variable plus one, or 0 if there is none or it is in the shared table. */
export class Row {
  byState: Int32Array = NO_ROW;
  inTable = 0;

  constructor(readonly node: Node) {}
}

/** Numbers pairs of state and node, in memory that is linear in the pairs however many nodes there are. */
export class VariableIndex {
  readonly states = new IntList();
  readonly nodes = new IntList();
  private readonly table = new PairTable();
  private rowCount = 0;

  constructor(private readonly model: Model) {}

  find(state: State, row: Row): Variable {
    if (state < row.byState.length && row.byState[state] !== 0) return row.byState[state] - 1;
    return row.inTable === 0 ? NONE : this.table.get(state, row.node);
  }

  intern(state: State, row: Row): Variable {
    let variable = row.inTable === 0 && state >= row.byState.length ? NONE : this.find(state, row);
    if (state >= row.byState.length) this.widen(state, row);
    if (variable === NONE) {
      variable = this.append(state, row.node);
      if (state >= row.byState.length) {
        this.table.set(state, row.node, variable);
        row.inTable++;
      }
    }
    if (state < row.byState.length) row.byState[state] = variable + 1;
    return variable;
  }

  append(state: State, node: Node): Variable {
    this.states.push(state);
    this.nodes.push(node);
    return this.states.length - 1;
  }

  private widen(state: State, row: Row): void {
    const length = Math.max(state + 1, this.model.stateCount);
    const isFree = row.byState === NO_ROW ? this.rowCount < FREE_ROWS : row.inTable === 0;
    if (!isFree && 16 * row.inTable < length) return;
    if (row.byState === NO_ROW) this.rowCount++;
    row.byState = withCapacity(row.byState, length);
  }
}
