import { floor, input, mubes, report } from "../support/measure.mjs";

/** A ring with two chords from each state. Each of the propositions holds in a quarter of the states. */
function* states(count, names = ["p", "q"]) {
  let seed = 12345;
  const random = (bound) => ((seed ^= seed << 13), (seed ^= seed >>> 17), (seed ^= seed << 5), (seed >>> 0) % bound);
  for (let state = 0; state < count; state++) {
    const targets = [(state + 1) % count, random(count), random(count)];
    yield { state, targets, facts: names.filter(() => random(4) === 0) };
  }
}

function* json(count) {
  const names = ["p", "q", ...Array.from({ length: 12 }, (_, index) => `f${index}`)];
  yield '{"initial": ["s0"], "states": {';
  for (const { state, facts } of states(count, names)) yield `${state ? "," : ""}"s${state}": ${JSON.stringify(facts)}`;
  yield '}, "transitions": [';
  for (const { state, targets } of states(count, names)) {
    for (const [index, target] of targets.entries())
      yield `${state || index ? "," : ""}{"from": "s${state}", "to": "s${target}"}`;
  }
  yield "]}";
}

function* ks(count) {
  for (const { state, targets, facts } of states(count)) {
    yield `s${state}: ${facts.join(", ")}`;
    for (const [index, target] of targets.entries()) yield `s${state} -${"abc"[index]}-> s${target}`;
  }
}

function* ccs(count) {
  for (const { state, targets } of states(count))
    yield `P${state} = a.P${targets[0]} + 'b.P${targets[1]} + c.tau.P${targets[2]};`;
}

function* wks(count) {
  yield "digraph {";
  for (const { state, targets, facts } of states(count)) {
    yield `  s${state} [label = "n${state} {${facts.join(", ")}}"];`;
    for (const [weight, target] of targets.entries()) yield `  s${state} -> s${target} [label = "${weight}"];`;
  }
  yield "}";
}

export default function readers() {
  const kripke = input("kripke-1000000.json", () => json(1_000_000));
  report("kripke 1000000, REACH", mubes(["check", kripke, "-e", "AG (p -> EF q)"], { holds: true }), floor(kripke));
  for (const [extension, lines, count] of [
    ["ks", ks, 400_000],
    ["ccs", ccs, 600_000],
    ["wks", wks, 210_000],
  ]) {
    const file = input(`chords-${count}.${extension}`, () => lines(count));
    report(`a 30 MB .${extension}, one step`, mubes(["check", file, "-e", "EX true"], { holds: true }), floor(file));
  }
}
