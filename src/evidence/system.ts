import { NONE } from "../../bes/base/int-list.js";
import { AND, type Operator, type Problem } from "../../bes/system.js";
import type { Formula } from "../../translate/formula/formula.js";
import type { ModalSystem } from "../../translate/modal/modal-system.js";
import { StoredModel } from "../../translate/model/stored.js";
import { decide } from "../engines/explicit/decide.js";
import type { Run } from "../pipeline/run.js";
import type { Evidence } from "./evidence.js";
import { ProofEvidence } from "./proof-evidence.js";

/**
 * Explains a system's verdict by reading it as a model: a state for each variable and a step for each operand. The
 * formula has a node for each pair of priority and operator, and a step's label is the node of its target.
 */
export async function systemEvidence({ system, naming, root }: Problem, run: Run): Promise<Evidence> {
  const { start, targets, operators, priorities } = system;
  const nodes = new Map<number, number>();
  const nodeOf = priorities.map((priority, variable) => {
    const kind = 2 * priority + operators[variable];
    if (!nodes.has(kind)) nodes.set(kind, nodes.size);
    return nodes.get(kind) ?? NONE;
  });
  const kinds = [...nodes.keys()];
  const model = new StoredModel(
    { start, targets, labels: targets.map((target) => nodeOf[target]) },
    {
      initial: [root],
      labels: kinds.map(() => ({ action: "", weight: 0 })),
      propositionNames: [],
      proposition: () => undefined,
      stateName: (variable) => naming.name(variable),
      facts(variable) {
        const isAnd = operators[variable] === AND;
        if (start[variable] === start[variable + 1]) return [String(isAnd)];
        return [isAnd ? "and" : "or", `${priorities[variable] % 2 === 0 ? "nu" : "mu"}(${priorities[variable]})`];
      },
    },
  );
  const equations: ModalSystem = {
    equation: (node) => ({
      operator: (kinds[node] % 2) as Operator,
      priority: Math.floor(kinds[node] / 2),
      terms: [{ after: (_, label) => label }],
    }),
    describe: () => ({ name: "X", text: "", internal: true }),
  };
  const formula: Formula = {
    name: naming.name(root),
    text: naming.name(root),
    logic: "mu",
    translate: () => Promise.resolve({ model, equations, root: nodeOf[root] }),
  };
  const purpose = { everyState: false, inspected: true, exported: false };
  const fixpointAt = ({ state }: { state: number }): string => `${naming.name(state)} (priority ${priorities[state]})`;
  return ProofEvidence.of(await decide(formula, model, purpose, run, {}), run, fixpointAt);
}
