import { printable } from "../base/printable.js";
import { AND, type EquationSystem, type Naming, type Problem, type Variable } from "../system.js";
import { RESERVED } from "./reserved.js";

/** A name that needs mending gets a prime and its variable's number, an ending that no unmended name has. */
function legalNames(size: number, naming: Naming): (variable: Variable) => string {
  let numbered = 0;
  while (numbered < size && /^\d+$/.test(naming.name(numbered))) numbered++;
  if (numbered === size) return (variable) => `X${naming.name(variable)}`;
  return (variable) => {
    const name = naming.name(variable);
    if (/^[A-Za-z_][\w']*$/.test(name) && !/'\d+$/.test(name) && !RESERVED.has(name)) return name;
    return `${name.replace(/\W+/g, "_").replace(/^(?![A-Za-z_])/, "X")}'${variable}`;
  };
}

function outermostFirst({ size, priorities }: EquationSystem): Int32Array {
  const keys = new BigInt64Array(size);
  for (let variable = 0; variable < size; variable++)
    keys[variable] = (BigInt(-priorities[variable]) << 32n) + BigInt(variable);
  keys.sort();
  return new Int32Array(size).map((_, index) => Number(keys[index] & 0xffffffffn));
}

/** mCRL2's text form, with each variable's meaning in a comment. */
export function* writeBes({ system, root, naming }: Problem): Iterable<string> {
  const { operators, priorities, start, targets } = system;
  const name = legalNames(system.size, naming);
  yield "pbes\n";
  for (const variable of outermostFirst(system)) {
    const conjunction = operators[variable] === AND;
    const body = Array.from(targets.subarray(start[variable], start[variable + 1]), name).join(
      conjunction ? " && " : " || ",
    );
    const meaning = naming.meaning?.(variable);
    const comment = meaning ? `  % ${printable(meaning)}` : "";
    yield `  ${priorities[variable] & 1 ? "mu" : "nu"} ${name(variable)} = ${body || conjunction};${comment}\n`;
  }
  yield `init ${name(root)};\n`;
}
