import { IntList, NONE, withCapacity } from "../../bes/base/int-list.js";
import { PairTable } from "../../bes/base/pair-table.js";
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
  /** Below this, each state's variable has the state's own number, as in a product with one node. It saves a look-up. */
  ownNumbers = 0;

  constructor(readonly node: Node) {}
}

/** Numbers pairs of state and node, in memory that is linear in the pairs however many nodes there are. */
export class VariableIndex {
  states = new IntList();
  nodes = new IntList();
  private readonly table = new PairTable();
  private rowCount = 0;

  constructor(private readonly model: Model) {}

  find(state: State, row: Row): Variable {
    if (state < row.byState.length && row.byState[state] !== 0) return row.byState[state] - 1;
    return row.inTable === 0 ? NONE : this.table.get(state, row.node);
  }

  intern(state: State, row: Row): Variable {
    const { byState } = row;
    if (state >= byState.length || row.inTable > 0) return this.internSlowly(state, row);
    return (byState[state] ||= this.appendTo(row, state) + 1) - 1;
  }

  /** Variable v becomes numbers[v]. */
  renumber(numbers: Int32Array, rowOf: (node: Node) => Row): void {
    const states = new IntList(numbers.length);
    const nodes = new IntList(numbers.length);
    for (let old = 0; old < numbers.length; old++) {
      const variable = numbers[old];
      const state = (states.items[variable] = this.states.items[old]);
      const node = (nodes.items[variable] = this.nodes.items[old]);
      if (variable === old) continue;
      const row = rowOf(node);
      const { byState } = row;
      row.ownNumbers = 0;
      if (state < byState.length) byState[state] = variable + 1;
      else this.table.set(state, node, variable);
    }
    states.length = nodes.length = numbers.length;
    this.states = states;
    this.nodes = nodes;
  }

  private internSlowly(state: State, row: Row): Variable {
    let variable = row.inTable === 0 && state >= row.byState.length ? NONE : this.find(state, row);
    if (state >= row.byState.length) this.widen(state, row);
    if (variable === NONE) {
      variable = this.appendTo(row, state);
      if (state >= row.byState.length) {
        this.table.set(state, row.node, variable);
        row.inTable++;
      }
    }
    if (state < row.byState.length) row.byState[state] = variable + 1;
    return variable;
  }

  private appendTo(row: Row, state: State): Variable {
    const variable = this.append(state, row.node);
    if (variable === state && state === row.ownNumbers) row.ownNumbers++;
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
