import { input } from "./measure.mjs";

export const LIVE = "[true*] nu X. mu Y. (<enter0>X || <!enter0>Y)";
export const FAIR = "nu X. mu Y. nu Z. ([enter0]X && ([enter0]false || [!enter0]Y) && [!enter0]Z)";

/** Marsaglia's xorshift; the function returned gives a number below its argument. */
export function seededRandom(seed = 12345) {
  let state = seed;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

const PHASES = ["ask", "enter", "leave"];

/** Processes in a ring cycle through three phases. One waits while its left neighbour is in the last, unless it is too. */
export function* ringTransitions(processes) {
  const phases = new Array(processes).fill(0);
  const weights = phases.map((_, process) => 3 ** process);
  for (let state = 0; state < 3 ** processes; state++) {
    for (let process = 0; process < processes; process++) {
      const phase = phases[process];
      if (phase !== 2 && phases.at(process - 1) === 2) continue;
      yield [state, PHASES[phase] + process, state + (((phase + 1) % 3) - phase) * weights[process]];
    }
    for (let process = 0; process < processes && ++phases[process] === 3; process++) phases[process] = 0;
  }
}

/** An .aut file. `transitions()` gives [from, action, to], and is run twice. */
export function autFile(name, states, transitions, initial = 0) {
  return input(name, function* () {
    let count = 0;
    for (const each = transitions()[Symbol.iterator](); !each.next().done;) count++;
    yield `des (${initial},${count},${states})`;
    for (const [from, action, to] of transitions()) yield `(${from},"${action}",${to})`;
  });
}

export const ring = (processes) => autFile(`ring-${processes}.aut`, 3 ** processes, () => ringTransitions(processes));

/** A random parity game with one to four edges a vertex and no loops. */
export function randomGame(vertices, priorities) {
  return input(`game-${vertices}-${priorities}.pg`, function* () {
    const random = seededRandom();
    yield `parity ${vertices};`;
    for (let vertex = 0; vertex < vertices; vertex++) {
      const successors = new Set();
      for (let edges = 1 + random(4); edges > 0; edges--)
        successors.add((vertex + 1 + random(vertices - 1)) % vertices);
      yield `${vertex} ${random(priorities)} ${random(2)} ${[...successors].join(",")};`;
    }
  });
}
