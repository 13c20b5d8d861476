import { seededRandom } from "./inputs.mjs";
import { input } from "./measure.mjs";

/** A .pg file. `vertexAt(vertex, random)` gives the priority, the owner and the successors. */
export function game(name, size, vertexAt, seed) {
  return input(`${name}.pg`, function* () {
    const random = seededRandom(seed);
    yield `parity ${size};`;
    for (let vertex = 0; vertex < size; vertex++) yield `${vertex} ${vertexAt(vertex, random).join(" ")};`;
  });
}

/** The players alternate, with two moves each, and there are as many priorities as vertices. */
export const bipartite = (size, seed) =>
  game(
    `bipartite-${size}-${seed}`,
    size,
    (vertex, random) => {
      const successors = new Set([0, 1].map(() => 2 * random(size >> 1) + 1 - (vertex % 2)));
      return [random(size), vertex % 2, [...successors]];
    },
    12345 + seed,
  );

/** A shift register of some bits, with random owners and priorities. No move is wasted, so attractors stay small. */
export const deBruijn = (bits, size = 2 ** bits) =>
  game(`de-bruijn-${bits}`, size, (vertex, random) => [
    random(size),
    random(2),
    [(2 * vertex) % size, (2 * vertex + 1) % size],
  ]);

/** A chessboard closed at its edges, with moves right and down: plays are long, which slows strategy improvement. */
export const torus = (side, size = side * side) =>
  game(`torus-${side}`, size, (vertex, random) => {
    const [row, column] = [Math.floor(vertex / side), vertex % side];
    return [random(size), (row + column) % 2, [row * side + ((column + 1) % side), (vertex + side) % size]];
  });
