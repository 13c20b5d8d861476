import type { Marking } from "../../../translate/languages/petri/net.js";
import type { Predicate } from "../../../translate/languages/petri/predicate.js";
import type { Dependencies } from "./dependencies.js";

/**
 * What can still happen after a marking, overestimated in linear time: a transition may fire if each of its obstacles
 * is removed by one that may. The places that stay empty form the largest empty siphon.
 */
export class Future {
  /** By transition. */
  readonly mayFire: Uint8Array;
  /** By obstacle: at 2p, whether place p may gain tokens, and at 2p + 1, whether it may lose some. */
  readonly mayChange: Uint8Array;

  /** Only the transitions that are `allowed` are considered. */
  constructor(
    { net, consumers, inhibited }: Dependencies,
    private readonly marking: Marking,
    allowed: (transition: number) => boolean = () => true,
  ) {
    const { transitions } = net;
    const mayFire = (this.mayFire = new Uint8Array(transitions.length));
    const mayChange = (this.mayChange = new Uint8Array(2 * marking.length));
    const found: number[] = [];
    const consider = (transition: number): void => {
      if (mayFire[transition] || !allowed(transition)) return;
      const { inputs, inhibitors } = transitions[transition];
      for (const { place, amount } of inputs) if (marking[place] < amount && !mayChange[2 * place]) return;
      for (const { place, amount } of inhibitors) if (marking[place] >= amount && !mayChange[2 * place + 1]) return;
      mayFire[transition] = 1;
      found.push(transition);
    };
    for (let transition = 0; transition < transitions.length; transition++) consider(transition);
    for (const transition of found) {
      for (const { place, amount } of transitions[transition].effect) {
        const obstacle = amount > 0 ? 2 * place : 2 * place + 1;
        if (mayChange[obstacle]) continue;
        mayChange[obstacle] = 1;
        for (const other of (amount > 0 ? consumers : inhibited)[place]) consider(other);
      }
    }
  }

  /** True only if the predicate holds in the marking and in all that follow it. */
  keeps(predicate: Predicate): boolean {
    if (predicate.kind === "and") return predicate.operands.every((operand) => this.keeps(operand));
    if (predicate.kind !== "atMost") return predicate.operands.some((operand) => this.keeps(operand));
    let most = 0;
    let magnitude = 0;
    for (const { place, amount } of predicate.terms) {
      if (amount > 0 && this.mayChange[2 * place]) return false;
      const product = amount < 0 && this.mayChange[2 * place + 1] ? 0 : amount * this.marking[place];
      most += product;
      magnitude += Math.abs(product);
    }
    return most <= predicate.bound && magnitude <= Number.MAX_SAFE_INTEGER;
  }
}
