import { mubes, report } from "../support/measure.mjs";

const upTo = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const all = (parts) => parts.map((part) => `(${part})`).join(" & ");
const next = (steps, formula) => `${"X ".repeat(steps)}${formula}`;
const atMostOne = (count, name) => all(upTo(count, (i) => upTo(i, (j) => `!${name}${i} | !${name}${j}`)).flat());

/** Each pigeon keeps a place in a period that has one place too few. */
const pigeons = (count) =>
  `G (${atMostOne(count, "p")}) & ${all(upTo(count, (i) => `G F p${i} & G (p${i} -> ${next(count - 1, `p${i}`)})`))}`;

/** Its only model counts through all values of the bits. */
const counter = (bits) =>
  all(upTo(bits, (i) => `!b${i} & G ((b${i} <-> X !b${i}) <-> ${all(["true", ...upTo(i, (j) => `b${j}`)])})`));

const arbiter = (clients) =>
  all([`G (${atMostOne(clients, "g")})`, ...upTo(clients, (i) => `G (r${i} -> F g${i}) & G F r${i}`)]);

/** Each goal leads to the next, and yet no path meets all for ever. */
const scheduler = (goals) =>
  `q0 & ${all(upTo(goals, (i) => `AG (q${i} -> E X F q${(i + 1) % goals})`))} & !E (${all(upTo(goals, (i) => `G F q${i}`))})`;

/** Fixpoints that alternate `depth` times. */
function alternating(depth, goal) {
  const binders = upTo(depth, (i) => `${i % 2 ? "nu" : "mu"} X${i}. `).join("");
  const from = (i) => `${goal(i)} || <a>${i + 1 < depth ? `(X${i} && (${from(i + 1)}))` : `X${i}`}`;
  return `(${binders}${from(0)})`;
}

export default function sat() {
  const decide = (formula, holds) => mubes(["sat", "-e", formula], { holds });
  const start = decide("p", true);
  const measure = (work, formula, holds) => report(work, decide(formula, holds), start, "sat -e p");
  measure("LTL, arbiter for 12 clients", arbiter(12), true);
  measure("LTL, counter of 13 bits", counter(13), true);
  measure("LTL, 6 pigeons", pigeons(6), false);
  measure("CTL*, scheduler of 8 goals", scheduler(8), false);
  const stronger = alternating(6, (i) => `(q${i} && r)`);
  measure("mu-calculus, 6 alternating fixpoints", `${stronger} && !${alternating(6, (i) => `q${i}`)}`, false);
}
