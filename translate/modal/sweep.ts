import { SystemBuilder } from "../../bes/build.js";
import type { Budget } from "../../bes/base/budget.js";
import { IntList, NONE } from "../../bes/base/int-list.js";
import { RisingQueue } from "../../bes/base/rising-queue.js";
import type { EquationSource, EquationSystem, Variable } from "../../bes/system.js";
import { Steps, type Model, type State } from "../model/model.js";
import type { ModalEquation, Node } from "./modal-system.js";

/** What a sweep needs of a product: its variables as pairs of state and node. */
interface Pairs extends EquationSource {
  readonly model: Model;
  variable(state: State, node: Node): Variable;
  stateOf(variable: Variable): State;
  nodeOf(variable: Variable): Node;
  equation(node: Node): ModalEquation;
  reserve(variables: number): void;
  renumber(numbers: Int32Array): void;
}

/** Arrays start at this many entries for each state or step. Pages that are never written cost nothing; growing does. */
const HEADROOM = 4;
const MAX_HEADROOM = 1 << 28;
/** The engine compiles a function that it has seen return sooner than one long loop. */
const STATES_IN_BATCH = 256;

/** A node that spreads along steps is given all states once it has this share of them, in a model of this size. */
const SHARE_TO_FILL = 1 / 16;
const FEWEST_STATES_TO_FILL = 1 << 16;

/**
 * Makes all equations of a product on a stored model, in sweeps along the states' numbers, and numbers the variables in
 * that order. Breadth-first order would jump about the model's arrays, and make the solver jump about the system's.
 */
export class Sweep {
  private readonly builder: SystemBuilder;
  private readonly queue: RisingQueue;
  /** The variables that wait in state s are a list: waiting[s] − 1, then links[that] − 1, and so on to −1. */
  private readonly waiting: Int32Array;
  /** Once a variable is expanded, its entry is its final number. */
  private readonly links: IntList;
  /** By node: how many of its variables have been expanded. */
  private readonly counts: number[] = [];
  private readonly fillAt: number;

  /** With `mayFill`, variables may be made that the roots do not depend on. */
  constructor(
    private readonly product: Pairs,
    private readonly budget: Budget,
    mayFill: boolean,
  ) {
    const { stateCount } = product.model;
    const window = new Steps();
    if (stateCount > 0) product.model.steps(0, window);
    const variables = Math.min(HEADROOM * stateCount, MAX_HEADROOM);
    this.builder = new SystemBuilder(variables, Math.min(HEADROOM * window.targets.length, MAX_HEADROOM));
    this.links = new IntList(variables + product.size);
    this.queue = new RisingQueue(stateCount);
    this.waiting = new Int32Array(stateCount);
    this.fillAt = mayFill && stateCount >= FEWEST_STATES_TO_FILL ? Math.ceil(SHARE_TO_FILL * stateCount) : Infinity;
    product.reserve(variables);
  }

  run(): EquationSystem {
    const { product, links } = this;
    const kept = (links.length = product.size);
    for (let variable = 0; variable < kept; variable++) this.expand(variable);
    while (this.expandBatch()) this.budget.enforce("maxVariables", product.size);
    this.budget.enforce("maxVariables", product.size);
    const system = this.builder.build();
    const numbers = links.view();
    renumberAll(system.targets, numbers);
    product.renumber(numbers);
    return system;
  }

  private expandBatch(): boolean {
    const { queue, waiting, links, builder } = this;
    const limit = builder.size + 64 * STATES_IN_BATCH;
    for (let count = 0; count < STATES_IN_BATCH; count++) {
      const state = queue.take();
      if (state === NONE) return false;
      while (waiting[state] !== 0) {
        if (builder.size > limit) {
          queue.add(state);
          return true;
        }
        const variable = waiting[state] - 1;
        waiting[state] = links.items[variable];
        this.expand(variable);
      }
    }
    return true;
  }

  /**
   * Where steps lead far, a search takes many sparse sweeps, each of which misses the cache at every state. One sweep
   * over all states is faster, although some of its variables may not be needed.
   */
  private count(node: Node): void {
    const { product, counts } = this;
    if (node < 0) return;
    while (counts.length <= node) counts.push(0);
    if (++counts[node] !== this.fillAt) return;
    if (!product.equation(node).terms.some((term) => "next" in term && term.next === node)) return;
    for (let state = 0; state < product.model.stateCount; state++) product.variable(state, node);
  }

  private expand(variable: Variable): void {
    const { product, builder, links, waiting } = this;
    const { targets } = builder;
    const before = targets.length;
    const number = builder.close(product.expand(variable, targets), product.priority(variable));
    links.items[variable] = number;
    if (this.fillAt !== Infinity) this.count(product.nodeOf(variable));
    for (let found = links.length, { size } = product; found < size; found++) {
      const state = product.stateOf(found);
      if (waiting[state] === 0) this.queue.add(state);
      links.push(waiting[state]);
      waiting[state] = found + 1;
    }
    this.budget.spend(targets.length - before + 4);
  }
}

function renumberAll(variables: Int32Array, numbers: Int32Array): void {
  for (let index = 0; index < variables.length; index++) variables[index] = numbers[variables[index]];
}
