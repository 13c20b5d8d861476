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

/** A transition for each step. Editors and the contest write names and layout, and generators leave them out. */
function* pnml(count, hasLayout) {
  const layout = (id) =>
    hasLayout
      ? `\n  <name>\n    <text>${id}</text>\n    <graphics><offset x="0" y="-10"/></graphics>\n  </name>` +
        `\n  <graphics><position x="${id.length}0" y="200"/></graphics>\n`
      : "";
  yield '<pnml><net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="page">';
  for (const { state, targets } of states(count)) {
    const marking = state === 0 ? "<initialMarking><text>1</text></initialMarking>" : "";
    yield `<place id="p${state}">${layout(`p${state}`)}${marking}</place>`;
    for (const [index, target] of targets.entries()) {
      const id = `t${state}_${index}`;
      yield `<transition id="${id}">${layout(id)}</transition>`;
      yield `<arc id="in_${id}" source="p${state}" target="${id}"/>`;
      yield `<arc id="out_${id}" source="${id}" target="p${target}"/>`;
    }
  }
  yield "</page></net></pnml>";
}

export default function readers() {
  const kripke = input("kripke-1000000.json", () => json(1_000_000));
  report("kripke 1000000, REACH", mubes(["check", kripke, "-e", "AG (p -> EF q)"], { holds: true }), floor(kripke));
  for (const [extension, lines, count, style = ""] of [
    ["ks", ks, 400_000],
    ["ccs", ccs, 600_000],
    ["wks", wks, 210_000],
    ["pnml", (count) => pnml(count, true), 28_000, " with layout"],
    ["pnml", (count) => pnml(count, false), 58_000, " without layout"],
  ]) {
    const file = input(`chords-${count}.${extension}`, () => lines(count));
    report(
      `a 30 MB .${extension}${style}, one step`,
      mubes(["check", file, "-e", "EX true"], { holds: true }),
      floor(file),
    );
  }
}
