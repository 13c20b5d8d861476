/** Binds X0 (ν, outermost) to X(depth − 1). `body` gets, for each, the actions that lead back to it. */
function alternating(depth: number, stem: string, body: (actions: string[]) => string): string {
  const levels = Array.from({ length: depth }, (_, level) => level);
  const outer = levels.slice(0, -1).map((level) => stem + level);
  const rest = outer.length === 0 ? "true" : `!(${outer.join(" || ")})`;
  return `${levels.map((level) => `${level % 2 === 0 ? "nu" : "mu"} X${level}. `).join("")}(${body([...outer, rest])})`;
}

const diamonds = (actions: string[]): string => actions.map((action, level) => `<${action}>X${level}`).join(" || ");
const boxes = (actions: string[]): string => actions.map((action, level) => `[${action}]X${level}`).join(" && ");

/** On some path, the least action number seen infinitely often is even. Other actions count as depth − 1. */
export function somePathFormula(depth: number, stem: string): string {
  return alternating(depth, stem, diamonds);
}

/** The same on every infinite path. */
export function allPathsFormula(depth: number, stem: string): string {
  return alternating(depth, stem, boxes);
}

/** The same in a game, where the refuter moves from states with at least one step of an even-numbered action. */
export function gameFormula(depth: number, stem: string): string {
  const even = Array.from({ length: Math.ceil(depth / 2) }, (_, half) => stem + 2 * half).join(" || ");
  return alternating(
    depth,
    stem,
    (actions) => `(<${even}>true && ${boxes(actions)}) || ([${even}]false && (${diamonds(actions)}))`,
  );
}
