import fc from "fast-check";
import { Budget } from "../../bes/base/budget.js";
import { Source } from "../../bes/base/source.js";
import { NetDescription } from "../../translate/languages/petri/description.js";
import { NetModel } from "../../translate/languages/petri/model.js";
import { parsePnml } from "../../translate/languages/petri/pnml.js";

/** Places are p0, p1, … and transitions t0, t1, …. A transition lists a place once for each token it takes or gives. */
export interface PlainNet {
  initial: number[];
  transitions: { takes: number[]; gives: number[]; inhibitors?: [place: number, weight: number][] }[];
}

export const pnml = (body: string) => `<pnml><net id="n"><page id="g">\n${body}\n</page></net></pnml>`;

export function pnmlOf({ initial, transitions }: PlainNet) {
  const places = initial.map(
    (count, p) => `<place id="p${p}"><initialMarking><text>${count}</text></initialMarking></place>`,
  );
  const rest = transitions.flatMap(({ takes, gives, inhibitors = [] }, t) => [
    `<transition id="t${t}"/>`,
    ...takes.map((p) => `<arc source="p${p}" target="t${t}"/>`),
    ...gives.map((p) => `<arc source="t${t}" target="p${p}"/>`),
    ...inhibitors.map(([p, weight]) => `<arc source="p${p}" target="t${t}" type="inhibitor" weight="${weight}"/>`),
  ]);
  return pnml([...places, ...rest].join("\n"));
}

export const described = (text: string, budget = new Budget()) =>
  new NetDescription(parsePnml(new Source("net.pnml", text), budget, console), () => budget);

export const netModel = (text: string, budget = new Budget()) => new NetModel(described(text, budget));

/** The firing rule, as defined. */
export function successors({ transitions }: PlainNet, marking: number[]) {
  return transitions.flatMap(({ takes, gives, inhibitors = [] }, transition) => {
    if (inhibitors.some(([place, weight]) => marking[place] >= weight)) return [];
    const next = [...marking];
    for (const place of takes) next[place]--;
    if (next.some((count) => count < 0)) return [];
    for (const place of gives) next[place]++;
    return [{ transition, next }];
  });
}

export function reachable(net: PlainNet, from = net.initial) {
  const found = new Map([[String(from), from]]);
  for (const marking of found.values()) for (const { next } of successors(net, marking)) found.set(String(next), next);
  return found;
}

export const PLACES = 7;
const TRANSITIONS = 7;

/** Evenly spread, where fast-check would favour the ends. */
const below = (bound: number) => fc.noBias(fc.nat(bound - 1));

/**
 * Bounded, as no transition adds to the tokens, and sparse enough for transitions to be independent. In a net that is
 * `refined`, some transitions take two steps, through further places that no test mentions, and some have a twin that
 * needs more.
 */
export function arbitraryNet({ refined = false } = {}): fc.Arbitrary<PlainNet> {
  const place = below(PLACES);
  const transition = fc.tuple(place, place, place, place, below(12), below(10)).map(([a, b, c, d, kind, weight]) => {
    const unusual = [
      { takes: [a, b], gives: [c, d] },
      { takes: [a, b], gives: [a, c] },
      { takes: [a, b], gives: [c] },
      { takes: [a, a], gives: [b, b] },
      { takes: [a], gives: [] },
    ];
    const inhibitors: [number, number][] = weight < 2 ? [[d, weight + 1]] : [];
    return { ...(unusual[kind] ?? { takes: [a], gives: [b] }), inhibitors };
  });
  const nets = fc.record({
    initial: fc.array(
      below(7).map((draw) => [0, 0, 0, 1, 1, 1, 2][draw]),
      { minLength: PLACES, maxLength: PLACES },
    ),
    transitions: fc.array(transition, { minLength: TRANSITIONS, maxLength: TRANSITIONS }),
  });
  if (!refined) return nets;
  return fc
    .tuple(nets, fc.array(fc.tuple(below(TRANSITIONS + 2), below(5), below(3)), { minLength: 3, maxLength: 6 }))
    .map(([net, cuts]) => {
      const transitions: PlainNet["transitions"] = [...net.transitions];
      for (const [at, kind, place] of cuts) {
        // Some share their middle place, which makes choices there.
        const whole = transitions[at % transitions.length];
        const middle = PLACES + place + (whole.takes.length > 1 ? 3 : 0);
        const late = kind === 0 ? whole.takes.slice(1) : [];
        const first = {
          takes: whole.takes.slice(0, whole.takes.length - late.length),
          gives: kind === 1 ? [middle, ...whole.gives.slice(1)] : [middle],
        };
        const gives = (kind === 1 ? whole.gives.slice(0, 1) : whole.gives).slice(0, 1 + late.length);
        transitions[at % transitions.length] = { ...first, inhibitors: kind === 2 ? [] : whole.inhibitors };
        transitions.push({ takes: [middle, ...late], gives, inhibitors: kind === 2 ? whole.inhibitors : [] });
      }
      for (const [at, kind, place] of cuts.slice(0, 2)) {
        const { takes, gives, inhibitors } = transitions[at];
        const twin =
          kind < 2
            ? { takes: [...takes, place], gives: [...gives, place], inhibitors: kind === 0 ? inhibitors : [] }
            : { takes, gives, inhibitors: [[inhibitors?.[0]?.[0] ?? place, kind - 1]] as [number, number][] };
        if (place > 0) transitions.push(twin);
      }
      return { initial: [...net.initial, 0, 0, 0, 0, 0, 0], transitions };
    });
}

export function arbitraryTest(): fc.Arbitrary<string> {
  const atom = fc
    .tuple(below(PLACES), below(PLACES), below(TRANSITIONS), below(3), below(10))
    .map(
      ([p, q, t, n, kind]) =>
        [
          `p${p}`,
          `!p${p}`,
          `(p${p} <= ${n})`,
          `(p${p} = ${n})`,
          `(p${p} > p${q})`,
          `(p${p} + 2*p${q} >= ${n + 1})`,
          `(p${p} - p${q} != ${n})`,
          `fireable(t${t})`,
          `!fireable(t${t}, t${q})`,
          n === 0 ? "deadlock" : n === 1 ? "!deadlock" : String(p > q),
        ][kind],
    );
  return fc.oneof(atom, fill(["(# & #)", "(# | #)"], atom));
}

/** One of the patterns, with each # replaced by a text of its own. */
export function fill(patterns: string[], part: fc.Arbitrary<string>): fc.Arbitrary<string> {
  return fc.tuple(below(patterns.length), part, part, part).map(([pattern, ...parts]) => {
    let next = 0;
    return patterns[pattern].replace(/#/g, () => parts[next++]);
  });
}
