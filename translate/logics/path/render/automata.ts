import { writeAutomataDot, writeHoa, type NamedAutomaton } from "../../../automata/write.js";
import type { PathLogicFormula, RenderContext } from "../../../formula/formula.js";
import type { DeadlockMode } from "../../../model/model.js";
import { hasWeakNext } from "../compiler.js";
import { pathAutomaton, stateText } from "../linear/automaton.js";
import { Satellite } from "../../memory/satellite.js";
import { printPath, printTight } from "../print.js";
import { isQuantifier, subformulas } from "../structure.js";
import { SubformulaTable } from "../subformula-table.js";
import type { Quantified } from "../tree.js";

/**
 * An LTL formula gives its own automaton. Otherwise each quantifier gives the automaton that decides it, which for `A`
 * is that of the negated operand; under mCTL*, an inner one also gives its satellite.
 */
export function renderAutomata(
  { path: { tree, linear }, logic }: PathLogicFormula,
  format: "hoa" | "dot",
  deadlocks: DeadlockMode,
  { options, budget }: RenderContext,
): string | undefined {
  if (logic === "wctl" || logic === "sync") return undefined;
  const table = new SubformulaTable(() => false);
  const all = [...subformulas(tree)].filter((part): part is Quantified => isQuantifier(part));
  const outermost = new Set(subformulas(tree, (part) => !isQuantifier(part)));
  const inner = new Set(all.filter((part) => !outermost.has(part)).map((part) => table.of(part).id));
  const distinct = [...new Map(all.map((part) => [table.of(part).id, part])).values()];
  const kind = options.automaton ?? "tgba";
  const settings = { table, budget, kind, atomic: true, finite: deadlocks === "finite" };

  const quantifiers: Quantified[] = all.length > 0 ? distinct : [{ kind: "E", operand: tree }];
  const automata = quantifiers.flatMap((written): NamedAutomaton[] => {
    const quantified: Quantified = linear && written === tree ? { kind: "E", operand: written.operand } : written;
    const path = pathAutomaton(quantified, { ...settings, weakNext: hasWeakNext(quantified) });
    const name = printPath(quantified.kind === "A" ? { kind: "not", operand: quantified.operand } : quantified.operand);
    const letters = path.alphabet.letters.map((letter) => ({
      name: letter.tree.kind === "atom" ? letter.tree.text : printPath(letter.tree),
      inGuard: printTight(letter.tree),
    }));
    const meanings = path.automaton.meanings?.map((_, state) => stateText(path, state));
    const own = { automaton: path.automaton, kind, name, letters, stateNames: meanings };
    if (logic !== "mctlstar" || !inner.has(table.of(written).id)) return [own];
    const satellite = new Satellite(path);
    const automaton = satellite.automaton();
    const stateNames = satellite.sets.map((_, set) => satellite.print(set));
    return [own, { automaton, kind: "satellite", name: `satellite of ${printPath(written)}`, letters, stateNames }];
  });
  return format === "hoa" ? automata.map(writeHoa).join("") : writeAutomataDot(automata);
}
