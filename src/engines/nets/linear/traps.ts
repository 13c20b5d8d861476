import type { Budget } from "../../../../bes/base/budget.js";
import { amountOn, type Marking } from "../../../../translate/languages/petri/net.js";
import { pollAt, type Dependencies } from "../dependencies.js";
import { Future } from "../future.js";

/**
 * Every transition that takes from a trap gives to it, so one that is marked at the start stays marked. That rules out
 * solutions of the state equation (Esparza and Melzer).
 */
export class Traps {
  /** By transition, the places that it gives to, and by place, the transitions that give to it. */
  private readonly outputs: number[][];
  private readonly givers: number[][];

  constructor(
    private readonly dependencies: Dependencies,
    private readonly initial: Marking,
    private readonly mayFire: Uint8Array,
    budget: Budget,
  ) {
    const { places, transitions } = dependencies.net;
    this.outputs = transitions.map(({ inputs, effect }, transition) => {
      pollAt(transition, budget);
      const outputs = effect.flatMap(({ place, amount }) => (amount > 0 ? place : []));
      for (const { place, amount } of inputs) {
        const change = amountOn(effect, place);
        if (change <= 0 && change > -amount) outputs.push(place);
      }
      return outputs;
    });
    this.givers = places.map(() => []);
    this.outputs.forEach((own, transition) => own.forEach((place) => this.givers[place].push(transition)));
  }

  /** A trap among the empty places that is marked at the start, if there is one. */
  markedAmong(isEmpty: (place: number) => boolean): number[] | undefined {
    const { initial, outputs, mayFire } = this;
    const inTrap = this.largestAmong(isEmpty);
    const seed = initial.findIndex((count, place) => count > 0 && inTrap[place] === 1);
    if (seed < 0) return undefined;
    // A small trap says more than the largest.
    const trap = new Set([seed]);
    for (const place of trap) {
      for (const transition of this.dependencies.decreasers[place]) {
        if (!mayFire[transition] || outputs[transition].some((output) => trap.has(output))) continue;
        trap.add(outputs[transition].find((output) => inTrap[output]) as number);
      }
    }
    return [...trap].sort((a, b) => a - b);
  }

  /** Removes each place from which some transition takes without giving to those that are left. */
  private largestAmong(isEmpty: (place: number) => boolean): Uint8Array {
    const { transitions } = this.dependencies.net;
    const inTrap = new Uint8Array(this.initial.length).map((_, place) => Number(isEmpty(place)));
    const given = this.outputs.map((own) => own.reduce((count, place) => count + inTrap[place], 0));
    const leaking: number[] = [];
    given.forEach((count, transition) => count === 0 && leaking.push(transition));
    for (const transition of leaking) {
      for (const { place, amount } of this.mayFire[transition] ? transitions[transition].effect : []) {
        if (amount > 0 || !inTrap[place]) continue;
        inTrap[place] = 0;
        for (const giver of this.givers[place]) if (--given[giver] === 0) leaking.push(giver);
      }
    }
    return inTrap;
  }
}

/**
 * Finds places that start empty, and that the fired transitions need but can fill only from each other: a siphon of
 * theirs. On a real run none of its `takers` fires, unless one of its `feeders` does, which need nothing from it.
 */
export function emptySiphon(
  dependencies: Dependencies,
  initial: Marking,
  fired: ReadonlyMap<number, number>,
): { takers: number[]; feeders: number[] } | undefined {
  const { net, increasers } = dependencies;
  const { mayFire, mayChange } = new Future(dependencies, initial, (transition) => fired.has(transition));
  const lacking = (transition: number): number[] =>
    net.transitions[transition].inputs.flatMap(({ place }) =>
      initial[place] === 0 && !mayChange[2 * place] ? place : [],
    );
  const stuck = [...fired.keys()].find((transition) => !mayFire[transition] && lacking(transition).length > 0);
  if (stuck === undefined) return undefined;
  const siphon = new Set(lacking(stuck).slice(0, 1));
  const needsSiphon = (transition: number): boolean =>
    net.transitions[transition].inputs.some(({ place }) => siphon.has(place));
  for (const place of siphon) {
    for (const giver of increasers[place]) {
      if (!fired.has(giver) || needsSiphon(giver)) continue;
      const [further] = lacking(giver);
      // It is held back by a weight or an inhibitor arc.
      if (further === undefined) return undefined;
      siphon.add(further);
    }
  }
  const sorted = (lists: readonly number[][]): number[] =>
    [...new Set([...siphon].flatMap((place) => lists[place]))].sort((a, b) => a - b);
  return { takers: sorted(dependencies.consumers), feeders: sorted(increasers).filter((giver) => !needsSiphon(giver)) };
}
