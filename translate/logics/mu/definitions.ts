import type { Budget } from "../../../bes/base/budget.js";
import { tooDeep } from "../data/syntax/bind.js";
import { errorAt, type Placed, type Syntax } from "../data/syntax/tree.js";

/** CAAL's `X max= f` or `X min= f`. */
export interface Definition extends Placed {
  readonly name: string;
  readonly kind: "mu" | "nu";
  readonly body: Syntax;
}

/**
 * Writes each definition as a fixpoint where its name is used, which by Bekić's lemma keeps the meaning of mutual
 * recursion. The syntax is not yet bound. The result can be exponentially larger.
 */
export function withDefinitions(root: Syntax, definitions: readonly Definition[], budget: Budget): Syntax {
  const byName = new Map<string, Definition>();
  for (const each of definitions) {
    if (byName.has(each.name)) throw errorAt(each, `${each.name} is defined twice; expected a new name`);
    byName.set(each.name, each);
  }
  const open: Definition[] = [];
  let size = 0;

  function expand(syntax: Syntax, depth: number): Syntax {
    budget.spend(20);
    budget.enforce("maxInstances", ++size);
    if (depth > budget.limits.maxNesting) throw tooDeep(syntax, budget.limits.maxNesting);
    const clash = syntax.variables.find(({ name }) => byName.has(name));
    if (clash) throw errorAt(clash, `${clash.name} has a definition; expected another name for this variable`);
    const isName = syntax.kind === "proposition" || (syntax.kind === "call" && syntax.operands.length === 0);
    const definition = isName ? byName.get(syntax.text) : undefined;
    if (!definition) return { ...syntax, operands: syntax.operands.map((each) => expand(each, depth + 1)) };
    const { name, kind, body, source, at } = definition;
    if (open.includes(definition)) {
      const other = open.slice(open.indexOf(definition)).find((each) => each.kind !== kind);
      if (!other) return { ...syntax, kind: "call" };
      const advice = "nest mu and nu to say which is the outer one";
      throw errorAt(syntax, `${name} and ${other.name} depend on each other, one by max= and one by min=; ${advice}`);
    }
    open.push(definition);
    const operands = [expand(body, depth + 1)];
    open.pop();
    return { ...syntax, kind, text: "", variables: [{ name, isFixpoint: true, source, at }], operands };
  }

  return expand(root, 0);
}
