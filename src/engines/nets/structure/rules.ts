import type { Budget } from "../../../../bes/base/budget.js";
import {
  amountOn,
  MAX_TOKENS,
  summed,
  type Amount,
  type Marking,
  type Transition,
} from "../../../../translate/languages/petri/net.js";
import { pollAt, type Dependencies } from "../dependencies.js";
import { Future } from "../future.js";

/**
 * What a reduction must keep, of the tokens on the visible places: which counts are reachable; also the maximal paths,
 * up to stuttering, for LTL without X and for `AG EF` of a test; or also the branching, for CTL* without X.
 */
export type Preserved = "reachability" | "paths" | "branching";

/** A transition is compared with this many others of the same effect, so that the rule takes linear time. */
const MAX_RIVALS = 16;

/** A transition of the given net, or two sequences of them. */
export type Sequence = number | readonly [Sequence, Sequence];

/** A transition that stands for a sequence of the given net's. */
export interface Macro extends Transition {
  readonly sequence: Sequence;
}

/** The net in the course of its reduction. Places keep their numbers; a rule removes one by dropping its arcs. */
export interface Draft {
  readonly transitions: readonly Macro[];
  readonly dependencies: Dependencies;
  readonly initial: Marking;
  readonly isVisible: Uint8Array;
  readonly preserved: Preserved;
  readonly budget: Budget;
}

/** Gives the new transitions, or the same array if nothing changes. */
export type Rule = (draft: Draft) => readonly Macro[];

function keeping(transitions: readonly Macro[], isKept: (macro: Macro, at: number) => boolean): readonly Macro[] {
  const kept = transitions.filter(isKept);
  return kept.length < transitions.length ? kept : transitions;
}

/** Drops the transitions that never fire, and for reachability those that cannot help to change a visible place. */
const withoutUseless: Rule = ({ transitions, dependencies, initial, isVisible, preserved }) => {
  const { mayFire } = new Future(dependencies, initial);
  if (preserved !== "reachability") return keeping(transitions, (_, at) => mayFire[at] === 1);
  const matters = new Uint8Array(transitions.length);
  const obstacles = new Set<number>();
  isVisible.forEach((visible, place) => visible && obstacles.add(2 * place).add(2 * place + 1));
  for (const obstacle of obstacles) {
    for (const at of dependencies.removing(obstacle)) {
      if (matters[at] || !mayFire[at]) continue;
      matters[at] = 1;
      for (const { place } of transitions[at].inputs) obstacles.add(2 * place);
      for (const { place } of transitions[at].inhibitors) obstacles.add(2 * place + 1);
    }
  }
  return keeping(transitions, (_, at) => matters[at] === 1);
};

/** Drops the invisible places that never hold a transition back, or only when another place does too. */
const withoutRedundantPlaces: Rule = ({ transitions, dependencies, initial, isVisible, budget }) => {
  const { consumers, inhibited, increasers, decreasers } = dependencies;
  const twins = new Map<number, number>();
  const arcsOf = (place: number): number[] => {
    const arcs = [initial[place], consumers[place].length];
    for (const at of consumers[place]) arcs.push(at, amountOn(transitions[at].inputs, place));
    for (const changers of [increasers, decreasers])
      for (const at of changers[place]) arcs.push(at, amountOn(transitions[at].effect, place));
    return arcs;
  };
  const isRedundant = (place: number): boolean => {
    if (inhibited[place].length > 0 || consumers[place].length + increasers[place].length === 0) return false;
    pollAt(place, budget);
    const suffices = (at: number): boolean => amountOn(transitions[at].inputs, place) <= initial[place];
    if (decreasers[place].length === 0 && consumers[place].every(suffices)) return !isVisible[place];
    const arcs = arcsOf(place);
    const hash = arcs.reduce(hashed, 0);
    const twin = twins.get(hash);
    if (twin === undefined) twins.set(hash, place);
    return twin !== undefined && !isVisible[place] && arcsOf(twin).join() === arcs.join();
  };
  const dropped = Uint8Array.from(initial, (_, place) => Number(isRedundant(place)));
  if (!dropped.includes(1)) return transitions;
  const stays = ({ place }: Amount): boolean => dropped[place] === 0;
  return transitions.map((each) =>
    each.inputs.every(stays) && each.effect.every(stays)
      ? each
      : { ...each, inputs: each.inputs.filter(stays), effect: each.effect.filter(stays) },
  );
};

