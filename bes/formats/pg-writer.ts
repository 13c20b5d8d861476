import { printable } from "../base/printable.js";
import { AND, type Problem } from "../system.js";

/**
 * PGSolver's form. The root changes places with variable 0, since not every tool reads a `start` line. A game has no
 * dead ends, so a constant becomes a loop that the right player wins.
 */
export function* writePg({ system, root, naming }: Problem): Iterable<string> {
  const { size, operators, priorities, start, targets } = system;
  const swapped = (index: number): number => (index === root ? 0 : index === 0 ? root : index);
  yield `parity ${size - 1};\n`;
  for (let vertex = 0; vertex < size; vertex++) {
    const variable = swapped(vertex);
    const successors = new Set(targets.subarray(start[variable], start[variable + 1]));
    const priority = successors.size > 0 ? priorities[variable] : Number(operators[variable] !== AND);
    const name = naming.name(variable);
    const label = [name === String(vertex) ? "" : name, naming.meaning?.(variable)].filter(Boolean).join(": ");
    // The form has no escape for a quote.
    const quoted = label && ` "${printable(label).replaceAll('"', "'")}"`;
    yield `${vertex} ${priority} ${operators[variable]} ${Array.from(successors, swapped).join(",") || vertex}${quoted};\n`;
  }
}
