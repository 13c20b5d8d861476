import { seededRandom } from "../support/inputs.mjs";
import { floor, input, mubes, report } from "../support/measure.mjs";

const CONDITIONS = 12;

/** A ring with two random chords from each state. Every eighth state has q, and every cycle passes one. */
function kripke(states) {
  return input(`chords-${states}.json`, function* () {
    const random = seededRandom();
    const grant = () => 8 * random(states / 8);
    yield '{"initial": ["0"], "states": {';
    for (let state = 0; state < states; state++) {
      yield `${state > 0 ? "," : ""}"${state}": ["${state % 8 === 0 ? "q" : "p"}", "f${random(CONDITIONS)}"]`;
    }
    yield '}, "transitions": [';
    for (let state = 0; state < states; state++) {
      const steps = [(state + 1) % states, grant(), grant()].map((to) => `{"from": "${state}", "to": "${to}"}`);
      yield `${state > 0 ? "," : ""}${steps.join()}`;
    }
    yield "]}";
  });
}

const justice = Array.from({ length: CONDITIONS }, (_, index) => ["--fair", `f${index}`]).flat();

const CHECKS = [
  ["CTL", ["-e", "AG (p -> AF q)"], true],
  ["LTL", ["-e", "G (p -> F q)"], true],
  ["LTL, not weak", ["-e", "G F f0 -> G F (q & X p)"], false],
  ["CTL, 12 fairness conditions", ["-e", "AG (p -> EF q)", ...justice], true],
  ["mCTL*", ["-e", "AG E F (q & F present)"], true],
];

/** Specification patterns with scopes, after Dwyer, Avrunin and Corbett. */
const PATTERNS = {
  "absence between": "G (q & !r & F r -> (!p U r))",
  "existence after": "G !q | F (q & F p)",
  "bounded existence": "!p W (p W (!p W (p W G !p)))",
  "precedence after until": "G (q & !r -> (!p W (s | r)))",
  "response between": "G (q & !r & F r -> ((p -> (!r U (s & !r))) U r))",
  "response chain between": "G (q & F r -> ((p -> (!r U (s & !r & X (!r U t)))) U r))",
  "precedence chain after": "G !q | (!q U (q & (F (s & X F t) -> (!s U p))))",
  "response under 10 assumptions": `${Array.from({ length: 10 }, (_, index) => `G F a${index}`).join(" & ")} -> G (p -> F q)`,
};

export default function path() {
  for (const [name, args, holds] of CHECKS) {
    const [small, large] = [100_000, 1_000_000].map((states) => mubes(["check", kripke(states), ...args], { holds }));
    report(`${name}, 100,000 states`, small, floor(kripke(100_000)));
    report(`${name}, 1,000,000 states`, large, small, "a tenth");
  }

  // One process each, so that the time includes a cold start of the translator.
  const point = input("point.ks", () => [
    `s0: p, q, r, s, t, ${Array.from({ length: 10 }, (_, index) => `a${index}`)}`,
    "s0 -> s0",
  ]);
  for (const [name, text] of Object.entries(PATTERNS)) {
    const { stats } = JSON.parse(mubes(["check", point, "-e", text, "--json", "--stats"]).stdout).results[0];
    report(`translating ${name}`, { seconds: stats.translateMs / 1000 });
  }
}