/** Drops each transition whose effect another has too, and wherever it is enabled. */
const withoutDominated: Rule = ({ transitions, budget }) => {
  const dominates = (rival: Macro, { inputs, inhibitors, effect }: Macro): boolean =>
    rival.inputs.every(({ place, amount }) => amount <= amountOn(inputs, place)) &&
    rival.inhibitors.every(({ place, amount }) => amount >= (amountOn(inhibitors, place) || Infinity)) &&
    rival.effect.length === effect.length &&
    rival.effect.every(({ place, amount }, at) => place === effect[at].place && amount === effect[at].amount);
  const byEffect = new Map<number, Macro[]>();
  const dropped = new Set<Macro>();
  transitions.forEach((macro, at) => {
    pollAt(at, budget);
    const hash = macro.effect.reduce((sum, { place, amount }) => hashed(hashed(sum, place), amount), 0);
    const rivals = byEffect.get(hash) ?? [];
    if (rivals.some((rival) => dominates(rival, macro))) return dropped.add(macro);
    for (const rival of rivals) if (dominates(macro, rival)) dropped.add(rival);
    byEffect.set(hash, [macro, ...rivals.filter((rival) => !dropped.has(rival))].slice(0, MAX_RIVALS));
  });
  return dropped.size > 0 ? keeping(transitions, (macro) => !dropped.has(macro)) : transitions;
};

/** Within 30 bits, which a Map holds without boxing. */
const hashed = (hash: number, value: number): number => (Math.imul(hash, 0x01000193) + value + 1) & 0x3fffffff;

/**
 * Berthelot's agglomerations, under the conditions of Haddad and Pradat-Peyre and of Thierry-Mieg. An invisible place
 * that starts empty goes, and each transition that fills it is fused with each that empties it.
 */
const agglomerated: Rule = ({ transitions, dependencies, initial, isVisible, preserved, budget }) => {
  const { consumers, inhibited, increasers } = dependencies;
  const isHidden = ({ place }: Amount): boolean => !isVisible[place] && inhibited[place].length === 0;
  const isSilent = ({ inhibitors, effect }: Macro): boolean => inhibitors.length === 0 && effect.every(isHidden);
  /** It needs only the place, so it may as well fire at once. */
  const canHasten = (taker: Macro): boolean => taker.inputs.length === 1 && isSilent(taker);
  /** It only fills the place, so it may as well wait. To keep paths, nothing may disable it meanwhile. */
  const canDelay = (giver: Macro): boolean =>
    isSilent(giver) &&
    giver.effect.length === giver.inputs.length + 1 &&
    giver.inputs.every(({ place, amount }) => amountOn(giver.effect, place) === -amount) &&
    (preserved === "reachability" ||
      (giver.inputs.length > 0 && giver.inputs.every(({ place }) => consumers[place].length === 1)));

  const isFused = new Uint8Array(transitions.length);
  const fusions: Macro[] = [];
  for (let place = 0; place < initial.length; place++) {
    pollAt(place, budget);
    const [givers, takers] = [increasers[place], consumers[place]];
    if (initial[place] > 0 || givers.length === 0 || takers.length === 0 || !isHidden({ place, amount: 0 })) continue;
    if (givers.length * takers.length > givers.length + takers.length) continue;
    const moves = (at: number, taken: number, change: number): boolean =>
      !isFused[at] &&
      amountOn(transitions[at].inputs, place) === taken &&
      amountOn(transitions[at].effect, place) === change;
    if (!givers.every((at) => moves(at, 0, 1)) || !takers.every((at) => moves(at, 1, -1))) continue;
    const all = (list: number[], test: (macro: Macro) => boolean): boolean =>
      (preserved !== "branching" || list.length === 1) && list.every((at) => test(transitions[at]));
    const isHastened = all(takers, canHasten);
    if (!isHastened && !all(givers, canDelay)) continue;
    const fused = givers.flatMap((giver) =>
      takers.map((taker) => fusion(transitions[giver], transitions[taker], place)),
    );
    if (fused.some(({ inputs, effect }) => [...inputs, ...effect].some(({ amount }) => Math.abs(amount) > MAX_TOKENS)))
      continue;
    for (const at of [...givers, ...takers]) isFused[at] = 1;
    for (const each of fused) fusions.push(each);
  }
  return fusions.length === 0 ? transitions : [...transitions.filter((_, at) => !isFused[at]), ...fusions];
};

/** The first must give the second nothing that it needs, but the token on the place between them. */
function fusion(first: Macro, second: Macro, between: number): Macro {
  return {
    name: first.name,
    inputs: summed([...first.inputs, ...second.inputs.filter(({ place }) => place !== between)]),
    inhibitors: first.inhibitors.length > 0 ? first.inhibitors : second.inhibitors,
    effect: summed([...first.effect, ...second.effect]),
    sequence: [first.sequence, second.sequence],
  };
}

export const RULES: readonly Rule[] = [
  withoutUseless,
  agglomerated,
  withoutRedundantPlaces,
  agglomerated,
  withoutDominated,
];
