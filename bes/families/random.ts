import { SystemBuilder } from "../build.js";
import { Budget } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import { seededRandom } from "../base/random.js";
import { AND, OR, type Problem } from "../system.js";

/**
 * A random system whose alternation depth is truly `depth`: for each k, the variables of the k innermost blocks are
 * strongly connected, so no splitting into components and no renumbering of priorities lowers it. The outermost block
 * is ν and comes first. Each variable has two or three operands.
 */
export function randomSystem(size: number, depth: number, seed: number, budget = new Budget()): Problem {
  budget.enforce("maxVariables", size);
  if (size < depth) throw new InputError(`a system of depth ${depth} needs at least ${depth} variables`);
  const random = seededRandom(seed);
  const blockStart = (block: number): number => Math.floor((block * size) / depth);
  const builder = new SystemBuilder();
  for (let block = 0; block < depth; block++) {
    const [first, end] = [blockStart(block), blockStart(block + 1)];
    for (let variable = first; variable < end; variable++) {
      // A chain runs through all variables from the outside in, and each block's end leads back to the block before.
      const operands = [variable + 1 < size ? variable + 1 : first];
      if (variable === end - 1 && block > 0) operands.push(blockStart(block - 1));
      for (const count = 2 + random(2); operands.length < count;) operands.push(random(size));
      builder.add(random(2) === 0 ? OR : AND, 2 * Math.floor(depth / 2) - block, operands);
      budget.spend(16);
    }
  }
  return { system: builder.build(), root: 0, naming: { name: (variable) => `X${variable}` } };
}
